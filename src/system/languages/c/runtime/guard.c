/* Sends a program's writes to the temporary folder. A file outside it is copied in when it is first changed, and from
 * then on the program reads that copy too. ../symbols.ts points the user's calls here. Valid as C and as C++. */
#include <fcntl.h>
#include <stdarg.h>
#include <sys/stat.h>
#ifdef _WIN32
#include <direct.h>
#include <io.h>
#endif

enum { LONGEST_PATH = 4096, MOST_CHANGED = 1024 };
enum { FOR_READING, FOR_CHANGING, FOR_REPLACING };
static char guarded_root[LONGEST_PATH];
static const char *root_to_open;

#ifdef _WIN32
static int make_folder(const char *path) { return _mkdir(path); }

static int is_device(const char *path) {
  return !_stricmp(path, "nul") || !_stricmp(path, "con") || !_stricmp(path, "conout$") || !strncmp(path, "\\\\.\\", 4);
}

static int find_whole_path(const char *path, char *whole) {
  if (!_fullpath(whole, path, LONGEST_PATH)) return 0;
  for (char *at = whole; *at; at++) *at = *at == '\\' ? '/' : *at >= 'A' && *at <= 'Z' ? *at + 'a' - 'A' : *at;
  return 1;
}
#else
static int make_folder(const char *path) { return mkdir(path, 0700); }

static int is_device(const char *path) {
  struct stat found;
  return !strncmp(path, "/dev/", 5) && !strstr(path, "..") && strncmp(path, "/dev/shm/", 9) != 0 && stat(path, &found) == 0;
}

/* From the top, with no `.` or `..` left in it. */
static int find_whole_path(const char *path, char *whole) {
  whole[0] = 0;
  if (*path != '/' && !getcwd(whole, LONGEST_PATH)) return 0;
  size_t end = strlen(whole) > 1 ? strlen(whole) : 0;
  for (size_t length; *path; path += length + (path[length] == '/')) {
    length = strcspn(path, "/");
    if (length == 2 && !strncmp(path, "..", 2)) {
      while (end > 0 && whole[--end] != '/') {}
    } else if (length > (size_t)(*path == '.')) {
      if (end + length + 2 > LONGEST_PATH) return 0;
      whole[end++] = '/';
      memcpy(whole + end, path, length);
      end += length;
    }
  }
  whole[end] = 0;
  return 1;
}
#endif

/* Before the program can change its working directory. */
__attribute__((constructor(101))) static void find_guarded_root(void) {
  const char *given = getenv("HASHSCOPE_FOLDER");
  find_whole_path(given ? given : ".", guarded_root);
  /* Windows spells a letter from outside its code page as a question mark, and cannot open that. */
  root_to_open = !strchr(guarded_root, '?') ? guarded_root : given ? given : ".";
}

static void copy_file(const char *from, const char *to) {
  char bytes[1 << 13];
  FILE *source = fopen(from, "rb"), *copy = source ? fopen(to, "wb") : NULL;
  for (size_t length; copy && (length = fread(bytes, 1, sizeof bytes, source)) > 0;) fwrite(bytes, 1, length, copy);
  if (source) fclose(source);
  if (copy) fclose(copy);
}

/* The path to use in place of this one. The last two results are valid. */
const char *hashscope_guard_path(const char *path, int purpose) {
  static char places[2][2 * LONGEST_PATH + 16];
  static uint64_t changed[MOST_CHANGED];
  static size_t changed_count, turn;
  char whole[LONGEST_PATH], *place = places[turn++ % 2];
  if (!path || !*path || (purpose == FOR_READING && changed_count == 0) || is_device(path)) return path;
  if (!find_whole_path(path, whole)) return purpose == FOR_READING ? path : "";
  size_t root_length = strlen(guarded_root);
  if (!strncmp(whole, guarded_root, root_length) && (whole[root_length] == '/' || !whole[root_length])) return path;

  uint64_t name = 0;
  for (char *at = whole; *at; at++) name = (name ^ (unsigned char)(*at = *at == ':' ? '_' : *at)) * 1099511628211ull;
  snprintf(place, sizeof places[0], "%s/outside/%s", root_to_open, whole);
  for (size_t at = 0; at < changed_count && at < MOST_CHANGED; at++)
    if (changed[at] == name) return place;
  if (purpose == FOR_READING) return path;

  changed[changed_count++ % MOST_CHANGED] = name;
  for (char *slash = place + strlen(root_to_open); (slash = strchr(slash + 1, '/')); *slash = '/') {
    *slash = 0;
    make_folder(place);
  }
  /* An earlier run may have left one. */
  remove(place);
  if (purpose == FOR_CHANGING) copy_file(path, place);
  return place;
}

static int purpose_of(const char *mode) {
  return *mode == 'w' ? FOR_REPLACING : *mode == 'a' || strchr(mode, '+') ? FOR_CHANGING : FOR_READING;
}

#define CHANGED(path) hashscope_guard_path(path, FOR_CHANGING)

FILE *hashscope_guard_fopen(const char *path, const char *mode) { return fopen(hashscope_guard_path(path, purpose_of(mode)), mode); }
FILE *hashscope_guard_freopen(const char *path, const char *mode, FILE *file) { return freopen(hashscope_guard_path(path, purpose_of(mode)), mode, file); }
int hashscope_guard_creat(const char *path, int rights) { return open(CHANGED(path), O_WRONLY | O_CREAT | O_TRUNC, rights); }
int hashscope_guard_remove(const char *path) { return remove(CHANGED(path)); }
int hashscope_guard_unlink(const char *path) { return remove(CHANGED(path)); }
int hashscope_guard_rmdir(const char *path) { return remove(CHANGED(path)); }
int hashscope_guard_rename(const char *from, const char *to) { return rename(CHANGED(from), CHANGED(to)); }
/* A command could change anything, and is nearly always `cls` or `pause`. */
int hashscope_guard_system(void) { return 0; }

int hashscope_guard_mkdir(const char *path) {
  struct stat found;
  const char *place = hashscope_guard_path(path, FOR_REPLACING);
  int is_left_over = stat(place, &found) == 0 && stat(path, &found) != 0;
  return is_left_over ? 0 : make_folder(place);
}

int hashscope_guard_open(const char *path, int flags, ...) {
  va_list more;
  va_start(more, flags);
  int rights = flags & O_CREAT ? va_arg(more, int) : 0;
  va_end(more);
  return open(flags & (O_WRONLY | O_RDWR | O_CREAT | O_TRUNC) ? CHANGED(path) : hashscope_guard_path(path, FOR_READING), flags, rights);
}

#ifdef _WIN32
int hashscope_guard_fopen_s(FILE **file, const char *path, const char *mode) { return !(*file = hashscope_guard_fopen(path, mode)); }
#else
int hashscope_guard_truncate(const char *path, off_t size) { return truncate(CHANGED(path), size); }
#endif
