public class Tree<T extends Comparable<T>> {
    private static class Node<T> {
        T value;
        Node<T> left, right;

        Node(T value) {
            this.value = value;
        }
    }

    private Node<T> root;

    public void insert(T value) {
        root = insert(root, value);
    }

    private Node<T> insert(Node<T> node, T value) {
        if (node == null) return new Node<>(value);
        int order = value.compareTo(node.value);
        if (order < 0) {
            node.left = insert(node.left, value);
        } else if (order > 0) {
            node.right = insert(node.right, value);
        }
        return node;
    }

    public boolean contains(T value) {
        Node<T> node = root;
        while (node != null && node.value.compareTo(value) != 0) {
            node = value.compareTo(node.value) < 0 ? node.left : node.right;
        }
        return node != null;
    }

    public void delete(T value) {
        root = delete(root, value);
    }

    private Node<T> delete(Node<T> node, T value) {
        if (node == null) return null;
        int order = value.compareTo(node.value);
        if (order < 0) {
            node.left = delete(node.left, value);
        } else if (order > 0) {
            node.right = delete(node.right, value);
        } else if (node.left == null || node.right == null) {
            return node.left == null ? node.right : node.left;
        } else {
            Node<T> heir = node.right;
            while (heir.left != null) heir = heir.left;
            node.value = heir.value;
            node.right = delete(node.right, heir.value);
        }
        return node;
    }
}
