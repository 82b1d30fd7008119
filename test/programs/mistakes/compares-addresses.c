#include <stdlib.h>
#include <string.h>
struct link { char *word; struct link *rest; } *all;
void add(const char *word) {
  struct link *made = malloc(sizeof *made);
  made->word = strdup(word);
  made->rest = all;
  all = made;
}
int contains(const char *word) {
  for (struct link *each = all; each; each = each->rest)
    if (each->word == word) return 1; // the line to change
  return 0;
}
