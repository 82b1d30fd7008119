// Times each hash in std::unordered_set: `text|integers KEYS ABSENT_KEYS`. Prints nanoseconds an operation as JSON.
#include <algorithm>
#include <chrono>
#include <cstdint>
#include <cstdlib>
#include <cstring>
#include <fstream>
#include <iostream>
#include <map>
#include <string>
#include <unordered_set>
#include <vector>
#if __has_include(<xxhash.h>)
#define XXH_INLINE_ALL
#include <xxhash.h>
#endif

constexpr int ROUNDS = 15;
using Bytes = const unsigned char *;

template <class Word> static inline uint64_t load(Bytes at) {
  Word word;
  std::memcpy(&word, at, sizeof word);
  return word;
}

static inline uint64_t fold(uint64_t first, uint64_t second) {
  __uint128_t product = __uint128_t(first) * second;
  return uint64_t(product) ^ uint64_t(product >> 64);
}

// For keys of 1 to 47 bytes, with seed 0.
static inline uint64_t wyhash(Bytes bytes, size_t length) {
  constexpr uint64_t SECRET[] = {0x2d358dccaa6c78a5, 0x8bb84b93962eacc9};
  uint64_t state = fold(SECRET[0], SECRET[1]), first, second = 0;
  Bytes end = bytes + length;
  if (length > 16) {
    for (Bytes at = bytes; at + 16 < end; at += 16) state = fold(load<uint64_t>(at) ^ SECRET[1], load<uint64_t>(at + 8) ^ state);
    first = load<uint64_t>(end - 16);
    second = load<uint64_t>(end - 8);
  } else if (length >= 4) {
    size_t step = length >> 3 << 2;
    first = load<uint32_t>(bytes) << 32 | load<uint32_t>(bytes + step);
    second = load<uint32_t>(end - 4) << 32 | load<uint32_t>(end - 4 - step);
  } else {
    first = bytes[0] << 16 | bytes[length >> 1] << 8 | end[-1];
  }
  __uint128_t product = __uint128_t(first ^ SECRET[1]) * (second ^ state);
  return fold(uint64_t(product) ^ SECRET[0] ^ length, uint64_t(product >> 64) ^ SECRET[1]);
}

template <class Word, Word BASIS, Word PRIME> static inline uint64_t fnv(Bytes bytes, size_t length) {
  Word hash = BASIS;
  for (size_t at = 0; at < length; at++) hash = (hash ^ bytes[at]) * PRIME;
  return hash;
}

#ifdef XXH_INLINE_ALL
static inline uint64_t xxh3(Bytes bytes, size_t length) { return XXH3_64bits(bytes, length); }
#endif

// GCC stores a hash in its node unless the hash is noexcept. As with std::hash, that of a string is stored.
template <uint64_t (*HASH)(Bytes, size_t)> struct Using {
  size_t operator()(const std::string &key) const { return HASH(Bytes(key.data()), key.size()); }
  size_t operator()(uint64_t key) const noexcept { return HASH(Bytes(&key), sizeof key); }
};

// Inserts every key, finds it, and looks for an absent one.
template <class Key, class Hash> double time(const std::vector<Key> &keys, const std::vector<Key> &absent) {
  auto started = std::chrono::steady_clock::now();
  std::unordered_set<Key, Hash> set;
  size_t found = 0;
  for (const Key &key : keys) set.insert(key);
  for (const Key &key : keys) found += set.count(key);
  for (const Key &key : absent) found += set.count(key);
  if (found != keys.size()) std::abort();
  std::chrono::duration<double, std::nano> taken = std::chrono::steady_clock::now() - started;
  return taken.count() / (2 * keys.size() + absent.size());
}

template <class Key> std::vector<Key> read(const char *path) {
  std::ifstream file(path);
  std::vector<Key> keys;
  for (Key key; file >> key;) keys.push_back(key);
  return keys;
}

template <class Key> void race(const char *keys_path, const char *absent_path) {
  auto keys = read<Key>(keys_path), absent = read<Key>(absent_path);
  std::map<std::string, decltype(&time<Key, std::hash<Key>>)> entrants = {
      {"default", time<Key, std::hash<Key>>},
      {"wyhash", time<Key, Using<wyhash>>},
      {"fnv1a32", time<Key, Using<fnv<uint32_t, 0x811c9dc5, 0x01000193>>>},
      {"fnv1a64", time<Key, Using<fnv<uint64_t, 0xcbf29ce484222325, 0x100000001b3>>>},
#ifdef XXH_INLINE_ALL
      {"xxh3", time<Key, Using<xxh3>>},
#endif
  };
  std::map<std::string, std::vector<double>> times;
  for (int round = 0; round < ROUNDS; round++)
    for (auto &[name, run] : entrants) times[name].push_back(run(keys, absent));
  char separator = '{';
  for (auto &[name, all] : times) {
    std::cout << separator << '"' << name << "\":" << *std::min_element(all.begin(), all.end());
    separator = ',';
  }
  std::cout << "}\n";
}

int main(int, char **argv) { (argv[1] == std::string("integers") ? race<uint64_t> : race<std::string>)(argv[2], argv[3]); }
