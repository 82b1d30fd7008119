interface Branch<T> {
  value: T;
  left?: Branch<T>;
  right?: Branch<T>;
}

class Tree<T> {
  private root?: Branch<T>;

  insert(value: T): void {
    this.root = this.below(this.root, value);
  }

  private below(node: Branch<T> | undefined, value: T): Branch<T> {
    if (node === undefined) return { value };
    if (value < node.value) {
      node.left = this.below(node.left, value);
    } else if (value > node.value) {
      node.right = this.below(node.right, value);
    }
    return node;
  }

  has(value: T): boolean {
    let node = this.root;
    while (node !== undefined && node.value !== value) {
      node = value < node.value ? node.left : node.right;
    }
    return node !== undefined;
  }

  min(): T | undefined {
    let node = this.root;
    while (node?.left !== undefined) {
      node = node.left;
    }
    return node?.value;
  }
}
