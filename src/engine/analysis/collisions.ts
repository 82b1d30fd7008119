// Equal hashes cost a table little, but a program that uses the hash as an id takes their keys for one.

import type { HashColumn } from '../hashes/column';
import { powerOfTwoAtLeast } from '../util/numbers';
import { digestOf } from './findings/experiments';
import { groupKeys } from './findings/hash-groups';
import type { Placement } from './findings/placement';
import type { Collisions } from './report';

/** With this many cells for each key, one key in sixteen shares its cell by chance. */
const CELLS_PER_KEY = 16;
const MOST_CELLS = 2 ** 30;

export function collisionsIn({ model, hashes: used, storedKeys }: Placement): Collisions | undefined {
  const { hasher, spec } = model;
  if (hasher.needsBuckets || spec.formulas.hash || spec.options.asIndex || spec.partitioner) return undefined;
  const hashes = used.plain ?? used;
  const { partitions } = spec.options;
  // A function for partitions may return the partition itself.
  if (partitions && storedKeys.every((key) => hashes.highOf(key) === 0 && hashes.low[key] >>> 0 < partitions))
    return undefined;
  const suspects = keysSharingCells(hashes, storedKeys);
  return {
    found: suspects.length - groupKeys(hashes, suspects).distinct,
    expected: expectedRepeats(storedKeys.length, 2 ** hashes.bits),
  };
}

/** A bit for each cell fits in the processor's cache, where a table of all the hashes would not. */
function keysSharingCells(hashes: HashColumn, keys: Int32Array): Int32Array {
  const cells = Math.min(powerOfTwoAtLeast(CELLS_PER_KEY * keys.length + 32), MOST_CELLS);
  const shift = Math.clz32(cells - 1);
  const [once, twice] = [new Int32Array(cells / 32), new Int32Array(cells / 32)];
  for (let at = 0; at < keys.length; at++) {
    const cell = Math.imul(digestOf(hashes, keys[at]), 0x9e3779b1) >>> shift;
    twice[cell >> 5] |= once[cell >> 5] & (1 << cell);
    once[cell >> 5] |= 1 << cell;
  }
  const sharing = new Int32Array(keys.length);
  let count = 0;
  for (let at = 0; at < keys.length; at++) {
    const cell = Math.imul(digestOf(hashes, keys[at]), 0x9e3779b1) >>> shift;
    if (twice[cell >> 5] & (1 << cell)) sharing[count++] = keys[at];
  }
  return sharing.subarray(0, count);
}

/** The draws less the distinct values among them, as a series: subtracting those two would lose every digit. */
function expectedRepeats(draws: number, values: number): number {
  let [sum, term] = [0, -draws];
  for (let order = 2; order <= Math.min(draws, 6); order++) {
    term *= -(draws - order + 1) / (order * values);
    sum += term;
  }
  return sum;
}
