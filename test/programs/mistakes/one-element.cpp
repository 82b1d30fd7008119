#include <iostream>
int main() {
  int count;
  std::cin >> count;
  int *marks = new int(count); // the line to change
  for (int at = 0; at < count; at++) marks[at] = at;
  return 0;
}
