// What the surveys of open-addressing tables share.

import { withRoom } from '../../util/arrays';
import { greatestCommonDivisor, seededRandom } from '../../util/numbers';
import { prefetch, PREFETCH_STRETCH } from '../../util/prefetch';
import { TOMBSTONE, TOMBSTONE_HEIGHT, type Survey, type Table } from '../table';

const [FEWEST_SAMPLES, MOST_SAMPLES, MOST_PROBES] = [1024, 2 ** 16, 2e7];

/** The mark of a slot: it has no key, one that is found at the first probe, or another. */
export const [FREE, AT_HOME, AWAY] = [0, 1, 2];

export interface Slots extends Table {
  readonly slots: Int32Array;
  readonly marks?: Uint8Array;
  keyAt(slot: number): number;
  costOfSearch(key: number, home: number, high: number, low: number): number;
}

type Hits = Pick<Survey, 'heights' | 'histogram' | 'hit'>;

/** No key has this id, so a search for it always fails. */
const PHANTOM_KEY = 2 ** 30 - 1;

/**
 * Lists and counts the slots that hold a key. A branch would often be mispredicted, so it writes every slot and
 * keeps only those: `list` needs room for one more.
 */
export function listTaken(slots: Int32Array, first: number, end: number, list: Int32Array): number {
  let count = 0;
  for (let slot = first; slot < end; slot++) {
    list[count] = slot;
    count += ~slots[slot] >>> 31;
  }
  return count;
}

export function costOfHit(table: Slots, key: number): number {
  return table.costOfSearch(key, table.homeOf(key), table.hashes.highOf(key), table.hashes.low[key]);
}

/** Gives the listed slots a height of 1, and keeps in the list only those whose keys cost more. Returns how many. */
function keepAway(marks: Uint8Array, list: Int32Array, count: number, heights: Int32Array): number {
  let kept = 0;
  for (let at = 0; at < count; at++) {
    const slot = list[at];
    heights[slot] = 1;
    list[kept] = slot;
    kept += Number(marks[slot] === AWAY);
  }
  return kept;
}

/** Measures every hit. It fills `sample` with the slots of all the keys or, of very many, an even sample. */
export function surveyHits(
  table: Slots,
  costOf: (key: number, slot: number) => number,
  sample?: number[],
): Hits {
  const heights = new Int32Array(table.buckets);
  const [slots, keys] = [new Int32Array(PREFETCH_STRETCH), new Int32Array(PREFETCH_STRETCH)];
  const step = Math.ceil(table.size / MOST_SAMPLES);
  const { low, high } = table.hashes;
  const halves = table.marks ? [low, high] : [low];
  let [counts, worst, sampled] = [new Int32Array(2), Math.min(table.size, 1), 0];
  for (let first = 0; first < heights.length; first += PREFETCH_STRETCH) {
    const count = listTaken(table.slots, first, Math.min(first + PREFETCH_STRETCH, heights.length), slots);
    if (sample) {
      for (; sampled < count; sampled += step) sample.push(slots[sampled]);
      sampled -= count;
    }
    const unknown = table.marks ? keepAway(table.marks, slots, count, heights) : count;
    counts[1] += count - unknown;
    for (let at = 0; at < unknown; at++) keys[at] = table.keyAt(slots[at]);
    for (const half of halves) prefetch(half, keys, 0, unknown);
    for (let at = 0; at < unknown; at++) {
      const cost = (heights[slots[at]] = costOf(keys[at], slots[at]));
      if (cost > worst) counts = withRoom(counts, (worst = cost) + 1);
      counts[cost]++;
    }
  }
  const histogram = Array.from(counts.subarray(0, worst + 1));
  const hits = histogram.reduce((sum, keys, cost) => sum + keys * cost, 0);
  for (let slot = 0; table.tombstones > 0 && slot < heights.length; slot++)
    if (table.slots[slot] === TOMBSTONE) heights[slot] = TOMBSTONE_HEIGHT;
  return { heights, histogram, hit: hits / (table.size || 1) };
}

/**
 * The mean of `costOf` for `wanted` numbers below `count`. They are taken in a scattered order, so that a crowded
 * table, where it stops early, still gets an even sample.
 */
export function scatteredMean(count: number, wanted: number, costOf: (index: number) => number): number {
  let stride = Math.round(count * 0.618);
  while (count > 0 && greatestCommonDivisor(stride, count) !== 1) stride++;
  let [samples, probes] = [0, 0];
  for (let index = 0; samples < wanted && probes < MOST_PROBES; index = (index + stride) % count) {
    probes += costOf(index);
    samples++;
  }
  return probes / (samples || 1);
}

/** Searches for an absent key from every home, with random other hash bits. */
export function sampledMiss(table: Slots): number {
  const { buckets, hashes } = table;
  const random = seededRandom(buckets);
  const multipleOfSize = (): number => buckets * (random() % Math.floor(2 ** 32 / buckets));
  const wanted = Math.min(buckets * Math.ceil(FEWEST_SAMPLES / buckets), MOST_SAMPLES);
  return scatteredMean(buckets, wanted, (home) => {
    const high = hashes.bits === 64 ? multipleOfSize() | 0 : 0;
    return table.costOfSearch(PHANTOM_KEY, home, high, (home + multipleOfSize()) | 0);
  });
}

/**
 * Without one of its keys a table would have one more free slot. This is the chance that it would be empty,
 * not a tombstone: the same as for the other free slots.
 */
export function chanceOfEmpty({ size, buckets, tombstones }: Table): number {
  return tombstones === 0 ? 1 : 1 - tombstones / (buckets - size);
}
