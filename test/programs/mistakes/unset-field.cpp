#include <iostream>
struct Tally { int count, total; };
int main() {
  Tally *tally = new Tally; // the line to change
  tally->total = 9;
  Tally copy = *tally;
  delete tally;
  std::cout << copy.total << ' ' << copy.count << '\n';
}
