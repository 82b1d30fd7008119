/* Runs one routine of a harness in C or C++; own-hash/batch.ts describes the arguments and files. Valid as both. */
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#ifdef _WIN32
#define WIN32_LEAN_AND_MEAN
#include <windows.h>
#else
#include <unistd.h>
#endif
#include "glue.h"
#ifdef __cplusplus
extern "C" {
#endif
#include "guard.c"
#ifdef __cplusplus
}
#endif

enum { MASK = 1, LAST = 2, SAME_AS_LAST = 4 };
enum { FEW_KEYS = 64, PROBE_ROUNDS = 6, GROWTH_SIZE = 1000, TIMED_PASSES = 5 };

static const char *routine;
static FILE *results, *notes;
static long long first, flush_every, size, own_size, seed;
static int32_t count, *offsets;
static char *arena, *key;

static long long current = -1;
static int is_timed, is_entered, has_result, rounds, passes;
static unsigned noted_width;
static struct { uint64_t result; int64_t index; } record;
static uint64_t out[32];
/* How much of the current key its cells have taken. */
static size_t taken;

#ifdef __cplusplus
extern "C" {
#endif
/* Zeros after a key let a function that reads too far give the same result every time. */
static void *padded_room(size_t length) { return calloc(length + 64, 1); }
/* check/for-hash.c puts its own in their place, to catch such a function. */
void *(*hashscope_key_room)(size_t length) = padded_room;
void (*hashscope_key_done)(void *key) = free;
long hashscope_current_key(void) { return (long)current; }
#ifdef __cplusplus
}
#endif

static void note(const char *name, long long value) {
  fprintf(notes, "%s %.0f\n", name, (double)value);
  fflush(notes);
}

int hashscope_is(const char *name) { return strcmp(name, is_timed ? "index" : routine) == 0; }
int hashscope_again(void) { return ++rounds <= PROBE_ROUNDS; }
char *hashscope_bytes(void) { return key; }
unsigned long long hashscope_length(void) { return offsets[current + 1] - offsets[current]; }
unsigned long long hashscope_seed(void) { return seed; }
long long hashscope_size(void) { return size; }
void *hashscope_zeros(void) { return calloc(1, 1 << 24); }
void *hashscope_out_bytes(void) { return out; }
void hashscope_entered(void) { is_entered = 1; }
void hashscope_index(long long index) { record.index = index; }
void hashscope_note_capacity(long long elements) { note("capacity", elements); }
void hashscope_probe(long long slot) { fprintf(notes, "probe %ld %.0f\n", (long)current, (double)slot); }

unsigned long long hashscope_integer(void) {
  uint64_t value;
  memcpy(&value, key, sizeof value);
  return value;
}

/* A cell lies in the arena, so that a record which points to its text may outlive its turn. */
static char *next_cell(size_t bytes) { return arena + offsets[current] + (taken += bytes) - bytes; }
char *hashscope_text_cell(void) { return next_cell(strlen(next_cell(0)) + 1); }
long long hashscope_integer_in(const char *text) { return (long long)strtoull(text, NULL, 10); }
double hashscope_float_in(const char *text) { return strtod(text, NULL); }

unsigned long long hashscope_integer_cell(void) {
  uint64_t value;
  memcpy(&value, next_cell(sizeof value), sizeof value);
  return value;
}

double hashscope_float_cell(void) {
  double value;
  memcpy(&value, next_cell(sizeof value), sizeof value);
  return value;
}

void hashscope_equal_float(double value) {
  static double previous;
  hashscope_index(value == previous);
  previous = value;
}

/* The same bytes every time, from SplitMix64. Each word is odd, as hashes that multiply by their secret need. */
void *hashscope_secret_bytes(void) {
  static uint64_t secret[128];
  for (int at = secret[0] ? 128 : 0; at < 128; at++) {
    uint64_t mixed = (seed + at + 1) * 0x9e3779b97f4a7c15ull;
    mixed = (mixed ^ (mixed >> 30)) * 0xbf58476d1ce4e5b9ull;
    mixed = (mixed ^ (mixed >> 27)) * 0x94d049bb133111ebull;
    secret[at] = (mixed ^ (mixed >> 31)) | 1;
  }
  return secret;
}

void hashscope_note_result(unsigned long long value, unsigned width) {
  if (has_result) return;
  has_result = 1;
  record.result = value;
  if (width != noted_width) note("width", noted_width = width);
}

long long hashscope_out_result(void) {
  hashscope_note_result(out[0], 0);
  memset(out, 0, sizeof out);
  return record.result;
}

