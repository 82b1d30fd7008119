import type { HashColumn } from '../hashes/column';
import type { KeySet } from '../keys/key-set';
import { workLimit } from '../limits';
import { PREFETCH_STRETCH } from '../util/prefetch';
import type { MemoryBudget } from './budget';
import type { TableSpec } from './spec';
import type { Table } from './table';
import type { Timeline } from './timeline';

export function createTable(spec: TableSpec, keys: KeySet, hashes: HashColumn): Table {
  return spec.design.create({ keys, hashes, growth: spec.createGrowth(), insertion: spec.options.insertion });
}

interface FillOptions {
  /** Leave out the keys that have 0 here. */
  only?: Uint8Array;
  budget?: MemoryBudget;
  timeline?: Timeline;
  /** The share of the work limit to allow. */
  patience?: number;
}

/** Adds the first `count` keys in order, within the work limit. Returns how many found no room. */
export function fill(
  table: Table,
  count: number,
  { only, budget, timeline, patience = 1 }: FillOptions = {},
): number {
  let unplaced = 0;
  table.workLeft = workLimit(count) * patience;
  for (let key = 0; key < count; key++) {
    if (key % PREFETCH_STRETCH === 0) table.prefetchHomes(key);
    if (only && only[key] === 0) continue;
    if (!(budget ? budget.add(key) : table.add(key))) unplaced++;
    timeline?.record(table);
  }
  table.settle?.();
  table.workLeft = Infinity;
  return unplaced;
}
