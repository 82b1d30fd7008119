import { describe, expect, it } from 'vitest';
import { kindOf } from '../../src/engine/keys/kinds/registry';
import { applyChange } from '../../src/engine/tables/changes';
import { parseScript, scriptLine } from '../../src/engine/tables/operations';
import { resolveSpec } from '../../src/engine/tables/spec';
import { hasherOf, modelOf, perform, range } from '../support/engine';

const resolve = (options) => resolveSpec(options, kindOf({}));

describe('options', () => {
  it.each([
    [{ buckets: 0 }, 'The number of buckets must be a whole number from 1 to 134,217,728, not 0.'],
    [{ buckets: 2 ** 27 + 1 }, 'The number of buckets must be'],
    [{ buckets: 1.5 }, 'not 1.5'],
    [{ initialBuckets: 2 ** 26 + 1 }, '--initial-buckets must be a whole number from 1 to 67,108,864'],
    [{ hash: 'murmur3', seed: 2 ** 32 }, '--seed must be a whole number from 0 to 4,294,967,295'],
    [{ preset: 'dhash', sizeHint: -1 }, '--size-hint must be a whole number from 0'],
    [{ chainLimit: 1 }, '--chain-limit must be a whole number from 2'],
    [{ entrySize: 0 }, '--entry-size must be'],
    [{ alignment: 8192 }, '--alignment must be a whole number from 1 to 4,096'],
    [{ memoryBudget: '1k' }, '--memory-budget must be'],
    [{ alignment: 12 }, '--alignment must be a power of two.'],
    [{ insertion: 'middle' }, '--insertion must be one of head, tail, sorted.'],
    [{ sizes: 'odd' }, '--sizes must be one of power-of-two, prime, doubling'],
    [{ secondArgument: 'x' }, '--second-argument must be one of length, size, seed.'],
    [{ design: 'x' }, 'There is no design "x"'],
    [{ preset: 'x' }, 'There is no preset "x"'],
    [{ reduction: 'x' }, 'There is no reduction "x"'],
    [{ sizeHint: 5 }, 'Only the dhash preset takes a size hint.'],
    [{ preset: 'uthash', sizeHint: 5 }, 'Only the dhash preset'],
    [
      { preset: 'uthash', design: 'linear' },
      'uthash is an exact model, so it cannot be combined with --design.',
    ],
    [{ secondArgument: 'seed' }, 'give --hash-source too'],
    [{ hash: 'djb2', hashSource: 'a.c:f' }, 'not both'],
    [{ asIndex: true }, 'an index into a table of fixed size'],
    [{ buckets: 8, growAt: 2 }, 'does not grow, so --grow-at has no meaning'],
    [{ design: 'linear', insertion: 'head' }, 'no chains, so --insertion has no meaning'],
    [{ design: 'swiss', chainLimit: 4 }, 'no chains, so --chain-limit has no meaning'],
    [{ design: 'linear-hashing', sizes: 'prime' }, 'so --sizes has no meaning'],
    [{ sizes: 'one-by-one' }, 'Only linear hashing'],
    [{ design: 'linear', growAt: 1 }, 'one key per slot'],
    [{ design: 'linear', growAt: 0 }, 'one key per slot'],
    [{ growAt: 0.04 }, 'at least 0.05, or 0 for never'],
    [{ design: 'linear-hashing', growAt: 0.9 }, 'one bucket per insert at most'],
    [{ shrinkAt: -1 }, 'a load of 0 or more'],
    [{ shrinkAt: 0.5 }, '--shrink-at must be under 0.5'],
    [{ design: 'linear-hashing', shrinkAt: 1.5 }, '--shrink-at must be under 1.5'],
    [{ growAt: 0, chainLimit: 4, shrinkAt: 0.1 }, 'would shrink again'],
  ])('%j is refused', (options, reason) => {
    expect(() => resolve(options)).toThrow(reason);
  });

  it.each([
    { buckets: 1 },
    { buckets: 2 ** 27 },
    { growAt: 0.05 },
    { design: 'linear', growAt: 0.05 },
    { growAt: 0, shrinkAt: 0.9 },
    { growAt: 2, chainLimit: 4, shrinkAt: 0.99 },
    { design: 'linear-hashing', growAt: 1, shrinkAt: 0.99 },
    { design: 'linear-hashing', growAt: 0 },
    { preset: 'uthash', hash: 'lookup2', seed: 0, entrySize: 8 },
    { preset: 'dhash', sizeHint: 10 },
    { hashSource: 'a.c:f', secondArgument: 'seed' },
  ])('%j is taken as given', (options) => {
    expect(resolve(options).options).toMatchObject(options);
  });

  it('take over from the part of a preset that they contradict', () => {
    const chains = { design: 'chaining', insertion: 'head' };
    expect(resolve({ preset: 'prime-sized', buckets: 7 }).options).toEqual({
      ...chains,
      preset: 'prime-sized',
      hash: 'murmur3',
      buckets: 7,
    });
    for (const hash of [{ hash: 'djb2' }, { hashSource: 'a.c:f' }])
      expect(resolve({ preset: 'first-letter', ...hash }).options).toEqual({
        ...chains,
        ...hash,
        preset: 'first-letter',
        buckets: 26,
      });
  });
});

