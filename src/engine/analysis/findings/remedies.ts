// The changes that a table can take. Java's HashMap cannot have a prime size, and one that grows has no fixed one.

import { MAX_BUCKETS } from '../../limits';
import { mod } from '../../reductions/mod';
import type { TableModel } from '../../tables/model';
import type { TableOptions } from '../../tables/options';
import { formatCount } from '../../util/format';
import { powerOfTwoAtLeast, primeAtLeast } from '../../util/numbers';
import { unitsOf } from '../wording';

/** These find a group or a bucket by the bits of a hash. */
const NEVER_PRIME = ['swiss', 'hashbrown', 'compact', 'linear-hashing'];

/** A change to try, and how to say it: "16,384 buckets". */
export interface Remedy {
  label: string;
  change: TableOptions;
}

/** The function returns an index and is not told the size, so only a change to its code can use another. */
export function isSizeInCode({ spec, hasher }: TableModel): boolean {
  return Boolean(spec.options.asIndex) && !hasher.needsBuckets;
}

/** A model of a real table, whose design and sizes are not the user's to choose. */
export function isRealTable({ spec }: TableModel): boolean {
  return spec.preset?.exactGrowth !== undefined;
}

function sized({ table }: TableModel, buckets: number, note = ''): Remedy {
  return { label: `${formatCount(buckets)} ${unitsOf(table.layout).places}${note}`, change: { buckets } };
}

function takesPrimes({ spec, table }: TableModel): boolean {
  return (
    !NEVER_PRIME.includes(spec.design.id) &&
    (table.reduction.id === mod.id || spec.options.buckets !== undefined)
  );
}

/** Sizes with room for every key, the likeliest first. A size that is a prime, or a power of two, stays one. */
export function moreRoom(model: TableModel): Remedy[] {
  const { table, spec, unplaced } = model;
  const wanted = Math.min((table.size + unplaced) / Math.min(1, spec.design.growth.growAt), MAX_BUCKETS);
  const power = powerOfTwoAtLeast(wanted);
  if (isRealTable(model)) {
    const takesHint = spec.preset?.id === 'dhash' && table.growth.ceiling;
    return takesHint ? [{ label: `a size hint of ${formatCount(power)}`, change: { sizeHint: power } }] : [];
  }
  if (spec.options.buckets === undefined) {
    const { growAt } = spec.design.growth;
    return [{ label: `growth above a load of ${Number(growAt.toFixed(2))}`, change: { growAt } }];
  }
  const prime = primeAtLeast(wanted);
  if (table.buckets === powerOfTwoAtLeast(table.buckets) || !takesPrimes(model) || prime > MAX_BUCKETS)
    return [sized(model, power)];
  const isPrime = table.buckets === primeAtLeast(table.buckets);
  return [...(isPrime ? [] : [sized(model, power)]), sized(model, prime, ', a prime')];
}

export function primeSize(model: TableModel): Remedy[] {
  const { table, spec } = model;
  if (isRealTable(model) || isSizeInCode(model) || !takesPrimes(model)) return [];
  if (spec.options.buckets !== undefined) return [sized(model, primeAtLeast(table.buckets + 1), ', a prime')];
  return spec.options.sizes === 'prime' ? [] : [{ label: 'prime sizes', change: { sizes: 'prime' } }];
}

export function strongHash({ spec, hasher }: TableModel): Remedy {
  // Rust takes its tags from the top of 64 bits.
  const hash = spec.options.hash === 'murmur3' || spec.design.id === 'hashbrown' ? 'xxh64' : 'murmur3';
  return { label: hasher.isOwn ? `a well-mixed hash (${hash})` : hash, change: { hash } };
}

export function both(first: Remedy, second?: Remedy): Remedy {
  if (!second) return first;
  return { label: `${first.label} and ${second.label}`, change: { ...first.change, ...second.change } };
}
