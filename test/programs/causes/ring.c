#include <stdio.h>
#define ROOM 6
static int cells[ROOM], first = -1, last = -1;

static int is_packed(void) {
  return (first == 0 && last == ROOM - 1) || first == last + 1;
}

void join(int value) {
  if (is_packed()) {
    puts("No room.");
    return;
  }
  if (first == -1) first = 0;
  last = last == ROOM - 1 ? 0 : last + 1;
  cells[last] = value;
}

int leave(void) {
  if (first == -1) return -1;
  int value = cells[first];
  if (first == last) first = last = -1;
  else first = (first + 1) % ROOM;
  return value;
}

void show(void) {
  if (first == -1) return;
  for (int at = first;; at = (at + 1) % ROOM) {
    printf("%d ", cells[at]);
    if (at == last) break;
  }
}
