import { fibonacci } from '../../reductions/fibonacci';
import { mod } from '../../reductions/mod';
import { unlessRefused } from '../../util/errors';
import { formatCount, plural } from '../../util/format';
import { primeAtLeast, primeFactors } from '../../util/numbers';
import { expectedDistinct } from '../chance';
import type { Cause } from './cause';
import { digestOf, hashesAt, randomHash, savingWith } from './experiments';
import type { HashGroups } from './hash-groups';
import { EXAMPLE_KEYS, type Placement } from './placement';
import { isRealTable, primeSize, type Remedy } from './remedies';

/** Buckets count as out of reach when fewer than this share of the expected number are in use. */
const TELLING_REACH = 0.75;

const MIX = 'Mix the hash so that all its bits reach the index.';

interface Reason {
  text: string;
  advice: string;
  remedies?: Remedy[];
  /** Its advice changes how the hash is computed, and not what is done with the result. */
  isInside?: boolean;
  /** Keys that show it better than those of the busiest bucket. */
  keys?: number[];
}

export async function unreachableBuckets(
  placement: Placement,
  groups?: HashGroups,
): Promise<(Cause & { hasReason: boolean }) | undefined> {
  const { size, buckets, reduction } = placement.table;
  const used = usedBuckets(placement.homeCounts);
  const expected = expectedDistinct(size, buckets);
  if (used.length > TELLING_REACH * expected) return undefined;

  // Few hashes reach few buckets however they are mixed, and that is a finding of its own.
  const mixingHelps = used.length <= TELLING_REACH * expectedDistinct(groups?.distinct ?? size, buckets);
  let reason = reduction.id === mod.id ? narrowRange(placement, used) : stuckTopBits(placement);
  if (!mixingHelps && !reason) return undefined;
  if (reduction.id === mod.id) reason ??= stuckBits(placement, used) ?? (await sharedFactor(placement, used));

  const reach = `The keys reach only ${formatCount(used.length)} of ${plural(buckets, placement.units.place)}, where a good hash would reach ${formatCount(expected)}`;
  return {
    code: 'unreachable-buckets',
    message: reason ? `${reach}: ${reason.text}.` : `${reach}.`,
    keys: placement.names(reason?.keys ?? placement.crowdedKeys()),
    advice: reason?.advice ?? MIX,
    saving: await savingWith(placement, (key) => randomHash(groups ? digestOf(groups.hashes, key) : key)),
    remedies: mixingHelps ? reason?.remedies : [],
    blamesHash: true,
    mixing: reason?.isInside ? undefined : MIX,
    hasReason: reason !== undefined,
  };
}

function usedBuckets(counts: Int32Array): number[] {
  const used: number[] = [];
  for (let bucket = 0; bucket < counts.length; bucket++) if (counts[bucket] > 0) used.push(bucket);
  return used;
}

function narrowRange(placement: Placement, used: number[]): Reason | undefined {
  const { hashes, table, storedKeys } = placement;
  const highest = used.at(-1)!;
  const isNarrow = highest < table.buckets / 2;
  if (!isNarrow || !storedKeys.every((key) => hashes.highOf(key) === 0 && hashes.low[key] >>> 0 <= highest))
    return undefined;
  return {
    text: `the hash is never above ${formatCount(highest)}, so the rest stay empty`,
    advice: `Make the hash large: multiply the running value before each ${placement.model.keys.kind.fields ? 'field' : 'byte'} is added.`,
    isInside: true,
    keys: used
      .slice(-EXAMPLE_KEYS)
      .reverse()
      .flatMap((home) => placement.keysAtHome(home, 1)),
  };
}

/** A prime size is advised only to a table that can have one. */
function arithmetic({ model }: Placement, text: string, advice: string): Reason {
  const remedies = primeSize(model);
  return { text, advice: remedies.length > 0 ? advice : MIX, remedies };
}

function stuckBits(placement: Placement, used: number[]): Reason | undefined {
  const varying = used.reduce((bits, bucket) => bits | (bucket ^ used[0]), placement.table.buckets);
  const stuck = 31 - Math.clz32(varying & -varying);
  // With few buckets in use, a bit can be constant by chance.
  if (stuck === 0 || (used.length < 8 && stuck < 3)) return undefined;
  const bits =
    stuck === 1 ? 'lowest bit of the hash never changes' : `${stuck} low bits of the hash never change`;
  const text = `the ${bits}, and the size is a multiple of ${formatCount(2 ** stuck)}`;
  return arithmetic(placement, text, 'Use a prime size, or mix the high bits down.');
}

function stuckTopBits({ model, hashes, table, storedKeys }: Placement): Reason | undefined {
  if (!table.reduction.usesTopBits) return undefined;
  const varying = (words: Int32Array): number =>
    storedKeys.reduce((bits, key) => bits | (words[key] ^ words[storedKeys[0]]), 0);
  let stuck = hashes.width === 64 ? Math.clz32(varying(hashes.high)) : 0;
  if (stuck === hashes.width - 32) stuck += Math.clz32(varying(hashes.low));
  if (stuck === 0 || stuck === hashes.width) return undefined;
  return {
    text: `the ${stuck === 1 ? 'top bit of the hash never changes' : `top ${stuck} bits of the hash never change`}, and the index is taken from the top`,
    advice: 'Multiply the hash by a large odd number first, as Fibonacci hashing does.',
    remedies: isRealTable(model) ? [] : [{ label: 'Fibonacci hashing', change: { reduction: fibonacci.id } }],
  };
}

async function sharedFactor(placement: Placement, used: number[]): Promise<Reason | undefined> {
  const { buckets } = placement.table;
  for (const factor of primeFactors(buckets).reverse()) {
    const remainders = new Set(used.map((bucket) => bucket % factor)).size;
    const isTelling =
      factor === buckets
        ? remainders === 1
        : remainders <= TELLING_REACH * expectedDistinct(used.length, factor);
    if (!isTelling) continue;
    if (used.length > TELLING_REACH * (await reachOfPrime(placement))) return undefined;
    if (factor === buckets)
      return { text: `the hashes differ only by multiples of ${formatCount(factor)}, the size`, advice: MIX };
    const text = `the size shares the factor ${formatCount(factor)} with the hash, which leaves only ${remainders} of the ${formatCount(factor)} possible remainders`;
    return arithmetic(placement, text, 'Use a prime size that is not the hash’s multiplier.');
  }
  return undefined;
}

/** How many buckets the keys reach when the size is the next prime. */
async function reachOfPrime({ model, table, storedKeys }: Placement): Promise<number> {
  const prime = primeAtLeast(table.buckets + 1);
  const hashes = await unlessRefused(() => hashesAt(model, prime));
  if (!hashes) return 0;
  const counts = new Int32Array(prime);
  for (const key of storedKeys) counts[mod.home(hashes, key, prime)]++;
  return usedBuckets(counts).length;
}
