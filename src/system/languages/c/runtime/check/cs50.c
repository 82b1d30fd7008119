/* CS50's library, for a machine that does not have it. */

#ifndef _WIN32
__attribute__((weak)) char *get_string(const char *prompt, ...) {
  char line[4096];
  fputs(prompt ? prompt : "", stdout);
  if (!fgets(line, sizeof line, stdin)) return NULL;
  line[strcspn(line, "\r\n")] = 0;
  /* The library frees its strings itself, so they are no leak. */
  is_inside = 0;
  char *copy = duplicate(line, strlen(line));
  is_inside = 1;
  return copy;
}

__attribute__((weak)) int get_int(const char *prompt, ...) {
  const char *line = get_string(prompt);
  return line ? atoi(line) : INT32_MAX;
}
#endif
