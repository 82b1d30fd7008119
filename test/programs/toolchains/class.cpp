// Sound in C++17. C++20 refuses a variable named concept.
#include <string>
#include <vector>

class Table {
  std::vector<int> rows = std::vector<int>(4099);

public:
  static constexpr unsigned mix(unsigned h, char c) { return h * 31 + c; }

  unsigned hash(const std::string &key) {
    unsigned concept = 0;
    for (char c : key) concept = mix(concept, c);
    return concept % rows.size();
  }
};
