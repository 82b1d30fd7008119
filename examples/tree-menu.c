// A search tree with a menu. One case of delete has a fault.
// Hashscope types into the menu, and gives the shortest keystrokes that show it.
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

struct node *erase(struct node *root, int key) {
  if (root == NULL)
    return NULL;
  if (key < root->key) {
    root->left = erase(root->left, key);
  } else if (key > root->key) {
    root->right = erase(root->right, key);
  } else if (root->left == NULL || root->right == NULL) {
    struct node *child = root->left ? root->left : root->right;
    free(root);
    return child;
  } else {
    struct node *next = root->right;
    while (next->left != NULL)
      next = next->left;
    root->key = next->key;
    root->right = erase(next, next->key);
  }
  return root;
}

void print(const struct node *root) {
  if (root == NULL)
    return;
  print(root->left);
  printf("%d ", root->key);
  print(root->right);
}

int main(void) {
  struct node *root = NULL;
  int choice, key;
  for (;;) {
    printf("\n1. Insert  2. Delete  3. Print  4. Quit\nChoice: ");
    if (scanf("%d", &choice) != 1)
      return 1;
    switch (choice) {
    case 1:
      printf("Key: ");
      scanf("%d", &key);
      root = insert(root, key);
      break;
    case 2:
      printf("Key: ");
      scanf("%d", &key);
      root = erase(root, key);
      break;
    case 3:
      print(root);
      break;
    case 4:
      return 0;
    }
  }
}
