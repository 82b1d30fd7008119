// Files run as they are, and a function that cannot be called gets an adapter.
import { describe, expect, it } from 'vitest';
import { functionsIn } from '../../src/worker/functions';
import { C_HASH, C_LOOP, JS_LOOP, programs, times31, WORDS } from '../support/programs';
import { hashscope, hashscopeJson, lacks, scratch } from '../support/system';

const judge = programs();
const { write } = scratch();
const BYTES = 'unsigned h = 0; for (unsigned i = 0; i < n; i++) h = h * 31 + ((const char *)p)[i];';
const SCALED = 'unsigned hash(const char *s) { unsigned h = 0; while (*s) h = h * FACTOR + *s++; return h; }';

function runs(cases) {
  it.each(cases)('%s', async (_, files, name = 'hash') => {
    const { homes } = await judge(files, { name, buckets: 1009 });
    expect(homes).toEqual(WORDS.map((key) => times31(key) % 1009));
  });
}

describe.skipIf(lacks('cc'))('C', () => {
  runs([
    [
      'CS50’s header',
      {
        'a.c': `#include <cs50.h>\nunsigned hash(string s) { ${C_LOOP} return h; }\nint main(void) { hash(get_string("")); }`,
      },
    ],
    [
      'a header that only declares it',
      { 'a.h': 'unsigned hash(const char *s);', 'a.c': `#include "a.h"\n${C_HASH}` },
    ],
    [
      'a header that relies on its includer for stdint.h',
      { 'a.h': `uint32_t hash(const char *s) { ${C_LOOP} return h; }` },
    ],
    [
      'a source file that its own header includes',
      { 'a.c': `#include "a.h"\n${C_HASH}`, 'a.h': '#ifndef A\n#define A\n#include "a.c"\n#endif' },
    ],
    ['old-style parameters', { 'a.c': `unsigned long\nhash(s)\nchar *s;\n{ ${C_LOOP} return h; }` }],
    [
      'a macro after the parameters',
      {
        'a.h': `#define NOTHROW\nstatic inline unsigned hash(const char *s) NOTHROW { ${C_LOOP} return h; }`,
      },
    ],
    [
      'a macro with a result',
      {
        'a.h':
          '#define HASH(s, n, out) do { out = 0; /* start */ \\\n for (unsigned i = 0; i < n; i++) out = out * 31 + s[i]; } while (0)',
      },
      'HASH',
    ],
    [
      'a single-header library',
      { 'a.h': `unsigned hash(const char *s);\n#if defined(LIB_IMPLEMENTATION)\n${C_HASH}#endif` },
    ],
    [
      'two seeds',
      {
        'a.c': `unsigned hash(const void *p, unsigned n, long seed0, long seed1) { ${BYTES} return h + seed0 + seed1; }`,
      },
    ],
    [
      'a secret',
      {
        'a.c': `unsigned hash(const unsigned char *p, unsigned n, const unsigned long *secret) { ${BYTES} return secret[3] & 1 ? h : 0; }`,
      },
    ],
    [
      'a result through a pointer',
      {
        'a.c': `void hash(const void *p, int n, unsigned seed, void *out) { ${BYTES} *(unsigned *)out = h + seed; }`,
      },
    ],
    [
      'a header from the project’s root',
      { 'src/lib/a.c': `#include <lib/factor.h>\n${SCALED}`, 'include/lib/factor.h': '#define FACTOR 31' },
    ],
    [
      'compile_commands.json',
      {
        'src/a.c': `#include "k.h"\n${SCALED}`,
        'odd place/k.h': '#define FACTOR (BASE + 1)',
        'build/compile_commands.json': JSON.stringify([
          {
            directory: '..',
            file: 'src/a.c',
            command: 'cc -I "odd place" -DBASE=30 -fplugin=evil.so -c src/a.c',
          },
        ]),
      },
    ],
    [
      'names that C++ reserves',
      { 'a.h': `${C_HASH}static void delete(char *new) { int class = hash(new); }` },
    ],
  ]);

  it('leaves out what does not compile, and lists it', async () => {
    const report = await judge({
      'a.c': `#include <conio.h>\n${C_HASH}int other(void *p) { return p == NULL }\nstruct unknown lost;`,
    });
    expect(new Set(report.errors.map(({ line }) => line))).toEqual(new Set([1, 3, 4]));
    expect(report.summary).toContain('conio.h, which was not found');
  });

  it('offers an adapter, which works once it is finished', () => {
    const file = write(
      'adapter/a.c',
      'struct text { const void *bytes; };\nunsigned hash(struct text *t) { return *(const char *)t->bytes; }\nint main(void) {}',
    );
    const { status, stdout } = hashscope(['hash', 'a', '--hash-source', `${file}:hash`]);
    expect(status).toBe(2);
    const finished = write('adapter/b.c', stdout.replace('{0}; /* fill this in */', '&(struct text){text};'));
    expect(hashscope(['hash', 'a', '--hash-source', `${finished}:adapted_hash`]).stdout).toBe(
      '0000000000000061\n',
    );
  });

  it('does not take a sound function for slow on a handful of keys', () => {
    const file = write(
      'few.c',
      `${C_HASH}void *table[8];\nvoid *find(const char *s) { return table[hash(s) % 8]; }`,
    );
    const { findings } = hashscopeJson(['stats', '--hash-source', `${file}:hash`, '--buckets', 16], {
      input: WORDS.slice(0, 9).join('\n'),
    });
    expect(findings).toEqual([]);
  });

  it('advises on a slow function, and keeps the verdict', () => {
    const code =
      '#include <math.h>\nunsigned hash(const char *s) { unsigned h = 0; for (int i = 0; s[i]; i++) for (int k = 0; k < 20; k++) h = h * 31 + s[i] + (unsigned)pow(1.1 + s[i] % 2, k + i); return h ^ h >> 15; }';
    const report = hashscopeJson(['stats', '--hash-source', `${write('slow.c', code)}:hash`], {
      input: WORDS.join(' '),
    });
    expect(report).toMatchObject({
      verdict: 'good',
      findings: [{ code: 'slow-hash', location: { line: 2 } }],
    });
  });
});

