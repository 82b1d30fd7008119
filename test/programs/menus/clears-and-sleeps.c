// A menu that clears the screen, prints in colour, and sleeps after each choice.
#include <unistd.h>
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
  int choice, value;
  do {
    system("clear");
    printf("\033[2J\033[1;32m1 push, 2 pop, 3 show, 4 quit:\033[0m ");
    scanf("%d", &choice);
    switch (choice) {
    case 1:
      scanf("%d", &value);
      push(value);
      break;
    case 2: pop(); break;
    case 3: show(); break;
    }
    sleep(2);
  } while (choice != 4);
}
