import { expect, it } from 'vitest';
import { integerKeys } from '../../src/engine/keys/kinds/integer';
import { forOtherKeys } from '../../src/engine/tables/changes';
import { TABLE_OPTIONS } from '../../src/engine/tables/options';
import { resolveSpec } from '../../src/engine/tables/spec';
import { inViewWords } from '../../src/protocol/view-words';

it('names no flag, whichever two options clash', () => {
  const values = {
    design: 'linear',
    preset: 'java',
    hash: 'djb2',
    hashFormula: 'k',
    probeFormula: 'h + i',
    reduction: 'fibonacci',
  };
  const settings = TABLE_OPTIONS.flatMap((name) =>
    [values[name] ?? 3, -1].map((value) => ({ [name]: value })),
  );
  const messages = settings.flatMap((first) =>
    settings.flatMap((second) => {
      try {
        resolveSpec({ ...first, ...second }, integerKeys);
        return [];
      } catch (error) {
        return error.message;
      }
    }),
  );
  const flagged = messages.filter((message) => message.includes('--'));
  expect(flagged.length).toBeGreaterThan(100);
  expect(flagged.map(inViewWords).filter((message) => message.includes('--'))).toEqual([]);
});

it.each([
  ['Give the number of buckets (--buckets).', 'Give the number of buckets.'],
  ['A partitioner needs shards: give --partitions too.', 'A partitioner needs shards: set “Partitions” too.'],
  ['The key “a --seed” is odd, as is --count.', 'The key “a --seed” is odd, as is --count.'],
])('says %j in the view’s words', (message, expected) => expect(inViewWords(message)).toBe(expected));

it.each([
  [{ partitions: 12, hash: 'djb2' }, { integers: true }, { partitions: 12, hash: 'djb2' }],
  [{ partitions: 12, hash: 'identity' }, {}, { partitions: 12 }],
  [{ hashFormula: 'k', probeFormula: 'h + i', buckets: 7 }, {}, { probeFormula: 'h + i', buckets: 7 }],
  [{ hash: 'identity', probeFormula: 'h + i*k', buckets: 7 }, {}, { buckets: 7 }],
])('keeps what it can of %j for the keys %j', (given, keys, expected) =>
  expect(forOtherKeys({ given, options: given }, keys)).toEqual(expected),
);
