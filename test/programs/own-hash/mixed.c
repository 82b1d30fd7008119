// The hash is the key itself, but the table mixes it before it takes the remainder.
#include <stdlib.h>

#define ROWS 1024

typedef struct node {
  unsigned key;
  struct node *next;
} node;

node *table[ROWS];

unsigned hash(unsigned key) {
  return key;
}

static void scramble(unsigned *h) {
  *h ^= *h >> 16;
  *h *= 0x85ebca6bu;
  *h ^= *h >> 13;
  *h *= 0xc2b2ae35u;
  *h ^= *h >> 16;
}

void insert(unsigned key) {
  unsigned h = hash(key);
  scramble(&h);
  node *fresh = malloc(sizeof *fresh);
  fresh->key = key;
  fresh->next = table[h % ROWS];
  table[h % ROWS] = fresh;
}

int find(unsigned key) {
  unsigned h = hash(key);
  scramble(&h);
  for (node *at = table[h % ROWS]; at; at = at->next)
    if (at->key == key) return 1;
  return 0;
}
