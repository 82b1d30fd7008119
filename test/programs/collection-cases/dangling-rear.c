// A sound queue. Its rear dangles while it is empty, but nothing uses it then.
#include <stdlib.h>

struct order {
  int table;
  struct order *next;
} *front, *rear;

void place(int table) {
  struct order *order = calloc(1, sizeof *order);
  order->table = table;
  if (front != NULL) {
    rear->next = order;
  } else {
    front = order;
  }
  rear = order;
}

int cook(void) {
  if (front == NULL) return -1;
  struct order *order = front;
  int table = order->table;
  front = order->next;
  free(order);
  return table;
}
