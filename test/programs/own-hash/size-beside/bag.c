// Its size is in main.c.
#include <stdlib.h>
#include "bag.h"

void bag_open(Bag *bag, int room) {
  bag->room = room;
  bag->cells = calloc(room, sizeof(int));
}

int hash(int id, int room) {
  return id % room;
}
