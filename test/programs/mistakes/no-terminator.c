#include <stdlib.h>
#include <string.h>
int main(void) {
  const char *name = "Rex";
  char *copy = malloc(strlen(name)); // the line to change
  strcpy(copy, name);
  free(copy);
  return 0;
}
