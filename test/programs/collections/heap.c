// A min-heap in an array that grows.
#include <stdlib.h>

typedef struct {
  int *items;
  int count, room;
} Heap;

Heap *heap_new(void) {
  Heap *heap = calloc(1, sizeof(Heap));
  return heap;
}

static void swap(int *a, int *b) {
  int kept = *a;
  *a = *b;
  *b = kept;
}

void heap_push(Heap *heap, int value) {
  if (heap->count == heap->room) {
    heap->room = 2 * heap->room + 4;
    heap->items = realloc(heap->items, heap->room * sizeof(int));
  }
  int at = heap->count++;
  heap->items[at] = value;
  while (at > 0 && heap->items[at] < heap->items[(at - 1) / 2]) {
    swap(&heap->items[at], &heap->items[(at - 1) / 2]);
    at = (at - 1) / 2;
  }
}

int heap_pop(Heap *heap) {
  int least = heap->items[0], at = 0;
  heap->count--;
  heap->items[0] = heap->items[heap->count];
  while (2 * at + 1 < heap->count) {
    int child = 2 * at + 1;
    if (child + 1 < heap->count && heap->items[child + 1] < heap->items[child]) child++;
    if (heap->items[at] <= heap->items[child]) break;
    swap(&heap->items[at], &heap->items[child]);
    at = child;
  }
  return least;
}

int heap_size(const Heap *heap) { return heap->count; }
