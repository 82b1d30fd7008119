// As an online judge takes it: with no header, and everything of std in scope.
class WordCounts {
  vector<list<pair<string, int>>> rows;

  unsigned hash(const string &word) {
    unsigned h = 0;
    for (char letter : word) h = h * 31 + letter;
    return h % rows.size();
  }

public:
  WordCounts() : rows(1009) {}

  void put(string word, int count) {
    for (auto &entry : rows[hash(word)]) {
      if (entry.first == word) {
        entry.second = count;
        return;
      }
    }
    rows[hash(word)].push_back(make_pair(word, count));
  }

  int get(string word) {
    for (auto &entry : rows[hash(word)])
      if (entry.first == word) return entry.second;
    return -1;
  }
};
