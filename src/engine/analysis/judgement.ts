import type { Design } from '../tables/design';
import type { Costs, Survey, Table } from '../tables/table';
import { idealFor, type Ideal } from './ideal';
import { worstOf, type Figures, type Verdict } from './report';

/**
 * A cost counts as worse than ideal only this many standard deviations above it. The one-sided
 * Vysochanskij–Petunin inequality puts the chance of that under 1% for any unimodal distribution, which
 * matters because the costs of small tables are far from normal.
 */
const SIGNIFICANT_DEVIATIONS = 6.6;
/** The effect sizes, as multiples of the ideal cost. */
const [FAIR_RATIO, POOR_RATIO] = [1.25, 2];
/** Costs that are poor even when the load alone is to blame. */
const POOR_COSTS: Costs = { hit: 6, miss: 50 };

/** A table, measured and set against the ideal. */
export interface Judgement {
  table: Table;
  survey: Survey;
  ideal: Ideal;
  /** How well the hash spreads these keys, and how much room they have. */
  hash: Verdict;
  load: Verdict;
  /** The cost that is furthest from the ideal. */
  worseCost: keyof Costs;
}

export function judge(table: Table, design: Design): Judgement {
  const survey = table.survey();
  const ideal = idealFor(table, design);
  const grade = (cost: keyof Costs): Verdict => {
    const expected = ideal.expected[cost];
    const isSignificant = survey[cost] - expected > SIGNIFICANT_DEVIATIONS * ideal.spread[cost];
    if (!isSignificant || survey[cost] < FAIR_RATIO * expected) return 'good';
    return survey[cost] < POOR_RATIO * expected ? 'fair' : 'poor';
  };
  const [hit, miss] = [grade('hit'), grade('miss')];
  // Keys that happen to fit perfectly make a crowded table fast.
  const isSlow = [ideal.expected, survey].every(
    ({ hit, miss }) => hit > POOR_COSTS.hit || miss > POOR_COSTS.miss,
  );
  const load = table.size / table.buckets <= design.crowdedLoad ? 'good' : isSlow ? 'poor' : 'fair';
  const hash = worstOf(hit, miss);
  return { table, survey, ideal, hash, load, worseCost: hash === hit ? 'hit' : 'miss' };
}

export function figuresOf({ table, survey, ideal }: Judgement): Figures {
  const { heights, histogram, hit, miss } = survey;
  let usedBuckets = 0;
  for (let bucket = 0; bucket < heights.length; bucket++) usedBuckets += Number(heights[bucket] > 0);
  return {
    keys: table.size,
    buckets: table.buckets,
    usedBuckets,
    loadFactor: table.size / table.buckets,
    longestChain: histogram.length - 1,
    tombstones: table.tombstones,
    histogram,
    probes: { hit, miss },
    expected: ideal.expected,
  };
}
