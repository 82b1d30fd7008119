// Takes the next size of a list once it has as many keys as buckets.
#include <vector>

class IdSet {
  static constexpr unsigned SIZES[] = {13, 61, 251, 1021, 4093, 16381, 65521, 262139};
  std::vector<std::vector<unsigned>> rows;
  unsigned step = 0, held = 0;

  unsigned hash(unsigned id) const {
    return id % rows.size();
  }

public:
  IdSet() : rows(SIZES[0]) {}

  bool contains(unsigned id) const {
    for (unsigned other : rows[hash(id)])
      if (other == id) return true;
    return false;
  }

  void insert(unsigned id) {
    if (contains(id)) return;
    if (held++ == rows.size()) {
      std::vector<std::vector<unsigned>> old(SIZES[++step]);
      old.swap(rows);
      for (auto &row : old)
        for (unsigned other : row) rows[hash(other)].push_back(other);
    }
    rows[hash(id)].push_back(id);
  }
};
