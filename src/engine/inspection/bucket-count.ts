// A pointer has no length. It is taken from a neighbouring integer, checked where possible against the allocation.

import { lastName, type Type } from '../graph/types';
import { isPlainlyCount } from '../shape/count';
import { isPowerOfTwo, primeAtLeast } from '../util/numbers';
import { arrayAt } from './allocation';
import type { Debuggee } from './debuggee';

const CAPACITY_NAME = /cap|bucket|slot|bins|alloc|t(a|ab|able|bl)_?(size|len)|width|^m$/i;
const SIZE_NAME = /size|len/i;
const OTHER_NAME = /count|used|items|entries|elem|seed|load|thresh|(key|val|value|data)_?(size|len)/i;
const EXPONENT_NAME = /log|lg|bits|exp|pow|shift|order/i;
/** Such a size equals the real one only until the table grows. */
const EARLIER_NAME = /base|init|min|default|prev|old/i;
const LARGEST_PRIME_TRIED = 2 ** 27;

export type Integer = [name: string, value: number];

export interface BucketCount {
  /** A field or variable, possibly as `mask + 1` or `1 << bits`, or a number. */
  size: string;
  buckets: number;
  /** `allocation`: memory agrees with an integer. `name`: only a name suggests it. `measured`: memory alone does. */
  evidence?: 'allocation' | 'name' | 'measured';
  /** It was measured, and is also the only macro of the source that suits the allocation. */
  isMacro?: boolean;
  /** Its name is vague, the allocation is far larger, and nothing else counts the keys, so it likely does. */
  isTooFew?: boolean;
  /** How many the allocation has room for. */
  room?: number;
}

const isNamedAsCapacity = (name: string): boolean =>
  CAPACITY_NAME.test(lastName(name)) && !/max|limit/i.test(name);

/** A field that is named like the number of buckets, is not the one chosen, and cannot be right. */
export function contradiction(
  { size, room = Infinity }: BucketCount,
  integers: readonly Integer[],
): Integer | undefined {
  if (isNamedAsCapacity(size) || integers.some(([name]) => size.includes(' ') && size.includes(name)))
    return undefined;
  return integers.find(
    ([name, value]) =>
      name !== size &&
      (isNamedAsCapacity(name) ? value < 0 || value > room : value < 0 && SIZE_NAME.test(name)),
  );
}

/** Every count that the integers could mean for the array at `address`, the likeliest first. */
export async function bucketCounts(
  debuggee: Debuggee,
  address: number,
  element: Type,
  integers: readonly Integer[],
): Promise<BucketCount[]> {
  const { memory } = debuggee;
  const allocation = await memory.settle(() => arrayAt(memory, address, element.size));
  const room = allocation && Math.floor(allocation.bytes / element.size);
  const fits = (buckets: number): boolean => allocation?.fits(buckets * element.size) ?? false;
  // `malloc(size * sizeof(node))`, for an array of pointers, is a common and harmless slip.
  const pointee = element.kind === 'pointer' ? (await element.target()).size : 0;
  const hasCount = integers.some(([name]) => isPlainlyCount(name));
  const rate = (size: string, buckets: number, bonus = 0): BucketCount & { score: number } => {
    const name = lastName(size);
    const byName = CAPACITY_NAME.test(name) ? 6 : OTHER_NAME.test(name) ? -6 : SIZE_NAME.test(name) ? 3 : 0;
    const isUsual =
      buckets > 2 &&
      buckets < LARGEST_PRIME_TRIED &&
      (isPowerOfTwo(buckets) || primeAtLeast(buckets) === buckets);
    // Any number may happen to be one less than the size.
    const isFarFetched = bonus < -1;
    const evidence =
      fits(buckets) && !fits(1)
        ? isFarFetched
          ? 'measured'
          : 'allocation'
        : byName + bonus > 0
          ? 'name'
          : undefined;
    // A full table has as many keys as buckets.
    const isOutranked =
      byName < 0 && integers.some(([other, value]) => value > buckets && isNamedAsCapacity(other));
    // The smallest block suits any small number, so there it is weaker than a name.
    const byMemory = fits(buckets) && !isOutranked ? (fits(1) ? 2 : 20) : 0;
    const isTooFew =
      byName === 3 &&
      !hasCount &&
      !fits(buckets) &&
      (room ?? 0) > 1.5 * buckets + 2 &&
      !allocation!.fits(buckets * pointee);
    const penalty = (isTooFew ? 2.5 : 0) + (EARLIER_NAME.test(name) ? 0.25 : 0);
    const score = byMemory + byName + Number(isUsual) + bonus + Math.min(0.5, buckets / 2 ** 28) - penalty;
    return { size, buckets, evidence, isTooFew, room, score };
  };
  const counts = integers.flatMap(([name, value]) => {
    if (value < 0) return [];
    const isMask =
      value > 0 && isPowerOfTwo(value + 1) && (/mask/i.test(name) || (fits(value + 1) && !fits(value)));
    const isExponent =
      value > 1 && value < 31 && EXPONENT_NAME.test(name) && 2 ** value <= (room ?? Infinity) && !fits(value);
    return [
      rate(
        name,
        value,
        (value === 0 && address !== 0) || (isExponent && /log|lg|exp|pow/i.test(name)) ? -30 : 0,
      ),
      ...(isMask ? [rate(`${name} + 1`, value + 1, /mask/i.test(name) ? 8 : -8)] : []),
      ...(isExponent ? [rate(`1 << ${name}`, 2 ** value, /log|lg|exp|pow/i.test(name) ? 1 : -1)] : []),
    ];
  });

  if (room !== undefined && room > 2 && !counts.some(({ evidence }) => evidence === 'allocation')) {
    const macros = (await debuggee.constants()).filter(fits);
    // The last word of a block may be padding. It is a bucket only if it leads somewhere.
    const isLastUsed = await memory.settle(
      () =>
        element.kind === 'pointer' &&
        memory.isReadable(memory.unsigned(address + (room - 1) * element.size) ?? 0),
    );
    const measured = allocation!.isMapped
      ? []
      : (isLastUsed || element.size > 8 ? [room] : [room - 1, room]).filter(fits);
    // Some tables have a few slots more than their size says, for probes to run into.
    const hasOverflow =
      element.size > 8 &&
      counts.some(({ buckets, score }) => score >= 6 && buckets < room && room < 1.5 * buckets);
    [...new Set([...macros, ...measured])].forEach((buckets, index) =>
      counts.push({
        size: String(buckets),
        isMacro: macros.length === 1 && index === 0,
        buckets,
        evidence: hasOverflow && buckets === room ? 'allocation' : 'measured',
        room,
        score: (hasOverflow && buckets === room ? 10 : 2.5) - index / 100,
      }),
    );
  }
  return counts.sort((first, second) => second.score - first.score);
}
