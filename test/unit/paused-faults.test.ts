import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { checkExpression } from '../../src/engine/inspection/expression';
import { unlessRefused } from '../../src/engine/util/errors';
import { codesOf, range, SEEDED } from '../support/engine';
import {
  array,
  chain,
  chained,
  char,
  Image,
  int,
  long,
  node,
  pointer,
  struct,
  text,
  table,
} from '../support/image';

const BUCKETS = [['ant', 'bee', 'cat'], [], ['dog', 'eel'], [], [], ['fox']];
const CRASH = { cause: 'a segmentation fault', location: { file: '/src/main.c', line: 12, column: 1 } };

describe('a fault', () => {
  const faults = {
    'cycle of a chain': [
      ({ image, nodes: [[ant, , cat]] }) => image.write(node, cat, { next: ant }),
      /“cat” leads back to “ant”/,
    ],
    'bad-pointer in a link': [
      ({ image, nodes: [[ant]] }) => image.write(node, ant, { next: 0xabab_abab_abab_ababn }),
      /“ant” holds 0xabababababababab,/,
    ],
    'bad-pointer in a key': [
      ({ image, nodes: [[, bee]] }) => image.write(node, bee, { key: 0x30 }),
      /after “ant” points at 0x30,/,
    ],
    'shared-node in two buckets': [
      ({ image, nodes: [[, , cat], , [, eel]] }) => image.write(node, eel, { next: cat }),
      /“cat” is in an earlier bucket/,
    ],
    'duplicate-key': [
      ({ image, nodes: [[, bee]] }) => image.write(node, bee, { key: 'ant' }),
      /“ant” is stored twice/,
    ],
    'use-after-free of a node': [
      ({ image, nodes: [[, bee]] }) => image.free(bee),
      /after “ant”.* has been freed/,
    ],
    'use-after-free of the second block in a free list': [
      ({ image, nodes: [[, bee]] }) => [bee, image.make(node, {})].forEach((block) => image.free(block)),
      /after “ant”.* has been freed/,
    ],
    'use-after-free of the buckets': [
      ({ image, heads }) => image.free(heads),
      /bucket array “buckets”.* has been freed/,
    ],
    'use-after-free of the header': [
      ({ image, address }) => image.free(address),
      /“it” leads to.* has been freed/,
    ],
    'dead-stack key': [
      ({ image, nodes: [[ant]] }) => image.write(node, ant, { key: image.returned(array(char, 8), 'ant') }),
      /key .* function that has returned/,
    ],
    'dead-stack node': [
      ({ image, nodes: [[, , cat]] }) =>
        image.write(node, cat, { next: image.returned(node, { key: 'gnu' }) }),
      /after “cat”.* function that has returned/,
    ],
    'short-allocation of a key': [
      ({ image, nodes: [[ant]] }) =>
        image.write(node, ant, { key: image.make(array(char, 25), 'x'.repeat(24), 24) }),
      /do not fit the 24 bytes/,
    ],
    'lost-nodes': [
      ({ image, nodes: [[ant]] }) => image.write(node, ant, { next: 0 }),
      /count says 6, but 4 nodes can be reached: 2 lost/,
    ],
  };

  it.each(Object.entries(faults))('%s is found, and nothing else', async (name, [damage, message]) => {
    const built = chained(BUCKETS);
    damage(built);
    const report = await built.image.inspect();
    expect(codesOf(report)).toEqual([name.split(' ')[0]]);
    expect(report).toMatchObject({
      verdict: 'poor',
      findings: [{ message: expect.stringMatching(message) }],
    });
  });

  it.each([
    [{ count: 7 }, 'Does “count” count the keys?', { count: 'count' }, 'wrong-count', /says 7, but 6 nodes/],
    [
      { capacity: 2e9 },
      'Does it have 6 buckets, although “capacity” says 2,000,000,000?',
      { size: 'capacity' },
      'short-allocation',
      /2,000,000,000 buckets, but its allocation has 56/,
    ],
  ])(
    'of %j, which only a name suggests, is found after a question',
    async (header, question, shape, code, message) => {
      const { image } = chained(BUCKETS, header);
      expect(await image.inspect()).toMatchObject({ condition: 'uncertain', findings: [], question });
      expect(await image.inspect('it', { shape })).toMatchObject({
        verdict: 'poor',
        findings: [{ code, message: expect.stringMatching(message) }],
      });
    },
  );

  it('of buckets that were given a byte each is borne out by their allocation', async () => {
    const image = new Image();
    const buckets = image.make(array(pointer(node), 100), [chain(image, ['ant'])[0]], 100);
    image.local('it', table, { buckets, capacity: 100, count: 1 });
    expect(codesOf(await image.inspect())).toEqual(['short-allocation']);
  });

  it('of a node’s allocation is found although the nodes overlap', async () => {
    const word = struct({ key: array(char, 46), next: pointer(() => word) });
    const image = new Image();
    image.local(
      'it',
      array(pointer(word), 4),
      ['ant', 'bee'].map((key) => image.make(word, { key }, 8)),
    );
    const { findings } = await image.inspect();
    expect(findings).toMatchObject([
      { code: 'short-allocation', message: expect.stringMatching(/takes 56 bytes.* has 24/) },
    ]);
  });

  it('of the heap is not looked for under another allocator, and that is said', async () => {
    const { image, nodes } = chained(BUCKETS);
    image.hasOtherAllocator = true;
    image.write(node, nodes[0][0], { next: 0 });
    const report = await image.inspect('it', { shape: { count: 'count' } });
    expect(codesOf(report)).toEqual(['wrong-count']);
    expect(report.unchecked[0]).toMatch(/^freed, short and lost blocks/);
  });
});

