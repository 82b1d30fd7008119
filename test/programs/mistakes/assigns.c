#include <stdlib.h>
struct link { int value; struct link *rest; } *all;
void append(int value) {
  struct link *made = calloc(1, sizeof *made), *last = all;
  made->value = value;
  if (last = NULL) { // the line to change
    all = made;
    return;
  }
  while (last->rest) last = last->rest;
  last->rest = made;
}
int main(void) {
  append(1);
  return 0;
}