describe('a choice drops what it makes meaningless', () => {
  it.each([
    [{ design: 'linear', entrySize: 8 }, { preset: 'uthash' }, { entrySize: 8, preset: 'uthash' }],
    [{ preset: 'dhash' }, { sizeHint: 9, alignment: 8 }, { preset: 'dhash', sizeHint: 9, alignment: 8 }],
    [
      { preset: 'dhash', sizeHint: 9 },
      { hash: 'djb2', alignment: 8 },
      { preset: 'dhash', sizeHint: 9, hash: 'djb2', alignment: 8 },
    ],
    [{ hash: 'murmur3', seed: 1, buckets: 8, asIndex: true }, { hash: 'djb2' }, { hash: 'djb2', buckets: 8 }],
    [{ hash: 'murmur3', seed: 1 }, { hashSource: 'a.c:f' }, { hashSource: 'a.c:f' }],
    [
      { hash: 'djb2', insertion: 'head', growAt: 2 },
      { design: 'linear' },
      { hash: 'djb2', design: 'linear' },
    ],
    [{ insertion: 'head', growAt: 2 }, { buckets: 8 }, { insertion: 'head', buckets: 8 }],
    [{ buckets: 8, asIndex: true }, { growAt: 2 }, { growAt: 2 }],
    [{ buckets: 8, asIndex: true }, { buckets: undefined }, {}],
    [{ buckets: 8, asIndex: true }, { insertion: 'head' }, { buckets: 8, asIndex: true, insertion: 'head' }],
  ])('%j with %j', (before, change, after) => {
    expect(applyChange(resolve(before), change)).toStrictEqual(after);
  });
});

describe('a script', () => {
  it('has an operation per line, among comments and blank lines', () => {
    expect(
      parseScript('# note\r\n  INSERT a b\r\rfind\t"x\\ty"\ndelete "\\q"\nresize  16 \ninsert 1"2"'),
    ).toEqual([
      { verb: 'insert', key: 'a b', line: 2 },
      { verb: 'find', key: 'x\ty', line: 4 },
      { verb: 'delete', key: '"\\q"', line: 5 },
      { verb: 'resize', buckets: 16, line: 6 },
      { verb: 'insert', key: '1"2"', line: 7 },
    ]);
    expect(parseScript('find 12\nfind "a" ').map(({ key }) => key)).toEqual(['12', '"a" ']);
  });

  it('can hold any key, and quotes only those that need it', () => {
    for (const key of ['', ' a', 'a ', '"a"', 'a\nb', '\0', '\ud800'])
      expect(parseScript(scriptLine('find', key))).toEqual([{ verb: 'find', key }]);
    expect(scriptLine('find', 'été')).toBe('find été');
  });

  it.each([
    ['jump a', /^“jump” is not an operation/],
    ['find a\ninsert', /^Line 2: There is no key to insert/],
    ['resize', /needs a number/],
    ['resize 8x', /needs a number/],
    ['resize x8', /needs a number/],
    ['insert 1\nresize 0', /^Line 2: A table has from 1 to 134,217,728 buckets/],
    ['resize 134217729', /from 1 to/],
    ['insert 1\ninsert one', /^Line 2: .*one/],
  ])('%j is refused whole', async (script, reason) => {
    const model = await modelOf([], { integers: true });
    await expect(model.run(script)).rejects.toThrow(reason);
    expect(model.table.size).toBe(0);
  });

  it('gives the outcome of each line', async () => {
    const outcomes = await (
      await modelOf(['a'])
    ).run('insert a\ninsert b\nresize 1\nfind b\ndelete b\ndelete b');
    expect(outcomes).toEqual(['present', 'inserted', 'resized', 'found', 'deleted', 'missing']);
  });
});

describe('a hash from a user’s program', () => {
  const strays = async (options, own) => {
    const plain = hasherOf(Number);
    const hasher = { ...plain, hash: async (keys) => Object.assign(await plain.hash(keys), { own }) };
    const model = await modelOf(['9', '10', '-3', '-20'], { buckets: 10, hasher, ...options });
    return range(4).map((key) => model.strayIndex(key));
  };

  it('strays from the table if it is the index, or the program’s own index does', async () => {
    const inside = undefined;
    const signedRemainders = { buckets: 10, indexes: Float64Array.of(9, 0, -3, 0) };
    expect(await strays({})).toEqual([inside, inside, inside, inside]);
    expect(await strays({ asIndex: true })).toEqual([inside, 10n, -3n, -20n]);
    expect(await strays({}, signedRemainders)).toEqual([inside, inside, -3n, inside]);
  });

  it('that is given the size needs one, and keeps the table at it', async () => {
    const sizes = [];
    const plain = hasherOf(() => 0);
    const hasher = {
      ...plain,
      needsBuckets: true,
      hash: (keys, size) => (sizes.push(size), plain.hash(keys)),
    };
    await expect(modelOf(['a'], { hasher })).rejects.toThrow('needs a fixed one (--buckets)');
    const model = await modelOf(['a'], { hasher, buckets: 7 });
    await perform(model, [['find', 'a']]);
    await perform(model, [['find', 'b']]);
    expect(sizes).toEqual([7, 7]);
    await expect(model.run('resize 9')).rejects.toThrow('tied to one table size');
  });
});
