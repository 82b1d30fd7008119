import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { analyse } from '../../src/engine/analysis/analyse';
import { evaluate } from '../../src/engine/formula/evaluate';
import { parseHashFormula, parseProbeFormula } from '../../src/engine/formula/parse';
import { printTerm, working } from '../../src/engine/formula/print';
import { applyChange } from '../../src/engine/tables/changes';
import { codesOf, layoutOf, modelOf, perform, range, reportOf, SEEDED } from '../support/engine';
import { execute, hashscope, hashscopeJson, lacks } from '../support/system';

const valueOf = (text, k, m = 11n) => evaluate(parseHashFormula(text), { k, m });
const tableOf = (keys, options) => modelOf(keys.map(String), { integers: true, ...options });

describe('a formula', () => {
  it.each([
    ['h(k) = (3k + 5) mod 11', 10n, 2n],
    ['h(x) = x² % m', 7n, 5n],
    ['2(k + 1)(k − 1)', 4n, 30n],
    ['3 · k × 2 ÷ 4', 3n, 4n],
    ['⌊k / 100⌋ MOD 10', 12_345n, 3n],
    ['floor(k/10) + k**2', 25n, 627n],
    ['k mod 2m', 30n, 8n],
    ['-k^2', 3n, -9n],
    ['2^3^2', 0n, 512n],
    ['k mod 7', -1n, 6n],
    ['k % -7', -1n, 6n],
    ['k / 2', -3n, -2n],
    ['(-1)^k', 10n ** 18n + 1n, -1n],
    ['k*k*k mod 1000003', 2n ** 64n - 1n, (2n ** 64n - 1n) ** 3n % 1_000_003n],
  ])('%s of %d', (text, k, value) => expect(valueOf(text, k)).toBe(value));

  it('takes h(k) for the hash, and not for a product', () => {
    const values = { h: 4n, i: 2n, k: 100n, m: 11n };
    for (const text of ['h(k) + i²', "h(k, i) = (h'(k) + i^2) mod m", 'p(x, j) = h1(x) + j·j'])
      expect(evaluate(parseProbeFormula(text), values)).toBe(8n);
  });

  const { sum } = fc.letrec((tie) => ({
    atom: fc.oneof(
      { maxDepth: 3 },
      fc.constantFrom('k', 'm', '2', '3', '97', 'k^2', '-k'),
      tie('sum').map((text) => `(${text})`),
    ),
    tail: fc.oneof(
      fc.tuple(fc.constantFrom('+', '-', '*'), tie('atom')),
      fc.tuple(fc.constantFrom('/', '%'), fc.constantFrom('m', '7', '1000')),
    ),
    sum: fc
      .tuple(tie('atom'), fc.array(tie('tail'), { maxLength: 3 }))
      .map((parts) => parts.flat(2).join(' ')),
  }));
  const keys = fc.bigInt(-(2n ** 63n), 2n ** 64n - 1n);
  const samples = fc
    .sample(fc.tuple(sum, keys), { ...SEEDED, numRuns: 400 })
    .filter(([text]) => text.length < 150);

  it.skipIf(lacks('python3'))('has the value that Python gives it', () => {
    const input = samples.map(
      ([text, k]) => `k = ${k}; m = 11; print(${text.replaceAll('/', '//').replaceAll('^', '**')})`,
    );
    const { stdout } = execute('python3', ['-'], { input: input.join('\n') });
    expect(samples.length).toBeGreaterThan(200);
    expect(samples.map(([text, k]) => String(valueOf(text, k)))).toEqual(stdout.trim().split('\n'));
  });

  it('is printed as it is read, and each part of its working is true', () => {
    for (const [text] of [...samples, ['k mod 2m'], ['100 / -3k'], ['2^k^2 - 2^(k + 9)']]) {
      const formula = parseHashFormula(text);
      const parts = [printTerm(formula.root), ...working(formula, { k: -5n, m: 11n }).split(' = ')];
      for (const part of parts) expect(valueOf(part, -5n), `${text}: ${part}`).toBe(valueOf(text, -5n));
    }
  });

  it.each([
    ['(3k + 5 mod 11', 'opens a bracket that is not closed. See character 1: ▸(3k'],
    ['(3k + ) mod 11', 'needs a number, a bracket, k or m. See character 7: (3k + ▸) mod 11'],
    ['k mod 11)', 'closes a bracket that was not opened. See character 9'],
    ['k 5', 'needs an operator before “5”'],
    ['0.618k', 'takes whole numbers only. See character 2'],
    ['k + i', 'does not know “i”. Write it out with k or m. See character 5'],
    ['constructor', 'does not know “constructor”'],
    ['k; 1', 'cannot have “;”'],
    ['k + 1 = 2', 'can have = only after a name'],
    ['', 'See character 1'],
    ['('.repeat(100_000), 'is longer than 400 characters'],
    ['k / (m - 11)', 'divides by zero when k = 9, m = 11. See character 3'],
    ['2^-k', 'has a negative power'],
    ['9^9^k', 'makes a number of more than 4,096 bits when k = 9. See character 2: 9▸^9^k'],
    ['k^1000 * k^1000', 'more than 4,096 bits when k = 9. See character 8'],
  ])('points at what is wrong with %#', (text, message) => expect(() => valueOf(text, 9n)).toThrow(message));
});

