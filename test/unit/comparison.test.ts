import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { cellText, gradeOfCell, gridOf } from '../../src/engine/comparison/grid';
import { measureTable, MOST_KEYS_GROWN } from '../../src/engine/comparison/measure';
import { compareTables, planComparison } from '../../src/engine/comparison/plan';
import { recommend } from '../../src/engine/comparison/recommendation';
import { HashColumn } from '../../src/engine/hashes/column';
import { buildStructureModel, compareStructure } from '../../src/engine/structures/build';
import { trie } from '../../src/engine/structures/trie/trie-model';
import { range } from '../../src/engine/util/arrays';
import { scramble } from '../../src/engine/util/numbers';
import { corpusOf, reportOf, SEEDED, words } from '../support/engine';
import { hashscope, hashscopeJson, lacks, ROOT, scratch } from '../support/system';

const { write } = scratch();

async function compared(keys, { base = {}, keyOptions, ...part } = {}) {
  const plan = planComparison(await corpusOf(keys, keyOptions), base, undefined, part);
  const rows = [...compareTables(plan)];
  const advice = recommend(plan, rows).advice.map(
    ({ topic, choice, reason }) => `${topic}: ${choice}. ${reason}`,
  );
  return { rows, advice, grid: gridOf(rows) };
}

describe('the recommendation', () => {
  it('takes the cheapest of the hashes that tie, and never SipHash for its noise', async () => {
    const hashes = ['siphash13', 'byte-sum', 'jenkins', 'murmur3'];
    const { advice, grid } = await compared(words(2000), { hashes });
    expect(grid.lines.map(({ hash, isIdeal }) => [hash, isIdeal])).toEqual([
      ['siphash13', true],
      ['jenkins', true],
      ['murmur3', true],
      ['byte-sum', false],
    ]);
    expect(new Set(grid.lines[0].cells.map(cellText))).toEqual(new Set(['=']));
    expect(advice[0]).toMatch(/^Hash: murmur3\. The cheapest .* of the 3 /);
    expect(advice.at(-1)).toMatch(/^Avoid: byte-sum\./);
  });

  it('says when numbers were read as text, and that a runtime’s own table was not judged', async () => {
    const ids = range(0, 500).map((key) => String(64 * key));
    const part = { hashes: ['murmur3', 'libstdcxx'], designs: ['chaining', 'linear'] };
    expect((await compared(ids, part)).advice.at(-1)).toMatch(/^Keys: read as text\./);
    const { advice } = await compared(ids, { ...part, keyOptions: { integers: true } });
    expect(advice.at(-1)).toMatch(/^Avoid: libstdcxx\..* try the preset libstdcxx\.$/);
  });

  it('depends on the keys', async () => {
    const part = {
      keyOptions: { integers: true },
      hashes: ['murmur3', 'identity'],
      designs: ['chaining', 'linear-hashing'],
    };
    const counting = await compared(range(0, 1000).map(String), part);
    const aligned = await compared(
      range(0, 1000).map((key) => String(key * 4096)),
      part,
    );
    expect(counting.advice[0]).toMatch(/^Hash: identity/);
    expect(counting.rows.find(({ hash }) => hash === 'identity').ratio).toBeLessThan(0.8);
    expect(aligned.advice[0]).toMatch(/^Hash: murmur3\. The only one/);
    expect(aligned.advice.at(-1)).toMatch(/^Avoid: identity/);
  });

  it('races designs at one load, not at the load that each happens to have', async () => {
    // At this size linear probing has just doubled, and double hashing is about to.
    const { rows, advice } = await compared(words(1000), {
      hashes: ['xxh64'],
      designs: ['linear', 'double'],
    });
    expect(rows[0].load).toBeLessThan(rows[1].load - 0.1);
    expect(advice[1]).toMatch(/^For speed: double\. .* load of 0\.45/);
  });

  it('weighs memory with the size of an entry', async () => {
    const part = { hashes: ['xxh64'], designs: ['chaining', 'swiss'] };
    expect((await compared(words(800), part)).advice[2]).toMatch(/^For memory: swiss/);
    expect((await compared(words(500), { ...part, base: { entrySize: 512 } })).advice[2]).toMatch(
      /^For memory: chaining/,
    );
  });

  it('blames a crowded table on its size, and recommends no hash there', async () => {
    const { rows, advice } = await compared(words(1000), {
      hashes: ['xxh64', 'murmur3'],
      base: { buckets: 26 },
    });
    expect(new Set(rows.map(gradeOfCell))).toEqual(new Set(['ideal', 'unfit']));
    expect(advice).toEqual([
      expect.stringMatching(/^Size: more buckets\. 1,000 keys in 26 buckets .* with 2,237,/),
    ]);
  });

  it('is silent with no keys', async () => {
    expect((await compared([], { hashes: ['djb2'] })).advice).toEqual([]);
  });
});

