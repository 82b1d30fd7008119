/* Which bytes the program may use. As in the address sanitizer, whose layout the compiler relies on, each eight
 * bytes have one byte of shadow: 0 if all may be used, 1 to 7 if only so many, and else the reason why none may.
 *
 *   arena:  | frames of locals, by size | guard | block | guard | block | … | arena_top
 */

enum { GUARD = 0xfa, FREED = 0xfd, RETURNED = 0xf5, OUT_OF_SCOPE = 0xf8, AFTER_GLOBAL = 0xf9, AROUND_LOCAL = 0xf2 };
enum { GRANULE = 1 << 20, FRAME_SIZES = 11, FRAME_RING = 1 << 18, LEAST_FRAME = 64 };
#define ARENA_BYTES ((size_t)1 << (sizeof(void *) == 8 ? 32 : 29))
/* The same address in every run, so that a hash of a pointer repeats. */
#define ARENA_WANTED (sizeof(void *) == 8 ? (uintptr_t)0x300000000000ull : 0)

typedef struct { uintptr_t start; size_t size; const char *name; } Global;
static Global *globals;
static size_t global_count;
static uintptr_t arena, heap_start, arena_top, data_low, data_high;

static signed char *shadow_of(uintptr_t address) { return (signed char *)((address >> 3) + (uintptr_t)(sizeof address == 8 ? WIDE_SHADOW : NARROW_SHADOW)); }

/* Maps the shadow of a range, where that has not been done. */
static void cover(uintptr_t start, uintptr_t end) {
  static uintptr_t mapped[2048];
  static size_t count;
  for (uintptr_t at = (uintptr_t)shadow_of(start) / GRANULE * GRANULE; at <= (uintptr_t)shadow_of(end); at += GRANULE) {
    size_t known = 0;
    while (known < count && mapped[known] != at) known++;
    if (known < count) continue;
    if (count == 2048 || (uintptr_t)reserve(at, GRANULE) != at || !commit(at, GRANULE)) _exit(OUR_FAILURE);
    mapped[count++] = at;
  }
}

static void forbid(uintptr_t start, size_t size, int reason) { memset(shadow_of(start), reason, (size + 7) / 8); }

static void allow(uintptr_t start, size_t size) {
  memset(shadow_of(start), 0, size / 8);
  if (size % 8) *shadow_of(start + size) = (signed char)(size % 8);
}

static int has_shadow(uintptr_t at) {
  return at - arena < arena_top - arena || at - stack_low < stack_high - stack_low || at - data_low < data_high - data_low;
}

/* The first byte of a range that may not be used, or 0. */
static uintptr_t first_forbidden(uintptr_t start, size_t size) {
  if (!has_shadow(start)) return 0;
  for (uintptr_t at = start; at - start < size && has_shadow(at); at = (at | 7) + 1) {
    /* A large range is passed over 64 bytes at a time. */
    while (at % 64 == 0 && at - start + 64 < size && *(const uint64_t *)shadow_of(at) == 0 && has_shadow(at + 64)) at += 64;
    int usable = *shadow_of(at);
    if (usable == 0) continue;
    uintptr_t end = (at & ~(uintptr_t)7) + (usable > 0 ? usable : 0);
    if (end < at) return at;
    if (end - start < size) return end;
  }
  return 0;
}

static void add_global(uintptr_t start, size_t size, const char *name) {
  for (size_t at = 0; !name && at < global_count; at++)
    if (globals[at].start == start) return;
  if (global_count % 256 == 0) globals = (Global *)realloc(globals, (global_count + 256) * sizeof *globals);
  const Global global = {start, size, name};
  globals[global_count++] = global;
  if (!data_low || start < data_low) data_low = start;
  if (start + size + 64 > data_high) data_high = start + size + 64;
  cover(data_low, data_high);
}

static void prepare_shadow(void) {
  char here;
  stack_high = (uintptr_t)&here + 1024;
  stack_low = stack_high - stack_room();
  cover(stack_low, stack_high + 4096);
  arena = (uintptr_t)reserve(ARENA_WANTED, ARENA_BYTES);
  arena_top = heap_start = arena + FRAME_SIZES * FRAME_RING;
  if (!arena || !commit(arena, arena_top - arena)) _exit(OUR_FAILURE);
  cover(arena, arena_top);
}
