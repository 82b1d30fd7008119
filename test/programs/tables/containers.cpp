// A vector of lists of pairs, filled through operator[], that doubles when it has as many keys as buckets.
#include <list>
#include <string>
#include <vector>
class Tally {
  using Chain = std::list<std::pair<std::string, int>>;
  std::vector<Chain> chains = std::vector<Chain>(4);
  size_t words = 0;
  size_t indexOf(const std::string &word, size_t width) const {
    size_t h = 7;
    for (char letter : word) h = h * 131 + letter;
    return h % width;
  }
  void widen() {
    std::vector<Chain> wider(2 * chains.size());
    for (Chain &chain : chains) {
      for (auto &entry : chain) wider[indexOf(entry.first, wider.size())].push_back(entry);
    }
    chains = wider;
  }

public:
  int &operator[](const std::string &word) {
    for (auto &entry : chains[indexOf(word, chains.size())]) {
      if (entry.first == word) return entry.second;
    }
    if (words >= chains.size()) widen();
    Chain &chain = chains[indexOf(word, chains.size())];
    chain.emplace_back(word, 0);
    words++;
    return chain.back().second;
  }
  const int *lookup(const std::string &word) const {
    for (auto &entry : chains[indexOf(word, chains.size())]) {
      if (entry.first == word) return &entry.second;
    }
    return nullptr;
  }
  void remove(const std::string &word) {
    Chain &chain = chains[indexOf(word, chains.size())];
    for (auto at = chain.begin(); at != chain.end(); ++at) {
      if (at->first == word) {
        chain.erase(at);
        words--;
        return;
      }
    }
  }
  size_t count() const { return words; }
};
