// Moves a key that is in the way to a second array, and drops the new key if that place is taken too.
#include <stdlib.h>

#define ROOM 11

typedef struct {
  int id;
} Box;

int hash(int id) {
  return id % ROOM;
}

int second(int id) {
  return id / ROOM % ROOM;
}

void add(Box **left, Box **right, int id) {
  int here = hash(id);
  if (left[here] == NULL) {
    left[here] = malloc(sizeof(Box));
    left[here]->id = id;
    return;
  }
  int there = second(left[here]->id);
  if (right[there] == NULL) {
    right[there] = left[here];
    left[here] = NULL;
    add(left, right, id);
  }
}
