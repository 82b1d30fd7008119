// Inserts each line into a real unordered_set, then prints its size and where every key is.
#include <iostream>
#include <string>
#include <unordered_set>

int main() {
  std::unordered_set<std::string> set;
  for (std::string line; std::getline(std::cin, line);) set.insert(line);
  std::cout << set.bucket_count() << '\n';
  for (const auto &key : set) std::cout << set.bucket(key) << '\t' << key << '\n';
}
