// A large table spends most of its time waiting for memory. These load what the next stretch of a loop will
// touch. They only save time: no table is different for them.

import { isPowerOfTwo } from '../../util/numbers';
import { prefetch, PREFETCH_STRETCH } from '../../util/prefetch';
import type { Table } from '../table';

const indexes = new Int32Array(PREFETCH_STRETCH);

/** The homes of the keys from `first` on, by id or in `order`. */
export function prefetchHomes(
  table: Table,
  arrays: Table['bucketArrays'],
  first: number,
  order?: Int32Array,
): void {
  const count = Math.min(PREFETCH_STRETCH, (order?.length ?? table.hashes.size) - first);
  for (let at = 0; at < count; at++) indexes[at] = table.homeOf(order ? order[first + at] : first + at);
  for (const array of arrays) prefetch(array, indexes, 0, count);
}

/** Call before placing `keys[at]` in a rehash. */
export function prefetchKeys(table: Table, keys: Int32Array, at: number): void {
  if (at % PREFETCH_STRETCH !== 0) return;
  prefetch(table.hashes.low, keys, at, PREFETCH_STRETCH);
  // Between powers of two, keys arrive in the order of their new homes.
  if (!isPowerOfTwo(table.buckets)) prefetchHomes(table, table.bucketArrays, at, keys);
}

/** Call before moving the chain of `bucket` in a rehash. */
export function prefetchChains(table: Table, heads: Int32Array, next: Int32Array, bucket: number): void {
  if (bucket % PREFETCH_STRETCH !== 0) return;
  const count = Math.min(PREFETCH_STRETCH, heads.length - bucket);
  // An empty chain's head is negative, and becomes 0.
  for (let at = 0; at < count; at++) indexes[at] = heads[bucket + at] & ~(heads[bucket + at] >> 31);
  prefetch(next, indexes, 0, count);
  prefetch(table.hashes.low, indexes, 0, count);
}
