// While keys arrive in order of id, go to the tails, and the table grows by whole multiples, each chain is in
// order of id. So a build need only count the lengths, and can make the links once, not at every rehash.

import { withRoom } from '../../util/arrays';
import { prefetch, PREFETCH_STRETCH } from '../../util/prefetch';
import { ChainedTable, END } from '../designs/chaining';
import { LinearHashingTable } from '../designs/linear-hashing';
import type { Resize } from '../growth/policy';
import type { Table } from '../table';
import { prefetchHomes } from './prefetch';

export function canCountThenLink(table: Table): table is ChainedTable {
  return table instanceof ChainedTable && table.insertion === 'tail' && table.size === 0;
}

/** Adds the first `count` keys as `add` would, or fewer if a resize ends the shortcut. Returns how many. */
export function countThenLink(table: ChainedTable, count: number, afterInsert: () => void): number {
  const rehashesWhole = !(table instanceof LinearHashingTable);
  let awkward: Resize | undefined;
  for (let key = 0; key < count; key++) {
    if (key % PREFETCH_STRETCH === 0) prefetchHomes(table, [table.lengths], key);
    const bucket = table.homeOf(key);
    table.cost = table.lengths[bucket]++;
    table.size++;
    const resize = table.growth.afterInsert(table, bucket);
    if (resize && !(rehashesWhole && resize.buckets % table.buckets === 0)) {
      awkward = resize;
      break;
    }
    if (resize) recount(table, resize.buckets);
    afterInsert();
  }
  if (awkward || !table.isOnlySurveyed) link(table);
  if (awkward) {
    table.resize(awkward);
    afterInsert();
  }
  return table.size;
}

function recount(table: ChainedTable, buckets: number): void {
  const lengths = (table.lengths = new Int32Array(buckets));
  table.buckets = buckets;
  for (let key = 0; key < table.size; key++) lengths[table.homeOf(key)]++;
  table.growth.afterResize?.(table);
}

function link(table: ChainedTable): void {
  const { size, buckets } = table;
  const heads = (table.heads = withRoom(table.heads, buckets).fill(END));
  const tails = (table.tails = withRoom(table.tails, buckets));
  const next = (table.next = withRoom(table.next, size));
  table.stored = withRoom(table.stored, size).fill(1, 0, size);
  // A key's link holds its home until its turn comes.
  for (let key = 0; key < size; key++) next[key] = table.homeOf(key);
  for (let key = 0; key < size; key++) tails[next[key]] = key;
  for (let end = size; end > 0; end -= PREFETCH_STRETCH) {
    const first = Math.max(0, end - PREFETCH_STRETCH);
    prefetch(heads, next, first, end - first);
    for (let key = end - 1; key >= first; key--) {
      const bucket = next[key];
      next[key] = heads[bucket];
      heads[bucket] = key;
    }
  }
}
