// A menu around a list with a global head. Its functions ask for their values, and one has a menu of its own.
#include <stdio.h>
#include <stdlib.h>

struct node {
  int info;
  struct node *link;
} *start;

int ask(const char *question) {
  int answer = 0;
  printf("%s: ", question);
  if (scanf("%d", &answer) < 1) exit(1);
  return answer;
}

int count_nodes(void) {
  int count = 0;
  for (struct node *p = start; p != NULL; p = p->link) {
    count++;
  }
  return count;
}

void insert(void) {
  int where = ask("1. At the front  2. At the end  3. At a position");
  if (where < 1 || where > 3) return;
  int position = where > 2 ? ask("Position") : where > 1 ? count_nodes() + 1 : 1;
  if (position < 1 || position > count_nodes() + 1) {
    puts("There is no such position.");
    return;
  }
  struct node **place = &start, *made = malloc(sizeof(struct node));
  made->info = ask("Value");
  for (int i = 1; i < position; i++) {
    place = &(*place)->link;
  }
  made->link = *place;
  *place = made;
}

void delete_last(void) {
  if (start == NULL) return;
  struct node **place = &start;
  while ((*place)->link != NULL) {
    place = &(*place)->link;
  }
  printf("Deleted %d.\n", (*place)->info);
  free(*place);
  *place = NULL;
}

void search(void) {
  int wanted = ask("Value"), position = 1;
  for (struct node *p = start; p != NULL; p = p->link) {
    if (p->info == wanted) {
      printf("Found at position %d.\n", position);
      return;
    }
    position++;
  }
  puts("Not found.");
}

void sort(void) {
  for (struct node *p = start; p != NULL; p = p->link) {
    for (struct node *q = p->link; q != NULL; q = q->link) {
      if (p->info <= q->info) continue;
      int kept = p->info;
      p->info = q->info;
      q->info = kept;
    }
  }
}

void display(void) {
  struct node *p = start;
  while (p != NULL) {
    printf("%d ", p->info);
    p = p->link;
  }
}

int main(void) {
  for (;;) {
    puts("\n1. Insert\n2. Delete the last\n3. Search\n4. Sort\n5. Count\n6. Display\n7. Quit");
    switch (ask("Choice")) {
    case 1: insert(); break;
    case 2: delete_last(); break;
    case 3: search(); break;
    case 4: sort(); break;
    case 5: printf("There are %d.\n", count_nodes()); break;
    case 6: display(); break;
    case 7: return 0;
    default: puts("Try again.");
    }
  }
}
