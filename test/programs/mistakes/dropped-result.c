#include <stdlib.h>
struct link { int value; struct link *rest; };
struct link *cons(int value, struct link *rest) {
  struct link *made = malloc(sizeof *made);
  made->value = value;
  made->rest = rest;
  return made;
}
int main(void) {
  struct link *all = NULL;
  cons(7, all); // the line to change
  return all != NULL;
}
