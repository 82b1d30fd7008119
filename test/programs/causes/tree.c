#include <stdio.h>
#include <stdlib.h>
struct fork { int key; struct fork *low, *high; };

struct fork *add(struct fork *at, int key) {
  if (at == NULL) {
    at = calloc(1, sizeof *at);
    at->key = key;
  } else if (key < at->key) at->low = add(at->low, key);
  else if (key > at->key) at->high = add(at->high, key);
  return at;
}

int depth_of(struct fork *at, int key) {
  if (at == NULL) return 0;
  if (key == at->key) return 1;
  return depth_of(key < at->key ? at->low : at->high, key);
}

struct fork *without_least(struct fork *at) {
  if (at->low != NULL) {
    at->low = without_least(at->low);
    return at;
  }
  struct fork *rest = at->high;
  free(at);
  return rest;
}

int main(void) {
  struct fork *root = NULL;
  for (int key = 5; key > 2; key--) root = add(root, key);
  root = without_least(root);
  printf("%d\n", depth_of(root, 4) + 1);
  while (root) root = without_least(root);
}
