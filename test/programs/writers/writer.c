#include <assert.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static const char *own(const char *name) {
  char *path = calloc(1, 4096);
  return strcat(strcat(strcpy(path, getenv("OWN_FOLDER")), "/"), name);
}

static void put(const char *name, const char *mode) {
  FILE *file = fopen(own(name), mode);
  fputs("new", file);
  fclose(file);
}

static int holds(const char *name, const char *text) {
  char found[16] = "";
  FILE *file = fopen(own(name), "r");
  if (!file) return text == NULL;
  fgets(found, sizeof found, file);
  fclose(file);
  return text && strcmp(found, text) == 0;
}

static void change_files(void) {
  put("replaced", "w");
  put("extended", "a");
  close(open(own("emptied"), O_WRONLY | O_TRUNC));
  remove(own("removed"));
  rename(own("moved"), own("arrived"));
  mkdir(own("made"), 0700);
  put("made/inner", "w");
  system("echo new >\"$OWN_FOLDER/replaced\"");
  assert(holds("replaced", "new") && holds("extended", "oldnew") && holds("emptied", ""));
  assert(holds("removed", NULL) && holds("moved", NULL) && holds("arrived", "old") && holds("made/inner", "new"));
}

unsigned hash(const char *key) {
  static int calls;
  if (calls++ == 0) change_files();
  return strlen(key);
}

int main(void) { return hash("") != 0; }
