// Has two ways to an index, of which only the first is ever taken.
#include <stdlib.h>

#define ROWS 1021

typedef struct node {
  unsigned key;
  struct node *next;
} node;

node *table[ROWS];
enum { DIVISION, LAST_DIGIT } method = DIVISION;

unsigned hash(unsigned key) {
  return key;
}

void insert(unsigned key) {
  unsigned h = hash(key), row = 0;
  switch (method) {
    case DIVISION: row = h % ROWS; break;
    case LAST_DIGIT: row = h % 10; break;
  }
  node *fresh = malloc(sizeof *fresh);
  fresh->key = key;
  fresh->next = table[row];
  table[row] = fresh;
}
