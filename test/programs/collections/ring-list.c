// A circular list that is held by its last node, through a pointer to the pointer.
#include <stdio.h>
#include <stdlib.h>

struct seat {
  int number;
  struct seat *next;
};

void add_first(struct seat **last, int number) {
  struct seat *seat = malloc(sizeof(struct seat));
  seat->number = number;
  if (*last == NULL) {
    seat->next = seat;
    *last = seat;
  } else {
    seat->next = (*last)->next;
    (*last)->next = seat;
  }
}

int remove_first(struct seat **last, int *number) {
  if (*last == NULL) return 0;
  struct seat *first = (*last)->next;
  *number = first->number;
  if (first == *last) {
    *last = NULL;
  } else {
    (*last)->next = first->next;
  }
  free(first);
  return 1;
}

void show(struct seat *last) {
  if (last == NULL) return;
  struct seat *seat = last;
  do {
    seat = seat->next;
    printf("[%d]", seat->number);
  } while (seat != last);
}
