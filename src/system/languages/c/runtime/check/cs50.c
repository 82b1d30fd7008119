/* CS50's library, which need not be installed. As there, each function asks again until it gets what it wants. */

#include <errno.h>
#include <float.h>
#include <limits.h>

/* Nothing, at the end of the input. It is valid until the next one is read. */
static const char *prompted_line(const char *format, va_list given, void *caller, int kind) {
  static char *line;
  static size_t room;
  size_t length = 0;
  va_list values;
  va_copy(values, given);
  /* The real header's get_string is a macro that puts NULL before the format. */
  if (!format) format = va_arg(values, const char *);
  if (format) vprintf(format, values);
  va_end(values);
  before_read(stdin, caller, kind, 0);
  for (int byte = 0; byte != '\n'; line[length++] = (char)byte) {
    if (length == room) line = (char *)realloc(line, room = 2 * room + 128);
    if ((byte = getchar()) == EOF && length == 0) return NULL;
    if (byte != EOF) continue;
    /* A last line that lacks its line feed is whole: the program has not asked for more than there is. */
    clearerr(stdin);
    byte = '\n';
  }
  line[length - 1 - (length > 1 && line[length - 2] == '\r')] = 0;
  return line;
}

static int is_whole_within(const char *line, long long least, long long most, long long *number) {
  char *end;
  errno = 0;
  *number = strtoll(line, &end, 10);
  return *line && !isspace((unsigned char)*line) && !*end && !errno && *number >= least && *number < most;
}

static int is_real_within(const char *line, double most, double *number) {
  char *end;
  *number = strtod(line, &end);
  return *line && !line[strspn(line, "+-.0123456789")] && !*end && *number > -most && *number < most;
}

/* The library frees its strings itself, so they are no leak. */
static char *kept(const char *line) {
  is_inside = 0;
  char *copy = duplicate(line, strlen(line));
  is_inside = 1;
  return copy;
}

#define GETTER(type, name, kind, Parsed, is_taken, result, at_end)                          \
  type hashscope_##name(const char *format, ...) {                                          \
    const char *line;                                                                       \
    Parsed number;                                                                          \
    va_list values;                                                                         \
    va_start(values, format);                                                               \
    while ((line = prompted_line(format, values, CALLER, kind)) && !(is_taken)) {}          \
    va_end(values);                                                                         \
    return line ? (type)(result) : at_end;                                                  \
  }
GETTER(int, get_int, A_NUMBER, long long, is_whole_within(line, INT_MIN, INT_MAX, &number), number, INT_MAX)
GETTER(long, get_long, A_NUMBER, long long, is_whole_within(line, LONG_MIN, LONG_MAX, &number), number, LONG_MAX)
GETTER(long long, get_long_long, A_NUMBER, long long, is_whole_within(line, LLONG_MIN, LLONG_MAX, &number), number, LLONG_MAX)
GETTER(float, get_float, A_NUMBER, double, is_real_within(line, FLT_MAX, &number), number, FLT_MAX)
GETTER(double, get_double, A_NUMBER, double, is_real_within(line, DBL_MAX, &number), number, DBL_MAX)
GETTER(char, get_char, A_LETTER, int, strlen(line) == 1, *line, CHAR_MAX)
GETTER(char *, get_string, A_LINE, int, 1, kept(line), NULL)
