// A trie of small letters, with a delete that frees what is no longer needed.
#include <stdbool.h>
#include <stdlib.h>

typedef struct Trie {
  struct Trie *children[26];
  bool ends;
} Trie;

Trie *make_trie(void) { return calloc(1, sizeof(Trie)); }

void insert(Trie *node, const char *word) {
  for (; *word; word++) {
    Trie **child = &node->children[*word - 'a'];
    if (*child == NULL) *child = make_trie();
    node = *child;
  }
  node->ends = true;
}

bool search(const Trie *node, const char *word) {
  while (node && *word) {
    node = node->children[*word++ - 'a'];
  }
  return node != NULL && node->ends;
}

static bool is_bare(const Trie *node) {
  for (int i = 0; i < 26; i++) {
    if (node->children[i]) return false;
  }
  return !node->ends;
}

void erase(Trie *node, const char *word) {
  if (*word == '\0') {
    node->ends = false;
    return;
  }
  Trie **child = &node->children[*word - 'a'];
  if (*child == NULL) return;
  erase(*child, word + 1);
  if (is_bare(*child)) {
    free(*child);
    *child = NULL;
  }
}