describe('another integer in the header', () => {
  const inspectWith = (integers, shape) => {
    const { image, heads } = chained([...BUCKETS, [], []]);
    const fields = Object.fromEntries(Object.keys(integers).map((name) => [name, int]));
    const header = struct({ buckets: pointer(pointer(node)), capacity: int, ...fields });
    image.local('map', header, { buckets: heads, capacity: 8, ...integers });
    return image.inspect('map', { shape });
  };

  it.each([
    { num_lookups: 40, size: 6 },
    { size: 6, lookup_count: 7 },
    { num_lookups: 5, x: 6 },
    { seed: 99 },
  ])('leaves a table with %j sound', async (integers) => {
    expect(await inspectWith(integers)).toMatchObject({ condition: 'sound', findings: [] });
  });

  it('is asked about if no integer agrees with the nodes, and can be dismissed', async () => {
    expect(await inspectWith({ num_lookups: 40 })).toMatchObject({
      findings: [],
      question: 'Does “num_lookups” count the keys?',
    });
    expect((await inspectWith({ num_lookups: 40 }, { count: '' })).condition).toBe('sound');
  });

  it('does not hide a wrong count by chancing to agree', async () => {
    expect((await inspectWith({ num_lookups: 6, count: 7 })).question).toBe('Does “count” count the keys?');
  });
});

