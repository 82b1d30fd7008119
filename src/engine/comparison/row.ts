import type { Measurements } from '../analysis/measurements';
import type { Verdict } from '../analysis/report';
import type { TableOptions } from '../tables/options';
import { formatCount } from '../util/format';

export type Purpose = 'speed' | 'memory';

/** One hash in one design, or a structure that is no table. docs/command-line.md lists these as JSON fields. */
export interface ComparisonRow extends Partial<Measurements> {
  hash: string;
  design: string;
  /** The options that build this table; absent for a structure that is not one. */
  options?: TableOptions;
  buckets?: number;
  /** Only a table has these. */
  load?: number;
  similarMiss?: number;
  /** Absent if the table was made at its final size. */
  build?: number;
  verdict?: Verdict;
  /** The same, leaving out a load that is too high for any hash. */
  hashVerdict?: Verdict;
  /** Its lookups, as a multiple of an ideal hash's in the same design and load. Exactly 1 if chance explains the rest. */
  ratio?: number;
  /** Why there are no figures. */
  stopped?: string;
  /** The figures are of this many of the first keys only. */
  sample?: number;
  recommendedFor?: Purpose[];
}

/** One line of a recommendation: "For speed", "swiss", and why. */
export interface Advice {
  topic: string;
  choice: string;
  reason: string;
  /** Present if it holds only for a program in this language. */
  language?: string;
}

export interface Comparison {
  rows: ComparisonRow[];
  /** The rows that are final, and how many there will be. */
  done: number;
  total: number;
  advice: Advice[];
  /** The advice rests on this many of the first keys only. */
  sample?: number;
}

/** By hit cost, then miss cost; rows without figures last. */
export function bestFirst(first: ComparisonRow, second: ComparisonRow): number {
  const by = (cost: 'hit' | 'similarMiss' | 'miss'): number =>
    (first[cost] ?? Number.MAX_VALUE) - (second[cost] ?? Number.MAX_VALUE);
  return by('hit') || by('similarMiss') || by('miss');
}

export function nameOf({ hash, design }: ComparisonRow): string {
  return `${hash}, ${design}`;
}

/** The label of a recommendation that rests on a sample. */
export function basisOf({ sample }: Pick<Comparison, 'sample'>): string | undefined {
  return sample === undefined ? undefined : `A first answer, from the first ${formatCount(sample)} keys`;
}
