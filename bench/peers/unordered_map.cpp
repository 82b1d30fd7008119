#include <algorithm>
#include <chrono>
#include <cstdio>
#include <fstream>
#include <sstream>
#include <string>
#include <unordered_map>
#include <vector>

template <typename Work> double milliseconds(Work work) {
  auto started = std::chrono::steady_clock::now();
  work();
  return std::chrono::duration<double, std::milli>(std::chrono::steady_clock::now() - started).count();
}

// Words are ASCII letters and digits, which is less work than Hashscope's rule.
void count(const std::string &text) {
  bool inWord[256] = {};
  for (int byte = 0; byte < 128; byte++) inWord[byte] = std::isalnum(byte);
  std::unordered_map<std::string, int> counts;
  double time = milliseconds([&] {
    std::string word;
    for (size_t at = 0; at < text.size(); at++) {
      size_t start = at;
      while (at < text.size() && inWord[(unsigned char)text[at]]) at++;
      if (at > start) counts[word.assign(text, start, at - start)]++;
    }
  });
  std::printf("{\"ms\": %f, \"keys\": %zu}\n", time, counts.size());
}

void operations(std::istream &lines) {
  std::vector<std::string> keys;
  for (std::string line; std::getline(lines, line);) keys.push_back(line);
  double best[4] = {1e9, 1e9, 1e9, 1e9};
  long check = 0;
  for (int round = 0; round < 15; round++) {
    std::unordered_map<std::string, int> map;
    check = 0;
    best[0] = std::min(best[0], milliseconds([&] { for (auto &key : keys) map[key] = 1; }));
    best[1] = std::min(best[1], milliseconds([&] { for (auto &key : keys) check += map.find(key)->second; }));
    best[2] = std::min(best[2], milliseconds([&] { for (auto &key : keys) map[key] = 2; }));
    best[3] = std::min(best[3], milliseconds([&] { for (auto &key : keys) map.erase(key); }));
    check += map.size();
  }
  std::printf("{\"insert\": %f, \"find\": %f, \"update\": %f, \"delete\": %f, \"check\": %ld}\n", best[0], best[1],
              best[2], best[3], check);
}

int main(int, char **argv) {
  std::stringstream content;
  content << std::ifstream(argv[2]).rdbuf();
  if (std::string(argv[1]) == "operations") operations(content);
  else count(content.str());
}
