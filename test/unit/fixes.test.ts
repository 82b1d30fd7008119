import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { confirmedTiming, isSlow } from '../../src/engine/hashes/timing';
import { shortCount } from '../../src/engine/util/format';
import { codesOf, findingOf, hasherOf, layoutOf, modelOf, range, reportOf, words } from '../support/engine';
import { hashscope, hashscopeJson, lacks, ROOT } from '../support/system';
import { mixed } from '../support/verdicts';

const numbers = (count) => range(count).map(String);
const grid = (header, rows, columns) =>
  [header, ...range(rows * columns).map((at) => `${Math.floor(at / columns)},${at % columns}`)].join('\n');
const own = (source, input, flags = []) =>
  hashscopeJson(['stats', '--hash-source', join(ROOT, 'test/programs/shards', source), ...flags], { input });

describe('with identical hashes and stuck bits', () => {
  it.each([
    [{ buckets: 8192 }, 5],
    [{}, 2],
    [{ design: 'linear', buckets: 16_384 }, 8],
  ])('in %j, what mixing cannot cure comes first, and mixing is measured', async (options, twins) => {
    const stuck = (key) => Math.floor(key / twins) * 4096;
    const report = await reportOf(numbers(5000), { integers: true, hasher: hasherOf(stuck), ...options });
    const codes = codesOf(report);
    expect(codes.indexOf('identical-hashes')).toBeGreaterThanOrEqual(0);
    expect(codes.indexOf('identical-hashes')).toBeLessThan(codes.indexOf('unreachable-buckets'));

    const { advice, fix } = findingOf(report, 'unreachable-buckets');
    const isPrime = /prime/.test(fix.text);
    expect(/prime/.test(advice)).toBe(isPrime);
    const asWorded = isPrime
      ? { hasher: hasherOf(stuck), ...fix.options }
      : { hasher: hasherOf((key) => mixed(String(stuck(key)))), ...options };
    const { probes } = await reportOf(numbers(5000), { integers: true, ...asWorded });
    expect(fix.hit / probes.hit).toBeCloseTo(1, 0.5);
  });

  it.skipIf(lacks('python3')).each([[[]], [['--buckets', 8192]]])(
    'the ignored field is named, with %j',
    (flags) => {
      const { findings } = own('cell.py:Cell', grid('row,column', 1000, 5), flags);
      expect(findings[0]).toMatchObject({
        code: 'identical-hashes',
        message: expect.stringMatching(/The hash ignores `column`\.$/),
      });
      expect(JSON.stringify(findings)).not.toContain('prime');
    },
  );
});

describe('collisions', () => {
  it('are the keys whose whole hash an earlier key has', async () => {
    const keys = words(30_000);
    const narrow = (key) => BigInt(mixed(key) & 0xffffff) << 20n;
    const { collisions } = await reportOf(keys, { hasher: hasherOf(narrow, 64) });
    expect(collisions.found).toBe(keys.length - new Set(keys.map(narrow)).size);
    expect(collisions.found).toBeGreaterThan(10);
    expect(collisions.expected * 2 ** 64).toBeCloseTo((30_000 * 29_999) / 2, 0);
  });

  it('are listed with what chance gives at 32 bits', () => {
    const { stdout } = hashscope(['stats', '--hash', 'java'], { input: 'Aa BB AaAa BBBB AaBB cat' });
    expect(stdout).toMatch(/Hash collisions +3 +\(ideal 0\.00\)/);
    const { collisions } = hashscopeJson(['stats', '--generate', 'uuids:200000', '--hash', 'murmur3']);
    expect(collisions.expected).toBeCloseTo(4.66, 2);
  });
});

it.skipIf(lacks('c++'))('warns of a hash that is good only at the assumed prime size', () => {
  const input = grid('x,y', 200, 10);
  expect(own('packed.cpp:TileHash', input).summary).toMatch(
    /^Good: .* power of two, it is poor: .* makes 101 comparisons\.$/,
  );
  expect(own('packed.cpp:TileHash', input, ['--preset', 'libstdcxx']).summary).not.toContain('power of two');
});

describe('a real table takes a built-in hash', () => {
  it('and treats it as it would the user’s', async () => {
    const keys = words(500);
    const layout = async (hash) => layoutOf(await modelOf(keys, { preset: 'java-hashmap', hash }));
    expect(await layout('java')).toEqual(await layout(undefined));
    expect(await layout('xxh3')).not.toEqual(await layout(undefined));
  });

  it('so one of 32 bits leaves Rust’s tag constant, and the fix keeps the table', async () => {
    const keys = numbers(5000);
    const report = await reportOf(keys, { preset: 'rust-hashmap', hash: 'murmur3' });
    const { fix } = findingOf(report, 'constant-tag');
    expect(fix.options).toEqual({ preset: 'rust-hashmap', hash: 'xxh64' });
    expect(await reportOf(keys, fix.options)).toMatchObject({ verdict: 'good', probes: { hit: fix.hit } });
  });
});

it.each([
  [[900, 12], false],
  [[900, 700, 800, 12], false],
  [[900, 700, 800, 750], true],
])('a hash that is timed at %j ns is slow: %s', async (times, expected) => {
  const timing = await confirmedTiming(async () => ({ own: times.shift(), reference: 10 }));
  expect([isSlow(timing), times]).toEqual([expected, []]);
});

it.each([
  [4821, 4, '4821'],
  [15_121, 4, '15k'],
  [4821, 3, '5k'],
  [123_456, 3, '.1M'],
  [2_500_000, 4, '2.5M'],
  [321, 2, undefined],
])('a cell of the map writes %i in %i characters as %s', (count, room, text) =>
  expect(shortCount(count, room)).toBe(text),
);
