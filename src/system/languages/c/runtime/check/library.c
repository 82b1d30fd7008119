/* The C library's own loads and stores have no hooks. The user's calls to it come here, to be checked first. */

static int letter_at(const char *text, size_t at, const char *through) {
  uintptr_t place = (uintptr_t)text + at;
  if (at == 0 || (has_shadow(place) && *shadow_of(place))) check_access(text + at, 1, 0, through);
  return (unsigned char)text[at];
}

static size_t length_within(const char *text, size_t most, const char *through) {
  size_t length = 0;
  while (length < most && letter_at(text, length, through)) length++;
  return length;
}

static size_t length_of(const char *text, const char *through) { return length_within(text, SIZE_MAX, through); }

static void *copy_bytes(void *to, const void *from, size_t size, const char *through) {
  check_access(from, size, 0, through);
  check_access(to, size, 1, through);
  return memmove(to, from, size);
}

static char *duplicate(const char *text, size_t length) {
  char *copy = (char *)memcpy(allocate_zeroed(length + 1, BY_MALLOC), text, length);
  note_write((uintptr_t)copy, length);
  return copy;
}

/* A comparison stops at the first difference, and reads no further. */
static int compare_texts(const char *first, const char *second, size_t most, int folds, const char *through) {
  for (size_t at = 0; at < most; at++) {
    int one = letter_at(first, at, through), other = letter_at(second, at, through);
    int difference = folds ? tolower(one) - tolower(other) : one - other;
    if (difference || !one) return difference;
  }
  return 0;
}

size_t hashscope_strlen(const char *text) { return length_of(text, "strlen"); }
char *hashscope_strdup(const char *text) { return duplicate(text, length_of(text, "strdup")); }
char *hashscope_strndup(const char *text, size_t most) { return duplicate(text, length_within(text, most, "strndup")); }
char *hashscope_strcpy(char *to, const char *from) { return (char *)copy_bytes(to, from, length_of(from, "strcpy") + 1, "strcpy"); }
void *hashscope_memcpy(void *to, const void *from, size_t size) { return copy_bytes(to, from, size, "memcpy"); }
void *hashscope_memmove(void *to, const void *from, size_t size) { return copy_bytes(to, from, size, "memmove"); }
int hashscope_strcmp(const char *a, const char *b) { return compare_texts(a, b, SIZE_MAX, 0, "strcmp"); }
int hashscope_strncmp(const char *a, const char *b, size_t most) { return compare_texts(a, b, most, 0, "strncmp"); }
int hashscope_strcasecmp(const char *a, const char *b) { return compare_texts(a, b, SIZE_MAX, 1, "strcasecmp"); }
int hashscope_strncasecmp(const char *a, const char *b, size_t most) { return compare_texts(a, b, most, 1, "strncasecmp"); }

char *hashscope_strcat(char *to, const char *from) {
  copy_bytes(to + length_of(to, "strcat"), from, length_of(from, "strcat") + 1, "strcat");
  return to;
}

char *hashscope_strncpy(char *to, const char *from, size_t size) {
  length_within(from, size, "strncpy");
  check_access(to, size, 1, "strncpy");
  return strncpy(to, from, size);
}

void *hashscope_memset(void *to, int byte, size_t size) {
  check_access(to, size, 1, "memset");
  return memset(to, byte, size);
}

int hashscope_memcmp(const void *first, const void *second, size_t size) {
  check_access(first, size, 0, "memcmp");
  check_access(second, size, 0, "memcmp");
  return memcmp(first, second, size);
}

/* clang copies a struct with these. */
void *__asan_memcpy(void *to, const void *from, size_t size) { return copy_bytes(to, from, size, NULL); }
void *__asan_memmove(void *to, const void *from, size_t size) { return copy_bytes(to, from, size, NULL); }
void *__asan_memset(void *to, int byte, size_t size) { return hashscope_memset(to, byte, size); }

/* Checks each text that a format prints. */
static void check_printed(const char *format, va_list given, const char *through) {
  va_list values;
  va_copy(values, given);
  while ((format = strchr(format, '%'))) {
    size_t length = 1 + strspn(format + 1, "-+ #0123456789.*hlLjzt");
    char letter = format[length];
    if (!letter || memchr(format, '*', length) || memchr(format, 'L', length)) break;
    if (strchr("aAeEfFgG", letter)) va_arg(values, double);
    else if (letter != '%') {
      const char *text = va_arg(values, const char *);
      if (letter == 's' && text && !memchr(format, '.', length) && format[length - 1] != 'l') length_of(text, through);
    }
    format += length + 1;
  }
  va_end(values);
}