long long hashscope_watch(long long divisor, int flags) {
  int mask = flags & MASK;
  if (flags & LAST && current >= 0 && count <= FEW_KEYS) note("divisor", divisor ? divisor + mask : 0);
  int is_replaced = divisor == 0 || (own_size >= 0 && (flags & SAME_AS_LAST || divisor + mask == own_size));
  return is_replaced ? size - mask : divisor;
}

long long hashscope_while_growing(long long value, int is_count) {
  return current < 0 || strncmp(routine, "growth", 6) != 0 ? value : is_count ? current : GROWTH_SIZE;
}

static double nanoseconds(void) {
#ifdef _WIN32
  LARGE_INTEGER ticks, frequency;
  QueryPerformanceCounter(&ticks);
  QueryPerformanceFrequency(&frequency);
  return 1e9 * ticks.QuadPart / frequency.QuadPart;
#else
  struct timespec now;
  clock_gettime(CLOCK_MONOTONIC, &now);
  return 1e9 * now.tv_sec + now.tv_nsec;
#endif
}

static char *copy_of(long long id) {
  size_t length = (size_t)(offsets[id + 1] - offsets[id]);
  return (char *)memcpy(hashscope_key_room(length), arena + offsets[id], length);
}

/* Goes through the keys several times, and through FNV-1a after each, and notes the time of both. */
static int timed_next(void) {
  static char **keys;
  static double started;
  if (!keys) {
    keys = (char **)malloc(count * sizeof *keys);
    for (int32_t id = 0; id < count; id++) keys[id] = copy_of(id);
    started = nanoseconds();
  }
  if (++current == count) {
    double middle = nanoseconds();
    for (current = 0; current < count; current++) {
      uint32_t hash = 2166136261u;
      for (size_t at = 0, length = hashscope_length(); at < length; at++) hash = (hash ^ (unsigned char)keys[current][at]) * 16777619u;
      *(volatile uint64_t *)out = hash;
    }
    fprintf(notes, "time %.0f %.0f\n", middle - started, nanoseconds() - middle);
    current = 0;
    started = nanoseconds();
    if (++passes == TIMED_PASSES) return 0;
  }
  key = keys[current];
  return 1;
}

int hashscope_next(void) {
  taken = 0;
  if (is_timed) return timed_next();
  if (current >= 0) {
    if (!(has_result && is_entered) && hashscope_is("index")) note("missed", current);
    fwrite(&record, sizeof record, 1, results);
    if (current % flush_every == 0) fflush(results);
    hashscope_key_done(key);
  }
  current = current < 0 ? first : current + 1;
  has_result = is_entered = rounds = 0;
  if (current < count) key = copy_of(current);
  return current < count;
}

static void *read_all(FILE *file, size_t bytes) {
  void *block = malloc(bytes + 1);
  if (!block || fread(block, 1, bytes, file) != bytes) exit(2);
  return block;
}

#ifdef _WIN32
static LONG WINAPI end_on_crash(EXCEPTION_POINTERS *crash) { ExitProcess(crash->ExceptionRecord->ExceptionCode); }
#endif

int main(int argc, char **argv) {
  if (argc < 11) return 2;
  routine = argv[1];
  is_timed = strcmp(routine, "time") == 0;
  first = atoll(argv[5]), flush_every = atoll(argv[6]);
  size = atoll(argv[7]), own_size = atoll(argv[8]), seed = atoll(argv[9]);
#ifdef _WIN32
  /* A crash or a failed assertion would otherwise open a dialog or a debugger, and wait. */
  SetUnhandledExceptionFilter(end_on_crash);
  _set_error_mode(_OUT_TO_STDERR);
  setvbuf(stderr, NULL, _IONBF, 0);
#else
  /* In case whoever started this is no longer there to stop it. */
  alarm((unsigned)atoi(argv[10]));
#endif

  char notes_name[256];
  snprintf(notes_name, sizeof notes_name, "%s.notes", argv[3]);
  FILE *keys = fopen(argv[2], "rb");
  notes = fopen(notes_name, "wb");
  results = fopen(argv[3], "wb");
  if (!keys || !notes || !results || fread(&count, 4, 1, keys) != 1) return 2;
  offsets = (int32_t *)read_all(keys, 4 * ((size_t)count + 1));
  arena = (char *)read_all(keys, (size_t)offsets[count]);
  fwrite("\0\0\0", 4, 1, results);
  fflush(results);

  hashscope_run();
  fclose(results);
  fclose(notes);
  /* Not exit(): the user's destructors and exit handlers are no part of the hash. */
  _Exit(0);
}
