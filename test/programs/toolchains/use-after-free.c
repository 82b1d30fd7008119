#include <stdio.h>
#include <stdlib.h>
#include <string.h>

int main(void) {
  int *count = malloc(sizeof *count);
  *count = 1;
  free(count); // here
  printf("%d\n", *count);
  return 0;
}
