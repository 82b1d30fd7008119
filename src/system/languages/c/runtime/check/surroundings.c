/* The clock and the sources of chance are pinned, so that a verdict repeats. Nothing sleeps. */

#define FIRST_SECOND 1000000000
/* The clock moves whenever it is read, since a program may wait for it in a loop. */
static int64_t milliseconds;
static int64_t tick(void) { return (int64_t)FIRST_SECOND * 1000 + ++milliseconds; }

uint32_t hashscope_arc4random(void) {
  static uint64_t state = 1;
  state = state * 6364136223846793005ull + 1442695040888963407ull;
  return (uint32_t)(state >> 32);
}

ssize_t hashscope_getrandom(unsigned char *bytes, size_t size) {
  for (size_t at = 0; at < size; at++) bytes[at] = (unsigned char)hashscope_arc4random();
  return (ssize_t)size;
}

int hashscope_getentropy(unsigned char *bytes, size_t size) { return hashscope_getrandom(bytes, size) < 0; }
int hashscope_getpid(void) { return 4242; }
clock_t hashscope_clock(void) { return (clock_t)((tick() - (int64_t)FIRST_SECOND * 1000) * CLOCKS_PER_SEC / 1000); }

time_t hashscope_time(time_t *now) {
  time_t second = (time_t)(tick() / 1000);
  return now ? *now = second : second;
}

int hashscope_gettimeofday(TimeOfDay *now) {
  now->tv_sec = hashscope_time(NULL);
  now->tv_usec = (int)(milliseconds % 1000 * 1000);
  return 0;
}

int hashscope_clock_gettime(int which, struct timespec *now) {
  now->tv_sec = hashscope_time(NULL);
  now->tv_nsec = (long)(milliseconds % 1000 * 1000000);
  return 0;
}

int hashscope_sleep(void) { return 0; }
int hashscope_usleep(void) { return 0; }
int hashscope_nanosleep(void) { return 0; }
/* For a program on Windows that calls it without <conio.h>. */
int hashscope_getch(void) { return 0; }

#ifdef _WIN32
/* MinGW's `time` is an inline call through this pointer. */
time_t (*__imp__time64)(time_t *) = hashscope_time;
#else
/* std::random_device, and `now` of the system and the steady clock, in libstdc++. */
uint32_t _ZNSt13random_device9_M_getvalEv(void) { return hashscope_arc4random(); }
int64_t _ZNSt6chrono3_V212system_clock3nowEv(void) { return tick() * 1000000; }
int64_t _ZNSt6chrono3_V212steady_clock3nowEv(void) { return tick() * 1000000; }
#endif
