/* CS50's library, for a machine that does not have it. */

#ifndef _WIN32
static char *prompted_line(const char *prompt, void *caller, int kind) {
  char line[4096];
  fputs(prompt ? prompt : "", stdout);
  before_read(stdin, caller, kind, 0);
  if (!fgets(line, sizeof line, stdin)) return NULL;
  line[strcspn(line, "\r\n")] = 0;
  /* The library frees its strings itself, so they are no leak. */
  is_inside = 0;
  char *copy = duplicate(line, strlen(line));
  is_inside = 1;
  return copy;
}

__attribute__((weak)) char *get_string(const char *prompt, ...) { return prompted_line(prompt, CALLER, A_LINE); }

__attribute__((weak)) int get_int(const char *prompt, ...) {
  const char *line = prompted_line(prompt, CALLER, A_NUMBER);
  return line ? atoi(line) : INT32_MAX;
}
#endif