describe('a table of formulas', () => {
  const BOOK = [10, 22, 31, 4, 15, 28, 17, 88, 59];

  function byLoop(keys, size, slotOf) {
    const slots = Array(size);
    for (const key of keys) {
      const free = range(size)
        .map((i) => ((slotOf(key, i) % size) + size) % size)
        .find((slot) => slots[slot] === undefined);
      if (free !== undefined) slots[free] = key;
    }
    return slots.flatMap((key, slot) => `${slot}\t${key}`);
  }

  it.each([
    ['h + i', (k, i) => k + i],
    ['h + i + 3i²', (k, i) => k + i + 3 * i * i],
    ['h + i(1 + k mod (m − 1))', (k, i) => k + i * (1 + (k % 10))],
    ['h − i', (k, i) => k - i],
    ['2h + i + 1', (k, i) => 2 * k + i + 1],
  ])('probes by %s', async (probeFormula, slotOf) => {
    const model = await tableOf(BOOK, { hashFormula: 'k mod m', probeFormula, buckets: 11 });
    expect(layoutOf(model)).toEqual(byLoop(BOOK, 11, slotOf));
    const stored = BOOK.filter((_, key) => model.table.stored[key]);
    const costs = [];
    for (const key of stored) {
      expect(await perform(model, [['find', key]])).toEqual(['found']);
      costs.push(model.table.cost);
    }
    expect((await analyse(model)).report.probes.hit).toBeCloseTo(
      costs.reduce((a, b) => a + b) / costs.length,
    );
  });

  it('takes the exact remainder of a value that is negative or very wide', async () => {
    const model = await tableOf([-3, 2n ** 62n], { hashFormula: 'k^3', buckets: 13 });
    expect(layoutOf(model).sort()).toEqual(['12\t-3', `${2n ** 186n % 13n}\t${2n ** 62n}`].sort());
  });

  it('works m out again after a resize, and agrees with a Set as it grows', async () => {
    const model = await tableOf(BOOK, {
      hashFormula: '(k / m + k) mod m',
      probeFormula: 'h + i',
      buckets: 11,
    });
    await perform(model, [['resize', 23]]);
    for (const [key, value] of BOOK.entries())
      expect(model.table.homeOf(key)).toBe((Math.floor(value / 23) + value) % 23);

    const operation = fc.tuple(
      fc.constantFrom('insert', 'insert', 'delete', 'find'),
      fc.integer({ min: -30, max: 30 }),
    );
    await fc.assert(
      fc.asyncProperty(fc.array(operation, { minLength: 60 }), async (operations) => {
        const growing = await tableOf([], { hashFormula: '3k - m', probeFormula: 'h + i^2' });
        const set = new Set();
        const expected = operations.map(([verb, key]) => {
          if (verb === 'delete') return set.delete(key) ? 'deleted' : 'missing';
          if (verb === 'find') return set.has(key) ? 'found' : 'missing';
          return set.has(key) ? 'present' : set.add(key) && 'inserted';
        });
        expect(await perform(growing, operations)).toEqual(expected);
      }),
      SEEDED,
    );
  });

  it('stops growing for a formula that reaches no further', async () => {
    const model = await tableOf(range(20), { hashFormula: 'k', probeFormula: '(h + i) mod 5' });
    expect([model.table.size, model.unplaced]).toEqual([5, 15]);
    expect(model.table.buckets).toBeLessThan(500);
  });

  it('blames identical hashes only if no size would part them', async () => {
    const keys = range(400).map((index) => String(100 * index));
    const codes = async (hashFormula) =>
      codesOf(await reportOf(keys, { integers: true, hashFormula, buckets: 500 }));
    expect(await codes('k mod 500')).toContain('identical-hashes');
    expect(await codes('k mod m')).not.toContain('identical-hashes');
  });

  it('gives way to another hash or design in the view', () => {
    const given = { hashFormula: 'k', probeFormula: 'h + i', buckets: 7 };
    const changed = (change) => applyChange({ given, options: given }, change);
    expect(changed({ hash: 'murmur3' })).toEqual({ hash: 'murmur3', probeFormula: 'h + i', buckets: 7 });
    expect(changed({ design: 'chaining' })).toEqual({ design: 'chaining', hashFormula: 'k', buckets: 7 });
  });
});

