#include "bag.h"

int main(void) {
  Bag bag;
  bag_open(&bag, 10);
}
