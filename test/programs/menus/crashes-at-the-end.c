// Deleting a number that is not in the list reads through NULL.
#include <stdio.h>
#include <stdlib.h>

struct node {
  int number;
  struct node *next;
} *head;

void add(int number) {
  struct node *added = malloc(sizeof *added);
  added->number = number;
  added->next = head;
  head = added;
}

void drop(int number) {
  struct node **link = &head;
  while ((*link)->number != number)
    link = &(*link)->next;
  if (*link == NULL)
    return;
  struct node *gone = *link;
  *link = gone->next;
  free(gone);
}

int main(void) {
  int choice, number;
  for (;;) {
    printf("\n1. Insert  2. Delete  3. Print  4. Quit\nChoice: ");
    if (scanf("%d", &choice) != 1 || choice == 4)
      return 0;
    switch (choice) {
    case 1:
      printf("Number: ");
      scanf("%d", &number);
      add(number);
      break;
    case 2:
      printf("Number: ");
      scanf("%d", &number);
      drop(number);
      break;
    case 3:
      for (struct node *at = head; at != NULL; at = at->next)
        printf("%d ", at->number);
      break;
    }
  }
}
