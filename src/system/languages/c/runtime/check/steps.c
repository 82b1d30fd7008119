/* Counts basic blocks, stops a call that takes too many, and ends the trial. */

enum { MOST_PLACES = 1024, RECENT = 256, STEPS_TO_SEE_LOOP = 200000, STACK_MARGIN = 1 << 19 };
static struct { void *pc; double count; } places[MOST_PLACES];
static uint64_t steps, watch_from = UINT64_MAX, limit = UINT64_MAX;
static const char *overrun;
static int is_profiling;
/* The last places that ran. They tell the user's line where a crash has left no usable stack. */
static void *recent[RECENT];
static unsigned recent_count;
static uintptr_t outermost;
/* How many blocks the step has freed. */
static int freed_count;

static void emit_sites(void);
static int has_flooded(void);
static void emit_conversation(void);
static void close_fault(int is_fatal);

static void count_place(void *pc) {
  size_t at = (uintptr_t)pc % MOST_PLACES;
  for (int tries = 0; places[at].pc && places[at].pc != pc; at = (at + 1) % MOST_PLACES)
    if (++tries == MOST_PLACES) return;
  places[at].pc = pc;
  places[at].count++;
}

static void end_trial(const char *ending) {
  is_inside = 0;
  end_recording();
  if (trial->prompt_depth > 0 && is_profiling) emit_conversation();
  emit("{\"ending\":\"%s\",\"wantedInput\":%d,\"freed\":%d,\"places\":[", ending, feof(stdin) != 0, freed_count);
  for (int at = 0, shown = 0; at < MOST_PLACES; at++)
    if (places[at].pc) emit("%s[%.0f,%.0f]", shown++ ? "," : "", offset_of(places[at].pc), places[at].count);
  emit("],");
  emit_sites();
  emit("},");
  flush_events();
  /* A program that is exiting has its own status to give. */
  if (strcmp(ending, "exited") != 0) _exit(0);
}

/* The caller may add to the description before `end_fault`. */
static void begin_fault(const char *kind) {
  void *frames[FRAMES] = {0}, *latest[RECENT] = {0};
  is_inside = 0;
  take_frames(frames);
  for (unsigned at = 0; at < RECENT && at < recent_count; at++) latest[at] = recent[(recent_count - 1 - at) % RECENT];
  emit("{\"frames\":");
  emit_places(frames, FRAMES);
  emit(",\"recent\":");
  emit_places(latest, RECENT);
  emit(",\"fault\":\"%s\",", kind);
}

static void end_fault(int is_fatal) {
  close_fault(is_fatal);
  if (is_fatal) end_trial("crashed");
  is_inside = 1;
}

static void fail(const char *kind, const char *text) {
  begin_fault(kind);
  if (text) emit_text("text", text);
  end_fault(1);
}

/* Lets the program run a little longer, to see which loop it is in. */
static void stop_soon(const char *reason) {
  if (overrun) return;
  overrun = reason;
  if (watch_from > steps) watch_from = steps;
  limit = steps + STEPS_TO_SEE_LOOP;
}

static void begin_counting(void) {
  steps = freed_count = 0;
  limit = (uint64_t)step->limit;
  watch_from = limit / 2;
  outermost = 0;
  is_profiling = (int)step->is_profiled;
}

void __sanitizer_cov_trace_pc(void) {
  if (!is_inside) return;
  void *pc = recent[recent_count++ % RECENT] = __builtin_return_address(0);
  uintptr_t frame = (uintptr_t)__builtin_frame_address(0);
  if (frame - stack_low < STACK_MARGIN) fail("recursion", NULL);
  if (is_profiling) count_place(pc);
  if (++steps % 16384 == 0 && trial->lacks_input && feof(stdin)) end_trial("starved");
  if (steps % 16384 == 0 && has_flooded()) stop_soon("flooding");
  if (steps < watch_from) return;
  /* A loop that never ends is in the outermost function that still runs; those that it calls do return. */
  if (frame > outermost) {
    memset(places, 0, sizeof places);
    outermost = frame;
    is_profiling = 0;
  }
  if (frame == outermost) count_place(pc);
  if (steps > limit) end_trial(overrun ? overrun : "looping");
}
