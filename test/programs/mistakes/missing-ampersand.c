#include <stdlib.h>
struct link { int value; struct link *rest; };
void empty(struct link **list) {
  while (*list) *list = (*list)->rest;
}
int main(void) {
  struct link *all = NULL;
  empty(all); // the line to change
  return 0;
}
