/* Types a line only when the program is about to need one. A prompt is a place in the program that reads, with the
 * calls that led there. Each step has its replies as lines of "prompt text". The lines go to the end of an ordinary
 * file, so the program reads just what it would from those keystrokes. */

/* What a read asks for. A reply to one of these, or to ANY_PROMPT, suits every such prompt. */
enum { ANY_PROMPT = 0, A_NUMBER = 'd', A_WORD = 's', A_LINE = 'l', A_LETTER = 'c', A_KEY = 'k', KINDS = 256 };
enum { MOST_REPLIES = 256 };
static char typed_text[1 << 16], is_reply_used[MOST_REPLIES];
static size_t typed_length;

static const char *step_replies(void);
static void pause_main(void);

static int has_unread(int skips_space) {
  for (size_t at = (size_t)ftell(stdin); at < typed_length; at++)
    if (!skips_space || !isspace((unsigned char)typed_text[at])) return 1;
  return 0;
}

/* Its number among the step's replies, or -1 if there is none. A negative prompt marks one that is spare. */
static int type_reply(long prompt, int kind, int takes_spare) {
  const char *line = step_replies();
  for (int number = 0; *line && number < MOST_REPLIES; number++, line = strchr(line, '\n') + 1) {
    char *text;
    long wanted = strtol(line, &text, 10);
    int suits = labs(wanted) == prompt || wanted == kind || wanted == ANY_PROMPT || (takes_spare && wanted < 0);
    if (is_reply_used[number] || !suits) continue;
    size_t length = strcspn(++text, "\n") + 1;
    if (typed_length + length > sizeof typed_text) return -1;
    write_all(keyboard, memcpy(typed_text + typed_length, text, length), length);
    note_typed(text, length);
    typed_length += length;
    clearerr(stdin);
    has_typed = is_reply_used[number] = 1;
    return number;
  }
  return -1;
}

/* `part` tells the conversions of one format apart. */
static void ask(void *caller, int kind, int part) {
  void *frames[FRAMES] = {0};
  int first = 0, is_recursive = 0;
  uint32_t prompt = (uint32_t)part;
  take_frames(frames);
  while (first < FRAMES && frames[first] != caller) first++;
  if (first == FRAMES) frames[first = 0] = caller;
  for (int at = first; at < FRAMES && frames[at]; at++) {
    if (at - first < trial->prompt_depth) prompt = (prompt * 31 + (uint32_t)(int32_t)offset_of(frames[at])) * 2654435761u;
    for (int inner = first; inner < at; inner++) is_recursive |= frames[inner] == frames[at];
  }
  prompt = prompt >> 2 | KINDS;
  is_inside = 0;
  for (int is_new_step = 0;; is_new_step = 1) {
    int reply = type_reply(prompt, kind, 0);
    if (reply < 0 && prompt != trial->home_prompt) reply = type_reply(prompt, kind, 1);
    emit("{\"prompt\":[%u,%d,%.0f,%d,%d]},", prompt, kind, offset_of(caller), is_recursive, reply);
    if (reply >= 0) break;
    if (is_new_step) end_trial("starved");
    pause_main();
  }
  is_inside = 1;
}

static int is_prompted(FILE *file) { return file == stdin && is_inside && trial->prompt_depth > 0; }

static void before_read(FILE *file, void *caller, int kind, int skips_space) {
  if (is_prompted(file) && !has_unread(skips_space)) ask(caller, kind, 0);
}

/* Each conversion of a format gets a line of its own. */
static void before_scan(FILE *file, void *caller, const char *format) {
  int part = 0, is_after_space = 0;
  for (; is_prompted(file) && *format; format++) {
    if (*format != '%') {
      is_after_space = isspace((unsigned char)*format);
      continue;
    }
    format += 1 + strspn(format + 1, "*0123456789hlLjzt");
    if (!*format) return;
    int kind = *format == 'c' ? A_LETTER : *format == '[' ? A_LINE : *format == 's' ? A_WORD : A_NUMBER;
    int skips_space = is_after_space || kind == A_WORD || kind == A_NUMBER;
    if (part == 0 ? !has_unread(skips_space) : skips_space) ask(caller, kind, part);
    part++;
    is_after_space = 0;
  }
}

#define CALLER __builtin_return_address(0)

/* The copy calls this before each use of `cin`. */
void hashscope_will_read(int kind, int skips_space) { before_read(stdin, CALLER, kind, skips_space); }

int hashscope_getchar(void) {
  before_read(stdin, CALLER, A_KEY, 0);
  return getchar();
}

int hashscope_getc(FILE *file) {
  before_read(file, CALLER, A_KEY, 0);
  return getc(file);
}

int hashscope_fgetc(FILE *file) {
  before_read(file, CALLER, A_KEY, 0);
  return getc(file);
}

/* Windows' `getch`, where its result is used. It needs no Enter. */
int hashscope_read_key(void) {
  char key = 0;
  before_read(stdin, CALLER, A_LETTER, 1);
  return trial->prompt_depth > 0 && scanf(" %c", &key) == 1 ? key : 0;
}

/* A program that flushes its input was written for a library that then drops the rest of the line. */
int hashscope_fflush(FILE *file) {
  if (!is_prompted(file)) return fflush(file);
  while (has_unread(0)) getchar();
  return 0;
}

/* What the step has printed, and the basic blocks that it ran. */
static void emit_conversation(void) {
  static char text[1 << 14];
  fflush(stdout);
  off_t length = lseek(1, 0, SEEK_CUR);
  if (length > 0 && length < (off_t)sizeof text && lseek(output, 0, SEEK_SET) == 0) length = read(output, text, (size_t)length);
  if (length > 0 && length < (off_t)sizeof text) {
    emit("{\"printed\":\"");
    for (off_t at = 0; at < length; at++) {
      if (pending_length > sizeof pending - 512) flush_events();
      if ((unsigned char)text[at] < ' ' || text[at] == '"' || text[at] == '\\') emit("\\u%04x", text[at]);
      else pending[pending_length++] = text[at];
    }
    emit("\"},");
  }
  if (!is_profiling) return;
  emit("{\"path\":[");
  for (int at = 0, shown = 0; at < MOST_PLACES; at++)
    if (places[at].pc) emit("%s%.0f", shown++ ? "," : "", offset_of(places[at].pc));
  emit("]},");
  memset(places, 0, sizeof places);
}
