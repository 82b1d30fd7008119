/* Runs trials of a user's program, each in a process of its own. It is compiled as C or C++, without instrumentation.
 * The user's code is compiled with the address sanitizer's hooks, and linked with this in place of its library.
 * ../target/process.ts describes the files that it reads and writes. */
#ifndef _GNU_SOURCE
#define _GNU_SOURCE
#endif
#include <ctype.h>
#include <fcntl.h>
#include <signal.h>
#include <stdarg.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/time.h>
#include <time.h>
#include <unistd.h>
#ifdef __cplusplus
extern "C" {
#endif

#include "check/system.c"
#include "check/events.c"
#include "check/steps.c"
#include "check/shadow.c"
#include "check/heap.c"
#include "check/hooks.c"
/* Every check waits for this file to compile, so only the parts that run at each step are optimised. */
#if defined(__GNUC__) && !defined(__clang__)
#define OPTIMISE(level) _Pragma(#level)
#else
#define OPTIMISE(level)
#endif
OPTIMISE(GCC push_options)
OPTIMISE(GCC optimize("O0"))
#include "check/streams.c"
#include "check/prompts.c"
OPTIMISE(GCC pop_options)
#include "check/library.c"
OPTIMISE(GCC optimize("O0"))
#include "check/surroundings.c"
#include "check/look.c"
#include "check/recorder.c"
#include "check/recipes.c"
#include "check/cs50.c"

/* A table's function that neither moves on nor uses the processor is waiting for a lock that it holds itself. */
static void on_tick(void) {
  static int ticks, idle_ticks;
  static unsigned places_before;
  static clock_t used_before;
  int is_idle = is_inside && !trial->is_main && recent_count == places_before && clock() - used_before < CLOCKS_PER_SEC / 1000;
  idle_ticks = is_idle ? idle_ticks + 1 : 0;
  places_before = recent_count;
  used_before = clock();
  if (idle_ticks == 2 || ++ticks == WALL_SECONDS * TICKS_PER_SECOND) end_trial("waiting");
}

static void on_signal(int number) {
#ifndef _WIN32
  if (number == SIGXFSZ) return stop_soon("flooding");
  if (number == SIGPROF && !overrun) return stop_soon("tired");
  if (number == SIGPROF) end_trial(overrun);
  if (number == SIGALRM) return on_tick();
#endif
  if (number == SIGABRT) fail("abort", NULL);
  if (number == SIGFPE) fail("division", NULL);
  if (number == SIGILL) fail("no-result", NULL);
  fail_at("wild", access_at.address, access_at.is_write, NULL);
}

static void on_exit_call(void) {
  is_inside = 0;
  fflush(stdout);
  if (trial->is_main) look(!has_main_returned);
  end_trial("exited");
}

/* Before any constructor of the user's, which may already allocate or crash. */
__attribute__((constructor(101))) static void prepare(void) {
  if (arena) return;
  snprintf(folder, sizeof folder, "%s", getenv("HASHSCOPE_FOLDER"));
  events = open_file("events", O_WRONLY | O_CREAT | O_TRUNC | O_APPEND);
  looks = open_file("looks", O_WRONLY | O_CREAT | O_TRUNC | O_APPEND);
  prepare_shadow();
  catch_signals(on_signal);
}

static void run_trial(void) {
  prepare_streams();
  hashscope_change = (int)trial->change;
  set_limits(trial->is_main ? MOST_OUTPUT : 16 * MOST_OUTPUT);
  atexit(on_exit_call);
  step = (const Step *)(trial + 1);
  run_steps();
}

#ifdef __cplusplus
}

void *operator new(size_t size) { return allocate(size, BY_NEW); }
void *operator new[](size_t size) { return allocate(size, BY_NEW_ARRAY); }
void operator delete(void *block) throw() { release(block, BY_NEW); }
void operator delete[](void *block) throw() { release(block, BY_NEW_ARRAY); }
void operator delete(void *block, size_t) throw() { release(block, BY_NEW); }
void operator delete[](void *block, size_t) throw() { release(block, BY_NEW_ARRAY); }
#endif

int main(int count, char **words) {
  size_t length;
  argument_count = count;
  arguments = words;
  keys = read_whole("keys", &length);
  const double *next = (const double *)read_whole("trials", &length), *end = next + length / sizeof *next;
  for (int globals = (int)*next++; globals > 0; globals--, next += 2)
    add_global((uintptr_t)&hashscope_anchor + (intptr_t)next[0], (size_t)next[1], NULL);
  recipes = next + 1;
  for (next += 1 + (size_t)*next; next < end; next = (const double *)((const Step *)(trial + 1) + (size_t)trial->steps)) {
    trial = (const Trial *)next;
    int status = run_apart(run_trial);
    emit("{\"status\":%d},", status);
    flush_events();
  }
  _exit(0);
}
