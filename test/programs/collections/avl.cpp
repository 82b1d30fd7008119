// A mirrored AVL tree in a class: greater keys go to the left.
class Tree {
  struct Node {
    int key, height;
    Node *left, *right;
  };
  Node *root = nullptr;

  static int height(Node *node) { return node ? node->height : 0; }
  static void measure(Node *node) {
    int left = height(node->left), right = height(node->right);
    node->height = 1 + (left > right ? left : right);
  }
  static Node *rotate_right(Node *node) {
    Node *top = node->left;
    node->left = top->right;
    top->right = node;
    measure(node);
    measure(top);
    return top;
  }
  static Node *rotate_left(Node *node) {
    Node *top = node->right;
    node->right = top->left;
    top->left = node;
    measure(node);
    measure(top);
    return top;
  }
  static Node *balance(Node *node) {
    measure(node);
    if (height(node->left) > height(node->right) + 1) {
      if (height(node->left->left) < height(node->left->right)) node->left = rotate_left(node->left);
      return rotate_right(node);
    }
    if (height(node->right) > height(node->left) + 1) {
      if (height(node->right->right) < height(node->right->left)) node->right = rotate_right(node->right);
      return rotate_left(node);
    }
    return node;
  }
  static Node *add(Node *node, int key) {
    if (node == nullptr) return new Node{key, 1, nullptr, nullptr};
    if (key > node->key) {
      node->left = add(node->left, key);
    } else {
      node->right = add(node->right, key);
    }
    return balance(node);
  }

public:
  void insert(int key) {
    root = add(root, key);
  }
  bool contains(int key) const {
    Node *node = root;
    while (node && node->key != key) {
      node = key > node->key ? node->left : node->right;
    }
    return node != nullptr;
  }
};
