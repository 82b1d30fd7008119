// A singly linked list whose functions return the head. Positions count from 1.
#include <stdio.h>
#include <stdlib.h>

typedef struct Node {
  int data;
  struct Node *next;
} Node;

static Node *new_node(int data, Node *next) {
  Node *node = malloc(sizeof(Node));
  node->data = data;
  node->next = next;
  return node;
}

Node *prepend(Node *head, int data) { return new_node(data, head); }

Node *append(Node *head, int data) {
  if (head == NULL) return new_node(data, NULL);
  Node *last = head;
  while (last->next != NULL) {
    last = last->next;
  }
  last->next = new_node(data, NULL);
  return head;
}

Node *insert_at(Node *head, int position, int data) {
  if (position == 1) return new_node(data, head);
  Node *before = head;
  for (int i = 2; i < position; i++) {
    before = before->next;
  }
  before->next = new_node(data, before->next);
  return head;
}

Node *remove_value(Node *head, int data) {
  Node *before = NULL, *node = head;
  while (node != NULL && node->data != data) {
    before = node;
    node = node->next;
  }
  if (node == NULL) return head;
  if (before == NULL) {
    head = node->next;
  } else {
    before->next = node->next;
  }
  free(node);
  return head;
}

Node *reverse(Node *head) {
  Node *done = NULL;
  while (head != NULL) {
    Node *rest = head->next;
    head->next = done;
    done = head;
    head = rest;
  }
  return done;
}

Node *find(Node *head, int data) {
  while (head != NULL && head->data != data) {
    head = head->next;
  }
  return head;
}

int length(const Node *head) {
  int count = 0;
  for (; head != NULL; head = head->next) {
    count++;
  }
  return count;
}

void print_list(const Node *head) {
  while (head != NULL) {
    printf("%d -> ", head->data);
    head = head->next;
  }
  puts("NULL");
}

void free_list(Node *head) {
  while (head != NULL) {
    Node *rest = head->next;
    free(head);
    head = rest;
  }
}
