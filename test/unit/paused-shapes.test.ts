import { describe, expect, it } from 'vitest';
import { codesOf, range } from '../support/engine';
import {
  array,
  chain,
  chained,
  char,
  Image,
  int,
  long,
  node,
  opaque,
  pointer,
  struct,
  text,
} from '../support/image';

const KEYS = ['ant', 'bee', 'cat'];
const expectSound = (report, more = {}) =>
  expect(report).toMatchObject({ condition: 'sound', findings: [], held: KEYS, ...more });

describe('chains', () => {
  it('take their number from the integer that the allocation bears out, whatever its name', async () => {
    const image = new Image();
    const buckets = image.make(array(pointer(node), 10), [chain(image, KEYS)[0]]);
    image.local('it', struct({ p: int, q: int, r: pointer(pointer(node)) }), { p: 3, q: 10, r: buckets });
    expectSound(await image.inspect(), { buckets: 10, shape: { size: 'q', count: 'p' } });
  });

  it('leave out the word that malloc adds to a bare array', async () => {
    const image = new Image();
    const heads = [chain(image, KEYS)[0], ...range(9).fill(0), 0x7878_7878_7878_7878n];
    image.local('it', pointer(pointer(node)), image.make(array(pointer(node), 11), heads));
    expectSound(await image.inspect(), { buckets: 10 });
  });

  it('may be linked through a nested struct', async () => {
    const item = struct({ name: text, entry: struct({ next: pointer(() => item) }) });
    const image = new Image();
    const first = KEYS.reduce((next, name) => image.make(item, { name, entry: { next } }), 0);
    image.local('it', array(pointer(item), 4), [0, first]);
    expectSound(await image.inspect(), { shape: { link: 'entry.next', key: 'name' } });
  });

  it('may be linked through handles, in the struct that memory bears out', async () => {
    const handle = struct({ next: pointer(() => handle) });
    const item = struct({ name: text, link: handle });
    const other = struct({ label: text, a: long, b: long, c: long, link: handle });
    const image = new Image({ knownStructs: [other, item] });
    const first = KEYS.reduce((next, name) => image.make(item, { name, link: { next } }) + 8, 0);
    image.local('it', array(pointer(handle), 4), [first]);
    expectSound(await image.inspect(), { shape: { link: 'link.next', key: 'name' } });
  });

  it('may have keys behind void pointers', async () => {
    const item = struct({ value: opaque, key: opaque, next: pointer(() => item) });
    const image = new Image();
    image.local('it', array(pointer(item), 2), [chain(image, KEYS, item)[0]]);
    expectSound(await image.inspect());
  });

  it.each([
    ['is the key’s, which has no final zero', (key) => ({ key: `${key}\u0001x`, len: 3 })],
    ['is the value’s', (key, index) => ({ key, len: [1, 9, 2][index] })],
  ])('may have a length that %s', async (_, fields) => {
    const item = struct({ key: text, len: int, next: pointer(() => item) });
    const image = new Image();
    const first = KEYS.reduce((next, key, index) => image.make(item, { ...fields(key, index), next }), 0);
    image.local('it', array(pointer(item), 2), [first]);
    expectSound(await image.inspect());
  });
});

