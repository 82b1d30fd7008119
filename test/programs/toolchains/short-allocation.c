#include <stdio.h>
#include <stdlib.h>
#include <string.h>

int main(void) {
  const char *word = "dog";
  char *copy = malloc(strlen(word)); // here
  strcpy(copy, word);
  puts(copy);
  free(copy);
  return 0;
}
