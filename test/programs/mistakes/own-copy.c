#include <stdlib.h>
struct link { int value; struct link *rest; };
void start(struct link *list) {
  list = calloc(1, sizeof *list); // the line to change
}
int main(void) {
  struct link *all = NULL;
  start(all);
  return all->value;
}
