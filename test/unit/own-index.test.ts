// The size and the index come from running the program's own code. Each is checked against the same sum in JavaScript.
import { describe, expect, it } from 'vitest';
import { C_HASH, C_LOOP, JS_LOOP, NUMBERS, programs, PYTHON_HASH, times31, WORDS } from '../support/programs';
import { lacks } from '../support/system';

const judge = programs();
const mod = (size) => (key) => times31(key) % size;
const NODE =
  '#include <stdlib.h>\n#include <stdio.h>\n#include <string.h>\ntypedef struct node { char *key; struct node *next; } node;\n';
const TABLE = `${NODE}typedef struct { node **rows; size_t size; } table;\n`;
const CREATE =
  'table *create(int n) { table *t = malloc(sizeof *t); t->size = n; t->rows = calloc(n, sizeof(node *)); return t; }\n';

function follows(extension, cases) {
  it.each(cases)('%s', async (_, code, buckets, home = mod(Number.parseInt(buckets)), options = {}) => {
    const report = await judge(typeof code === 'string' ? { [`own.${extension}`]: code } : code, options);
    expect(report.facts.buckets).toBe(buckets);
    expect(report.homes).toEqual((report.facts.keys.startsWith('text') ? WORDS : NUMBERS).map(home));
    expect(report.accusations).toEqual([]);
  });
}