describe('blocks that look like nodes', () => {
  const strays = async (arrange, keys = ['gnu', 'hen', 'ibis']) => {
    const image = new Image();
    image.global('it', array(pointer(node), 4), [chain(image, ['ant', 'bee'])[0]]);
    arrange(image, chain(image, keys));
    return codesOf(await image.inspect());
  };

  it('are lost if there are several, and nothing points at them', async () => {
    expect(await strays(() => {})).toEqual(['lost-nodes']);
  });

  it.each([
    ['a local points at them', (image, [first]) => image.local('other', pointer(node), first)],
    [
      'a global leads to them through the heap',
      (image, [first]) => image.global('other', long, image.make(array(long, 9), [0, first])),
    ],
    ['a register points at them', (image, [first]) => (image.registers = async () => [first])],
    ['another thread may', (image) => (image.threadCount = 2)],
    ['a count says that none is missing', (image) => image.global('word_count', int, 2)],
    ['they are free', (image, nodes) => nodes.forEach((block) => image.free(block))],
    ['there is only one', () => {}, ['gnu']],
  ])('are not if %s', async (_, arrange, keys) => {
    expect(await strays(arrange, keys)).toEqual([]);
  });

  it('are named as not checked if there is only one', async () => {
    const image = new Image();
    image.global('it', array(pointer(node), 4), [chain(image, ['ant', 'bee'])[0]]);
    chain(image, ['gnu']);
    expect((await image.inspect()).unchecked[0]).toMatch(/^whether “gnu”, .* was lost or removed$/);
  });

  describe('beside values that have leaked', () => {
    const item = struct({ key: int, value: text, next: pointer(() => item) });
    const leaking = async (values, lostKeys = [], shape = {}) => {
      const image = new Image();
      const linked = (next, key) => image.make(item, { key, value: values[key % 2], next });
      image.global('it', array(pointer(item), 4), [[1, 2].reduce(linked, 0)]);
      for (const leaked of ['x', 'y', 'z']) image.make(array(char, 2), leaked);
      lostKeys.reduce(linked, 0);
      return (await image.inspect('it', { shape })).findings.map(({ code, keys }) => [code, keys]);
    };

    it('are not those values, which lack what every node has', async () => {
      expect(await leaking(['v', 'w'])).toEqual([]);
      expect(await leaking(['v', 'w'], [7, 8], { key: 'key' })).toEqual([['lost-nodes', ['7', '8']]]);
    });

    it('are not reported if a value in use would pass for one too', async () => {
      expect(await leaking(['v', 0])).toEqual([]);
    });
  });
});

describe('the program’s hash', () => {
  const NUMBERS = range(40).map((number) => String(1000 + 7 * number));
  const spread = (size, homeOf) =>
    range(size).map((bucket) => NUMBERS.filter((key) => homeOf(key) === bucket));
  const homesIn = (size) => ({
    of: (key) => [key % size],
    at: (key, other) => key % other,
    isFromCode: false,
    isLinear: true,
  });
  const inspect = (buckets) => chained(buckets).image.inspect('it', { homes: homesIn(buckets.length) });

  it('makes a sound table green, which it is not before', async () => {
    const buckets = spread(32, (key) => key % 32);
    expect(await chained(buckets).image.inspect()).toMatchObject({ condition: 'sound', isGreen: false });
    expect(await inspect(buckets)).toMatchObject({ isGreen: true, unchecked: [] });
  });

  it('shows a resize that did not rehash', async () => {
    const { findings } = await inspect(spread(32, (key) => key % 16));
    const astray = NUMBERS.filter((key) => key % 32 >= 16).length;
    expect(findings).toMatchObject([
      { code: 'wrong-bucket', message: expect.stringMatching(`^${astray} of 40 keys.* table of 16 buckets`) },
    ]);
  });

  it('shows one key that is out of place', async () => {
    const { findings } = await inspect(spread(32, (key) => (key === '1007' ? 0 : key % 32)));
    expect(findings[0].message).toContain('“1007” is in bucket 0, but your hash sends it to bucket 15');
  });

  it('accuses nothing if another hash placed the keys', async () => {
    const report = await inspect(spread(32, (key) => (key * key + 5) % 31));
    expect(report).toMatchObject({
      findings: [],
      isGreen: false,
      unchecked: [expect.stringMatching(/does not seem/)],
    });
  });

  it('shows a removal that emptied a slot on a key’s way', async () => {
    const slotsWith = async (removed) => {
      const image = new Image();
      image.local('it', array(int, 16), [0, removed, 17, 3, 4, 0, 6, 7, 0, 9, 0, 11]);
      return codesOf(await image.inspect('it', { homes: homesIn(16) }));
    };
    expect([await slotsWith(1), await slotsWith(-1), await slotsWith(0)]).toEqual([[], [], ['wrong-bucket']]);
  });
});

