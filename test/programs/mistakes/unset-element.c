#include <stdio.h>
int main(void) {
  int squares[4]; // the line to change
  for (int at = 1; at < 4; at++) squares[at] = at * at;
  for (int at = 0; at < 4; at++)
    if (squares[at] > 3) puts("large");
  return 0;
}