describe.skipIf(lacks('cc'))('in C', () => {
  follows('c', [
    [
      'a mask in the caller',
      `${NODE}#define N 512\nnode *t[N];\n${C_HASH}node *at(char *s) { return t[hash(s) & (N - 1)]; }`,
      '512 code',
    ],
    [
      'a product and a shift',
      `${NODE}node *t[1 << 9];\n${C_HASH}node *at(char *s) { return t[(hash(s) * 2654435769u) >> 23]; }`,
      '512 code',
      (key) => Math.imul(times31(key), 2654435769) >>> 23,
    ],
    [
      'further mixing, for a size that nobody gives',
      `${C_HASH}unsigned place(const char *s, unsigned room) { unsigned h = hash(s); return (h ^ h >> 12) & (room - 1); }`,
      '512 assumed',
      (key) => (times31(key) ^ (times31(key) >>> 12)) & 511,
    ],
    [
      'a later %=',
      `${NODE}enum { M = 97 };\nnode *t[M];\n${C_HASH}void add(node *n) { unsigned i; i = hash(n->key); i %= M; n->next = t[i]; t[i] = n; }`,
      '97 code',
    ],
    [
      'a helper, and sizeof',
      `${NODE}node *t[89];\n${C_HASH}static int slot(unsigned h) { return h % (sizeof t / sizeof *t); }\nnode *at(char *s) { return t[slot(hash(s))]; }`,
      '89 code',
    ],
    [
      'a macro',
      `${NODE}#define AT(s) t[hash(s) % 83]\nnode *t[83];\n${C_HASH}node *at(char *s) { return AT(s); }`,
      '83 code',
    ],
    [
      '#ifdef and #if 0',
      `#if 0\nunsigned hash(const char *s) { return *s % 26; }\n#endif\n#ifdef SMALL\n#define N 26\n#else\n#define N 1009\n#endif\nunsigned hash(const char *s) { ${C_LOOP} return h % N; }`,
      '1009 code',
    ],
    [
      'a signed remainder that is put right',
      `${NODE}node *t[101];\nint hash(const char *s) { ${C_LOOP} return h; }\nnode *at(char *s) { int i = hash(s) % 101; if (i < 0) i += 101; return t[i]; }`,
      '101 code',
      (key) => (((times31(key) | 0) % 101) + 101) % 101,
    ],
    [
      'an array sized by a constant variable',
      `${NODE}const unsigned int N = 26;\nnode *table[N];\nunsigned hash(const char *s) { return s[0] - 'a'; }\nnode *at(char *s) { return table[hash(s)]; }`,
      '26 code',
      (key) => key.charCodeAt(0) - 97,
    ],
    [
      'a remainder that can be negative',
      'unsigned hash(const char *s) { return (s[0] - 97) % 26; }',
      '26 code',
      (key) => key.charCodeAt(0) - 97,
    ],
    [
      'an array that is never indexed',
      `${NODE}node *table[26];\nunsigned hash(const char *s) { return s[0] - 'a'; }`,
      '26 assumed',
      (key) => key.charCodeAt(0) - 97,
    ],
    [
      'a table that is passed to the hash',
      `${TABLE}${CREATE}int hash(table *t, const char *s) { ${C_LOOP} return h % t->size; }\nnode *at(table *t, char *s) { return t->rows[hash(t, s)]; }\nint main(void) { int n = 600; at(create(n + 7), "x"); }`,
      '607 code',
    ],
    [
      'a table whose size is typed in',
      `${TABLE}${CREATE}${C_HASH}node *at(table *t, char *s) { return t->rows[hash(s) % t->size]; }\nint main(void) { int n; scanf("%d", &n); at(create(n), "x"); }`,
      '607 assumed',
    ],
    [
      'a table that is made elsewhere',
      `${TABLE}${C_HASH}node *at(table *t, char *s) { return *(t->rows + hash(s) % t->size); }`,
      '607 assumed',
    ],
    [
      'a struct that a function fills in',
      `${TABLE}${C_HASH}void table_init(table *t) { t->size = 64; }\nstatic node *row(node **rows, size_t n, unsigned h) { return rows[h & (n - 1)]; }\nnode *at(table *t, char *s) { return row(t->rows, t->size, hash(s)); }`,
      '64 code',
    ],
    [
      'a hash kept in the node',
      `${NODE}struct e { unsigned code; } *t[61];\n${C_HASH}void add(struct e *n, char *s) { n->code = hash(s); t[n->code % 61] = n; }\nvoid walk(node *n) { }`,
      '61 code',
      undefined,
      { design: 'chaining' },
    ],
    [
      'a global that a function sets',
      `${NODE}int size; node **t;\nunsigned hash(const char *s) { ${C_LOOP} return h % size; }\nvoid init(void) { size = 211; t = calloc(size, sizeof *t); }`,
      '211 code',
    ],
    [
      'a global that main sets',
      `int size;\nunsigned hash(const char *s) { ${C_LOOP} return h % size; }\nint main(void) { int half = 50; size = 2 * half + 1; }`,
      '101 code',
    ],
    [
      'a table of numbers that must be filled first',
      `unsigned weight[256];\nunsigned hash(const unsigned char *s) { unsigned h = 0; while (*s) h = h * 31 + weight[*s++]; return h % 499; }\nvoid fill(void) { for (int i = 0; i < 256; i++) weight[i] = i; }`,
      '499 code',
    ],
    [
      'everything in main',
      `${NODE}${C_HASH}int main(void) { node *t[53] = {0}; char w[99]; while (scanf("%s", w) == 1) { int i = hash(w) % 53; t[i] = t[i]->next; } }`,
      '53 code',
    ],
    [
      'the multiplier and the size that the program passes',
      'int hash(const char *s, int a, int m) { int h = 0; while (*s) h = (h * a + *s++) % m; return h; }\nint main(void) { return hash("x", 31, 503); }',
      '503 code',
      (key) => [...key].reduce((h, c) => (h * 31 + c.charCodeAt(0)) % 503, 0),
    ],
    [
      'a call through a pointer',
      `${NODE}${C_HASH}struct map { unsigned (*hasher)(const char *); node *rows[71]; };\nvoid map_init(struct map *m) { m->hasher = hash; }\nnode *at(struct map *m, char *s) { return m->rows[m->hasher(s) % 71]; }`,
      '71 code',
    ],
    [
      'a table in the next file',
      {
        'mix.c': `#include "mix.h"\n${C_HASH}`,
        'mix.h': 'unsigned hash(const char *);',
        'map.c': `#include "mix.h"\n${NODE}node *t[59];\nnode *at(char *s) { return t[hash(s) % 59]; }`,
      },
      '59 code',
    ],
    [
      'integers behind a typedef',
      'typedef unsigned int ident;\ntypedef ident id;\nid hash(id k) { return k % 97; }',
      '97 code',
      (key) => key % 97,
    ],
    [
      'integers behind void *',
      'unsigned hash(const void *k) { return *(const int *)k % 97; }',
      '97 code',
      (key) => key % 97,
    ],
    [
      'a size that is given in place of a constant',
      `#define N 26\nvoid *table[N];\nunsigned hash(const char *s) { ${C_LOOP} return h % N; }`,
      '1000 given',
      undefined,
      { buckets: 1000 },
    ],
    [
      'a size that is given for a global',
      `unsigned N;\nunsigned hash(const char *s) { ${C_LOOP} return h % N; }\nvoid load(unsigned n) { N = 2 * n + 1; }`,
      '1000 given',
      undefined,
      { buckets: 1000 },
    ],
  ]);

  it('asks for a size that only the running program knows', async () => {
    const code = `unsigned N;\nunsigned hash(const char *s) { ${C_LOOP} return h % N; }\nvoid load(unsigned n) { N = 2 * n + 1; }`;
    await expect(judge({ 'own.c': code })).rejects.toMatchObject({
      message: expect.stringMatching(/N, is set.*--buckets/),
      next: { needs: 'buckets' },
    });
  });

  it('links each fact to its line, and says in the verdict what it assumed', async () => {
    const read = await judge({
      'own.c': `#define N 997\nstruct n { struct n *next; } *t[N];\n${C_HASH}void put(char *s, struct n *n) {\n  n->next = t[hash(s) % N];\n}`,
    });
    expect(read.lines).toMatchObject({ buckets: 1, index: 5, design: 5, keys: 3 });
    expect(read.summary).not.toContain('Assumed');
    const bare = await judge({ 'own.c': C_HASH });
    expect(bare.facts).toMatchObject({
      index: 'hash mod size assumed',
      design: 'chaining assumed',
      keys: 'text code',
    });
    expect(bare.summary).toMatch(
      /^Good.* Assumed: a table that grows; index by hash mod size; separate chaining\.$/,
    );
  });
});

