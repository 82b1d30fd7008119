/* Calls the user's hash on each key; batch.ts describes the arguments and files. Valid as C and as C++. */
#undef main
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#ifndef _WIN32
#include <unistd.h>
#endif

unsigned long long hashscope_call(char *key, unsigned long length, unsigned long size, unsigned long seed);
unsigned hashscope_width(char *key, unsigned long length, unsigned long size, unsigned long seed);

static int32_t current;

#ifdef HASHSCOPE_SANITIZED
/* Exactly the key and its NUL, so that reading any further is caught. */
enum { PADDING = 1 };
#ifdef __cplusplus
extern "C" {
#endif
void __ubsan_on_report(void) { fprintf(stderr, "\nhashscope-key %ld\n", (long)current); }
void __asan_on_error(void) { __ubsan_on_report(); }
#ifdef __cplusplus
}
#endif
#else
/* Zeros after the key, so that a function that reads too far at least gives the same result every time. */
enum { PADDING = 64 };
#endif

int main(int argc, char **argv) {
  if (argc < 8) return 2;
  FILE *keys = fopen(argv[1], "rb");
  FILE *results = fopen(argv[2], "wb");
  long first = strtol(argv[3], NULL, 10), flush_every = strtol(argv[4], NULL, 10);
  unsigned long size = strtoul(argv[5], NULL, 10), seed = strtoul(argv[6], NULL, 10);
#ifndef _WIN32
  /* In case whoever started this is no longer there to stop it. */
  alarm((unsigned)strtoul(argv[7], NULL, 10));
#endif

  int32_t count;
  if (!keys || !results || fread(&count, 4, 1, keys) != 1) return 2;
  int32_t *offsets = (int32_t *)malloc(4 * ((size_t)count + 1));
  if (fread(offsets, 4, (size_t)count + 1, keys) != (size_t)count + 1) return 2;
  fseek(keys, offsets[first], SEEK_CUR);

  char nothing[8] = {0};
  uint32_t width = hashscope_width(nothing, 0, size, seed);
  fwrite(&width, 4, 1, results);
  fflush(results);

  for (current = (int32_t)first; current < count; current++) {
    size_t length = (size_t)(offsets[current + 1] - offsets[current]);
    char *key = (char *)calloc(length + PADDING, 1);
    if (fread(key, 1, length, keys) != length) return 2;
    uint64_t hash = hashscope_call(key, length, size, seed);
    fwrite(&hash, 8, 1, results);
    if (current % flush_every == 0) fflush(results);
    free(key);
  }
  fclose(results);
  /* Not exit(): the user's destructors and exit handlers are no part of the hash. */
  _Exit(0);
}