describe.skipIf(lacks('c++'))('C++', () => {
  const body = '{ unsigned h = 0; for (char c : s) h = h * 31 + c; return h; }';
  runs([
    [
      'a functor in a .h file',
      { 'a.h': `struct Mixer { unsigned operator()(const char *s) const { ${C_LOOP} return h; } };` },
      'Mixer',
    ],
    ['a function template', { 'a.hpp': `template <class Text> unsigned hash(const Text &s) ${body}` }],
  ]);

  it('never runs std::hash in the place of the user’s function', async () => {
    const code =
      '#include <string>\nstruct Cell { Cell *up; };\ntemplate <> struct std::hash<Cell> { size_t operator()(const Cell &) const { return 0; } };';
    await expect(judge({ 'a.cpp': code }, { name: 'operator()' })).rejects.toMatchObject({
      next: { adapter: { editorLanguage: 'cpp' } },
    });
  });
});

describe('JavaScript and TypeScript', () => {
  runs([
    [
      'a generic function',
      { 'a.ts': `export function hash<T extends string>(key: T): number { ${JS_LOOP} return h; }` },
    ],
    [
      'a regular expression that looks like a comment',
      {
        'a.js': `const trim = (u) => u.replace(/\\/*$/, '');\nfunction hash(key) { ${JS_LOOP} return h; }\n/** */`,
      },
    ],
    [
      'an object of options',
      { 'a.js': `export default function hash(key, { start = 0 } = {}) { ${JS_LOOP} return h + start; }` },
    ],
    [
      'a module that is a function',
      { 'a.js': `module.exports = function hash(key) { ${JS_LOOP} return h; };` },
    ],
    [
      'a function inside a wrapper',
      { 'a.js': `(function () { function hash(key) { ${JS_LOOP} return h; } })();` },
    ],
  ]);
});

it.each([
  [
    'a.c',
    'unsigned compute_hash(char *s) { return *s; }\nunsigned hash_address(unsigned long a) { return a; }\nunsigned hashInput(char *s) { return *s; }\nunsigned bucket_of(char *s) { return *s % 26; }\nint hash_insert(char *s) { return 0; }\nvoid hash_print(char *s) {}\nint hash_size(struct t *t) { return 0; }\n// int hash_old(char *s) { return 1; }',
    ['compute_hash', 'hash_address', 'hashInput', 'bucket_of'],
  ],
  [
    'a.js',
    'class T { #hash(k) { return 1; } rehash(k) { return 1; } getHash(k) { return 1; } }',
    ['T.#hash', 'T.getHash'],
  ],
  ['a.py', 'class T:\n  def _hash(self, k):\n    return 1\n  def get(self, k):\n    return 1\n', ['T._hash']],
])('offers the hashes of %s, and not the table’s other functions', async (file, code, names) => {
  const functions = await functionsIn(file, code);
  expect(functions.filter(({ isLikelyHash }) => isLikelyHash).map(({ name }) => name)).toEqual(names);
});

it.skipIf(lacks('cc'))('passes a length through a pointer, and takes the hash from the result', async () => {
  const code =
    'unsigned hash(const char *s, unsigned long *length) { unsigned h = 0; if (*length == -1ul) *length = 0; for (unsigned long i = 0; i < *length; i++) h = h * 31 + s[i]; return h; }';
  const report = await judge({ 'a.c': code }, { buckets: 101 });
  expect(report.homes).toEqual(WORDS.map((key) => times31(key) % 101));
});
