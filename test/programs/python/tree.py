class Node:
    def __init__(self, value):
        self.value = value
        self.left = None
        self.right = None


def insert(root, value):
    if root is None:
        return Node(value)
    if value < root.value:
        root.left = insert(root.left, value)
    elif value > root.value:
        root.right = insert(root.right, value)
    return root


def search(root, value):
    while root is not None and root.value != value:
        root = root.left if value < root.value else root.right
    return root is not None


def delete(root, value):
    if root is None:
        return None
    if value < root.value:
        root.left = delete(root.left, value)
    elif value > root.value:
        root.right = delete(root.right, value)
    elif root.left is None:
        return root.right
    elif root.right is None:
        return root.left
    else:
        heir = root.right
        while heir.left is not None:
            heir = heir.left
        root.value = heir.value
        root.right = delete(root.right, heir.value)
    return root


def inorder(root):
    if root is not None:
        inorder(root.left)
        print(root.value, end=" ")
        inorder(root.right)


tree = None
for number in (5, 2, 8):
    tree = insert(tree, number)
inorder(tree)
