/* Watches a hash that ../driver.c runs, where there are no trials. ../../sanitizer.ts reads the faults. */

extern void *(*hashscope_key_room)(size_t length);
extern void (*hashscope_key_done)(void *key);
long hashscope_current_key(void);

static void *exact_room(size_t length) { return allocate_zeroed(length + 1, BY_US); }

/* The function may have freed its key. */
static void release_key(void *key) {
  if (!block_before((uintptr_t)key)->is_freed) release(key, BY_US);
}

__attribute__((constructor(102))) static void take_over_keys(void) {
  hashscope_key_room = exact_room;
  hashscope_key_done = release_key;
}

/* The driver ends without a word, so each fault is written at once. */
static void close_fault(int is_fatal) {
  emit("\"key\":%ld,\"isFatal\":%d},", hashscope_current_key(), is_fatal);
  flush_events();
}

/* Nothing is recorded, and nothing is typed. */
static void note_block(uintptr_t start, size_t size, int fill, int is_lent) {}
static void note_freed(uintptr_t start) {}
static void note_write(uintptr_t start, size_t size) {}
static void note_typed(const char *text, size_t length) {}
static void end_recording(void) {}
static const char *step_replies(void) { return ""; }
static void pause_main(void) {}
