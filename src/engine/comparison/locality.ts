// A table of a million keys spends its time waiting for memory, since each key goes to a far place. If keys stay near
// their homes, those of different regions hardly meet, so a comparison fills one region after another. Within a
// region the keys keep their order, and so the runs are as they would have been.

import { HashColumn } from '../hashes/column';
import type { Table } from '../tables/table';

/** A smaller table fits in the processor's cache. */
const FEWEST_KEYS = 2 ** 18;
const REGION_BITS = 14;

/** Room for the hashes in another order, if that pays. The user's own indexes go by key, so they keep theirs. */
export function movableCopy(hashes: HashColumn, count: number): HashColumn | undefined {
  if (count < FEWEST_KEYS || hashes.own) return undefined;
  const [low, high] = [hashes.low.slice(0, count), hashes.high.slice(0, count)];
  return Object.assign(new HashColumn(0, hashes.width), { size: count, bits: hashes.bits, low, high });
}

/** Reorders the hashes of an empty table, which are a copy of `original`. */
export function orderByRegion(table: Table, original: HashColumn): void {
  const { low, high, size, bits } = table.hashes;
  const regions = new Uint16Array(size);
  const places = new Int32Array((table.buckets >> REGION_BITS) + 2);
  for (let key = 0; key < size; key++) places[(regions[key] = table.homeOf(key) >> REGION_BITS) + 1]++;
  for (let region = 1; region < places.length; region++) places[region] += places[region - 1];
  for (let key = 0; key < size; key++) {
    const place = places[regions[key]]++;
    low[place] = original.low[key];
    if (bits === 64) high[place] = original.high[key];
  }
}
