import { kindOf } from '../keys/kinds/registry';
import type { KeyOptions } from '../keys/options';
import { InputError } from '../util/errors';
import {
  GROWTH_OPTIONS,
  HASH_OPTIONS,
  hasOwnHash,
  MEMORY_OPTIONS,
  omit,
  OWN_HASH_OPTIONS,
  pick,
  TABLE_OPTIONS,
  type TableOptions,
} from './options';
import { PARTITION_OPTIONS } from './partitions';
import { presets } from './presets';
import { designs } from './registry';
import { resolveSpec, type TableSpec } from './spec';

const isExact = (preset?: string): boolean =>
  presets.some(({ id, exactGrowth }) => id === preset && exactGrowth);

/**
 * The options after one choice in the view, or one fix. Whatever the choice makes meaningless is dropped,
 * and choosing anything but memory options, or a hash for a real table, leaves a preset.
 * A property set to `undefined` is cleared.
 */
export function applyChange(spec: Pick<TableSpec, 'given' | 'options'>, change: TableOptions): TableOptions {
  const touches = (names: readonly string[]): boolean => names.some((name) => name in change);
  if (change.preset !== undefined) {
    // A real table is there to try the user's own hash in.
    const keepsHash = hasOwnHash(spec.given) && isExact(change.preset);
    return {
      ...pick(spec.given, [...MEMORY_OPTIONS, ...(keepsHash ? [...OWN_HASH_OPTIONS, 'seed' as const] : [])]),
      ...change,
    };
  }

  const free = [
    'sizeHint',
    ...MEMORY_OPTIONS,
    ...(isExact(spec.given.preset) ? ['hash', 'seed', 'hashColumn'] : []),
  ];
  const keepsPreset = Object.keys(change).every((name) => free.includes(name));
  let base = keepsPreset || !spec.given.preset ? spec.given : omit(spec.options, ['preset', 'sizeHint']);
  if (change.partitions !== undefined) base = pick(base, PARTITION_OPTIONS);
  else if (touches(['design', 'buckets'])) base = omit(base, ['partitions']);
  if ({ ...base, ...change }.partitions === undefined) base = omit(base, ['partitioner']);
  if (touches(['hash', 'hashSource', 'hashColumn', 'hashFormula']))
    base = omit(base, [...HASH_OPTIONS, 'partitioner']);
  if (change.partitioner !== undefined) base = omit(base, [...HASH_OPTIONS, 'reduction']);
  if (touches(['design'])) base = omit(base, [...GROWTH_OPTIONS, 'insertion', 'probeFormula']);
  if (
    change.asIndex ||
    change.hashFormula !== undefined ||
    designs.find(({ id }) => id === change.design)?.needsMod
  )
    base = omit(base, ['reduction']);
  if (change.buckets !== undefined) base = omit(base, GROWTH_OPTIONS);
  else if (touches(['buckets', ...GROWTH_OPTIONS])) base = omit(base, ['buckets', 'asIndex']);
  return pick({ ...base, ...change }, TABLE_OPTIONS);
}

/** The options for another kind of key. The table stays as it is, and so does its hash if that takes the new keys. */
export function forOtherKeys(
  { given, options }: Pick<TableSpec, 'given' | 'options'>,
  keys: KeyOptions,
): TableOptions {
  const { hashColumn } = keys;
  // What a preset or the user's code had settled is kept as a plain choice.
  const isSettled = !given.partitions && (given.preset !== undefined || hasOwnHash(given));
  const unhashed = isSettled ? pick(options, ['design', 'buckets']) : omit(given, HASH_OPTIONS);
  const candidates = [...(hasOwnHash(given) ? [] : [given]), unhashed].map((table) => ({
    ...table,
    hashColumn,
  }));
  return (
    candidates.find((table) => suits(table, keys)) ?? {
      ...omit(unhashed, ['probeFormula', 'partitioner']),
      hashColumn,
    }
  );
}

function suits(table: TableOptions, keys: KeyOptions): boolean {
  try {
    resolveSpec(table, kindOf(keys));
    return true;
  } catch (error) {
    if (error instanceof InputError) return false;
    throw error;
  }
}
