// A stack of characters in an array. Popping nothing is forbidden.
#include <stdbool.h>

#define ROOM 8

typedef struct {
  char items[ROOM];
  int top;
} Stack;

void init(Stack *stack) {
  stack->top = -1;
}

bool is_empty(const Stack *stack) { return stack->top == -1; }

bool push(Stack *stack, char item) {
  if (stack->top == ROOM - 1) return false;
  stack->top++;
  stack->items[stack->top] = item;
  return true;
}

char pop(Stack *stack) {
  char item = stack->items[stack->top];
  stack->top--;
  return item;
}

char peek(const Stack *stack) { return stack->items[stack->top]; }
