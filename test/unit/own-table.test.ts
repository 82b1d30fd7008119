// A hash is judged in the user's own table, as that was seen to run.
import { readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { TABLE_NOT_RUN } from '../../src/engine/check/offer';
import { renamer } from '../programs/rename';
import { codesOf } from '../support/checks';
import { range } from '../support/engine';
import { NUMBERS, programs, times31, WORDS } from '../support/programs';
import { lacks, ROOT } from '../support/system';

const judge = programs();
const MULTIPLES = range(600).map((index) => String(1024 * (index + 1)));
/** Some of these meet, in a table of any size that is used here. */
const SCATTERED = range(300).map((index) => String(scrambled(index + 1) % 1_000_000));
const remainders = (size, keys = NUMBERS) => keys.map((key) => Number(key) % size);

/** A program of test/programs/own-hash, with each first of `changes` replaced by the one after it. */
function program(name, ...changes) {
  let text = readFileSync(join(ROOT, 'test/programs/own-hash', name), 'utf8');
  for (let at = 0; at < changes.length; at += 2) {
    expect(text).toContain(changes[at]);
    text = text.replaceAll(changes[at], changes[at + 1]);
  }
  return { [basename(name)]: text };
}

const run = (files, options = {}) => judge(files, { runsTable: true, ...options });

function scrambled(key) {
  let h = Number(key);
  h = Math.imul(h ^ (h >>> 16), 0x85ebca6b);
  h = Math.imul(h ^ (h >>> 13), 0xc2b2ae35);
  return (h ^ (h >>> 16)) >>> 0;
}

describe.skipIf(lacks('c++'))('the size that a table really reaches', () => {
  const mixed = (key) => {
    const product = Math.imul(key ^ (key >>> 15), 2246822519);
    return (product ^ (product >>> 13)) >>> 0;
  };
  const widthAfter = (keys, depth, widen) => {
    let width = 100;
    keys.forEach((key, at) => {
      const mates = keys.slice(0, at).filter((other) => mixed(other) % width === mixed(key) % width);
      if (mates.length >= depth) width = widen(width);
    });
    return width;
  };

  it.each([
    ['doubling at a long chain', [], 3, (width) => 2 * width],
    ['adding half', ['width *= 2', 'width += width / 2'], 3, (width) => width + (width >> 1)],
    [
      'by a loop',
      ['if (depth >= 3) widen();', 'for (; depth > 1; depth = 0) widen();'],
      2,
      (width) => 2 * width,
    ],
  ])('%s', async (_title, changes, depth, widen) => {
    const report = await run(program('grows-by-chain.c', ...changes));
    const width = widthAfter(NUMBERS.map(Number), depth, widen);
    expect([report.facts.buckets, report.verdict]).toEqual([`${width} code`, 'good']);
    expect(report.homes).toEqual(NUMBERS.map((key) => mixed(Number(key)) % width));
  });

  it('is not asked for where only the program sets it, even for a first verdict', async () => {
    const typed = [
      'width = 100;',
      'width;',
      'rows = calloc(width, sizeof *rows);\n  add(1);',
      'open_rows(fopen("none", "r") ? 50 : 100);\n  add(1);',
    ];
    const opener =
      'void open_rows(unsigned size) {\n  width = size;\n  rows = calloc(width, sizeof *rows);\n}\n\nint main';
    const files = program(
      'grows-by-chain.c',
      ...typed,
      'int main',
      opener,
      '<stdlib.h>',
      '<stdlib.h>\n#include <stdio.h>',
    );
    const width = widthAfter(NUMBERS.map(Number), 3, (was) => 2 * was);
    expect((await judge(files)).facts.buckets).toBe(`${width} code`);
  });

  it('from a list of sizes', async () => {
    const report = await run(program('grows-by-list.cpp'));
    expect([report.facts.buckets, report.homes]).toEqual(['1021 code', remainders(1021)]);
  });

  it('gives way to the size that the user gives', async () => {
    const report = await run(program('grows-by-chain.c'), { buckets: 512 });
    expect([report.facts.buckets, report.homes]).toEqual([
      '512 given',
      NUMBERS.map((key) => mixed(Number(key)) % 512),
    ]);
  });
});

describe.skipIf(lacks('c++'))('a hash that the table mixes', () => {
  const homes = MULTIPLES.map((key) => scrambled(key) % 1024);
  const THROUGH_ALIAS = ['scramble(&h);', 'unsigned *mixed = &h;\n  scramble(mixed);'];

  it.each([
    ['through a pointer', []],
    ['through another pointer', THROUGH_ALIAS],
    [
      'in a global',
      ['node *table[ROWS];', 'node *table[ROWS];\nunsigned h;', 'unsigned h = hash', 'h = hash'],
    ],
    [
      'through a table of functions',
      [
        'void insert(',
        'void (*steps[])(unsigned *) = {scramble};\nvoid insert(',
        'scramble(&h);',
        'steps[0](&h);',
      ],
    ],
  ])('%s', async (_title, changes) => {
    const report = await run(program('mixed.c', ...changes), { keys: MULTIPLES });
    expect([report.verdict, report.homes, report.unchecked]).toEqual(['good', homes, undefined]);
    expect(report.facts.index).toMatch(/ code$/);
  });

  it('takes the seed that the user gives', async () => {
    const seeded = [
      'hash(unsigned key) {\n  return key;',
      'hash(unsigned key, unsigned seed) {\n  return key + seed;',
      'hash(key)',
      'hash(key, 1)',
    ];
    const report = await run(program('mixed.c', ...seeded), { keys: MULTIPLES, seed: 5 });
    expect(report.homes).toEqual(MULTIPLES.map((key) => scrambled(Number(key) + 5) % 1024));
  });

  it('is followed by the slice alone, so that other sizes are measured', async () => {
    const report = await judge(program('mixed.c'), { keys: MULTIPLES, buckets: 64 });
    expect(report.homes).toEqual(homes.map((home) => home % 64));
  });

  it('has no fix measured at a size where only the table could place the keys', async () => {
    const report = await run(program('mixed.c', ...THROUGH_ALIAS, 'ROWS 1024', 'ROWS 16'), {
      keys: MULTIPLES,
    });
    expect(report.homes).toEqual(homes.map((home) => home % 16));
    expect([codesOf(report), report.findings[0].fix?.text ?? '']).toEqual([
      ['overloaded'],
      expect.not.stringMatching(/^With [\d,]+ buckets:/),
    ]);
  });
});

describe.skipIf(lacks('cc'))('an index that is chosen as the program runs', () => {
  it.each([
    ['by the first case', [], 1021],
    ['by the last case', ['method = DIVISION', 'method = LAST_DIGIT'], 10],
    ['by a case that takes another remainder', ['row = h % ROWS', 'row = h % 509'], 509],
    ['before a default', ['case LAST_DIGIT:', 'default:'], 1021],
  ])('%s', async (_title, changes, modulus) => {
    const report = await run(program('switch.c', ...changes));
    expect([report.facts.buckets, report.homes]).toEqual(['1021 code', remainders(modulus)]);
    expect(report.facts.index).toMatch(/ code$/);
  });

  it('is assumed, where the table is not run', async () => {
    const report = await judge(program('switch.c'));
    expect([report.facts.index, report.homes]).toEqual(['hash mod size assumed', remainders(1021)]);
    expect(report.unchecked).toEqual([TABLE_NOT_RUN]);
  });

  it('is assumed in a script too', async () => {
    const code = `const rows = new Array(1021), isShort = false;
function hash(key) { return key.length; }
function put(key) {
  const h = hash(key);
  let row;
  switch (isShort) { case false: row = h % 1021; break; default: row = h % 10; }
  rows[row].push(key);
}`;
    expect((await judge({ 'own.js': code })).facts.index).toBe('hash mod size assumed');
  });
});

describe.skipIf(lacks('cc'))('a table that fails is poor, however good its hash', () => {
  it.each([
    ['it drops a key when two places are taken', ['two-arrays.c'], 'lost-key', 'none code'],
    [
      'it cuts its chains',
      ['mixed.c', 'fresh->next = table[h % ROWS]', 'fresh->next = NULL'],
      'lost-key',
      'none code',
    ],
    [
      'its resize drops a row',
      ['grows-by-chain.c', 'unsigned row = 0;', 'unsigned row = 1;'],
      'lost-key',
      'chaining code',
    ],
    [
      'it allocates too little',
      ['mixed.c', 'sizeof *fresh', 'sizeof fresh'],
      'short-allocation',
      'chaining code',
    ],
  ])('%s', async (_title, source, code, design) => {
    const report = await run(program(...source));
    expect([report.verdict, report.findings[0].code, report.facts.design]).toEqual(['poor', code, design]);
    expect(report.summary).toMatch(/^Poor: the table (loses keys|allocates too little memory)/);
  });

  it.each([
    [
      'it gives up at once',
      ['int there = second(left[here]->id);', 'int there = 0;\n  if (left[here]) return;'],
    ],
    [
      'it puts the new key in the second array',
      [
        'second(left[here]->id)',
        'second(id)',
        'right[there] = left[here];\n    left[here] = NULL;\n    add(left, right, id);',
        'right[there] = malloc(sizeof(Box));\n    right[there]->id = id;',
      ],
    ],
    ['it drops the old key', ['if (right[there] == NULL)', 'if (there >= 0)']],
  ])('with two arrays: %s', async (_title, changes) => {
    const report = await run(program('two-arrays.c', ...changes), { keys: SCATTERED });
    expect([report.verdict, report.facts.design]).toEqual([
      'poor',
      expect.not.stringMatching(/^chaining code/),
    ]);
  });

  it('but not for a leak, or for a hash that it does not use', async () => {
    const spare = [
      'unsigned hash(',
      'unsigned spare(unsigned key) {\n  return key * 7;\n}\n\nunsigned hash(',
    ];
    const broken = [
      'fresh->next = table[row]',
      'fresh->next = NULL',
      'h = hash(key)',
      'h = method ? spare(key) : hash(key)',
    ];
    const unused = await run(program('switch.c', ...spare, ...broken), { name: 'spare' });
    const leaky = await run(program('grows-by-chain.c', 'free(old);', ''));
    expect([codesOf(unused), unused.unchecked, leaky.verdict]).toEqual([
      expect.not.arrayContaining(['lost-key']),
      [TABLE_NOT_RUN],
      'good',
    ]);
  });

  it('nor if it cannot be built', async () => {
    const report = await run(program('mixed.c', 'return 0;', 'return nothing;'), { keys: MULTIPLES });
    expect([report.verdict, report.unchecked]).toEqual(['good', [TABLE_NOT_RUN]]);
  });
});

describe.skipIf(lacks('cc'))('a link that nothing follows makes no chain', () => {
  const inMain = 'int main(void) {\n  struct cell pear = {.next = 0, .word = "pear"};';
  it.each([
    ['in main', [], 'none code'],
    ['in an insert', [inMain, 'void put(const char *word) {\n  struct cell pear = {0, word};'], 'none code'],
    ['stored field by field', ['cells[at] = pear', 'cells[at].word = pear.word'], 'none code'],
    ['with nothing stored', ['cells[at] = pear', 'return cells[at].word != 0'], 'chaining assumed'],
  ])('%s', async (_title, changes, design) => {
    expect((await run(program('unused-link.c', ...changes))).facts.design).toBe(design);
  });
});

describe.skipIf(lacks('c++'))('the insert itself may be named', () => {
  it.each([
    ['giving a truth value', []],
    ['giving a status', ['bool insert', 'int insert']],
    [
      'giving the slot',
      ['bool insert', 'int insert', 'return true', 'return at', 'return false', 'return -1'],
    ],
  ])('%s', async (_title, changes) => {
    const report = await run(program('inline-index.cpp', ...changes), { name: 'insert', keys: SCATTERED });
    expect([report.facts.buckets, report.facts.design]).toEqual(['809 code', 'linear code']);
    expect(report.homes).toEqual(remainders(809, SCATTERED));
  });

  it('with text keys in chains', async () => {
    const report = await run(program('inline-index.c'), { name: 'insert' });
    expect([report.facts.design, report.homes]).toEqual([
      'chaining code',
      WORDS.map((key) => times31(key) % 211),
    ]);
  });

  it('with a power of two, if it masks by a size that Hashscope has to make up', async () => {
    const masks = ['(id + tried) % room', '(id + tried) & (room - 1)', 'Ids ids(809);\n  ids.insert(5);', ''];
    const report = await run(program('inline-index.cpp', ...masks), { name: 'insert', keys: SCATTERED });
    expect([report.facts.buckets, report.homes]).toEqual(['1024 assumed', remainders(1024, SCATTERED)]);
  });

  it('but only at its own size', async () => {
    await expect(run(program('inline-index.c'), { name: 'insert', buckets: 64 })).rejects.toThrow(
      'known only for its own size, 211',
    );
  });
});

describe.skipIf(lacks('cc'))('a size that the main program beside it gives', () => {
  const withMain = (bag, ...changes) => ({
    ...bag,
    ...program('size-beside/bag.h'),
    ...program('size-beside/main.c', ...changes),
  });
  const PUT = `void bag_put(Bag *bag, int id) {
  for (int tried = 0; tried < bag->room; tried++) {
    int *cell = &bag->cells[(hash(id, bag->room) + tried) % bag->room];
    if (*cell == 0) {
      *cell = id;
      return;
    }
  }
}

int hash(`;
  const withPut = () => program('size-beside/bag.c', 'int hash(', PUT);

  it.each([
    ['as a number', []],
    ['as a macro', ['int main', '#define ROOM 10\nint main', '&bag, 10', '&bag, ROOM']],
    ['as a variable', ['Bag bag;', 'Bag bag;\n  int room = 10;', '&bag, 10', '&bag, room']],
  ])('%s is assumed, if no table uses the hash', async (_title, changes) => {
    expect((await run(withMain(program('size-beside/bag.c'), ...changes))).facts.buckets).toBe('10 assumed');
  });

  it('is read from the code, if the table is seen to have it', async () => {
    const files = {
      ...withMain(withPut(), '&bag, 10);', '&bag, 1009);\n  bag_put(&bag, 7);'),
      ...program('size-beside/bag.h', 'int hash(', 'void bag_put(Bag *bag, int id);\nint hash('),
    };
    expect((await run(files, { keys: SCATTERED })).facts).toMatchObject({
      buckets: '1009 code',
      design: 'linear code',
    });
  });

  it('is assumed, if Hashscope made it up', async () => {
    const report = await run({ ...withPut(), ...program('size-beside/bag.h') }, { keys: SCATTERED });
    expect([report.facts.buckets, report.facts.design]).toEqual([
      expect.stringMatching(/ assumed$/),
      'linear code',
    ]);
  });
});

describe.skipIf(lacks('c++'))('with every identifier renamed', () => {
  it.each([
    ['grows-by-chain.c', 'hash'],
    ['mixed.c', 'hash'],
    ['two-arrays.c', 'hash'],
    ['unused-link.c', 'hash'],
    ['inline-index.cpp', 'insert'],
  ])('%s is judged the same', async (file, name) => {
    const files = program(file);
    const rename = renamer(files[file], 1, file.endsWith('.c') ? 'c' : 'c++');
    const outline = ({ verdict, homes, facts }) => [verdict, homes, facts.buckets, facts.design];
    const keys = file === 'unused-link.c' ? WORDS : SCATTERED;
    const renamed = await run({ [file]: rename(files[file]) }, { name: rename(name), keys });
    expect(outline(renamed)).toEqual(outline(await run(files, { name, keys })));
  });
});
