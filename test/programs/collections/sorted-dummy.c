// A sorted list of words behind a dummy head, which main makes.
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef struct entry {
  char *word;
  struct entry *next;
} entry;

void insert(entry *before, const char *key) {
  while (before->next && strcmp(before->next->word, key) < 0) {
    before = before->next;
  }
  entry *made = malloc(sizeof(entry));
  made->word = malloc(strlen(key) + 1);
  strcpy(made->word, key);
  made->next = before->next;
  before->next = made;
}

int erase(entry *before, const char *key) {
  while (before->next && strcmp(before->next->word, key) != 0) {
    before = before->next;
  }
  entry *gone = before->next;
  if (gone == NULL) return 0;
  before->next = gone->next;
  free(gone->word);
  free(gone);
  return 1;
}

void print(const entry *dummy) {
  for (const entry *each = dummy->next; each; each = each->next) puts(each->word);
}

int main(void) {
  entry dummy = {NULL, NULL};
  insert(&dummy, "plum");
  print(&dummy);
  return !erase(&dummy, "plum");
}