describe('slots', () => {
  it.each([
    ['a byte each', [0, 1, 0, 1, 0, 0, 1, 0]],
    ['khash’s two bits each', [0b0010_0010, 0b1000_1010]],
    ['a Swiss table’s control bytes', [0x80, 0x11, 0x80, 0x7e, 0xfe, 0x80, 0x05, 0x80]],
  ])('may have their states in a parallel array, of %s', async (_, states) => {
    const image = new Image();
    image.local('it', struct({ capacity: int, size: int, flags: text, keys: pointer(int) }), {
      capacity: 8,
      size: 3,
      flags: image.make(array(char, states.length), states),
      keys: image.make(array(int, 8), [77, 10, 77, 20, 77, 77, 30, 77]),
    });
    expectSound(await image.inspect(), { held: ['10', '20', '30'], shape: { state: 'flags' } });
  });

  it.each([
    [3, []],
    [4, []],
    [6, ['wrong-count']],
  ])('with three keys and a tombstone, and a count of %i, give %j', async (count, codes) => {
    const entry = struct({ key: text, value: long });
    const image = new Image();
    const entries = image.make(array(entry, 16), [...KEYS.map((key) => ({ key, value: 7 })), { value: 1 }]);
    image.local('it', struct({ count: int, capacity: int, entries: pointer(entry) }), {
      count,
      capacity: 16,
      entries,
    });
    expect((await image.inspect()).condition).toBe(codes.length > 0 ? 'uncertain' : 'sound');
    expect(codesOf(await image.inspect('it', { shape: { count: 'count' } }))).toEqual(codes);
  });

  describe('with a flag in each', () => {
    const inspectWith = (flag, slots, shape) => {
      const image = new Image();
      const entries = slots.map(([key, value]) => ({ key, [flag]: value }));
      image.local('it', array(struct({ key: int, [flag]: int }), slots.length), entries);
      return image.inspect('it', { shape });
    };
    const TWINS = [
      [7, 1],
      [0, 0],
      [7, 1],
      [0, 0],
    ];

    it.each([
      [
        'occupied',
        [
          [0, 1],
          [0, 0],
          [0, 0],
          [9, 0],
        ],
        ['0'],
      ],
      [
        'is_empty',
        [
          [0, 0],
          [0, 1],
          [0, 1],
          [9, 0],
        ],
        ['0', '9'],
      ],
      [
        'deleted',
        [
          [7, 1],
          [7, 0],
          [0, 0],
          [0, 0],
        ],
        ['7'],
      ],
    ])('read “%s” as its name says', async (flag, slots, held) => {
      expectSound(await inspectWith(flag, slots), { held });
    });

    it('have a fault at once only if the flag’s name agrees with its values', async () => {
      expect(codesOf(await inspectWith('used', TWINS))).toEqual(['duplicate-key']);
      expect((await inspectWith('x', TWINS)).question).toBe('Does “x” say which slots are in use?');
      for (const state of ['x', ''])
        expect(codesOf(await inspectWith('x', TWINS, { state }))).toEqual(['duplicate-key']);
    });
  });

  it('may be linked in their order of insertion', async () => {
    const image = new Image();
    const slots = image.make(array(node, 8), []);
    const at = (slot) => slots + slot * node.size;
    [[5, 1], [1, 6], [6]].forEach(([slot, next], index) =>
      image.write(node, at(slot), { key: KEYS[index], next: next ? at(next) : 0 }),
    );
    const header = struct({ buckets: pointer(node), capacity: int, first: pointer(node) });
    image.local('it', header, { buckets: slots, capacity: 8, first: at(5) });
    expectSound(await image.inspect(), { shape: { kind: 'slots' } });
  });

  it.each([
    [
      [0, 4, -1, 9, 0, 0],
      ['4', '9'],
    ],
    [
      [0, 4, -1, -9, 0, 0],
      ['-1', '-9', '4'],
    ],
  ])('of bare integers %j hold %j', async (slots, held) => {
    const image = new Image();
    image.local('it', array(int, slots.length), slots);
    expectSound(await image.inspect(), { held });
  });
});

