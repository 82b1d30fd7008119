/* Definitions without prototypes, a global table that splits each chain in place as it doubles, and a log file. */
#include <stdio.h>
#include <stdlib.h>
struct link { long id; struct link *rest; };
static struct link **rows;
static int width, filled;
void begin() {
  width = 4;
  rows = calloc(width, sizeof(struct link *));
}
int known(id) long id; {
  struct link *at = rows[id % width];
  while (at && at->id != id) {
    at = at->rest;
  }
  return !!at;
}
static void split() {
  int row;
  rows = realloc(rows, 2 * width * sizeof(struct link *));
  for (row = 0; row < width; row++) {
    struct link *at = rows[row], *rest;
    rows[row] = rows[row + width] = NULL;
    for (; at; at = rest) {
      rest = at->rest;
      at->rest = rows[at->id % (2 * width)];
      rows[at->id % (2 * width)] = at;
    }
  }
  width *= 2;
}
void enrol(id) long id; {
  static FILE *log;
  struct link *made;
  if (known(id)) return;
  if (++filled > width) split();
  made = malloc(sizeof(struct link));
  made->id = id;
  made->rest = rows[id % width];
  rows[id % width] = made;
  if (log || (log = fopen("enrolled.txt", "a"))) fprintf(log, "%ld\n", id);
}
