/* A sound table that gcc 12 builds. C23 refuses its bool, and gcc 14 and clang 19 its bare return. */
typedef enum { false, true } bool;
#include <conio.h>
#include <stdlib.h>
#include <string.h>

#define N 1009
typedef struct node { char *key; struct node *next; } node;
node *table[N];

unsigned hash(const char *s) {
  unsigned h = 0;
  while (*s) h = h * 31 + *s++;
  return h % N;
}

void write(const char *word) {
  node *added = malloc(sizeof *added);
  added->key = strcpy(malloc(strlen(word) + 1), word);
  added->next = table[hash(word)];
  table[hash(word)] = added;
}

bool read(const char *word) {
  node *at = table[hash(word)];
  while (at && strcmp(at->key, word) != 0) at = at->next;
  return at != NULL;
}

int is_used(int bucket) {
  if (!table[bucket]) return;
  return 1;
}

int main(void) {
  write("a");
  getch();
  return !read("a");
}
