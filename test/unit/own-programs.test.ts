// A hash is tested as the program around it would use it.
import { describe, expect, it } from 'vitest';
import { mayImport } from '../../src/engine/own-hash/imports';
import { codesOf, findingOf, words } from '../support/engine';
import { execute, hashscope, hashscopeJson, lacks, scratch } from '../support/system';

const { write } = scratch();
const KEYS = [...words(300), 'antidisestablishmentarianism'];
const keyFile = write('keys.txt', KEYS.join('\n'));
let files = 0;

const own = (extension, code) => ['--hash-source', `${write(`${++files}/own.${extension}`, code)}:hash`];
const stats = (...flags) => hashscopeJson(['stats', keyFile, ...flags]);
const bucketsOf = (...flags) => {
  const layout = new Map(
    hashscopeJson(['layout', keyFile, ...flags]).map(({ key, bucket }) => [key, bucket]),
  );
  return KEYS.map((key) => layout.get(key));
};
const times31 = (buckets) =>
  KEYS.map((key) => [...key].reduce((hash, letter) => (hash * 31 + letter.charCodeAt(0)) % buckets, 0));

const C_LOOP = 'unsigned h = 0; while (*s) h = h * 31 + *s++;';

describe.skipIf(lacks('cc'))('in C', () => {
  it('takes an array whose size is a constant variable, as CS50’s starter has', () => {
    write(`${files + 1}/dictionary.h`, '#define FIRST 97\n');
    const source = own(
      'c',
      '#include "dictionary.h"\nconst unsigned int N = 26;\nvoid *table[N];\n' +
        'unsigned hash(const char *s) {\n int h = 2147483647;\n h += s[0];\n return (s[0] - FIRST) % N; }',
    );
    expect(bucketsOf(...source)).toEqual(KEYS.map((key) => key.charCodeAt(0) - 97));
    expect(findingOf(stats(...source), 'undefined-behaviour').location).toMatchObject({
      file: source[1].replace(/:hash$/, ''),
      line: 6,
    });
  });

  it('ignores case if the program does, and blames the hash only if nothing else folds it', () => {
    const program = (check) =>
      own('c', `unsigned hash(const char *s) { ${C_LOOP} return h % 997; }\nint check(char *s) { ${check} }`);
    const unfolded = program('return strcasecmp(s, s);');
    expect(codesOf(stats(...unfolded))).toEqual(['case-mismatch']);
    expect(codesOf(stats(...unfolded, '--no-ignore-case'))).toEqual([]);
    expect(codesOf(stats(...program('*s = tolower(*s); return strcasecmp(s, s);')))).toEqual([]);
    expect(hashscope(['spell', keyFile, '--dictionary', keyFile, ...unfolded]).stderr).toContain('warning');
  });

  it.each([
    ['a signed remainder', `int hash(const char *s) { ${C_LOOP} return h; }`, 'hash(s) % 1000', true],
    ['an unsigned one', `unsigned hash(const char *s) { ${C_LOOP} return h; }`, 'hash(s) % 1000', false],
    ['a modulus beyond the array', `int hash(const char *s) { ${C_LOOP} return h % 1201; }`, 'hash(s)', true],
  ])('sees where the index goes with %s', (_, hash, index, strays) => {
    const source = own('c', `void *table[1000];\n${hash}\nvoid *get(char *s) { return table[${index}]; }`);
    const finding = stats(...source).findings.find(({ code }) => code === 'index-out-of-range');
    expect(finding !== undefined).toBe(strays);
    if (strays)
      expect(hashscope(['trace', finding.keys[0], keyFile, ...source]).stdout).toContain('outside its table');
  });

  it('passes the multiplier and the size that the program passes', () => {
    const source = own(
      'c',
      'int hash(const char *s, int a, int m) { int h = 0; while (*s) h = (h * a + *s++) % m; return h; }\n' +
        'int main(void) { return hash("x", 31, 503); }',
    );
    expect(bucketsOf(...source)).toEqual(times31(503));
  });

  it.each([
    ['unsigned h; unsigned hash(const char *s) { while (*s) h = h * 31 + *s++; return h; }', 'two different'],
    ['#include <assert.h>\nunsigned hash(const char *s) { assert(!*s); return 0; }', 'Assertion'],
  ])('says what is wrong with %s', (code, message) => {
    expect(hashscope(['stats', keyFile, ...own('c', code)])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining(message),
    });
  });
});

describe('a method gets the size of its table', () => {
  const js = (size) =>
    `hash(key) { let h = 0; for (const c of key) h = (h * 31 + c.charCodeAt(0)) % ${size}; return h; }`;
  const python = (size) =>
    `  def hash(self, key):\n    h = 0\n    for c in key:\n      h = (h * 31 + ord(c)) % ${size}\n    return h\n`;
  const cpp =
    'int hash(const std::string &key) { int h = 0; for (char c : key) h = (h * 31 + c) % m; return h; }';
  const cases = [
    [
      'node',
      'js',
      `class T { constructor(size = 53) { this.rows = new Array(size); } ${js('this.rows.length')} }`,
    ],
    ['node', 'js', `class T { constructor(size) { this.size = size; } ${js('this.size')} }\nnew T(53);`],
    [
      'python3',
      'py',
      `class T:\n  def __init__(self):\n    self.rows = [None] * 53\n${python('len(self.rows)')}`,
    ],
    [
      'python3',
      'py',
      `class T:\n  def __init__(self, size):\n    self.size = size\n${python('self.size')}t = T(53)`,
    ],
    ['c++', 'cpp', `template <class V> class T { int m = 53; ${cpp} };`],
    ['c++', 'cpp', `struct T { int m; T(int size) : m(size) {} ${cpp} };\nint main() { T t(53); }`],
  ];
  for (const [runtime, extension, code] of cases) {
    it.skipIf(lacks(runtime))(code.slice(0, 60), () => {
      const source = own(extension, code);
      expect(stats(...source).buckets).toBe(53);
      expect(bucketsOf(...source)).toEqual(times31(53));
    });
  }
});

it.skipIf(lacks('python3')).each(['', '-'])('keeps the remainder of a %s result of any size', (sign) => {
  const code = `def hash(key):\n  return ${sign}int.from_bytes(key.encode(), "big")\ndef index(key):\n  return hash(key) % 101\n`;
  const { stdout } = execute('python3', [
    '-c',
    `${code}print([index(key) for key in ${JSON.stringify(KEYS)}])`,
  ]);
  expect(bucketsOf(...own('py', code))).toEqual(JSON.parse(stdout));
});

it.each([
  ['#include "../lib/mix.h"', '/lib/mix.c', true],
  ["import {\n  mix,\n} from './bit-mix.js';", '/src/bit-mix.ts', true],
  ["const { mix } = require('./mix');", '/src/mix.js', true],
  ['from util.mix import rotate', '/util/mix.py', true],
  ['import mixer\nmix = 1', '/mix.py', false],
  ['#include "dictionary.h"', '/dictionary.txt', false],
])('tells whether %j uses %s', (program, path, uses) => {
  expect(mayImport(program, path)).toBe(uses);
});
