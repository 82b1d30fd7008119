// What a check learns by looking at the table: which function is which, what is excused, and the real figures.
import { describe, expect, it } from 'vitest';
import { changed, checker, codesOf, soundTable } from '../support/checks';
import { hashscope, lacks, scratch } from '../support/system';

/** The program's first line is then line 5. */
const c = (...lines) => ({
  'program.c': ['stdint.h', 'stdio.h', 'stdlib.h', 'time.h']
    .map((header) => `#include <${header}>`)
    .concat(lines)
    .join('\n'),
});
const NODE = 'typedef struct node { int key; struct node *next; } node;';
const PUSH = 'node *n = malloc(sizeof *n); *n = (node){key, *head(key)}; *head(key) = n;';
const HAS = 'int has(int key) { node *n = *head(key); while (n && n->key != key) n = n->next; return !!n; }';
const FIXED = `${NODE} node *heads[1009]; node **head(int key) { return &heads[(unsigned)key % 1009]; }`;
const bindingOf = ({ binding }) =>
  Object.fromEntries(binding.filter(({ name }) => name).map(({ verb, name }) => [verb, name]));

describe.skipIf(lacks('c++'))('Check This Table, by looking', () => {
  const check = checker();
  const { write } = scratch();

  describe('binds by effect', () => {
    it('against names that say the opposite', async () => {
      const swapped = { dict_put: 'dict_remove', dict_remove: 'dict_get', dict_get: 'dict_put' };
      const source = soundTable('chained.c').replace(/dict_(put|remove|get)/g, (name) => swapped[name]);
      const report = await check({ 'swapped.c': source });
      expect(report).toMatchObject({ verdict: 'good', complete: true, structure: 'hash-table' });
      expect(bindingOf(report)).toMatchObject({
        insert: 'dict_remove',
        find: 'dict_put',
        delete: 'dict_get',
      });
    });

    it('an insert that logs to a file', async () => {
      const logs = 'FILE *log = fopen("log.txt", "a"); fprintf(log, "%d\\n", key); fclose(log);';
      const report = await check(c(FIXED, HAS, `void put(int key) { ${logs} ${PUSH} }`));
      expect(report).toMatchObject({ verdict: 'good', complete: true });
    });

    it('a table that carries pointers to its own functions', async () => {
      const report = await check(
        c(
          `${NODE} typedef struct set { node **heads; void (*add)(struct set *, int); } set;`,
          '#define head(key) (s->heads + (unsigned)key % 1009)',
          HAS.replace('int key', 'set *s, int key'),
          `static void put(set *s, int key) { ${PUSH} }`,
          'set *make(void) { set *s = malloc(sizeof *s); *s = (set){calloc(1009, sizeof(node *)), put}; return s; }',
        ),
      );
      expect([report.verdict, bindingOf(report).create]).toEqual(['good', 'make']);
    });

    it('functions that have no header, and are called from another file', async () => {
      const report = await check({
        ...c('int has(int); void put(int);', 'int main(void) { put(1); return !has(1); }'),
        'table.c': c(FIXED, HAS, `void put(int key) { ${PUSH} }`)['program.c'],
      });
      expect(report).toMatchObject({ verdict: 'good', complete: true });
    });

    it('a table that starts with one bucket', async () => {
      const report = await check(changed('chained.c', 'd->size = 7;', 'd->size = 1;'));
      expect(report).toMatchObject({ verdict: 'good', complete: true, table: { buckets: 2047 } });
    });

    it('every insert of a file', async () => {
      const { findings } = await check(
        c(
          FIXED,
          HAS,
          `void put(int key) { ${PUSH} }`,
          'void put_quickly(int key) { node *n = calloc(1, sizeof *n); n->key = key; *head(key) = n; }',
        ),
      );
      expect(findings).toMatchObject([{ code: 'lost-key', location: { line: 8 } }]);
    });

    it('and asks about a function that works as nothing, until it is picked', async () => {
      const files = c(
        FIXED,
        HAS.replace('has', 'knows').replace('!!n', 'n && !n'),
        `void put(int key) { ${PUSH} }`,
      );
      const unsure = await check(files);
      expect(unsure.complete).toBe(false);
      expect(unsure.binding).toContainEqual({ verb: 'find', name: '', from: 'effect', suspects: ['knows'] });
      const picked = await check(files, { picks: { find: 'knows' } });
      expect(codesOf(picked)).toEqual(['lost-key']);
      expect(picked.binding).toContainEqual({ verb: 'find', name: 'knows', from: 'given' });
    });
  });

  describe('excuses nothing', () => {
    it.each([
      ['frees its buckets and keeps them', '  d->buckets = buckets;\n', '', 'use-after-free'],
      ['forgets its new size', '  d->size = size;\n', '', 'lost-key'],
      [
        'places a key by the size from before it grew',
        /( {2}if \(d->count >= d->size\).*\n)(.*\n)/.exec(soundTable('chained.c'))[0],
        '  size_t at = hash(key) % d->size;\n  if (d->count >= d->size) grow(d);\n',
        'lost-key',
      ],
    ])('in a table that %s', async (_, from, to, code) => {
      const report = await check(changed('chained.c', from, to));
      expect([report.verdict, codesOf(report)[0]]).toEqual(['poor', code]);
    });

    it.each([
      ['every letter', 'unsigned h = 0; while (*text) h = h * 31 + *text++; return h;', 'poor'],
      ['the number', 'return atoi(text);', 'good'],
    ])('in a table that keeps only the number in a text, and hashes %s', async (_, hash, verdict) => {
      const report = await check(
        c(
          `${NODE} node *heads[1009]; unsigned hash(const char *text) { ${hash} }`,
          '#define head(key) (heads + hash(text) % 1009)',
          `void note(const char *text) { int key = atoi(text); ${PUSH} }`,
          HAS.replace('has(int key) {', 'seen(const char *text) { int key = atoi(text);'),
        ),
      );
      expect(report.verdict).toBe(verdict);
    });

    it('but does not accuse a table of a size that was made up for it', async () => {
      const report = await check(
        c(
          NODE,
          'node **heads; int bits;',
          'void start(int width) { bits = width; heads = calloc((size_t)1 << bits, sizeof *heads); }',
          'node **head(int key) { return &heads[key * 2654435769u >> (32 - bits)]; }',
          HAS,
          `void put(int key) { ${PUSH} }`,
        ),
      );
      expect(codesOf(report)).toEqual([]);
    });

    it('and gives a table that masks a power of two', async () => {
      const { table } = await check(
        c(
          `${NODE} node **heads; int size;`,
          'void start(int wanted) { heads = calloc(size = wanted, sizeof *heads); }',
          'node **head(int key) { return &heads[key & (size - 1)]; }',
          HAS,
          `void put(int key) { ${PUSH} }`,
        ),
      );
      expect(table.buckets).toBe(4096);
    });

    it('and keeps to the keys that its type can hold', async () => {
      const report = await check(
        c(
          'typedef uint8_t id; typedef struct node { id key; struct node *next; } node; node *heads[61];',
          'node **head(id key) { return &heads[key % 61]; }',
          HAS.replace('int key', 'id key'),
          `void put(id key) { ${PUSH} }`,
        ),
      );
      expect(report.verdict).toBe('good');
    });
  });

  it('repeats its report on a table that is seeded by the clock', async () => {
    const files = c(
      `${NODE} node *heads[1009]; unsigned seed;`,
      'void start(void) { srand(time(NULL) ^ clock()); seed = rand() | 1; }',
      'node **head(int key) { return &heads[key * seed % 1009]; }',
      HAS,
      'void put(int key) { node *n = calloc(1, sizeof *n); n->key = key; *head(key) = n; }',
    );
    const first = await check(files);
    expect(codesOf(first)).toEqual(['lost-key']);
    expect((await check(files, { keepsNames: true })).findings[0].script).toBe(first.findings[0].script);
  });

  it('measures the real table, as a count of the keys’ remainders does', async () => {
    const keys = Array.from({ length: 300 }, (_, at) => String(at * at * at + 7));
    const homes = keys.map((key) => key % 1009);
    const lengths = [...new Set(homes)].map((home) => homes.filter((other) => other === home).length);
    const { table } = await check(c(FIXED, HAS, `void put(int key) { ${PUSH} }`), { keys });
    expect(table).toMatchObject({
      design: 'chaining',
      keys: 300,
      buckets: 1009,
      usedBuckets: lengths.length,
    });
    expect(table.probes.hit).toBeCloseTo(lengths.reduce((sum, n) => sum + (n * (n + 1)) / 2, 0) / 300);
  });

  it('sees how a table handles collisions, though the given keys have none', async () => {
    const { table } = await check(c(FIXED, HAS, `void put(int key) { ${PUSH} }`), {
      keys: ['21', '22', '23', '24'],
    });
    expect(table).toMatchObject({ design: 'chaining', keys: 4, usedBuckets: 4 });
  });

  it.each([
    ['probing.c', 'linear'],
    ['quadratic.c', 'quadratic'],
    ['containers.cpp', 'chaining'],
  ])('sees the design of %s', async (name, design) => {
    const { table } = await check({ [name]: soundTable(name) }, { keepsNames: true });
    expect(table).toMatchObject({ design, keys: 2000 });
  });

  it.each([
    ['a cycle', 'node ring[2] = {{-1, ring + 1}, {-2, ring}}, *spare = ring;'],
    ['wild pointers', 'node *spare = (node *)16, *other = (node *)-8;'],
    ['a huge array', 'long spare[20000000] = {0};'],
  ])('reads a table that lies beside %s', async (_, declaration) => {
    const report = await check(c(FIXED, declaration, HAS, `void put(int key) { ${PUSH} }`));
    expect(report).toMatchObject({ verdict: 'good', table: { buckets: 1009 } });
  });

  it('names a chain that runs in a circle', async () => {
    const circles = 'node *n = malloc(sizeof *n); *n = (node){key, *head(key) ? n : NULL}; *head(key) = n;';
    expect((await check(c(FIXED, HAS, `void put(int key) { ${circles} }`))).verdict).toBe('poor');
  });

  it.skipIf(lacks('clang-19'))('sees the same with clang', async () => {
    const files = changed('chained.c', '  d->buckets = buckets;\n', '');
    expect(codesOf(await check(files, { compiler: 'clang-19', keepsNames: true }))).toEqual([
      'use-after-free',
    ]);
  });

  describe('on the command line', () => {
    it('gives no verdict on a run that was cut short, and fails --fail-on', () => {
      const loop = 'int main(void) { volatile long n = 0; for (long i = 0; i < 1L << 40; i++) n += i; }';
      const { status, stdout } = hashscope([
        'check',
        write('long.c', soundTable('chained.c') + loop),
        '--json',
        '--fail-on',
        'poor',
      ]);
      const report = JSON.parse(stdout);
      expect([status, report.verdict, report.complete]).toEqual([1, undefined, false]);
    });

    it.each([
      ['seek=has', 'names no operation and function'],
      ['find=absent', 'absent'],
    ])('refuses --bind %s', (choice, message) => {
      expect(hashscope(['check', write('table.c', soundTable('chained.c')), '--bind', choice])).toMatchObject(
        {
          status: 2,
          stderr: expect.stringContaining(message),
        },
      );
    });
  });
});
