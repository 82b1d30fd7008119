// What a file takes for granted is supplied from the compiler's errors, for a hash and for a check alike.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { namesOf, suppliesFor } from '../../src/system/languages/c/supplies';
import { checker } from '../support/checks';
import { C_LOOP, programs, times31, WORDS } from '../support/programs';
import { lacks, ROOT } from '../support/system';

const [judge, check] = [programs(), checker()];
const JUDGE_STYLE = readFileSync(join(ROOT, 'test/programs/own-hash/judge-style.cpp'), 'utf8');
const lackIn = ({ unchecked = [] }) => unchecked.find((what) => what.includes('lacked'));

it.each([
  ["'vector' does not name a type", 'cpp', ['<vector>', 'using namespace std']],
  ["no template named 'list'", 'cpp', ['<list>', 'using namespace std']],
  ["'unordered_map' in namespace 'std' does not name a template type", 'cpp', ['<unordered_map>']],
  ["no type named 'string' in namespace 'std'", 'cpp', ['<string>']],
  ["'sort' is not a member of 'std'", 'cpp', ['<algorithm>']],
  ["unknown type name 'uint8_t'", 'c', ['<stdint.h>']],
  ["unknown type name 'string'", 'c', []],
  ["no member named 'size' in 'Table'", 'cpp', []],
])('reads %s, in %s', (message, flavour, names) => {
  const faults = [{ message, file: 'a', line: 1, column: 1 }];
  const supplied = suppliesFor({ message, faults }, flavour, []);
  expect([namesOf(supplied), suppliesFor({ message, faults }, flavour, supplied)]).toEqual([names, []]);
});

describe.skipIf(lacks('c++'))('a file that takes headers for granted', () => {
  it('has its hash tested, and the report says what it lacked', async () => {
    const report = await judge({ 'counts.cpp': JUDGE_STYLE });
    expect(report.homes).toEqual(WORDS.map((key) => times31(key) % 1009));
    expect(lackIn(report)).toContain(
      '<list> and <string> and <utility> and <vector> and using namespace std',
    );
  });

  it('is checked', async () => {
    // With no header to declare them, the names of std would be renamed too.
    const report = await check({ 'counts.cpp': JUDGE_STYLE }, { keepsNames: true });
    expect([report.verdict, lackIn(report)]).toEqual(['good', expect.stringContaining('<list>')]);
  });

  it.each([
    ['a.h', `uint32_t hash(const char *s) { ${C_LOOP} return h; }`, '<stdint.h>'],
    ['a.hpp', `size_t hash(const char *s) { ${C_LOOP} return h; }`, '<stddef.h>'],
    ['a.hpp', `unsigned hash(std::string key) { auto s = key.c_str(); ${C_LOOP} return h; }`, '<string>'],
    [
      'a.hpp',
      `#include <string>\nunsigned hash(string key) { auto s = key.c_str(); ${C_LOOP} return h; }`,
      'using namespace std',
    ],
  ])('is said to lack only what it does: %s, %s', async (file, code, lack) => {
    expect(lackIn(await judge({ [file]: code }))).toContain(`lacked ${lack}, which`);
  });
});
