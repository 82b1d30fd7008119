// A menu for Turbo C, which waits for a key after each choice.
#include <conio.h>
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

void main() {
  int choice, value;
  while (1) {
    clrscr();
    printf("1 push, 2 pop, 3 show, 4 quit: ");
    scanf("%d", &choice);
    switch (choice) {
    case 1:
      scanf("%d", &value);
      push(value);
      break;
    case 2: pop(); break;
    case 3: show(); break;
    case 4: exit(0);
    }
    printf("\nPress any key.");
    getch();
  }
}
