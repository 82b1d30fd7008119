/* Inserts each line into a real uthash table, then prints its size and where every key is. */
#include <stdio.h>
#include <uthash.h>

struct item {
  char key[256];
  UT_hash_handle hh;
};

int main(void) {
  struct item *items = NULL, *item;
  for (char line[256]; fgets(line, sizeof line, stdin);) {
    line[strcspn(line, "\n")] = '\0';
    item = calloc(1, sizeof *item);
    strcpy(item->key, line);
    HASH_ADD_STR(items, key, item);
  }
  UT_hash_table *table = items->hh.tbl;
  printf("%u\n", table->num_buckets);
  for (unsigned bucket = 0; bucket < table->num_buckets; bucket++) {
    for (UT_hash_handle *node = table->buckets[bucket].hh_head; node; node = node->hh_next) {
      printf("%u\t%s\n", bucket, (const char *)node->key);
    }
  }
}