describe.skipIf(lacks('c++'))('in C++', () => {
  const body = '{ unsigned h = 0; for (char c : key) h = h * 31 + c; return h';
  follows('cpp', [
    [
      'a vector, and a private method defined outside',
      `#include <string>\n#include <vector>\nnamespace app { class T { std::vector<std::vector<std::string>> rows; unsigned hash(const std::string &) const; public: T(int n) : rows(n) {} void add(const std::string &k) { rows.at(hash(k) % rows.size()).push_back(k); } };\nunsigned T::hash(const std::string &key) const ${body}; } }\nint main() { int n = 53; app::T t(n); }`,
      '53 code',
    ],
    [
      'a template, as the program instantiates it',
      'template <class K, int N> struct T { K rows[N]; int hash(K key) { return key % N; } K &at(K key) { return rows[hash(key)]; } };\nint main() { T<long, 97> t; }',
      '97 code',
      (key) => key % 97,
    ],
    [
      'a class that nothing constructs',
      'class T { int m; public: explicit T(int size) : m(size) {} int hash(int key) { return key % m; } };',
      '601 assumed',
      (key) => key % 601,
    ],
    [
      'a constexpr function that is also used at compile time',
      'constexpr unsigned hash(const char *s) { unsigned h = 0; while (*s) h = h * 31 + *s++; return h % 97; }\nstatic_assert(hash("a") == 0);',
      '97 code',
    ],
  ]);
});

