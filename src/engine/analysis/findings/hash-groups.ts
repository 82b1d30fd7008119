// Which keys have the same full hash.

import { HashColumn } from '../../hashes/column';
import { variesWithSize } from '../../hashes/hasher';
import { MAX_BUCKETS } from '../../limits';
import { unlessRefused } from '../../util/errors';
import { powerOfTwoAtLeast, primeAtLeast, scramble } from '../../util/numbers';
import { digestOf, hashesAt } from './experiments';
import type { Placement } from './placement';
import { isSizeInCode } from './remedies';

/** In a table with this many buckets for each key, few keys collide by chance. */
const VAST_BUCKETS_PER_KEY = 256;

export interface HashGroups {
  /** Equal for keys with the same hash. These are the hashes themselves, unless the function is given the size. */
  hashes: HashColumn;
  /** For each distinct hash, in no particular order and with gaps: the first key that has it, and how many do. */
  firsts: Int32Array;
  sizes: Int32Array;
  distinct: number;
}

const known = new WeakMap<Placement, Promise<HashGroups | undefined>>();

/** Nothing, if the function's result is an index that hides its hash. */
export function groupByHash(placement: Placement): Promise<HashGroups | undefined> {
  if (!known.has(placement))
    known.set(
      placement,
      fullHashes(placement).then((hashes) => hashes && groupKeys(hashes, placement.storedKeys)),
    );
  return known.get(placement)!;
}

export function groupKeys(hashes: HashColumn, keys: Int32Array): HashGroups {
  const capacity = powerOfTwoAtLeast(keys.length * 1.25 + 1);
  const firsts = new Int32Array(capacity);
  const sizes = new Int32Array(capacity);
  let distinct = 0;
  for (let index = 0; index < keys.length; index++) {
    const key = keys[index];
    let slot = scramble(digestOf(hashes, key)) & (capacity - 1);
    while (sizes[slot] > 0 && !hashes.equals(key, hashes, firsts[slot])) slot = (slot + 1) & (capacity - 1);
    if (sizes[slot]++ > 0) continue;
    firsts[slot] = key;
    distinct++;
  }
  return { hashes, firsts, sizes, distinct };
}

/** A function that is given the size is run again for a vast table. Keys that collide in both have one hash. */
async function fullHashes({ model, hashes, table }: Placement): Promise<HashColumn | undefined> {
  if (!variesWithSize(model.hasher)) return isSizeInCode(model) ? undefined : hashes;
  // A prime just under a power of two is vast for a function that masks with size − 1, too.
  const power = Math.min(
    powerOfTwoAtLeast(VAST_BUCKETS_PER_KEY * Math.max(table.size, table.buckets)),
    MAX_BUCKETS,
  );
  let prime = power - 1;
  while (primeAtLeast(prime) !== prime) prime--;
  const vast = await unlessRefused(() => hashesAt(model, prime));
  if (!vast) return undefined;
  const combined = new HashColumn(hashes.size, 64);
  for (let key = 0; key < hashes.size; key++) {
    combined.low[key] = digestOf(vast, key);
    combined.high[key] = digestOf(hashes, key);
  }
  return combined;
}
