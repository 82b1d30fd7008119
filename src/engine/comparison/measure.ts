// One cell of a comparison. It needs the hashes but not the keys, so any thread can work it out.

import { judgeBuild } from '../analysis/build-judgement';
import { SIGNIFICANT_DEVIATIONS } from '../analysis/grades';
import { judge, missRatio, type Judgement } from '../analysis/judgement';
import { worstOf } from '../analysis/report';
import type { HashColumn } from '../hashes/column';
import { KeySet } from '../keys/key-set';
import { createTable, fill } from '../tables/build';
import { BuildLog } from '../tables/build-log';
import type { GrowthPolicy } from '../tables/growth/policy';
import { MemoryLayout } from '../tables/memory';
import { HASH_OPTIONS, omit, type TableOptions } from '../tables/options';
import { resolveSpec } from '../tables/spec';
import { WorkLimitError } from '../tables/table';
import { plural } from '../util/format';
import { movableCopy, orderByRegion } from './locality';
import type { ComparisonRow } from './row';

/** A comparison builds over a hundred tables, so it gives up on a hopeless one sooner than a single build. */
const PATIENCE = 0.25;
/** Replaying growth trebles the work. It tells what the build costs, but hardly changes the finished table. */
export const MOST_KEYS_GROWN = 50_000;
/** A simulated ideal is no closer than this to the true one. */
export const TIE = 0.05;

/** How many of the first keys go into the table, and the bytes that their text takes. */
export interface Load {
  count: number;
  keyBytes: number;
}

export type Figures = Omit<ComparisonRow, 'hash' | 'design' | 'options'>;

export function leftOut(keys: number): string {
  return `full: ${plural(keys, 'key')} left out`;
}

export function measureTable(options: TableOptions, hashes: HashColumn, { count, keyBytes }: Load): Figures {
  const noKeys = new KeySet();
  const spec = resolveSpec(omit(options, HASH_OPTIONS), noKeys.kind);
  const skipsGrowth = count > MOST_KEYS_GROWN && options.buckets === undefined;
  const copy = skipsGrowth && spec.design.staysNearHome ? movableCopy(hashes, count) : undefined;
  const table = createTable(spec, noKeys, copy ?? hashes);
  if (skipsGrowth) table.resize({ buckets: finalSize(spec.createGrowth(), count), reason: 'Reserved' });
  if (copy) orderByRegion(table, hashes);
  table.isOnlySurveyed = skipsGrowth;
  const log = skipsGrowth ? undefined : new BuildLog(table);
  try {
    const unplaced = fill(table, count, { patience: PATIENCE, log });
    if (unplaced > 0) return { stopped: leftOut(unplaced), hashVerdict: 'poor' };
  } catch (error) {
    if (error instanceof WorkLimitError) return { stopped: 'too many collisions', hashVerdict: 'poor' };
    throw error;
  }
  const judgement = judge(table, spec.design);
  const { survey, verdict } = judgement;
  const build = log && judgeBuild(log, table, spec.design, judgement.ratio);
  return {
    buckets: table.buckets,
    load: count / table.buckets,
    hit: survey.hit,
    miss: survey.miss,
    similarMiss: survey.similarMiss,
    build: build?.mean,
    worst: survey.histogram.length - 1,
    memory: new MemoryLayout(noKeys, options).allocatedForTable(table) + keyBytes,
    verdict: worstOf(verdict, build?.verdict ?? 'good'),
    hashVerdict: worstOf(judgement.hash, judgement.tail, build?.verdict ?? 'good'),
    ratio: ratioToIdeal(judgement),
  };
}

function finalSize(growth: GrowthPolicy, count: number): number {
  const state = { size: count, occupied: count, buckets: growth.initialBuckets, lengthOf: () => 0 };
  for (let resize; (resize = growth.afterInsert(state, 0));) state.buckets = resize.buckets;
  return state.buckets;
}

/** Finer than the verdict, which lets a quarter pass: any difference that chance does not explain. */
function ratioToIdeal({ table, survey, ideal, ratio }: Judgement): number {
  if (table.size === 0) return 1;
  const ratios = (['hit', 'similarMiss'] as const).map((cost) => {
    const [measured, expected] = [survey[cost], ideal.expected[cost]];
    const multiple = cost === 'hit' ? measured / expected : missRatio(table, measured, expected);
    if (Math.abs(multiple - 1) <= TIE) return 1;
    const { mean, spread } = ideal.variation();
    return Math.abs(measured - mean[cost]) > SIGNIFICANT_DEVIATIONS * spread[cost] ? multiple : 1;
  });
  return ratio > 1 ? Math.max(ratio, ...ratios) : Math.max(...ratios);
}
