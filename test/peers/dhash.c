/* Inserts each line into a real dhash table (a leading ~ deletes), then prints its size and where every key is. */
#include <dhash.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* The library does not say which bucket a key is in, so these mirror the start of its private structures. */
struct node {
  hash_entry_t entry;
  struct node *next;
};
struct table {
  unsigned long before_buckets[3], buckets, before_segment_size[5], segment_size, before_directory[6];
  struct node ***directory;
};

int main(int argc, char **argv) {
  hash_table_t *opaque;
  if (argc < 2 || hash_create(strtoul(argv[1], NULL, 10), &opaque, NULL, NULL) != HASH_SUCCESS) return 1;
  for (char line[256]; fgets(line, sizeof line, stdin);) {
    line[strcspn(line, "\n")] = '\0';
    hash_key_t key = {.type = HASH_KEY_STRING, .str = line + (line[0] == '~')};
    hash_value_t value = {.type = HASH_VALUE_INT};
    if (line[0] == '~') hash_delete(opaque, &key);
    else hash_enter(opaque, &key, &value);
  }
  struct table *table = (struct table *)opaque;
  printf("%lu\n", table->buckets);
  for (unsigned long bucket = 0; bucket < table->buckets; bucket++) {
    struct node *node = table->directory[bucket / table->segment_size][bucket % table->segment_size];
    for (; node; node = node->next) printf("%lu\t%s\n", bucket, node->entry.key.str);
  }
}
