// What the view shows of a table or other structure. Its size does not grow with the input.

import type { ListedFigure } from '../engine/analysis/figure-list';
import type { HistogramBar } from '../engine/analysis/histogram';
import type { Finding, Verdict } from '../engine/analysis/report';
import type { Crash } from '../engine/inspection/verdict';
import { unitsOf } from '../engine/analysis/wording';
import type { Eviction } from '../engine/tables/budget';
import type { ArgumentRole, TableOptions } from '../engine/tables/options';
import { designNamed } from '../engine/tables/registry';
import type { TimelineData } from '../engine/tables/timeline';
import type { VerbInfo } from '../engine/tables/operations';
import type { Diagram, Grid, TablePicture } from '../engine/trace/playback';
import type { CheckSummary } from './check';
import { capitalise, plural } from '../engine/util/format';
import type { CodeSummary } from './code';

/** Each verdict has a codicon of its own, so that colour is never the only sign. */
export const VERDICT_ICONS: Record<Verdict, string> = { good: 'pass', fair: 'warning', poor: 'error' };

export const iconOf = ({ grade, isNeutral }: NonNullable<Summary['verdict']>): string =>
  isNeutral ? 'info' : VERDICT_ICONS[grade];

export interface MapInfo {
  buckets: number;
  layout: TablePicture['layout'] | 'partitions';
  /** The greatest height that an ideal hash would plausibly produce, and the greatest there is. */
  ordinary: number;
  tallest: number;
  /** What a height counts: "key", "probe", "row". */
  unit: string;
}

export interface TableChoices {
  /** As chosen, and with presets, defaults and guesses filled in. */
  given: TableOptions;
  options: TableOptions;
  own?: { name: string; secondArgument?: ArgumentRole };
}

/** The hash, the design and the size, each in a word or two. */
export function choiceWords({ options, own }: TableChoices): string[] {
  const {
    hash,
    hashColumn,
    hashFormula,
    probeFormula,
    preset,
    design,
    partitions,
    partitioner,
    buckets,
    reduction,
  } = options;
  const hashName =
    (own && `${own.name.replace(/^[^:]*:/, '')}()`) ?? hash ?? hashFormula ?? `codes of ${hashColumn}`;
  if (partitions) return [partitioner ?? hashName, plural(partitions, 'partition')];
  const size = buckets === undefined ? [] : [plural(buckets, unitsOf(designNamed(design!).layout).place)];
  return [
    hashName,
    preset ?? probeFormula ?? design!,
    ...size,
    ...(reduction && reduction !== 'mod' ? [reduction] : []),
  ];
}

/** "Ignored input" */
export function titleOf({ code }: Pick<Finding, 'code'>): string {
  return capitalise(code.replaceAll('-', ' '));
}

/** How a variable of a paused program was understood. */
export interface ShapeGuess {
  /** "Read as 26 buckets of chains" */
  title: string;
  description: string;
  parts: { role: string; label: string; value: string; choices: string[] }[];
}

/** What the view says and offers below the verdict on a paused program. */
export interface PausedSummary {
  crash?: Crash;
  /** To answer yes is to correct that part of the shape to `value`, and no, to one of `others`. */
  question?: { text: string; role: string; value: string; others: string[] };
  unchecked: string[];
  hasKeys: boolean;
  canRunHash: boolean;
}

export interface Summary {
  /** "143,091 keys" */
  size: string;
  /** A neutral one is neither praise nor a warning. */
  verdict?: { grade: Verdict; text: string; isNeutral?: boolean };
  findings: Finding[];
  figures: ListedFigure[];
  /** The operations it can perform: the lookup, the usual way to add something, then the rest. */
  verbs: VerbInfo[];
  choices?: TableChoices;
  code?: CodeSummary;
  check?: CheckSummary;
  map?: MapInfo;
  histogram?: HistogramBar[];
  longest?: TablePicture;
  frequent?: { key: string; count: number }[];
  timeline?: TimelineData;
  evictions?: Eviction[];
  diagram?: Diagram;
  /** Further results, such as traversals. */
  grids?: Grid[];
  guess?: ShapeGuess;
  paused?: PausedSummary;
  /** Of a paused program: every bucket, or those that are at fault or have changed. */
  buckets?: TablePicture;
  /** It has keys that hashes and designs can be compared on. */
  isComparable?: boolean;
  /** It is small enough for its steps to be printed. */
  isPrintable?: boolean;
  /** Keys that were inserted by hand and found no room. */
  refused?: string[];
}

/** What the cursor, a click or a trace has picked out. */
export interface Selection {
  key?: string;
  bucket?: number;
  picture?: TablePicture;
  /** Text whose occurrences are marked, where there are no keys. */
  substring?: string;
}

export interface SpellingSummary {
  name: string;
  wordsInText: number;
  misspelled: number;
  comparisons: number;
  failedComparisons: number;
  distinct: number;
  /** The first of the distinct misspellings. */
  words: { word: string; count: number; line: number; character: number }[];
}