/* How much a scan writes is known only afterwards. */
static int check_scanned(int count, const char *format, va_list targets, const char *through) {
  for (int done = 0; done < count && (format = strchr(format, '%'));) {
    size_t length = 1 + strspn(format + 1, "*0123456789hlLjzt");
    if (format[1] != '*' && format[1] != '%') {
      const char *target = va_arg(targets, const char *);
      check_access(target, format[length] == 's' || format[length] == '[' ? strlen(target) + 1 : 1, 1, through);
      done++;
    }
    format += length + 1;
  }
  return count;
}

#define WITH_VALUES(name, parameters, result) \
  int hashscope_##name parameters {           \
    va_list values, again;                    \
    va_start(values, format);                 \
    va_copy(again, values);                   \
    int count = result;                       \
    va_end(again);                            \
    va_end(values);                           \
    return count;                             \
  }

static int print_to_file(FILE *file, const char *format, va_list values, const char *through) {
  check_access(file, 1, 1, through);
  check_printed(format, values, through);
  return vfprintf(file, format, values);
}

static int print_to_text(char *to, size_t most, const char *format, va_list values, va_list again) {
  check_printed(format, values, "sprintf");
  size_t size = (size_t)vsnprintf(NULL, 0, format, again) + 1;
  check_access(to, size < most ? size : most, 1, "sprintf");
  return vsnprintf(to, size < most ? size : most, format, values);
}

static int scan_file(FILE *file, void *caller, const char *format, va_list values, va_list again, const char *through) {
  check_access(file, 1, 0, through);
  before_scan(file, caller, format);
  return check_scanned(vfscanf(file, format, values), format, again, through);
}

WITH_VALUES(printf, (const char *format, ...), print_to_file(stdout, format, values, "printf"))
WITH_VALUES(fprintf, (FILE *file, const char *format, ...), print_to_file(file, format, values, "fprintf"))
WITH_VALUES(sprintf, (char *to, const char *format, ...), print_to_text(to, SIZE_MAX, format, values, again))
WITH_VALUES(snprintf, (char *to, size_t most, const char *format, ...), print_to_text(to, most, format, values, again))
WITH_VALUES(scanf, (const char *format, ...), scan_file(stdin, CALLER, format, values, again, "scanf"))
WITH_VALUES(fscanf, (FILE *file, const char *format, ...), scan_file(file, CALLER, format, values, again, "fscanf"))
WITH_VALUES(sscanf, (const char *from, const char *format, ...), check_scanned(vsscanf(from, format, values), format, again, "sscanf"))

int hashscope_puts(const char *text) {
  length_of(text, "puts");
  return puts(text);
}

char *hashscope_fgets(char *to, int size, FILE *file) {
  check_access(file, 1, 0, "fgets");
  before_read(file, CALLER, A_LINE, 0);
  char *line = fgets(to, size, file);
  if (line) check_access(to, strlen(to) + 1, 1, "fgets");
  return line;
}

char *hashscope_gets(char *to) {
  char line[4096];
  before_read(stdin, CALLER, A_LINE, 0);
  if (!fgets(line, sizeof line, stdin)) return NULL;
  line[strcspn(line, "\n")] = 0;
  return (char *)copy_bytes(to, line, strlen(line) + 1, "gets");
}

/* The library's own would hand one of our blocks to its `realloc`. */
ssize_t hashscope_getdelim(char **line, size_t *room, int end, FILE *file) {
  size_t length = 0;
  if (!*line) *room = 0;
  for (int byte = end + 1; byte != end && (byte = getc(file)) != EOF;) {
    if (length + 2 > *room) *line = (char *)hashscope_realloc(*line, *room = 2 * *room + 120);
    (*line)[length++] = (char)byte;
    (*line)[length] = 0;
  }
  return length > 0 ? (ssize_t)length : -1;
}

ssize_t hashscope_getline(char **line, size_t *room, FILE *file) {
  before_read(file, CALLER, A_LINE, 0);
  return hashscope_getdelim(line, room, '\n', file);
}

enum { MOST_OPEN = 16 };
static struct { FILE *file; int site; } open_files[MOST_OPEN];

FILE *hashscope_guard_fopen(const char *path, const char *mode);

FILE *hashscope_fopen(const char *path, const char *mode) {
  FILE *file = hashscope_guard_fopen(path, mode);
  int at = 0;
  while (at < MOST_OPEN - 1 && open_files[at].file) at++;
  open_files[at].file = file;
  open_files[at].site = site_here();
  return file;
}

int hashscope_fclose(FILE *file) {
  check_access(file, 1, 0, "fclose");
  for (int at = 0; at < MOST_OPEN; at++)
    if (open_files[at].file == file) open_files[at].file = NULL;
  return fclose(file);
}

/* What `assert` calls, in glibc, on macOS and on Windows. */
void hashscope___assert_fail(const char *test) { fail("assertion", test); }
void hashscope___assert_rtn(const char *function, const char *file, int line, const char *test) { fail("assertion", test); }
void hashscope__assert(const char *test) { fail("assertion", test); }
