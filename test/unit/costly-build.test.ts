import { describe, expect, it } from 'vitest';
import { compareTables, planComparison } from '../../src/engine/comparison/plan';
import { designs } from '../../src/engine/tables/registry';
import { codesOf, corpusOf, layoutOf, modelOf, range, reportOf, words } from '../support/engine';

const counting = (count) => range(count).map((index) => String(index + 1));
const inLayoutOrder = async (keys, options) =>
  layoutOf(await modelOf(keys, options)).map((line) => line.split('\t')[1]);

it.each(designs.map(({ id }) => id))('a strong hash fills %s at the ideal cost', async (design) => {
  const { probes, expected } = await reportOf(words(6000), { design, hash: 'xxh64' });
  expect(probes.build / expected.build).toBeCloseTo(1, 0.7);
});

describe('a table filled in another’s order', () => {
  it('170,000 integers in linear probing', async () => {
    const table = { integers: true, hash: 'xxh64', design: 'linear' };
    const report = await reportOf(await inLayoutOrder(counting(170_000), table), table);
    expect(report.probes.build).toBeCloseTo(242, 2);
    expect(report.summary).toBe(
      'Poor: an insert makes 242 probes while the table is filled, where 2.9 would do. A lookup makes 1.9 probes.',
    );
    expect(report.findings).toMatchObject([
      {
        code: 'costly-build',
        message: expect.stringMatching(
          /^The keys arrive in the order of their slots.*In a random order an insert makes 2\.9 probes\.$/,
        ),
        advice: expect.stringMatching(/^Reserve the size.*a seed of its own/),
        fix: {
          text: 'With 262,144 slots reserved: 1.9 probes per insert',
          options: { initialBuckets: 262_144 },
        },
      },
    ]);
  });

  it.each([
    [{ design: 'robin-hood', hash: 'murmur3' }, 12_500],
    [{ design: 'swiss', hash: 'xxh32' }, 10_000],
    [{ design: 'quadratic', hash: 'murmur3', reduction: 'high-bits' }, 3000],
    [{ design: 'linear', hash: 'siphash13', reduction: 'fibonacci' }, 2000],
  ])('words in %o, which either remedy cures', async (table, count) => {
    const keys = await inLayoutOrder(words(count), table);
    const { findings, verdict } = await reportOf(keys, table);
    expect(verdict).not.toBe('good');
    expect(findings).toMatchObject([
      { code: 'costly-build', message: expect.stringContaining('in the order of their') },
    ]);
    expect(findings[0].keys).toHaveLength(5);
    const { fix } = findings[0];
    expect(await reportOf(keys, fix.options)).toMatchObject({
      verdict: 'good',
      probes: { build: fix.build },
    });
    expect((await reportOf(keys, { ...table, seed: 1 })).verdict).toBe('good');
  });

  it('is marked in a comparison', async () => {
    const corpus = await corpusOf(await inLayoutOrder(words(11_000), { design: 'linear', hash: 'xxh64' }));
    const plan = planComparison(corpus, {});
    plan.contenders = plan.contenders.filter(({ label }) => label.startsWith('xxh'));
    plan.designs = designs.filter(({ id }) => id === 'linear');
    expect([...compareTables(plan)].map(({ hash, verdict }) => [hash, verdict === 'good'])).toEqual([
      ['xxh32', true],
      ['xxh64', false],
      ['xxh3', true],
    ]);
  });
});

describe('keys that collide at a size on the way', () => {
  const multiples = (step, count, first = 0) =>
    range(count).map((index) => String(first + step * (index + 1)));
  const libstdcxx = { integers: true, preset: 'libstdcxx' };

  it('multiples of 20,753 in unordered_set', async () => {
    const report = await reportOf([...multiples(20_753, 20_000), ...counting(2000)], libstdcxx);
    expect(report).toMatchObject({ verdict: 'poor', probes: { build: expect.closeTo(6691.7, 1) } });
    expect(report.findings).toMatchObject([
      {
        code: 'costly-build',
        message: expect.stringContaining(
          'With 20,753 buckets, 20,000 keys hashed to bucket 0, as they are multiples of 20,753, and an insert made 14,047 comparisons.',
        ),
        keys: multiples(20_753, 5),
        advice: expect.stringContaining('only a hash with a secret seed resists'),
        fix: { build: expect.closeTo(0.73, 1), options: { hash: 'siphash13', seed: 1, preset: 'libstdcxx' } },
      },
    ]);
  });

  it('are not taken for an order when they are few and come first', async () => {
    const report = await reportOf([...multiples(541, 500, 7), ...multiples(3, 30_000, 10 ** 6)], libstdcxx);
    expect(report.verdict).toBe('fair');
    expect(report.findings[0].message).toMatch(
      /^The keys collide at a size on the way\. With 541 buckets, 50\d keys hashed to bucket 7, and/,
    );
  });

  it('in open addressing with prime sizes', async () => {
    const table = { integers: true, hash: 'identity', design: 'quadratic' };
    const { buckets } = await reportOf(counting(500), table);
    const report = await reportOf(multiples(buckets, 1500), table);
    expect(report.findings.find(({ code }) => code === 'costly-build').message).toContain(
      `multiples of ${buckets.toLocaleString('en')}`,
    );
  });
});

describe('no build is blamed', () => {
  it.each([
    { hash: 'byte-sum' },
    { hash: 'first-letter', design: 'linear' },
    { hash: 'byte-sum', buckets: 4096 },
  ])('for a hash that is as bad in the end: %o', async (table) =>
    expect(codesOf(await reportOf(words(2500), table))).not.toContain('costly-build'),
  );

  it('for sorted keys in sorted chains', async () => {
    const report = await reportOf(words(3000), { hash: 'xxh64', insertion: 'sorted', growAt: 100 });
    expect(codesOf(report)).toEqual(['overloaded']);
    expect(report.probes.build / report.expected.build).toBeCloseTo(1, 1);
  });

  it('for a few hundred wasted comparisons', async () => {
    const report = await reportOf([...range(29).map((index) => String(29 * index)), '1', '2'], {
      integers: true,
      preset: 'libstdcxx',
    });
    expect(report.probes.build).toBeGreaterThan(8);
    expect(report.verdict).toBe('good');
  });

  it('when a memory budget evicted keys on the way', async () => {
    const { expected, summary, findings } = await reportOf(words(2000), { memoryBudget: 20_000 });
    expect({ build: expected.build, findings }).toEqual({ build: undefined, findings: [] });
    expect(summary).toMatch(/^Good: .* The memory budget has evicted [\d,]+ keys\.$/);
  });
});
