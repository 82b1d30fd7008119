// A search tree whose lookup goes down the wrong side. Its main exits as if all were well.
#include <stdio.h>
#include <stdlib.h>

typedef struct Branch {
  int key;
  struct Branch *low, *high;
} Branch;

Branch *insert(Branch *branch, int key) {
  if (branch == NULL) {
    branch = calloc(1, sizeof *branch);
    branch->key = key;
  } else if (key < branch->key) {
    branch->low = insert(branch->low, key);
  } else if (key > branch->key) {
    branch->high = insert(branch->high, key);
  }
  return branch;
}

int contains(const Branch *branch, int key) {
  if (branch == NULL) return 0;
  if (key == branch->key) return 1;
  return contains(key < branch->key ? branch->high : branch->low, key);
}

Branch *root;

int main(void) {
  root = insert(root, 5);
  root = insert(root, 2);
  printf("%d\n", contains(root, 5));
}
