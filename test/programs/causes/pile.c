#include <stdio.h>
#define ROOM 8
int pile[ROOM], top = -1;

void put(int value) {
  if (top == ROOM - 1) {
    puts("It is full.");
    return;
  }
  pile[++top] = value;
}

int take(void) {
  if (top == -1) return -1;
  return pile[top--];
}

void show(void) {
  for (int at = 0; at <= top; at++) printf("%d ", pile[at]);
}

int main(void) {
  int choice = 0, value;
  while (choice != 4) {
    printf("1 put, 2 take, 3 show, 4 end: ");
    scanf("%d", &choice);
    if (choice == 1) {
      scanf("%d", &value);
      put(value);
    } else if (choice == 2) {
      value = take();
      if (value != -1) printf("Taken: %d\n", value);
    } else if (choice == 3) {
      show();
    }
  }
}
