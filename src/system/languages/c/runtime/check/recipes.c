/* Each step of a trial follows a recipe, which makes the arguments of a call, makes the call, and reads its result.
 * So a function can be tried with other arguments without compiling again. The instructions work on a stack of
 * addresses; ../../target/recipe.ts writes them, and says what each does. */

enum { END, ROOM, SCRATCH, SLOT, KEEP, DROP, TEXT, NUMBER, BOX, OPEN, AT, COPY, CALL, FACT, TYPE, ADD_WORD, LOOK, WATCH, MAIN, CALLBACK, RESUME, PLACE };
enum { OF_KEY, OF_VALUE, OF_LENGTH, OF_CONSTANT, OF_FILE, OF_NOTHING };
enum { SIGNED, UNSIGNED, REAL, POINTER, CHARS };
enum { DEEPEST = 128, MOST_FACTS = 16, VALUE_ROOM = 128 };

/* The glue has these. A call gives 1 if it threw an exception. */
int hashscope_call(int function, void **arguments, void *result);
int hashscope_main(int count, char **arguments);

static const double *recipes;
static char *keys, **arguments;
static int argument_count, has_main_returned, has_threw, is_in_main;
/* Whether the step is that of `main` itself, and whether `main` is waiting at a prompt while other steps run. */
static int is_main_step, is_paused;
static void *stack[DEEPEST], **top;
static double facts[MOST_FACTS], total_steps;
static int fact_count;
static uintptr_t awaited_from, awaited_to;
/* For what lasts only as long as the step. */
static union { char bytes[1 << 17]; long double alignment; } scratch;
static size_t scratch_used;

static void run_steps(void);
static const char *key_text(void) { return keys + (size_t)step->key; }
static const char *step_replies(void) { return keys + (size_t)step->replies; }

/* What we allocate stays valid to the end, so a table may copy it, borrow it or free it. */
static void *room(size_t size) { return allocate_zeroed(size, BY_US); }

static void *scratch_room(size_t size) {
  if (scratch_used + rounded(size) > sizeof scratch) return room(size);
  scratch_used += rounded(size);
  return memset(scratch.bytes + scratch_used - rounded(size), 0, size);
}

static const char *text_of(int source, double constant) {
  static char digits[32];
  snprintf(digits, sizeof digits, "%.0f", source == OF_VALUE ? step->value : constant);
  return source == OF_KEY ? key_text() : source == OF_FILE ? path_of("words") : source == OF_NOTHING ? "" : digits;
}

static char *copy_of(int source, double constant) {
  const char *text = text_of(source, constant);
  if (source == OF_KEY && trial->shares_keys) return (char *)text;
  size_t size = strlen(text) + 1, least = (size_t)trial->room + (source == OF_KEY ? 0 : VALUE_ROOM);
  return (char *)memcpy(room(size > least ? size : least), text, size);
}

static void *number_of(int source, double constant, size_t size, int is_real) {
  int64_t number = (int64_t)constant;
  if (source == OF_KEY) number = (int64_t)strtoull(key_text(), NULL, 10);
  if (source == OF_VALUE) number = (int64_t)step->value;
  if (source == OF_LENGTH) number += (int64_t)strlen(key_text());
  void *place = scratch_room(16);
  if (!is_real) return memcpy(place, &number, sizeof number);
  double real = source == OF_CONSTANT ? constant : (double)number;
  if (size == sizeof(float)) *(float *)place = (float)real;
  else if (size == sizeof(double)) *(double *)place = real;
  else *(long double *)place = real;
  return place;
}

static int is_readable(const void *place, size_t size) {
  uintptr_t address = (uintptr_t)place;
  if (address - (uintptr_t)scratch.bytes < sizeof scratch) return 1;
  return has_shadow(address) && !first_forbidden(address, size);
}

/* A text is given as its number if it is one, -2 if it is the key, and otherwise as -3, or 0 if it is empty. */
static double text_fact(const char *text) {
  size_t length = 0;
  while (is_readable(text + length, 1) && text[length]) length++;
  if (!is_readable(text + length, 1)) return -3;
  if (length > 0 && strspn(text, "0123456789") == length) return strtod(text, NULL);
  return strcmp(text, key_text()) == 0 ? -2 : length > 0 ? -3 : 0;
}

/* A pointer is given as 0 if it is NULL, 2 if it is the table, and otherwise as 1. */
static double fact_at(const void *place, int kind, size_t size) {
  uint64_t bits = 0;
  if (!is_readable(place, kind == CHARS ? 1 : size)) return __builtin_nan("");
  if (kind == CHARS) return text_fact((const char *)place);
  if (kind == REAL) return size == sizeof(float) ? *(const float *)place : *(const double *)place;
  memcpy(&bits, place, size);
  if (kind == POINTER) return !bits ? 0 : 1 + (slots[0] && is_readable(slots[0], size) && !memcmp(slots[0], place, size));
  return kind == UNSIGNED ? (double)bits : (double)((int64_t)(bits << (64 - 8 * size)) >> (64 - 8 * size));
}

/* Callbacks for a table that takes keys of any type, which are then given as text. */
static size_t hash_text(const char *key) {
  uint32_t hash = 2166136261u;
  while (*key) hash = (hash ^ (unsigned char)*key++) * 16777619u;
  return hash >> 1;
}
static int are_equal(const char *first, const char *second) { return strcmp(first, second) == 0; }
static void *same(void *given) { return given; }
static void *const callbacks[] = {(void *)hash_text, (void *)strcmp, (void *)are_equal, (void *)same};

