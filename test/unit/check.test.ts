import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { changed, checker, codesOf, soundTable } from '../support/checks';
import { words } from '../support/engine';
import { execute, hashscope, lacks, ROOT, scratch } from '../support/system';

const HEADERS = '#include <stdio.h>\n#include <stdlib.h>\n#include <string.h>\n';
const NODE = 'typedef struct node { int key; struct node *next; } node;';
/** The program's first line is then line 4. */
const c = (...lines) => ({ 'program.c': HEADERS + lines.join('\n') });

describe.skipIf(lacks('cc'))('Check This Table', () => {
  const check = checker();
  const { folder, write } = scratch();

  describe('on a table’s functions', () => {
    it('shrinks a missing tombstone to four operations, and gives a program that repeats them', async () => {
      const { findings } = await check(changed('probing.c', '= GONE', '= EMPTY'));
      expect(findings).toMatchObject([
        { code: 'lost-key', location: { line: 61 }, edit: { after: '  s->state = GONE;' } },
      ]);
      const [{ script, replay, program }] = findings;
      expect(script).toMatch(/^insert (\d+)\ninsert (\d+)\ndelete \1\nfind \2$/);
      expect(replay.map(({ yours, sound }) => `${yours.keys.length} ${sound.keys.length}`)).toEqual([
        '1 1',
        '2 2',
        '0 1',
        '0 1',
      ]);
      expect(execute('cc', [write('failure.c', program), '-o', 'failure'], { cwd: folder }).stderr).toBe('');
      expect(execute('./failure', [], { cwd: folder }).stdout).toMatch(/^find \d+: 0\n$/);
    });

    it('names the lines that allocated and freed a table which its caller still uses', async () => {
      const { findings } = await check(
        c(
          NODE,
          'typedef struct { node **heads; int size, count; } set;',
          'set *make(int size) { set *s = malloc(sizeof *s); *s = (set){calloc(size, sizeof(node *)), size}; return s; }',
          'void enlarge(set *s) { set *larger = make(2 * s->size);',
          '  free(s);',
          '  s = larger; }',
          'void put(set *s, int key) { node *n = calloc(1, sizeof *n); n->next = s->heads[key % s->size];',
          '  s->heads[key % s->size] = n; if (++s->count > s->size) enlarge(s); }',
          'int main(void) { set *s = make(2); for (int i = 0; i < 9; i++) put(s, i); }',
        ),
      );
      expect(findings).toMatchObject([
        {
          code: 'use-after-free',
          location: { line: 9 },
          related: [
            { label: 'It shows', location: { line: 10 } },
            { label: 'Freed', location: { line: 8 } },
            { label: 'Allocated', location: { line: 6 } },
          ],
          message: expect.stringContaining('Line 9 sets only `enlarge`’s own copy of `s`'),
        },
      ]);
    });

    it('counts steps on the user’s keys, and points at the size that makes a lookup slow', async () => {
      const { findings, steps, tenth, keys } = await check(changed('speller.c', '65521', '26'), {
        keys: words(4000),
      });
      expect(findings).toMatchObject([
        {
          code: 'slow-lookup',
          location: { line: 8 },
          message: expect.stringContaining('the loop on line 35'),
        },
      ]);
      // A hit passes half of its chain, in two to four basic blocks for each node.
      expect(steps.find / (keys / 26 / 2)).toSatisfy((blocks) => blocks > 2 && blocks < 5);
      expect(steps.find / tenth.steps.find).toBeGreaterThan(4);
    });

    it('says what size it gave a table that never grows', async () => {
      const { summary } = await check(
        c(
          NODE,
          'typedef struct { node **heads; int size; } set;',
          'set *create(int size) { set *s = malloc(sizeof *s); *s = (set){calloc(size, sizeof(node *)), size}; return s; }',
          'int has(set *s, int key) { node *n = s->heads[key % s->size]; while (n && n->key != key) n = n->next; return !!n; }',
          'void put(set *s, int key) { node *n = malloc(sizeof *n); *n = (node){key, s->heads[key % s->size]}; s->heads[key % s->size] = n; }',
        ),
      );
      expect(summary).toMatch(
        /^Good: .* Assumed: a size of [\d,]+ for 2,000 keys, since it does not grow by itself\.$/,
      );
    });

    it('names the file that a speller leaves open', async () => {
      const { findings } = await check(changed('speller.c', 'fclose(file);', ''), { keys: words(50) });
      expect(findings).toMatchObject([
        { code: 'leak', message: 'The file that load opens on line 20 is never closed.' },
      ]);
    });

    it('reads a table with one function to a file, behind a void pointer', async () => {
      const part = (text) => `#include "table.h"\n${text}\n`;
      const report = await check({
        'put.c': part(
          'void table_put(table_t t, int key) { node *n = malloc(sizeof *n); *n = (node){key, *head(t, key)}; *head(t, key) = n; }',
        ),
        'new.c': part(
          'table_t table_new(void) { return calloc(997, sizeof(node *)); }\nnode **head(table_t t, int key) { return (node **)t + key % 997; }',
        ),
        'has.c': part(
          'int table_has(table_t t, int key) { node *n = *head(t, key); return n && n->key == key; }',
        ),
        'table.h': `#pragma once\n${HEADERS}${NODE}\ntypedef void *table_t;\ntable_t table_new(void);\nint table_has(table_t, int);\nnode **head(table_t, int);\n`,
      });
      expect(report.findings).toMatchObject([
        { code: 'lost-key', script: expect.stringMatching(/^insert (\d+)\ninsert \d+\nfind \1$/) },
      ]);
    });

    it('checks the table of the file that was named, not one that it includes', async () => {
      const { calls, findings } = await check({
        'set.c': `#include "chained.c"\n${soundTable('fixed-set.c').replaceAll('hash', 'hash_of')}`,
        'chained.c': soundTable('chained.c').replace('d->count--;', ''),
      });
      expect(calls.map(({ text }) => text)).toContain('add("dog")');
      expect(findings).toEqual([]);
    });

    it.each([
      [
        'says when it is full',
        'int n = 0; while (slots[i] != -1) { if (++n == 11) return; i = (i + 1) % 11; }',
        { verdict: 'good', promises: expect.arrayContaining(['is full at 11 keys']) },
      ],
      [
        'searches a full table for ever',
        'while (slots[i] != -1) i = (i + 1) % 11;',
        { findings: [{ code: 'endless-loop' }] },
      ],
    ])('starts from the array that main marks as empty, in a table that %s', async (_, probe, expected) => {
      const report = await check(
        c(
          `void insert(int slots[], int key) { int i = key % 11; ${probe} slots[i] = key; }`,
          'int search(int slots[], int key) { for (int n = 0, i = key % 11; n < 11 && slots[i] != -1; n++, i = (i + 1) % 11) if (slots[i] == key) return i; return -1; }',
          'int main(void) { int t[11], i; for (i = 0; i < 11; i++) t[i] = -1; insert(t, 5); return search(t, 5) < 0; }',
        ),
      );
      expect(report).toMatchObject(expected);
    });

    it('accuses nothing that it cannot confirm, and takes the finished adapter’s word', async () => {
      const files = changed(
        'fixed-set.c',
        'int add(const char *name) {',
        'static int is_open;\nvoid unlock(int code) { is_open = code == 4711; }\nint add(const char *name) { if (!is_open) return 0;',
      );
      const error = await check(files).catch((refusal) => refusal);
      expect(error.message).toMatch(/could not confirm.*add\("dog"\) put the key nowhere/);
      const adapter = error.next.adapter.text
        .replace('create(void) {}', 'create(void) { unlock(4711); }')
        .replace('find(char *key) { return 0; }', 'find(char *key) { return contains(key); }');
      expect(await check({ 'adapter.c': adapter }, { keepsNames: true })).toMatchObject({
        verdict: 'good',
        promises: expect.arrayContaining(['is full at 30 keys']),
      });
    });

    it('does not accuse a table that is meant for keys of another form', async () => {
      const files = changed('fixed-set.c', 'return h % SLOTS;', "return name[-1] - 'A';");
      expect((await check(files)).summary).toMatch(/^Good so far: .* Not checked: words in small letters\.$/);
    });

    it('checks the answers with a compiler that has no sanitizers, and says what it did not', async () => {
      const sound = await check({ 'chained.c': soundTable('chained.c') }, { isPlain: true });
      expect(sound.summary).toMatch(/^Good.* Not checked: memory errors and undefined behaviour\.$/);
      expect(
        codesOf(
          await check(changed('chained.c', 'e->value = value;', 'e->value = d->count ? 7 : value;'), {
            isPlain: true,
          }),
        ),
      ).toEqual(['wrong-value']);
    });
  });

  describe('on a main', () => {
    it.each([
      [
        'uninitialised',
        /^Line 5 allocates the memory of `heads\[1\]`, which is never set\. main then crashes on line 6\./,
        [
          NODE,
          'int main(void) { node **heads = malloc(4 * sizeof *heads);',
          'return heads[1] && heads[1]->key; }',
        ],
      ],
      [
        'short-allocation',
        /line 6 past the end of the 8 bytes from malloc\(sizeof\(n\)\) on line 5/,
        [NODE, 'int main(void) { node *n = malloc(sizeof(n));', 'n->next = NULL; }'],
      ],
      [
        'leak',
        /^3 blocks of memory that main allocates on line 6 are never freed/,
        [
          NODE,
          'node *head; int main(void) {',
          'for (int i = 0; i < 4; i++) head = calloc(1, sizeof *head); }',
        ],
      ],
      [
        'crash',
        /^Line 6 follows `head` without a test, and it is NULL from the start/,
        [NODE, 'node *head; int main(void) {', 'return head->key; }'],
      ],
      [
        'endless-loop',
        /^main never leaves the loop on line 6: it was printing without end/,
        [
          NODE,
          'int main(void) { node a = {1, &a};',
          'for (node *n = &a; n; n = n->next) printf("%900d", n->key); }',
        ],
      ],
      [
        'use-after-free',
        /^Line 5 frees a text, but `word` is used again\. main frees memory on line 6 that main had freed on line 5/,
        ['int main(void) { char *word = malloc(4);', 'free(word);', 'free(word); }'],
      ],
      [
        'uninitialised',
        /^Line 5 does not return the result of `last\(n->next\)`\. last can end without returning a value/,
        [
          NODE,
          'node *last(node *n) { if (!n->next) return n; last(n->next); }',
          'int main(void) { node b = {0}, a = {1, &b}; return last(&a)->key; }',
        ],
      ],
    ])('puts %s in a beginner’s words', async (code, message, lines) => {
      expect((await check(c(...lines))).findings).toMatchObject([
        { code, message: expect.stringMatching(message) },
      ]);
    });

    it.each([
      ['input', 'main waits for input.', 'int main(void) { int n = 1; while (n) scanf("%d", &n); }'],
      [
        'arguments',
        'main ended early, with status 2, saying “Usage: x FILE”.',
        'int main(int count) { if (count < 2) { puts("Usage: x FILE"); return 2; } }',
      ],
    ])('says that it needs %s', async (needs, message, line) => {
      await expect(check(c(line))).rejects.toMatchObject({ message, next: { needs } });
    });

    it('gives it arguments and input, and copies of the files that it would change', async () => {
      const [named, written] = [write('named.txt', 'a'), write('written.txt', 'b')];
      const report = await check(
        c(
          'void change(const char *path) { FILE *f = fopen(path, "r+"); putchar(getc(f)); fputs("!", f); fclose(f); }',
          `int main(int count, char **words) { change(words[1]); change("${written}"); putchar(getchar()); return 3; }`,
        ),
        { arguments: [named], input: 'c' },
      );
      expect(report).toMatchObject({ verdict: 'good', main: { status: 3, output: 'abc' } });
      expect([named, written].map((file) => readFileSync(file, 'utf8'))).toEqual(['a', 'b']);
    });

    it('names the line that does not compile', async () => {
      await expect(check(c('int main(void) { return missing; }'))).rejects.toMatchObject({
        faults: [{ line: 4 }],
      });
    });
  });

  describe('on the command line', () => {
    const example = join(ROOT, 'examples/lost-words.c');

    it('fails on the example that loses words, and shows the calls', () => {
      const { status, stdout } = hashscope(['check', example, '--fail-on', 'poor']);
      expect(status).toBe(1);
      expect(stdout).toMatch(
        /^Poor: the table loses keys\.\s+lost-key \(.*lost-words\.c:47\)\s+Line 47 sets .*(insert\s+\w+,\s+){3}find\s+\w+:\s+not\s+found/s,
      );
      expect(stdout).toContain('check("dog")');
    });

    it('is offered by spell, which has run only the hash, while stats runs the table itself', () => {
      const [own, list] = [['--hash-source', `${example}:hash`], write('list.txt', 'car\ncat\ncats\ndog\n')];
      const offer = /for that, run hashscope check \S*lost-words\.c/;
      expect(hashscope(['spell', '--dictionary', list, list, ...own]).stderr).toMatch(offer);
      expect(hashscope(['stats', list, ...own]).stdout).toMatch(/^Poor: the table loses keys/);
    });

    it.each([
      [['notes.txt'], 'notes.txt is not C, C++, Python, Java, JavaScript or TypeScript'],
      [['absent.c'], 'absent.c'],
    ])('refuses %j', (args, message) => {
      expect(hashscope(['check', ...args])).toMatchObject({
        status: 2,
        stderr: expect.stringContaining(message),
      });
    });
  });
});
