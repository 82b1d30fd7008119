// A doubly linked list behind a menu, of the size that a course would set. It is sound.
#include <stdio.h>
#include <stdlib.h>

struct node {
  int data;
  struct node *prev;
  struct node *next;
};

struct node *head = NULL;
struct node *tail = NULL;

int read_number(const char *question) {
  int number;
  printf("%s: ", question);
  if (scanf("%d", &number) != 1) {
    printf("That is not a number.\n");
    exit(1);
  }
  return number;
}

int length(void) {
  int count = 0;
  for (struct node *node = head; node != NULL; node = node->next)
    count++;
  return count;
}

struct node *node_at(int position) {
  struct node *node = head;
  for (int i = 1; i < position; i++)
    node = node->next;
  return node;
}

void link_between(struct node *before, struct node *after) {
  struct node *node = malloc(sizeof(struct node));
  if (node == NULL) {
    printf("Out of memory.\n");
    exit(1);
  }
  node->data = read_number("Enter the value");
  node->prev = before;
  node->next = after;
  if (before == NULL)
    head = node;
  else
    before->next = node;
  if (after == NULL)
    tail = node;
  else
    after->prev = node;
}

void remove_node(struct node *node) {
  if (node == NULL) {
    printf("There is nothing to delete.\n");
    return;
  }
  if (node->prev == NULL)
    head = node->next;
  else
    node->prev->next = node->next;
  if (node->next == NULL)
    tail = node->prev;
  else
    node->next->prev = node->prev;
  printf("Deleted %d.\n", node->data);
  free(node);
}

void insert_first(void) {
  link_between(NULL, head);
}

void insert_last(void) {
  link_between(tail, NULL);
}

void insert_at_position(void) {
  int position = read_number("Enter the position");
  if (position < 1 || position > length() + 1) {
    printf("There is no such position.\n");
    return;
  }
  struct node *after = node_at(position);
  link_between(after == NULL ? tail : after->prev, after);
}

void delete_first(void) {
  remove_node(head);
}

void delete_last(void) {
  remove_node(tail);
}

void delete_at_position(void) {
  int position = read_number("Enter the position");
  if (position < 1 || position > length()) {
    printf("There is no such position.\n");
    return;
  }
  remove_node(node_at(position));
}

void delete_value(void) {
  int value = read_number("Enter the value");
  struct node *node = head;
  while (node != NULL && node->data != value)
    node = node->next;
  remove_node(node);
}

void search(void) {
  int value = read_number("Enter the value");
  int position = 1;
  for (struct node *node = head; node != NULL; node = node->next) {
    if (node->data == value) {
      printf("Found at position %d.\n", position);
      return;
    }
    position++;
  }
  printf("Not found.\n");
}

void reverse(void) {
  struct node *node = head;
  head = tail;
  tail = node;
  while (node != NULL) {
    struct node *rest = node->next;
    node->next = node->prev;
    node->prev = rest;
    node = rest;
  }
}

void sort(void) {
  for (struct node *first = head; first != NULL; first = first->next) {
    for (struct node *other = first->next; other != NULL; other = other->next) {
      if (other->data < first->data) {
        int kept = first->data;
        first->data = other->data;
        other->data = kept;
      }
    }
  }
}

void display(void) {
  if (head == NULL)
    printf("The list is empty.");
  for (struct node *node = head; node != NULL; node = node->next)
    printf("%d ", node->data);
  printf("\n");
}

void display_backwards(void) {
  if (tail == NULL)
    printf("The list is empty.");
  for (struct node *node = tail; node != NULL; node = node->prev)
    printf("%d ", node->data);
  printf("\n");
}

int main(void) {
  for (;;) {
    printf("\n1. Insert first    2. Insert last    3. Insert at a position\n");
    printf("4. Delete first    5. Delete last    6. Delete at a position\n");
    printf("7. Delete a value  8. Search         9. Count\n");
    printf("10. Reverse        11. Sort          12. Display\n");
    printf("13. Display backwards                14. Quit\n");
    switch (read_number("Enter your choice")) {
    case 1: insert_first(); break;
    case 2: insert_last(); break;
    case 3: insert_at_position(); break;
    case 4: delete_first(); break;
    case 5: delete_last(); break;
    case 6: delete_at_position(); break;
    case 7: delete_value(); break;
    case 8: search(); break;
    case 9: printf("The list has %d values.\n", length()); break;
    case 10: reverse(); break;
    case 11: sort(); break;
    case 12: display(); break;
    case 13: display_backwards(); break;
    case 14:
      while (head != NULL)
        remove_node(head);
      return 0;
    default:
      printf("There is no such choice.\n");
    }
  }
}