static void call(int function, int count, size_t result_size, int is_kept, int is_users, int fill) {
  void *result = is_kept || step->keeps_result ? room(result_size) : scratch_room(result_size);
  if (fill) memset(result, fill, result_size);
  top -= count;
  fell_off = NULL;
  is_inside = is_users;
  has_threw |= hashscope_call(function, top, result);
  is_inside = 0;
  *top++ = result;
}

static void add_word(int is_last) {
  static FILE *words;
  if (!words) words = fopen(path_of("words"), "wb");
  if (!is_last) return (void)fprintf(words, "%s\n", key_text());
  fclose(words);
  words = NULL;
}

static void watch(const double *array) {
  const uintptr_t bases[] = {arena, (uintptr_t)&hashscope_anchor, stack_high};
  watched[watched_count].start = bases[(int)array[0]] + (intptr_t)array[1];
  watched[watched_count].stride = (size_t)array[2];
  watched[watched_count++].bytes = (size_t)(array[2] * array[3]);
}

/* Runs `main`, to its end or until it calls the function that lies between two places. */
static void run_main(double from, double to) {
  awaited_from = (uintptr_t)&hashscope_anchor + (intptr_t)from;
  awaited_to = (uintptr_t)&hashscope_anchor + (intptr_t)to;
  is_inside = is_in_main = 1;
  is_main_step = from == to;
  int status = hashscope_main(argument_count, arguments);
  has_main_returned = 1;
  exit(status);
}

static void follow(const double *at) {
  for (top = stack; *at != END && !has_threw; at += 2 + (int)at[1]) {
    const double *given = at + 2;
    size_t first = (size_t)given[0];
    switch ((int)*at) {
    case ROOM: *top = room(first); if (given[1]) memset(*top, (int)given[1], first); top++; break;
    case SCRATCH: *top++ = scratch_room(first); break;
    case SLOT: *top++ = slots[first]; break;
    case KEEP: slots[first] = top[-1]; break;
    case DROP: top--; break;
    case TEXT: *top++ = copy_of((int)first, given[1]); break;
    case NUMBER: *top++ = number_of((int)first, given[1], (size_t)given[2], (int)given[3]); break;
    case BOX: top[-1] = memcpy(scratch_room(sizeof *top), top - 1, sizeof *top); break;
    case OPEN: top[-1] = is_readable(top[-1], sizeof *top) ? *(void **)top[-1] : NULL; break;
    case AT: top[0] = top[-1] ? (char *)top[-1] + first : NULL; top++; break;
    case COPY: top -= 2; if (top[0] && top[1]) memcpy(top[0], top[1], first); break;
    case CALL: call((int)first, (int)given[1], (size_t)given[2], (int)given[3], (int)given[4], (int)given[5]); break;
    case FACT: facts[fact_count++ % MOST_FACTS] = fact_at(*--top, (int)first, (size_t)given[1]); break;
    case TYPE: type_line(text_of((int)first, given[1])); break;
    case ADD_WORD: add_word((int)first); break;
    case LOOK: look(is_in_main); break;
    case WATCH: watch(given); break;
    case MAIN: run_main(given[0], given[1]); break;
    case CALLBACK: *top++ = callbacks[first]; break;
    case PLACE: *top++ = &hashscope_anchor + (intptr_t)given[0]; break;
    case RESUME: is_main_step = 1; break;
    }
  }
}

static void emit_answer(void) {
  note_changes();
  if (trial->prompt_depth > 0) emit_conversation();
  double read = bytes_read(), said = what_was_said(key_text());
  if (!trial->is_main) printed_upto = 0;
  emit("[%.0f,%.0f,%.0f,%d,%.0f,%.0f,[", (double)steps, said, read, has_threw, fell_off ? offset_of(fell_off) : 0, (double)touch_count);
  for (size_t at = 0; at < touch_count && at < TOUCHES_KEPT; at++) emit("%s%.0f", at ? "," : "", (double)touches[at]);
  emit("]");
  for (int at = 0; at < fact_count && at < MOST_FACTS; at++) emit(facts[at] - facts[at] == 0 ? ",%.17g" : ",null", facts[at]);
  emit("],");
}

/* It returns only for `main` to go on from its prompt. */
static void run_steps(void) {
  for (const Step *end = (const Step *)(trial + 1) + (size_t)trial->steps; step < end; step++) {
    is_inside = has_threw = fact_count = 0;
    touch_count = scratch_used = 0;
    fell_off = NULL;
    memset(is_reply_used, 0, sizeof is_reply_used);
    if (!is_paused) clear_input();
    begin_counting();
    note_operation();
    follow(recipes + (size_t)step->recipe);
    if (is_main_step) return;
    emit_answer();
    if (overrun) end_trial(overrun);
    if ((total_steps += (double)steps) > trial->budget) end_trial("tired");
  }
  end_trial("done");
}

/* A step of `main` ends at the first prompt that it has no reply for. A call cannot be left half-way. */
static void pause_main(void) {
  if (!is_main_step) end_trial("starved");
  emit_answer();
  is_main_step = 0;
  is_paused = 1;
  step++;
  run_steps();
}

/* The copy calls this as each function begins. If it is the awaited one, the rest of the trial runs from here, with
 * the table as `main` has set it up, and with what `main` has passed. */
void hashscope_entered(int count, ...) {
  uintptr_t place = (uintptr_t)__builtin_return_address(0);
  if (place - awaited_from >= awaited_to - awaited_from) return;
  awaited_to = awaited_from;
  va_list addresses;
  va_start(addresses, count);
  for (int at = 0; at < count && at < MOST_SLOTS / 2; at++) slots[at] = va_arg(addresses, void *);
  va_end(addresses);
  begin_fault("entered");
  end_fault(0);
  emit_answer();
  step++;
  run_steps();
}