describe('advice for a language', () => {
  const integers = { designs: ['chaining', 'swiss'], keyOptions: { integers: true } };
  const ids = (stride) => range(0, 3000).map((row) => String(1e6 + stride * row));
  const choices = (advice) =>
    advice.filter((line) => line.startsWith('In ')).map((line) => line.split('.')[0]);

  it.each([
    ['numeric ids', ids(7), integers],
    ['aligned ids', ids(4096), integers],
    ['ids read as text', ids(7), { designs: integers.designs }],
    ['words', words(3000), { designs: integers.designs }],
  ])('on %s, names a hash that Rust’s own table can use', async (_, keys, part) => {
    const { advice } = await compared(keys, part);
    const [, hash] = /^Hash: ([\w-]+)/.exec(advice[0]);
    const verdictWith = async (hash) =>
      (await reportOf(keys, { ...part.keyOptions, preset: 'rust-hashmap', hash })).verdict;
    expect(await verdictWith(hash)).toBe('good');
    expect(await verdictWith('fnv1a32')).not.toBe('good');
    expect(choices(advice)[0]).toBe('In Rust: HashMap with wyhash');
  });

  it('keeps a default hash only on keys that suit it', async () => {
    expect(choices((await compared(ids(7), integers)).advice).slice(1)).toEqual([
      'In C++: unordered_map with its default hash',
      'In Java: HashMap with its default hash',
    ]);
    // Java folds the halves of a long into one, and GCC’s table has 5,087 buckets at this size.
    const twinHalves = range(0, 3000).map((row) => String(BigInt(row) * 0x100000001n));
    expect(choices((await compared(twinHalves, integers)).advice)[2]).toMatch(
      /^In Java: .* (integer-mix|murmur3)$/,
    );
    const { advice } = await compared(ids(5087), integers);
    expect(advice.find((line) => line.startsWith('In C++'))).toMatch(
      /with wyhash\. With its default hash, a lookup costs [\d,]+ times the ideal there/,
    );
  });

  it('says that a narrow hash, if it is the only one, does not suit Rust', async () => {
    const { advice } = await compared(words(3000), { hashes: ['murmur3'], designs: ['swiss'] });
    expect(advice[0]).toContain('It does not suit Rust’s HashMap');
    expect(choices(advice)).toEqual([]);
  });

  it.skipIf(lacks('rustc')).each([
    ['narrow', /^Hash +wyhash[^]*\nIn Rust +HashMap with wyhash\. With your hash, a lookup costs/],
    ['wide', /^Hash +fnv\.rs:wide\. Keep yours[^]*\nIn Rust +HashMap with your hash\./],
  ])('tries the user’s %s function in the table of its language, and no other', (name, expected) => {
    const source = join(ROOT, `test/programs/shards/fnv.rs:${name}`);
    const input = words(3000).join('\n');
    const { stdout } = hashscope(['compare', '--designs', 'chaining,swiss', '--hash-source', source], {
      input,
    });
    expect(stdout).toMatch(expected);
    expect(stdout).not.toMatch(/In (Java|C\+\+)/);
  });
});