describe('the verdict', () => {
  it('on an empty table is empty, and not green', async () => {
    const report = await chained([[], [], [], []]).image.inspect();
    expect(report).toMatchObject({
      condition: 'empty',
      isGreen: false,
      summary: expect.stringMatching(/^Empty/),
    });
  });

  it.each([
    [BUCKETS, {}, /Nothing in its 6 nodes explains that/],
    [[[], [], [], []], {}, /The structure is empty/],
    [BUCKETS, { count: 1 }, /broken \(wrong count\), which may be why/],
  ])('begins with a crash and its line, and is never green (%#)', async (buckets, header, explanation) => {
    const { summary, isGreen } = await chained(buckets, header).image.inspect('it', {
      crash: CRASH,
      shape: { count: 'count' },
    });
    expect(summary).toMatch(
      /^Crashed: the program stopped with a segmentation fault on line 12 of main\.c\./,
    );
    expect([explanation.test(summary), isGreen]).toEqual([true, false]);
  });
});

describe('bad input', () => {
  it('of billions of buckets outside the heap is one finding, and is not read', async () => {
    const image = new Image();
    const buckets = image.global('heads', array(pointer(node), 4), [chain(image, ['ant'])[0]]);
    image.local('it', table, { buckets, capacity: 2e9, count: 1 });
    expect((await image.inspect()).question).toBe('Does it have 2,000,000,000 buckets?');
    image.requests = 0;
    const report = await image.inspect('it', { shape: { size: 'capacity' } });
    expect(report).toMatchObject({
      partial: true,
      findings: [{ message: expect.stringMatching(/memory ends before that/) }],
    });
    expect(image.requests).toBeLessThan(30);
  });

  it('of thousands of unmapped pointers ends in a partial picture', async () => {
    const image = new Image();
    image.global(
      'it',
      array(pointer(node), 1000),
      range(1000).map((bucket) => 2 ** 32 + bucket * 2 ** 20),
    );
    expect(await image.inspect()).toMatchObject({
      partial: true,
      verdict: 'poor',
      limit: 'too many of its pointers lead nowhere',
    });
    expect(image.requests).toBeLessThan(200);
  });

  it.each([
    [0, /is NULL/],
    [0x1234_5670, /points at 0x12345670, which cannot be read/],
  ])('of a table at %i is refused', async (address, message) => {
    const image = new Image();
    image.local('it', pointer(table), address);
    await expect(image.inspect()).rejects.toThrow(message);
  });

  it('of garbage in any words of the heap ends soon, in a report or a refusal', () => {
    const [near, wild] = [
      fc.integer({ min: -80, max: 80 }),
      fc.oneof(fc.bigInt(0n, 2n ** 64n - 1n), fc.bigInt(0n, 2n ** 40n)),
    ];
    const damages = fc.array(fc.tuple(fc.nat(62), fc.oneof(near, wild)), { minLength: 1, maxLength: 8 });
    const property = fc.asyncProperty(damages, async (words) => {
      const { image, address } = chained(BUCKETS);
      for (const [back, value] of words)
        image.write(long, address + 8 - 8 * back, typeof value === 'bigint' ? value : address + 4 * value);
      const report = await unlessRefused(() => image.inspect());
      expect(JSON.stringify([report?.summary, report?.findings, report?.question])).not.toMatch(
        /undefined|NaN|\[object/,
      );
      expect(image.requests).toBeLessThan(200);
    });
    return fc.assert(property, { ...SEEDED, numRuns: 300 });
  });

  it.each(['f(1)', 'a = 1', 'a++', '--a', 'a, b = 0', '(*f)(1)', 'a += 1', '`kill'])(
    'of the expression %s is refused',
    (expression) => {
      expect(() => checkExpression(expression)).toThrow('calls no function');
    },
  );
});
