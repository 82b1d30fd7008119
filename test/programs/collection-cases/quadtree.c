// A quadtree of squares. No contract fits it, and its main merely exits.
#include <stdlib.h>

typedef struct Square {
  int side;
  struct Square *nw, *ne, *sw, *se;
} Square;

Square *world;

Square *quarter_of(const Square *whole) {
  Square *quarter = calloc(1, sizeof(Square));
  quarter->side = whole->side / 2;
  return quarter;
}

void split(Square *square) {
  square->nw = quarter_of(square);
  square->ne = quarter_of(square);
  square->sw = quarter_of(square);
  square->se = quarter_of(square);
}

int leaves_of(const Square *square) {
  if (square->nw == NULL) return 1;
  return leaves_of(square->nw) + leaves_of(square->ne) + leaves_of(square->sw) + leaves_of(square->se);
}

int main(void) {
  world = calloc(1, sizeof(Square));
  world->side = 64;
  split(world);
  split(world->ne);
  return leaves_of(world) != 7;
}
