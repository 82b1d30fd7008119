#include <stdio.h>
int heap[64], count;

static void exchange(int one, int other) {
  int kept = heap[one];
  heap[one] = heap[other];
  heap[other] = kept;
}

void add(int value) {
  if (count == 64) return;
  int at = count++;
  heap[at] = value;
  while (at > 0 && heap[at] < heap[(at - 1) / 2]) {
    exchange(at, (at - 1) / 2);
    at = (at - 1) / 2;
  }
}

int take_least(void) {
  if (count == 0) return -1;
  int least = heap[0];
  heap[0] = heap[--count];
  for (int at = 0, child = 1; child < count; at = child, child = 2 * at + 1) {
    child += child + 1 < count && heap[child + 1] < heap[child];
    if (heap[at] <= heap[child]) break;
    exchange(at, child);
  }
  return least;
}
