// A program's table, copied into one of Hashscope's own with each key's place as its hash, to be measured like any other.

import { figuresOf, judge, type Judgement } from '../analysis/judgement';
import type { Figures } from '../analysis/report';
import { unitsOf } from '../analysis/wording';
import { HashColumn } from '../hashes/column';
import { Corpus } from '../keys/corpus';
import type { Location } from '../program/program';
import { mod } from '../reductions/mod';
import type { Design } from '../tables/design';
import { chaining } from '../tables/designs/chaining';
import { linear } from '../tables/designs/linear';
import { FixedSize } from '../tables/growth/policy';
import { designNamed } from '../tables/registry';
import { countEach, largest } from '../util/arrays';
import { formatCost, formatCount, plural } from '../util/format';

export interface Entry {
  bucket: number;
  isTombstone?: boolean;
}

/** The user's own table, as it was seen with some keys in it. */
export interface RealTable {
  buckets: number;
  /** With `none`, a key that meets another has nowhere else to go. */
  design: 'chaining' | 'linear' | 'quadratic' | 'double' | 'none';
  /** How many buckets it had with its first key. */
  firstBuckets: number;
  /** Hashscope chose the size, and not the program. */
  isSizeAssumed: boolean;
  /** The constant that gives the size, or else where the buckets are declared or allocated. */
  sizeAt?: { name?: string; location: Location };
  /** In the order of their buckets and chains. `home` is where a key's search begins, and `probes` what it costs. */
  entries: (Entry & { key: string; home?: number; probes?: number })[];
  /** How many keys it was given. Any that are not among the entries were lost. */
  given: number;
  /** The mean probes of a search for an absent key, where a search probes. */
  miss?: number;
}

/** The keys of the result are numbered in the order of the entries. */
export function judgePlaced(entries: readonly Entry[], buckets: number, design: Design): Judgement {
  const [corpus, hashes] = [new Corpus(), new HashColumn(entries.length, 32)];
  entries.forEach(({ bucket }, key) => (hashes.low[corpus.idOf(String(key))] = bucket));
  const growth = new FixedSize(Math.max(1, buckets));
  const table = (design.layout === 'chains' ? chaining : linear).create({
    keys: corpus.keys,
    hashes,
    reduction: mod,
    growth,
  });
  entries.forEach((_, key) => table.add(key));
  entries.forEach(({ isTombstone }, key) => isTombstone && table.delete(key));
  return judge(table, design);
}

/** In a table of slots, the costs are those that its own lookups were seen to have. */
export function judgeReal({ entries, buckets, design, miss }: RealTable): Judgement {
  const judgement = judgePlaced(entries, buckets, design === 'none' ? chaining : designNamed(design));
  if (judgement.table.layout === 'chains') return judgement;
  const [heights, costs] = [new Int32Array(buckets), Int32Array.from(entries, ({ probes }) => probes ?? 1)];
  entries.forEach(({ bucket }, at) => (heights[bucket] = costs[at]));
  const hit = costs.reduce((sum, cost) => sum + cost, 0) / Math.max(1, costs.length);
  const misses = { miss: miss ?? judgement.survey.miss, similarMiss: miss ?? judgement.survey.miss };
  return {
    ...judgement,
    survey: { ...judgement.survey, ...misses, hit, heights, histogram: countEach(costs, largest(costs)) },
  };
}

export const realFigures = (real: RealTable, judgement = judgeReal(real)): Figures & { design: string } => ({
  ...figuresOf(judgement),
  design: real.design,
});

/** "2,000 keys in 2,047 buckets, with chaining; a lookup makes 1.5 comparisons." */
export function describeTable({ keys, buckets, design, probes }: Figures & { design: string }): string {
  if (design === 'none')
    return `${plural(keys, 'key')} in ${formatCount(buckets)} slots, with no handling of collisions.`;
  const { label, layout } = designNamed(design);
  const { place, costs } = unitsOf(layout);
  return `${plural(keys, 'key')} in ${plural(buckets, place)}, with ${label.toLowerCase()}; a lookup makes ${formatCost(probes.hit)} ${costs}.`;
}
