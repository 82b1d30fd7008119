// Doubles when a key would be the fourth of its chain, so its size depends on the keys and on their order.
#include <stdlib.h>

typedef struct Link {
  unsigned id;
  struct Link *next;
} Link;

static unsigned width = 100;
static Link **rows;

unsigned hash(unsigned id) {
  id = (id ^ id >> 15) * 2246822519u;
  return (id ^ id >> 13) % width;
}

static void hang(Link *link) {
  unsigned row = hash(link->id);
  link->next = rows[row];
  rows[row] = link;
}

static void widen(void) {
  Link **old = rows;
  unsigned was = width;
  width *= 2;
  rows = calloc(width, sizeof *rows);
  for (unsigned row = 0; row < was; row++) {
    for (Link *link = old[row], *next; link; link = next) {
      next = link->next;
      hang(link);
    }
  }
  free(old);
}

void add(unsigned id) {
  int depth = 0;
  for (Link *link = rows[hash(id)]; link; link = link->next) depth++;
  if (depth >= 3) widen();
  Link *link = malloc(sizeof *link);
  link->id = id;
  hang(link);
}

int has(unsigned id) {
  for (Link *link = rows[hash(id)]; link; link = link->next)
    if (link->id == id) return 1;
  return 0;
}

int main(void) {
  rows = calloc(width, sizeof *rows);
  add(1);
}
