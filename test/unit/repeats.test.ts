import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { assembleFilter, FILTER_CODE_PATH } from '../../scripts/lib/wasm.mjs';
import { Block } from '../../src/engine/keys/block';
import { readKeys } from '../../src/engine/keys/read';
import { RepeatFilter } from '../../src/engine/keys/repeats/filter';
import { textSource } from '../../src/engine/keys/source';
import { range, SEEDED } from '../support/engine';

const WORD = /[\p{L}\d](?:['’]?[\p{L}\d\p{M}])*/gu;

/** Each key with its count and the byte where it first stands, as a regular expression and a Map find them. */
function expected(text, ignoreCase) {
  const keys = new Map();
  let [index, offset] = [0, 0];
  for (const match of text.matchAll(WORD)) {
    const key = ignoreCase ? match[0].toLowerCase() : match[0];
    offset += Buffer.byteLength(text.slice(index, match.index));
    index = match.index;
    if (!keys.has(key)) keys.set(key, { count: 0, offset });
    keys.get(key).count++;
  }
  return [...keys].map(([key, { count, offset }]) => `${key} ${count} ${offset}`).join('\n');
}

async function expectSameAsMap(text, ignoreCase = false) {
  const { keys, size, tokens } = (await readKeys([textSource('text', text)], { ignoreCase })).corpus;
  const read = range(size).map((key) => `${keys.text(key)} ${keys.counts[key]} ${keys.positions[key]}`);
  expect(read.join('\n')).toBe(expected(text, ignoreCase));
  expect(tokens).toBe(text.match(WORD)?.length ?? 0);
}

it('is assembled from its source', async () => {
  expect(readFileSync(FILTER_CODE_PATH, 'utf8')).toBe(await assembleFilter());
});

it('passes on a run once, and counts the rest', () => {
  const [filter, passed, counted] = [RepeatFilter.create(), [], []];
  expect(filter.filter(Block.of("it's a b, it's a it's b"), (start) => passed.push(start))).toBe(22);
  filter.forEachCounted((_, start, end, times) => counted.push([end - start, times]));
  expect(passed).toEqual([0, 5, 7]);
  expect(counted).toEqual([
    [4, 2],
    [1, 1],
  ]);
});

it('reads a long text as a regular expression and a Map do', async () => {
  const piece = fc.constantFrom(
    ..."azAZ09@[`{/:&(' \n\t-é’ж“😀\u0301",
    ' ',
    ' ',
    'fifteen15letter',
    'eight888',
  );
  const text = fc
    .array(piece, { minLength: 50, maxLength: 3000, size: 'max' })
    .map((pieces) => pieces.join(''));
  const property = fc.asyncProperty(text, fc.boolean(), (sample, ignoreCase) =>
    expectSameAsMap(sample.repeat(Math.ceil(300_000 / sample.length)), ignoreCase),
  );
  await fc.assert(property, { ...SEEDED, numRuns: 20 });
});

it.each([
  [
    'more words than it has room for',
    range(160_000)
      .map((index) => `w${index % 80_000}`)
      .join(' '),
  ],
  ['a word longer than its window', `a b a ${'x'.repeat(200_000)} b a`],
  ['the most edges that a window can have', 'a '.repeat(200_000)],
])('reads %s', (_, text) => expectSameAsMap(text));