describe('formulas on the command line', () => {
  const table = ['--hash-formula', '(3k + 5) mod 11', '--probe-formula', 'h + i + 3i²', '--buckets', 11];

  it('shows the arithmetic of each step', () => {
    const { steps, cost, bucket } = hashscopeJson(['trace', 15, ...table], { input: '4, 31, 15\n' });
    expect([bucket, cost]).toEqual([9, 3]);
    expect(steps.map(({ text }) => text)).toEqual([
      'h(15) = (3 × 15 + 5) mod 11 = 50 mod 11 = 6.',
      'h = 6. The tries begin with i = 0.',
      'i = 0: (6 + 0 + 3 × 0²) mod 11 = 6 mod 11 = 6. Slot 6 holds 4.',
      'i = 1: (6 + 1 + 3 × 1²) mod 11 = 10 mod 11 = 10. Slot 10 holds 31.',
      'i = 2: (6 + 2 + 3 × 2²) mod 11 = 20 mod 11 = 9. Slot 9 holds 15: found after 3 probes.',
    ]);
  });

  it('prints the table so far, and names a key that finds no slot', () => {
    const options = ['--hash-formula', 'k mod 4', '--probe-formula', 'h + i^2', '--buckets', 4];
    const { stdout, stderr, status } = hashscope(['layout', ...options], { input: '0\n4\n8\n' });
    expect([stdout, status]).toEqual(['0\t0\n1\t4\n', 2]);
    expect(stderr).toContain('among 4: 8. Their probes never reach the 2 free slots.');
  });

  it.each([
    [['--hash-formula', 'k', '--hash', 'djb2'], '--hash has no meaning'],
    [['--hash-formula', 'k', '--floats'], 'k is an integer'],
    [['--probe-formula', 'h + 1'], 'has no i'],
    [['--probe-formula', 'h + i', '--design', 'cuckoo'], 'has its own way with collisions'],
    [['--hash-formula', '10 / k'], 'divides by zero when k = 0'],
  ])('refuses %j', (options, message) => {
    const { stderr, status } = hashscope(['stats', ...options], { input: '0\n1\n' });
    expect([status, stderr]).toEqual([2, expect.stringContaining(message)]);
  });
});
