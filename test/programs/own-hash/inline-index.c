// Chains, with the hash written out in the insert.
#include <stdlib.h>
#include <string.h>

#define ROWS 211

typedef struct entry {
  char *word;
  struct entry *next;
} entry;

entry *rows[ROWS];

void insert(const char *word) {
  unsigned h = 0;
  for (const char *letter = word; *letter; letter++) h = h * 31 + *letter;
  entry *fresh = malloc(sizeof *fresh);
  fresh->word = strdup(word);
  fresh->next = rows[h % ROWS];
  rows[h % ROWS] = fresh;
}
