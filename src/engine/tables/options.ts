import type { GrowthOptions } from './growth/load-growth';
import type { Insertion } from './table';

export const ARGUMENT_ROLES = ['length', 'size', 'seed'] as const;
/** What a user's function is given after the key. */
export type ArgumentRole = (typeof ARGUMENT_ROLES)[number];

/** Everything that turns a key set into a table. Commands, flags and stored recipes all use these names. */
export interface TableOptions extends GrowthOptions {
  preset?: string;
  design?: string;
  hash?: string;
  seed?: number;
  /** The user's own function, as `FILE:FUNCTION`. */
  hashSource?: string;
  /** The column of the source that has each key's hash. */
  hashColumn?: string;
  /** An integer key's hash, as arithmetic on `k` and the size `m`. */
  hashFormula?: string;
  /** The slot of try `i`, as arithmetic on that, the home `h`, `k` and `m`. */
  probeFormula?: string;
  secondArgument?: ArgumentRole;
  /** The hash's result is the index, unreduced. */
  asIndex?: boolean;
  /** The id of a reduction; `mod` if absent. */
  reduction?: string;
  /** Exactly this many buckets, and no growth. */
  buckets?: number;
  /** Judge how rows spread over this many shards, not what a lookup costs. */
  partitions?: number;
  /** The real system that chooses each key's partition, in place of a hash and a reduction. */
  partitioner?: string;
  sizeHint?: number;
  insertion?: Insertion;
  entrySize?: number;
  alignment?: number;
  memoryBudget?: number;
}

export const GROWTH_OPTIONS = [
  'sizes',
  'initialBuckets',
  'growAt',
  'shrinkAt',
  'inclusive',
  'chainLimit',
  'ignoreTombstones',
] as const;
export const HASH_OPTIONS = [
  'hash',
  'seed',
  'hashSource',
  'hashColumn',
  'hashFormula',
  'secondArgument',
  'asIndex',
] as const;
/** What names the user's own hash, and so goes with any preset. */
export const OWN_HASH_OPTIONS = ['hashSource', 'hashColumn', 'secondArgument'] as const;
export const MEMORY_OPTIONS = ['entrySize', 'alignment', 'memoryBudget'] as const;
export const TABLE_OPTIONS = [
  'preset',
  'design',
  'probeFormula',
  'buckets',
  'partitions',
  'partitioner',
  'sizeHint',
  'insertion',
  'reduction',
  ...HASH_OPTIONS,
  ...GROWTH_OPTIONS,
  ...MEMORY_OPTIONS,
] as const;

export function hasOwnHash({ hashSource, hashColumn }: TableOptions): boolean {
  return (hashSource ?? hashColumn) !== undefined;
}

/** The named properties that are set. */
export function pick<T extends object, Name extends keyof T>(
  options: T,
  names: readonly Name[],
): Pick<T, Name> {
  const entries = names.map((name) => [name, options[name]]).filter(([, value]) => value !== undefined);
  return Object.fromEntries(entries) as Pick<T, Name>;
}

export function omit(options: TableOptions, names: readonly (keyof TableOptions)[]): TableOptions {
  return pick(
    options,
    TABLE_OPTIONS.filter((name) => !names.includes(name)),
  );
}

/** `growAt` as `--grow-at`. */
export function flagOf(name: string): string {
  return `--${name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
}
