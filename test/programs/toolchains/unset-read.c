#include <stdio.h>
#include <stdlib.h>
#include <string.h>

struct node { int key; struct node *next; };

int main(void) {
  struct node *first = malloc(sizeof *first); // here
  first->key = 1;
  for (struct node *at = first; at; at = at->next) printf("%d\n", at->key);
  free(first);
  return 0;
}
