import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { codesOf, corpusOf, range, reportOf, words } from '../support/engine';
import { hashscopeJson, lacks, ROOT } from '../support/system';

const own = (source, flags) =>
  hashscopeJson(['stats', '--hash-source', join(ROOT, 'test/programs/shards', source), ...flags], {
    input: words(4000).join('\n'),
  });

it.each([
  [1993, 12, 'fair'],
  [1500, 12, 'fair'],
  [700, 32, 'fair'],
])('a key with only %i of 50,000 rows is hot in %i partitions', async (count, partitions, verdict) => {
  const keys = range(50_000).map((row) => (row < count ? 'acme' : `customer-${row % 9729}`));
  expect(await reportOf(keys, { partitions, hash: 'murmur3' })).toMatchObject({
    verdict,
    findings: [{ code: 'hot-key', keys: ['acme'] }],
  });
});

describe('rows with no key', () => {
  const rows = ['n,id', ...range(2000).map((row) => `${row},${row % 5 < 2 ? '' : `c${row}`}`)];
  const report = async (options) =>
    reportOf(await corpusOf(rows, { split: undefined, column: 'id' }), { partitions: 12, ...options });

  it('are counted beside the verdict, with the skew if they share a partition', async () => {
    const { skipped, tokens, summary } = await report({});
    expect([skipped, tokens]).toEqual([800, 1200]);
    expect(summary).toMatch(
      /^Good: .* 800 of 2,000 rows have no key.* If they share a partition, it gets about 5\.4 times/,
    );
  });

  it('share a partition in Spark', async () => {
    const { verdict, summary, findings, partitions } = await report({ partitioner: 'spark' });
    expect([verdict, partitions.busiest > 800]).toEqual(['poor', true]);
    expect(summary).toContain('go to partition 6');
    expect(findings).toMatchObject([
      { code: 'hot-key', message: expect.stringContaining('rows with no key') },
    ]);
  });

  it('are spread by Kafka', async () => {
    const { verdict, partitions } = await report({ partitioner: 'kafka' });
    expect([verdict, Math.round(partitions.busiest / partitions.skew)]).toEqual(['good', 167]);
  });
});

it('names a busy hash tag, and not one that is harmless', async () => {
  const options = { partitions: 6, partitioner: 'redis-cluster' };
  const { findings } = await reportOf(
    range(6000).map((row) => (row % 2 ? `{cart}:${row}` : `user:${row}`)),
    options,
  );
  expect(findings).toMatchObject([
    {
      message: expect.stringContaining('3,000 keys have the tag “cart”'),
      advice: expect.stringMatching(/With no tags, .* 1\.0\d times/),
    },
  ]);
  expect(
    codesOf(
      await reportOf(
        range(6000).map((row) => `{${row >> 1}}:${row}`),
        options,
      ),
    ),
  ).toEqual([]);
});

describe.skipIf(lacks('python3'))('the user’s own function', () => {
  it.each([
    ['ring.py:node_of', 4, /\d+%, \d+%, \d+%, \d+%\.$/],
    ['ranges.js:shardOf', 3, /(49|50|51)%, 2\d%, 2\d%\.$/],
  ])('%s is uneven whatever the keys', (source, partitions, shares) => {
    const { findings, collisions } = own(source, ['--partitions', partitions]);
    expect(findings).toMatchObject([{ code: 'skew', message: expect.stringContaining('whatever the keys') }]);
    expect(findings[0].message).toMatch(shares);
    expect(findings[0].fix.skew).toBeLessThan(1.1);
    expect(collisions).toBeUndefined();
  });

  it.each(['builtin.py:by_builtin', 'seeded.js:hash', 'clock.c:hash'])(
    '%s differs between processes',
    (source) => {
      const report = own(source, ['--partitions', 12]);
      expect([report.verdict, codesOf(report)]).toEqual(['poor', ['unstable-hash']]);
    },
  );

  it.each([
    ['builtin.py:by_checksum', ['--partitions', 12]],
    ['builtin.py:by_builtin', ['--buckets', 4096]],
    ['seeded.js:hash', []],
  ])('%s is sound with %j', (source, flags) => expect(codesOf(own(source, flags))).toEqual([]));
});
