// A menu that reads whole lines, and makes numbers of them.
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

int ask(const char *question) {
  char line[32];
  printf("\n%s: ", question);
  if (fgets(line, sizeof line, stdin) == NULL) exit(1);
  return atoi(line);
}

int main(void) {
  for (;;) {
    switch (ask("1 push, 2 pop, 3 show, 4 quit")) {
    case 1: push(ask("Value")); break;
    case 2: pop(); break;
    case 3: show(); break;
    case 4: return 0;
    }
  }
}
