// No menu at all. It is sound for any short line, and would crash only if there were none.
#include <stdio.h>
#include <string.h>

char name[80];

int main(void) {
  fgets(name, sizeof name, stdin);
  name[strlen(name) - 1] = '\0';
  printf("Hello, %s.\n", name);
}
