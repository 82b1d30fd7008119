// A playlist as a linked list. It works in main, and yet it has a fault.
// Find the line, mend it and save: Hashscope checks the list again.
#include <stdio.h>
#include <stdlib.h>

typedef struct Track {
  int number;
  struct Track *next;
} Track;

typedef struct {
  Track *head, *tail;
} Playlist;

void append(Playlist *list, int number) {
  Track *track = malloc(sizeof(Track));
  track->number = number;
  track->next = NULL;
  if (list->head == NULL)
    list->head = track;
  else
    list->tail->next = track;
  list->tail = track;
}

void insert_at(Playlist *list, int position, int number) {
  Track **place = &list->head;
  for (int i = 0; i < position; i++)
    place = &(*place)->next;
  Track *track = malloc(sizeof(Track));
  track->number = number;
  track->next = *place;
  *place = track;
  if (list->tail == NULL)
    list->tail = track;
}

void print(const Playlist *list) {
  for (Track *track = list->head; track != NULL; track = track->next)
    printf("%d ", track->number);
  printf("\n");
}

void clear(Playlist *list) {
  while (list->head != NULL) {
    Track *rest = list->head->next;
    free(list->head);
    list->head = rest;
  }
  list->tail = NULL;
}

int main(void) {
  Playlist list = {NULL, NULL};
  append(&list, 1);
  append(&list, 3);
  insert_at(&list, 1, 2);
  print(&list);
  clear(&list);
  return 0;
}
