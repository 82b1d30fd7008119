// A plain search tree, with every case of delete.
#include <stdio.h>
#include <stdlib.h>

struct node {
  int key;
  struct node *left, *right;
};

struct node *insert(struct node *root, int key) {
  if (root == NULL) {
    root = calloc(1, sizeof(struct node));
    root->key = key;
  } else if (key < root->key) {
    root->left = insert(root->left, key);
  } else if (key > root->key) {
    root->right = insert(root->right, key);
  }
  return root;
}

int search(const struct node *root, int key) {
  while (root != NULL && root->key != key) {
    root = key < root->key ? root->left : root->right;
  }
  return root != NULL;
}

struct node *smallest(struct node *root) {
  while (root->left != NULL) {
    root = root->left;
  }
  return root;
}

struct node *delete_node(struct node *root, int key) {
  if (root == NULL) return NULL;
  if (key < root->key) {
    root->left = delete_node(root->left, key);
  } else if (key > root->key) {
    root->right = delete_node(root->right, key);
  } else if (root->left && root->right) {
    root->key = smallest(root->right)->key;
    root->right = delete_node(root->right, root->key);
  } else {
    struct node *child = root->left ? root->left : root->right;
    free(root);
    root = child;
  }
  return root;
}

void inorder(const struct node *root) {
  if (root == NULL) return;
  inorder(root->left);
  printf("%d ", root->key);
  inorder(root->right);
}