it.each(['linear', 'robin-hood', 'quadratic', 'swiss'])(
  'a large %s table that is filled by regions costs what one filled in order does',
  (design) => {
    const count = 2 ** 18 + 5;
    const hashes = new HashColumn(count, 64);
    // A hundred keys in a row have neighbouring homes, so their order matters.
    for (let key = 0; key < count; key++) {
      hashes.low[key] = scramble(Math.floor(key / 100)) + 3 * (key % 100);
      hashes.high[key] = scramble(key);
    }
    const load = { count, keyBytes: 0 };
    const byRegions = measureTable({ design }, hashes, load);
    // A hash that places its own keys is never reordered.
    const inOrder = measureTable({ design }, Object.assign(hashes, { own: { buckets: 0 } }), load);
    expect(byRegions.buckets).toBe(inOrder.buckets);
    for (const cost of ['hit', 'similarMiss', 'miss'])
      expect(byRegions[cost] / inOrder[cost], cost).toBeCloseTo(1, /quadratic|swiss/.test(design) ? 2 : 9);
  },
);

it('measures a trie without building it, as the built one does', async () => {
  const key = fc.string({ unit: fc.constantFrom('a', 'b', 'é', '~'), minLength: 1, maxLength: 5 });
  const property = fc.asyncProperty(fc.array(key), async (keys) => {
    const corpus = await corpusOf(keys);
    const { probes, memory } = (await buildStructureModel(trie, corpus, [])).report();
    expect(compareStructure(trie, corpus, {})).toMatchObject({ hit: probes.hit, memory });
  });
  await fc.assert(property, SEEDED);
});

describe('many keys', () => {
  const keys = words(MOST_KEYS_GROWN + 1000);
  const file = write('words.txt', keys.join('\n'));

  it('give, on threads and without growth, the tables that growing gives', async () => {
    const { stdout, stderr } = hashscope(['compare', file, '--hashes', 'djb2,cpython,siphash13', '--json']);
    expect(stderr).toMatch(
      /^hashscope: A first answer, from the first 2,048 keys: hash \w+; for speed \w+;.*\n$/,
    );
    const rows = JSON.parse(stdout);
    expect(rows).toHaveLength(27);
    expect(rows.filter(({ sample }) => sample)).toEqual([]);
    expect(rows.flatMap(({ recommendedFor = [] }) => recommendedFor).sort()).toEqual(['memory', 'speed']);
    for (const row of rows.filter(({ hash, design }) => hash === 'djb2' || design === 'linear')) {
      const { buckets, probes, memory } = await reportOf(keys, row.options);
      expect([row.buckets, row.memory], row.design).toEqual([buckets, memory.total]);
      // In these, who takes a contested slot depends on the order in which a rehash met the keys.
      const dependsOnOrder = ['quadratic', 'double', 'cuckoo', 'swiss'].includes(row.design);
      expect(Math.abs(row.hit / probes.hit - 1), row.design).toBeLessThan(dependsOnOrder ? 0.03 : 1e-12);
    }
  });
});

describe('the command line', () => {
  const file = write('few.txt', words(300).join('\n'));

  it('prints the recommendation, then the grid or the rows', () => {
    const part = ['compare', file, '--hashes', 'first-letter, xxh32', '--designs', 'linear,chaining'];
    expect(hashscope(part).stdout).toMatch(
      /^Hash +xxh32\.[^]*\nHash +linear +chaining\nxxh32 += +=\nfirst-letter +\d/,
    );
    expect(hashscope([...part, '--rows']).stdout).toMatch(/\nHash +Design +Hit +Miss/);
    expect(hashscopeJson([...part, '--hash', 'djb2'])).toHaveLength(6);
  });

  it.each([
    [['--hashes', 'md5'], /no hash .*"md5"\. Choose from: fnv1a32/],
    [['--hashes', 'identity'], /no hash for text/],
    [['--designs', 'linear,hopscotch'], /no design "hopscotch"/],
    [['--designs', ','], /at least one of chaining/],
  ])('refuses %j', (flags, reason) => {
    expect(hashscope(['compare', file, ...flags])).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(reason),
    });
  });
});
