// Reads values until -1, and prints the one at a position, counted from 0.
#include <stdio.h>
#include <stdlib.h>

struct node {
  int value;
  struct node *next;
};

int main(void) {
  struct node *first = NULL;
  int value, position;
  while (scanf("%d", &value) == 1 && value != -1) {
    struct node *made = malloc(sizeof *made);
    made->value = value;
    made->next = first;
    first = made;
  }
  if (scanf("%d", &position) != 1) return 1;
  struct node *at = first;
  while (position-- > 0) at = at->next;
  printf("%d\n", at->value);
  return 0;
}
