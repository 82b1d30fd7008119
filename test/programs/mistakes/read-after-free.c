#include <stdlib.h>
struct link { int value; struct link *rest; };
int main(void) {
  struct link *all = calloc(1, sizeof *all);
  while (all) {
    free(all); // the line to change
    all = all->rest;
  }
  return 0;
}
