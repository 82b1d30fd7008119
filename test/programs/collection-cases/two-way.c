// A sound doubly linked list, in which nothing follows the links that lead back.
#include <stdio.h>
#include <stdlib.h>

struct node {
  int value;
  struct node *prev, *next;
} *head;

void push_front(int value) {
  struct node *node = calloc(1, sizeof *node);
  node->value = value;
  node->next = head;
  if (head != NULL) head->prev = node;
  head = node;
}

void insert_after(int wanted, int value) {
  struct node *before = head;
  while (before != NULL && before->value != wanted) before = before->next;
  if (before == NULL) return;
  struct node *node = malloc(sizeof *node);
  node->value = value;
  node->prev = before;
  node->next = before->next;
  if (node->next != NULL) node->next->prev = node;
  before->next = node;
}

void print(void) {
  for (struct node *node = head; node != NULL; node = node->next) printf("%d ", node->value);
}
