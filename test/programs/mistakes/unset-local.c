#include <stdio.h>
int main(void) {
  int values[3] = {4, 5, 6};
  int sum; // the line to change
  for (int at = 0; at < 3; at++) sum += values[at];
  printf("%d\n", sum);
  return 0;
}
