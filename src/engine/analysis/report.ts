import type { CodeFault } from '../hashes/hasher';
import type { SetupItem } from '../own-hash/setup';
import type { Eviction } from '../tables/budget';
import type { Memory } from '../tables/memory';
import type { TableOptions } from '../tables/options';
import type { LookupCosts } from './costs';

export type Verdict = 'good' | 'fair' | 'poor';
export const VERDICTS: readonly Verdict[] = ['good', 'fair', 'poor'];

export function worstOf(...verdicts: Verdict[]): Verdict {
  return VERDICTS[Math.max(0, ...verdicts.map((verdict) => VERDICTS.indexOf(verdict)))];
}

/** The costs of lookups and, where the table was seen being filled, the mean cost of an insert. */
export interface Probes extends LookupCosts {
  build?: number;
}

/** A change whose effect was measured by building the table with it. */
export interface Fix extends Probes {
  /** "With 16,384 buckets: 1.5 comparisons". */
  text: string;
  /** The options that build it. Absent if the change is one to the user's code. */
  options?: TableOptions;
  /** The change is a rehash to this many buckets. */
  resize?: number;
  /** Of partitions. */
  skew?: number;
}

export interface Finding {
  /** Further places in the user's code, such as where the memory was allocated and freed. */
  related?: { label: string; location: NonNullable<Finding['location']> }[];
  code: string;
  /** The cause, in plain words. */
  message: string;
  keys: string[];
  /** What to change. */
  advice?: string;
  fix?: Fix;
  /** A change to the user's line, with which the failure was seen to go. */
  edit?: { file: string; line: number; before: string; after: string };
  /** In the user's source, from 1. */
  location?: { file: string; line: number; column: number };
  /** In a paused program: the node at fault, as an address, and its bucket. */
  node?: string;
  bucket?: number;
}

/** The figures that need nothing but the table. docs/figures.md defines each. */
export interface Figures {
  keys: number;
  buckets: number;
  usedBuckets: number;
  loadFactor: number;
  longestChain: number;
  tombstones: number;
  histogram: number[];
  probes: Probes;
  expected: Probes;
}

/** How rows, which are keys with their repeats, spread over partitions. */
export interface PartitionFigures {
  used: number;
  /** The rows of the busiest partition, and that divided by the mean. */
  busiest: number;
  skew: number;
}

/** Keys whose whole hash equals an earlier key's, and how many a random hash of that width would give. */
export interface Collisions {
  found: number;
  expected: number;
}

export interface Report extends Figures {
  tokens: number;
  /** Rows that had no key. */
  skipped: number;
  /** Absent where the whole hash is not known, as when the user's function returns an index. */
  collisions?: Collisions;
  partitions?: PartitionFigures;
  partitioner?: string;
  verdict: Verdict;
  /** The verdict as one sentence. */
  summary: string;
  findings: Finding[];
  setup: SetupItem[];
  /** Of a user's own code: what could not be looked for, and errors in parts that the hash does not need. */
  unchecked?: string[];
  errors?: CodeFault[];
  design: string;
  hash: string;
  preset?: string;
  /** Absent for `mod`. */
  reduction?: string;
  /** Keys that a fixed table had no room for. */
  unplaced: number;
  memory?: Memory;
  evictions?: Eviction[];
}
