// What the runtime provides for a check, written out for a program or an adapter that stands alone.

/** Each uses only those before it. */
const definitions = (room: number): Record<string, string> => ({
  keep: `/* The table may keep what it is given, or free it. */
static void *hashscope_keep(void *given) {
  static void **kept;
  static size_t count;
  kept = (void **)realloc(kept, ++count * sizeof *kept);
  return kept[count - 1] = given;
}`,
  room: 'static void *hashscope_room(size_t bytes) { return hashscope_keep(calloc(1, bytes)); }',
  copy: `static char *hashscope_copy(const char *text) { return strcpy((char *)hashscope_room(strlen(text) + ${room}), text); }`,
  text: `static char *hashscope_text(long long number) { char *text = (char *)hashscope_room(${room} + 32); sprintf(text, "%lld", number); return text; }`,
  number:
    'static void *hashscope_number(long long number) { return memcpy(hashscope_room(sizeof number), &number, sizeof number); }',
  hash: 'static size_t hashscope_hash(const char *key) { unsigned h = 2166136261u; while (*key) h = (h ^ (unsigned char)*key++) * 16777619u; return h >> 1; }',
  compare: 'static int hashscope_compare(const char *a, const char *b) { return strcmp(a, b); }',
  equal: 'static int hashscope_equal(const char *a, const char *b) { return strcmp(a, b) == 0; }',
  same: 'static void *hashscope_same(void *given) { return given; }',
  type: `/* Adds a line to the standard input. */
static void hashscope_type(const char *text) {
  static FILE *typed;
  if (!typed && (typed = fopen("hashscope-typed.txt", "w"))) freopen("hashscope-typed.txt", "r", stdin);
  fprintf(typed, "%s\\n", text);
  fflush(typed);
  clearerr(stdin);
}`,
  add_word: `/* Adds a line to the file that is then loaded. */
static void hashscope_add_word(const char *word) {
  static FILE *words;
  if (!words) words = fopen("hashscope-words.txt", "w");
  fprintf(words, "%s\\n", word);
  fflush(words);
}`,
});

/** The headers and the functions that some code needs. */
export function helpersFor(code: string, textRoom: number, isCpp: boolean): string {
  const headers = ['stdio.h', 'stdlib.h', 'string.h', ...(isCpp ? ['new'] : [])];
  const needed: string[] = [];
  for (const [name, text] of Object.entries(definitions(textRoom)).toReversed())
    if ([code, ...needed].some((user) => user.includes(`hashscope_${name}`))) needed.unshift(text);
  return [...headers.map((header) => `#include <${header}>`), ...needed].join('\n');
}
