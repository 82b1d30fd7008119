// A pointer has no length. It is taken from a neighbouring integer, checked where possible against the size
// that glibc's malloc keeps in the word before each allocation.

import { MAX_BUCKETS } from '../limits';
import { isPowerOfTwo, primeAtLeast, roundUp } from '../util/numbers';
import { isNull, type Debuggee, type Value } from './debuggee';

const [WORD, CHUNK_ALIGNMENT, LEAST_CHUNK, PAGE] = [8, 16, 32, 4096];
const IS_MAPPED = 2;
const CAPACITY_NAME = /cap|bucket|slot|bins|alloc|t(a|ab|able|bl)_?(size|len)|width|^m$/i;
const SIZE_NAME = /size|len/i;
const OTHER_NAME = /count|used|items|entries|elem|seed|load|thresh/i;

export interface BucketCount {
  /** A field or variable, possibly with ` + 1`, or a number. */
  size: string;
  buckets: number;
  /** `allocation`: memory agrees. `name`: only a name suggests it. */
  evidence?: 'allocation' | 'name';
  /** Of the whole allocation. */
  bytes?: number;
}

/** Every count that the integers could mean, the likeliest first. */
export async function bucketCounts(
  debuggee: Debuggee,
  pointer: Value,
  integers: readonly Value[],
): Promise<BucketCount[]> {
  const allocation = await allocationOf(debuggee, pointer);
  const rate = (size: string, buckets: number, bonus: number): BucketCount & { score: number } => {
    const fits = allocation?.fits(buckets) ?? false;
    const byName = CAPACITY_NAME.test(size) ? 6 : OTHER_NAME.test(size) ? -6 : SIZE_NAME.test(size) ? 3 : 0;
    const isUsual = buckets > 2 && (isPowerOfTwo(buckets) || primeAtLeast(buckets) === buckets);
    const evidence = fits && !allocation!.fits(1) ? 'allocation' : byName > 0 ? 'name' : undefined;
    return {
      size,
      buckets,
      evidence,
      bytes: allocation?.bytes,
      score: 20 * Number(fits) + byName + Number(isUsual) + bonus + buckets / MAX_BUCKETS,
    };
  };
  const counts = integers.flatMap(({ name, text }) => {
    const value = Number(text);
    if (!(value >= 0 && value <= MAX_BUCKETS)) return [];
    const isMask =
      value > 0 &&
      isPowerOfTwo(value + 1) &&
      (/mask/i.test(name) || (allocation?.fits(value + 1) && !allocation.fits(value)));
    return [
      rate(name, value, value === 0 && !isNull(pointer) ? -30 : 0),
      ...(isMask ? [rate(`${name} + 1`, value + 1, /mask/i.test(name) ? 8 : -8)] : []),
    ];
  });
  // The size may be a macro, which leaves only the allocation. Its last word may be padding.
  const most =
    allocation && allocation.most > 2 && !counts.some(({ buckets }) => allocation.fits(buckets))
      ? allocation.most
      : 0;
  const measured = [most, most - 1].filter((buckets) => most > 0 && allocation!.fits(buckets));
  counts.push(
    ...measured.map((buckets) => rate(String(buckets), buckets, -18 + Number(isPowerOfTwo(buckets)))),
  );
  return counts.sort((first, second) => second.score - first.score);
}

async function allocationOf(
  debuggee: Debuggee,
  pointer: Value,
): Promise<{ bytes: number; most: number; fits(count: number): boolean } | undefined> {
  if (isNull(pointer) || !pointer.address?.endsWith('0') || !pointer.expression) return undefined;
  const read = async (expression: string): Promise<number> =>
    Number((await debuggee.evaluate(expression))?.text);
  const [header, element] = await Promise.all([
    read(`((unsigned long long *)(${pointer.expression}))[-1]`),
    read(`sizeof(*(${pointer.expression}))`),
  ]);
  const [flags, chunk] = [header % CHUNK_ALIGNMENT, header - (header % CHUNK_ALIGNMENT)];
  if (!(chunk >= LEAST_CHUNK && chunk < 2 ** 32 && element > 0 && flags < WORD)) return undefined;
  const chunkFor = (count: number): number =>
    Math.max(LEAST_CHUNK, roundUp(count * element + WORD, CHUNK_ALIGNMENT));
  if (flags & IS_MAPPED)
    return chunk % PAGE
      ? undefined
      : { bytes: chunk, most: 0, fits: (count) => roundUp(chunkFor(count) + WORD, PAGE) === chunk };
  return {
    bytes: chunk,
    most: flags & 1 ? Math.floor((chunk - WORD) / element) : 0,
    fits: (count) => count > 0 && chunkFor(count) === chunk,
  };
}
