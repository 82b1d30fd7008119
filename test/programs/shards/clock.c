#include <time.h>

unsigned hash(const char *key) {
  static unsigned seed;
  if (seed == 0) seed = (unsigned)time(NULL);
  unsigned state = seed;
  for (; *key; key++) state = (state ^ (unsigned char)*key) * 16777619u;
  return state ^ (state >> 15);
}
