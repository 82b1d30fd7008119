// A DataFrame's `repartition(n, columns)`. Each column is hashed with the hash of those before it as its seed.

import type { HashFunction } from '../hashes/definition';
import { absorbBlock, murmur3 } from '../hashes/murmur3';
import { readBytes } from '../hashes/u64';
import { cellType, isTextual } from '../keys/kinds/cells';
import type { CellType, KeyKind } from '../keys/kinds/kind';
import type { Reduction } from '../reductions/reduction';
import { InputError } from '../util/errors';
import { scramble } from '../util/numbers';
import type { Partitioner } from './partitioner';

const SEED = 42;
const number = new DataView(new ArrayBuffer(8));
const numberBytes = new Uint8Array(number.buffer);

/** MurmurHash3, except that each of the last one to three bytes is signed, and is a block of its own. */
function hashBytes(bytes: Uint8Array, start: number, end: number, seed: number): number {
  let [hash, at] = [seed, start];
  for (; at + 4 <= end; at += 4) hash = absorbBlock(hash, readBytes(bytes, at));
  for (; at < end; at++) hash = absorbBlock(hash, (bytes[at] << 24) >> 24);
  return scramble(hash ^ (end - start));
}

/** Spark widens whatever is narrower to four bytes, and takes −0 for 0. */
function hashNumber({ form, size }: CellType, bytes: Uint8Array, at: number, seed: number): number {
  const width = size === 64 ? 8 : 4;
  if (form !== 'float') return hashBytes(bytes, at, at + width, seed);
  numberBytes.set(bytes.subarray(at, at + 8));
  number[width === 8 ? 'setFloat64' : 'setFloat32'](0, number.getFloat64(0, true) + 0, true);
  return hashBytes(numberBytes, 0, width, seed);
}

function hashOf({ hashedAs, fields }: KeyKind): HashFunction {
  if (hashedAs === 'text') return (bytes, start, end) => hashBytes(bytes, start, end, SEED);
  const types = fields?.map(({ type }) => type) ?? [cellType(hashedAs === 'float' ? 'f64' : 'i64')];
  const foreign = types.find(({ form, item }) => item ?? form === 'char');
  if (foreign)
    throw new InputError(
      `Spark’s hash of ${foreign.id} is not modelled. Use text, bool, i8 to i64, f32 or f64.`,
    );
  return (bytes, start) => {
    let [hash, at] = [SEED, start];
    for (const type of types) {
      if (isTextual(type)) {
        const end = bytes.indexOf(0, at);
        // Spark reads an empty cell as NULL, which leaves the hash as it is.
        if (end > at) hash = hashBytes(bytes, at, end, hash);
        at = end + 1;
      } else {
        hash = hashNumber(type, bytes, at, hash);
        at += 8;
      }
    }
    return hash;
  };
}

const neverNegative: Reduction = {
  id: 'spark',
  label: 'Spark’s',
  summary: 'The signed hash mod the size, never negative',
  code: 'pmod(hash, size)',
  home: ({ low }, key, buckets) => ((low[key] % buckets) + buckets) % buckets,
  explain: (hashes, key, buckets) =>
    `${hashes.low[key]} mod ${buckets} = ${neverNegative.home(hashes, key, buckets)}`,
};

export const spark: Partitioner = {
  id: 'spark',
  label: 'Spark',
  summary: 'A DataFrame’s repartition by columns',
  hashFor: (kind) => ({
    id: 'spark',
    summary: 'Spark’s form of MurmurHash3',
    bits: 32,
    code: [`h = ${SEED}`, murmur3.code[1], murmur3.code[2]],
    [kind.hashedAs]: hashOf(kind),
  }),
  reduction: neverNegative,
  keyless: (partitions) => SEED % partitions,
  dependsOnWidth: true,
};
