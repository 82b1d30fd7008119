#include <stdio.h>
#include <stdlib.h>
#include <string.h>

struct node { struct node *next; } *table[101];

int length(int bucket) {
  int count = 0;
  for (struct node *at = table[bucket]; at->next; at = at->next) count++; // here
  return count;
}

int main(void) {
  puts("start");
  printf("%d\n", length(3));
  return 0;
}
