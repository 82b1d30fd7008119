/* Sound, if each function skips what is not of its type and gives the rest. */
#include <assert.h>
#include <cs50.h>
#include <stdio.h>
#include <string.h>

int main(void) {
  char line[20];
  assert(get_int("Whole number %d: ", 1) == 7);
  assert(get_long("Long: ") == -8);
  assert(get_long_long("Longer: ") == 9000000000);
  assert(get_float("Float: ") == 0.5);
  assert(get_double("Double: ") == 2.25);
  assert(get_char("Letter: ") == 'y');
  assert(strcmp(get_string("Name: "), "Ada L") == 0);
  assert(strcmp(fgets(line, sizeof line, stdin), "end\n") == 0);
  assert(get_string("More: ") == NULL);
  return 0;
}
