// Builds the table again with one thing changed.

import { HashColumn } from '../../hashes/column';
import { variesWithSize } from '../../hashes/hasher';
import { createTable, fill } from '../../tables/build';
import type { TableModel } from '../../tables/model';
import { MEMORY_OPTIONS, omit, type TableOptions } from '../../tables/options';
import { resolveSpec, type TableSpec } from '../../tables/spec';
import type { Table } from '../../tables/table';
import { unlessRefused } from '../../util/errors';
import { scramble } from '../../util/numbers';
import { overallCost } from '../costs';
import { TELLING_SHARE } from './cause';
import type { Placement } from './placement';

/** The user's hashes, as their program would compute them for a table of this size. */
export async function hashesAt(model: TableModel, buckets = model.table.buckets): Promise<HashColumn> {
  const { hasher, keys, table, hashes } = model;
  return variesWithSize(hasher) && buckets !== table.buckets ? hasher.hash(keys, buckets) : hashes;
}

/** A reduction that no option names reads what the user's code computed, so it serves only their hashes. */
export function specFor({ spec, keys }: TableModel, options: TableOptions, isSameHash: boolean): TableSpec {
  const keepsReduction = isSameHash && options.reduction === spec.options.reduction;
  const reduction = spec.reduction.onlySize
    ? { ...spec.reduction, onlySize: options.buckets }
    : spec.reduction;
  return resolveSpec(omit(options, MEMORY_OPTIONS), keys.kind, keepsReduction ? reduction : undefined);
}

/** The stored keys in another table. If its size is another, keys that found no room get a second chance. */
export function rebuild(
  { keys, table, unplaced, corpus }: TableModel,
  spec: TableSpec,
  hashes: HashColumn,
): Table {
  const rebuilt = createTable(spec, keys, hashes);
  const retries = unplaced > 0 && spec.options.buckets !== table.buckets;
  const only = retries ? table.stored.slice().fill(1, 0, corpus.size) : table.stored;
  fill(rebuilt, Math.min(only.length, hashes.size), { only });
  return rebuilt;
}

/** How far the cost is above the ideal. */
export function excessOf({ clean }: Placement): number {
  return overallCost(clean.survey) - overallCost(clean.ideal.expected);
}

export function isTelling(placement: Placement, saving: number): boolean {
  return saving > 0 && saving >= TELLING_SHARE * excessOf(placement);
}

/** A random hash for each seed. */
export function randomHash(seed: number): number {
  return scramble(scramble(seed) + 0x9e3779b9);
}

/** A hash whose remainder is `home`, and whose other bits depend only on `seed`. */
export function hashWithHome(home: number, buckets: number, seed: number): number {
  return home + buckets * ((randomHash(seed) >>> 0) % Math.floor(2 ** 32 / buckets));
}

/** The same for equal hashes. */
export function digestOf(hashes: HashColumn, key: number): number {
  return hashes.low[key] ^ scramble(hashes.highOf(key));
}

/**
 * By how much the cost falls when keys are given other hashes, which are reduced by their remainder. A key that
 * is given none keeps its home.
 */
export async function savingWith(
  placement: Placement,
  hashOf: (key: number) => number | undefined,
): Promise<number> {
  const { model, table, hashes, storedKeys, clean } = placement;
  const { buckets } = table;
  const column = new HashColumn(hashes.size, 32);
  for (const key of storedKeys)
    column.low[key] = hashOf(key) ?? hashWithHome(table.homeOf(key), buckets, digestOf(hashes, key));
  const { design, probeFormula, insertion } = model.spec.options;
  const changed = createTable(
    resolveSpec({ design, probeFormula, insertion, buckets }, model.keys.kind),
    model.keys,
    column,
  );
  const survey = await unlessRefused(() => {
    fill(changed, Math.min(table.stored.length, column.size), { only: table.stored });
    return changed.survey();
  });
  return survey ? Math.max(0, overallCost(clean.survey) - overallCost(survey)) : 0;
}
