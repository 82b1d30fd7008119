#include <stdio.h>
#include <stdlib.h>
#include <string.h>

int main(void) {
  char *word = malloc(4);
  char *same = word;
  free(word); // here
  free(same);
  return 0;
}
