// A program that reads its first values, and only then shows its menu.
#include <stdio.h>
#include <stdlib.h>

struct box {
  int value;
  struct box *under;
} *top;

void push(int value) {
  struct box *box = malloc(sizeof *box);
  box->value = value;
  box->under = top;
  top = box;
}

void pop(void) {
  if (top == NULL) return;
  struct box *box = top;
  top = box->under;
  free(box);
}

void show(void) {
  for (struct box *box = top; box != NULL; box = box->under) printf("%d ", box->value);
}

int main(void) {
  int count, choice, value;
  printf("How many to start with? ");
  scanf("%d", &count);
  for (int i = 0; i < count; i++) {
    scanf("%d", &value);
    push(value);
  }
  do {
    printf("\n1 push, 2 pop, 3 show, 4 quit: ");
    scanf("%d", &choice);
    if (choice == 1) {
      scanf("%d", &value);
      push(value);
    }
    if (choice == 2) pop();
    if (choice == 3) show();
  } while (choice != 4);
}
