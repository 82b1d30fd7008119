#include <stdio.h>
#include <stdlib.h>
struct link { int value; struct link *next; };
struct link *head;

void append(int value) {
  struct link *made = malloc(sizeof *made);
  made->value = value;
  made->next = NULL;
  if (head == NULL) {
    head = made;
    return;
  }
  struct link *end = head;
  while (end->next != NULL)
    end = end->next;
  end->next = made;
}

void remove_at(int place) {
  struct link *gone = head;
  if (head == NULL) return;
  if (place == 1) {
    head = gone->next;
    free(gone);
    return;
  }
  struct link *before = head;
  for (int passed = 2; passed < place; passed++)
    before = before->next;
  gone = before->next;
  before->next = gone->next;
  free(gone);
}

void print(void) {
  for (struct link *each = head; each; each = each->next)
    printf("%d ", each->value);
}