describe('a list', () => {
  const double = struct({ key: text, next: pointer(() => double), prev: pointer(() => double) });
  const linkBack = (image, nodes, before = 0) =>
    nodes.forEach((address, index) => image.write(double, address, { prev: nodes[index - 1] ?? before }));

  it('is read from its beginning, unless the variable is named as that', async () => {
    const image = new Image();
    const nodes = chain(image, KEYS, double);
    linkBack(image, nodes);
    for (const name of ['it', 'head']) image.local(name, pointer(double), nodes[1]);
    expectSound(await image.inspect());
    expect((await image.inspect('head')).held).toEqual(['bee', 'cat']);
  });

  it('may keep the address of its last link', async () => {
    const image = new Image();
    const nodes = chain(image, KEYS);
    const queue = struct({ first: pointer(node), last: pointer(pointer(node)), size: int });
    image.local('it', queue, { first: nodes[0], last: nodes[2] + 8, size: 3 });
    expectSound(await image.inspect(), { shape: { kind: 'list', count: 'size' } });
  });

  it('may be a ring through its header', async () => {
    const image = new Image();
    const nodes = chain(image, KEYS, double);
    const header = image.local('it', struct({ first: pointer(double), last: pointer(double) }), {
      first: nodes[0],
      last: nodes[2],
    });
    linkBack(image, nodes, header);
    image.write(double, nodes[2], { next: header });
    expectSound(await image.inspect());
  });

  it('of one node that points at itself is a cycle, unless the program shows that it is a ring', async () => {
    const image = new Image();
    const [[plain], [linked]] = [chain(image, ['ant']), chain(image, ['bee'], double)];
    for (const name of ['it', 'ring'])
      image.local(name, pointer(node), image.write(node, plain, { next: plain }));
    image.local('both', pointer(double), image.write(double, linked, { next: linked, prev: linked }));
    expect(codesOf(await image.inspect())).toEqual(['cycle']);
    expect((await image.inspect('both')).condition).toBe('sound');
    expect((await image.inspect('ring')).question).toBe('Is the last node meant to lead back to the first?');
  });
});

describe('an uncertain shape is asked about', () => {
  it('if a plain list comes round to its start', async () => {
    const image = new Image();
    const nodes = chain(image, KEYS);
    image.write(node, nodes[2], { next: nodes[0] });
    image.local('it', pointer(node), nodes[0]);
    expect(await image.inspect()).toMatchObject({ condition: 'uncertain', findings: [], isGreen: false });
    expectSound(await image.inspect('it', { shape: { circular: 'yes' } }), { isGreen: true });
    expect(codesOf(await image.inspect('it', { shape: { circular: 'no' } }))).toEqual(['cycle']);
  });

  it('if keys repeat that may be only a part of the key', async () => {
    const point = struct({ x: int, y: int, next: pointer(() => point) });
    const image = new Image();
    image.local('it', array(pointer(point), 2), [
      range(3).reduce((next, y) => image.make(point, { x: 5, y, next }), 0),
    ]);
    expect(await image.inspect()).toMatchObject({ question: 'Is “x” the whole key?', findings: [] });
    expect(codesOf(await image.inspect('it', { shape: { key: 'x' } }))).toEqual(['duplicate-key']);
    expect((await image.inspect('it', { shape: { key: 'y' } })).condition).toBe('sound');
  });

  it('if a back link was never set, which a tree that leans to one side would explain too', async () => {
    const double = struct({ key: text, next: pointer(() => double), prev: pointer(() => double) });
    const image = new Image();
    image.local('it', pointer(double), chain(image, KEYS, double)[0]);
    expect((await image.inspect()).question).toBe('Is it a list, and not a tree?');
    const shape = { kind: 'list', link: 'next', back: 'prev' };
    expect(codesOf(await image.inspect('it', { shape }))).toEqual(['broken-back-link']);
  });

  it('if the allocation bears out one field, and the name another', async () => {
    const image = new Image();
    const buckets = image.make(array(pointer(node), 8), [chain(image, KEYS)[0]]);
    image.local('it', struct({ size: int, capacity: int, buckets: pointer(pointer(node)) }), {
      size: 8,
      capacity: 16,
      buckets,
    });
    expect((await image.inspect()).question).toBe('Does it have 8 buckets, although “capacity” says 16?');
    expect(codesOf(await image.inspect('it', { shape: { size: 'capacity' } }))).toEqual(['short-allocation']);
  });

  it('if its size is negative', async () => {
    const { image } = chained([KEYS, [], [], [], [], [], [], []], { capacity: -8 });
    expect((await image.inspect()).question).toBe('Does it have 8 buckets, although “capacity” says -8?');
  });
});