describe('in JavaScript', () => {
  follows('js', [
    [
      'a size in a helper',
      `class T { fold(key) { ${JS_LOOP} return h % 101; } hash(key) { return this.fold(key); } }`,
      '101 code',
    ],
    [
      'a private method and private fields',
      `export class T { #rows = new Array(67); #hash(key) { ${JS_LOOP} return h; } get(key) { return this.#rows[this.#hash(key) % this.#rows.length]; } }`,
      '67 code',
      undefined,
      { name: '#hash' },
    ],
    [
      'a prototype',
      `function T(n) { this.n = n; this.rows = []; }\nT.prototype.hash = function (key) { ${JS_LOOP} return h % this.n; };\nconst t = new T(43);`,
      '43 code',
    ],
    [
      'a closure',
      `const hash = (key, max) => { ${JS_LOOP} return h % max; };\nlet Table = function () { let storage = []; const limit = 14; this.get = function (key) { var i = hash(key, limit); return storage[i]; }; };`,
      '14 code',
    ],
    [
      'a factory',
      `function createTable(size = 31) { const rows = Array(size); function hash(key) { ${JS_LOOP} return h % size; } return { get: (key) => rows[hash(key)] }; }`,
      '31 code',
    ],
    ['an object', `const table = { size: 29, hash(key) { ${JS_LOOP} return h % this.size; } };`, '29 code'],
    [
      'integers, since text gives one result',
      'const hash = (key) => (key ^ (key >>> 4)) & 63;',
      '64 code',
      (key) => (key ^ (key >>> 4)) & 63,
    ],
    [
      'a package that is not installed',
      `const chalk = require('no-such-package');\nfunction hash(key) { ${JS_LOOP} return h % 37; }`,
      '37 code',
    ],
  ]);
});

describe.skipIf(lacks('python3'))('in Python', () => {
  const wide = (key) => BigInt(`0x${Buffer.from(key).toString('hex')}`);
  follows('py', [
    [
      'a return over several lines',
      `import functools\nN = 1009\ndef hash(key):\n    return (\n        ${PYTHON_HASH}\n        % N\n    )\n`,
      '1009 code',
    ],
    [
      'a name-mangled method',
      `import functools\nclass T:\n  def __init__(self, size=7):\n    self.rows = [[] for _ in range(size)]\n  def __hash(self, key):\n    return ${PYTHON_HASH} % len(self.rows)\n  def put(self, key):\n    self.rows[self.__hash(key)].append(key)\nif __name__ == '__main__':\n  n = 53\n  t = T(size=n)\n`,
      '53 code',
      undefined,
      { name: '__hash' },
    ],
    [
      'a demonstration that never ends',
      'def hash(key):\n  return key % 11\ndef find(key):\n  while True: hash(key)\nprint(find(1))\n',
      '11 code',
      (key) => key % 11,
    ],
    [
      'a negative result of any width',
      'def hash(key):\n  return -int.from_bytes(key.encode(), "big")\ndef index(key):\n  return hash(key) % 101\n',
      '101 code',
      (key) => Number(((-wide(key) % 101n) + 101n) % 101n),
    ],
    [
      'a negative index, which counts from the end',
      'rows = [None] * 26\ndef hash(key):\n  return ord(key[0]) - 123\ndef get(key):\n  return rows[hash(key)]\n',
      '26 code',
      (key) => key.charCodeAt(0) - 97,
    ],
    [
      'integers, since text raises an error',
      'class T:\n    def __init__(\n        self,\n        size,\n    ):\n        self.size = size\n    def hash(self, key):\n        return key % self.size\n',
      '601 assumed',
      (key) => key % 601,
    ],
    [
      'a list that is passed in, and a menu',
      'def hash(table, key):\n  return key % len(table)\ndef put(table, key):\n  table[hash(table, key)].append(key)\nrows = [[] for _ in range(10)]\nput(rows, 3)\nwhile True:\n  try:\n    input()\n  except EOFError:\n    pass\n',
      '10 code',
      (key) => key % 10,
    ],
  ]);
});
