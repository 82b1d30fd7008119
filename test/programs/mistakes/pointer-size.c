#include <stdlib.h>
struct link { int value; struct link *rest; };
int main(void) {
  struct link *made = malloc(sizeof(made)); // the line to change
  made->value = 1;
  made->rest = NULL;
  free(made);
  return 0;
}