describe('an array whose header counts its keys in “size”', () => {
  const entry = struct({ key: text, value: int });
  const slots = [...range(20).map(() => ({})), ...KEYS.map((key) => ({ key }))];
  const header = struct({ data: pointer(entry), size: int });

  it('is read to the end of its allocation', async () => {
    const image = new Image();
    image.local('it', header, { data: image.make(array(entry, 40), slots), size: 3 });
    expectSound(await image.inspect(), { buckets: 40, shape: { count: 'size' } });
  });

  it('is read to the length that new[] has noted', async () => {
    const image = new Image();
    const block = image.make(struct({ length: long, slots: array(entry, 40) }), { length: 40, slots });
    image.local('it', header, { data: block + 8, size: 3 });
    expectSound(await image.inspect(), { buckets: 40, shape: { count: 'size' } });
  });
});

describe('a size', () => {
  const inspectWith = (fields, values, bytes) => {
    const image = new Image();
    const heads = image.make(array(pointer(node), 10), [chain(image, KEYS)[0]], bytes);
    image.local('it', struct({ ...fields, heads: pointer(pointer(node)) }), { ...values, heads });
    return image.inspect();
  };

  it('holds if each bucket was given the room of a node', async () => {
    expectSound(await inspectWith({ size: int }, { size: 10 }, 10 * node.size), { buckets: 10 });
  });

  it('holds in any larger allocation, if another field counts the keys', async () => {
    const report = await inspectWith({ size: int, count: int }, { size: 10, count: 3 }, 400);
    expectSound(report, { buckets: 10 });
  });

  it('may be one byte', async () => {
    const report = await inspectWith({ size: { ...char, name: 'uint8_t' } }, { size: 10 });
    expectSound(report, { shape: { size: 'size' } });
  });

  it('is not the one that the table began with, though they are still equal', async () => {
    const report = await inspectWith({ base_size: int, size: int }, { base_size: 10, size: 10 });
    expectSound(report, { shape: { size: 'size' } });
  });
});

describe.each(['typed', 'void'])('entries beside chains of %s pointers', (form) => {
  const entry = struct({ key: text, value: text });
  const link = struct({ item: form === 'void' ? opaque : pointer(entry), next: pointer(() => link) });
  const header = struct({
    items: pointer(pointer(entry)),
    overflow: pointer(pointer(link)),
    size: int,
    count: int,
  });
  const inspectWith = (count, arrange, shape) => {
    const image = new Image();
    const entries = KEYS.map((key) => image.make(entry, { key, value: 'some' }));
    const { items, overflow } = arrange(entries, (item) => image.make(link, { item }));
    image.local('it', header, {
      items: image.make(array(pointer(entry), 10), items),
      overflow: image.make(array(pointer(link), 10), overflow),
      size: 10,
      count,
    });
    return image.inspect('it', { shape });
  };
  const colliding = ([ant, bee, cat], linked) => ({ items: [ant, 0, bee], overflow: [0, 0, linked(cat)] });

  it.each([2, 3])('are one table, whose count may be %d', async (count) => {
    expectSound(await inspectWith(count, colliding), {
      longestChain: 2,
      shape: { first: 'items', key: 'key' },
    });
  });

  it('have a wrong count if it is neither', async () => {
    expect(codesOf(await inspectWith(5, colliding, { count: 'count' }))).toEqual(['wrong-count']);
  });

  it('are read before any keys have collided', async () => {
    expectSound(await inspectWith(3, (items) => ({ items, overflow: [] })));
  });

  it('are left out if they are only an index of the chains’ own', async () => {
    const report = await inspectWith(3, (items, linked) => ({ items, overflow: items.map(linked) }));
    expect(report).toMatchObject({ keys: 3, findings: [] });
    expect(report.shape.first).toBeUndefined();
  });
});

it('asks about slots that have no likely key, and does not judge their count', async () => {
  const image = new Image();
  const bucket = struct({ size: int, pairs: array(text, 4) });
  const buckets = [{ size: 2 }, {}, { size: 1 }, {}];
  image.local('it', struct({ count: int, table: array(bucket, 4) }), { count: 3, table: buckets });
  expect(await image.inspect()).toMatchObject({ condition: 'uncertain', findings: [] });
});
