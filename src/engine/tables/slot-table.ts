import { ABSENT } from '../keys/key-set';
import type { Tracer } from '../trace/tracer';
import { plural } from '../util/format';
import { greatestCommonDivisor, isPowerOfTwo, seededRandom } from '../util/numbers';
import type { BucketRow } from '../trace/playback';
import { prefetch, PREFETCH_STRETCH } from '../util/prefetch';
import { Table, TOMBSTONE_HEIGHT, type Survey } from './table';

export const EMPTY = -1;
export const TOMBSTONE = -2;

/** No key has this id, so a search for it always fails. */
const PHANTOM_KEY = 2 ** 30 - 1;
const [FEWEST_MISS_SAMPLES, MOST_MISS_SAMPLES, MOST_MISS_PROBES] = [1024, 2 ** 16, 2e7];

/** What the open-addressing designs share: one array with at most one key per slot. */
export abstract class SlotTable extends Table {
  readonly layout = 'slots';
  protected slots: Int32Array = new Int32Array(this.buckets).fill(EMPTY);

  protected get bucketArrays(): Int32Array[] {
    return [this.slots];
  }

  /** A key id, `EMPTY` or `TOMBSTONE`. */
  protected keyAt(slot: number): number {
    return this.slots[slot];
  }

  /** Starts again with empty slots. Returns a function that brings the old ones back. */
  protected clear(buckets: number): () => void {
    const { slots, tombstones } = this;
    this.slots = new Int32Array(buckets).fill(EMPTY);
    this.buckets = buckets;
    this.tombstones = 0;
    return () => Object.assign(this, { slots, tombstones, buckets: slots.length });
  }

  /** The keys in the order that a rehash takes them, and the slot of each. */
  protected contents(): { keys: Int32Array; slots: Int32Array } {
    const keys = new Int32Array(this.size);
    const slots = new Int32Array(this.size + 1);
    const count = this.listTaken(0, this.buckets, slots);
    for (let at = 0; at < count; at++) keys[at] = this.slots[slots[at]];
    return { keys, slots };
  }

  protected rehash(buckets: number, reason: string, trace?: Tracer): boolean {
    if (buckets < this.size) return false;
    const { keys, slots } = this.contents();
    const restore = this.clear(buckets);
    trace?.say('resize', `${reason}: rehash into ${plural(buckets, 'slot')}.`);
    for (this.size = 0; this.size < keys.length; this.size++) {
      if (this.size % PREFETCH_STRETCH === 0) {
        prefetch(this.hashes.low, keys, this.size, PREFETCH_STRETCH);
        // Between powers of two, keys arrive in the order of their new homes.
        if (!isPowerOfTwo(buckets)) this.prefetchHomes(this.size, keys);
      }
      const slot = this.place(keys[this.size]);
      if (slot === ABSENT) {
        this.size = keys.length;
        restore();
        return false;
      }
      trace?.moved(keys[this.size], slots[this.size], slot);
    }
    return true;
  }

  protected sayFound(key: number, slot: number, trace: Tracer): void {
    trace.say('found', `Slot ${slot} holds ${trace.name(key)}: found after ${plural(this.cost, 'probe')}.`, {
      bucket: slot,
    });
  }

  protected sayEmpty(key: number, slot: number, trace: Tracer): void {
    trace.say('missing', `Slot ${slot} is empty, so ${trace.name(key)} is absent.`, { bucket: slot });
  }

  keysIn(slot: number, first = 0): number[] {
    return first === 0 && this.keyAt(slot) >= 0 ? [this.keyAt(slot)] : [];
  }

  lengthOf(slot: number): number {
    return this.slots[slot] >= 0 ? 1 : 0;
  }

  survey(): Survey {
    const heights = new Int32Array(this.buckets);
    const [slots, keys] = [new Int32Array(PREFETCH_STRETCH), new Int32Array(PREFETCH_STRETCH)];
    const histogram = [0];
    let hits = 0;
    for (let first = 0; first < heights.length; first += PREFETCH_STRETCH) {
      const count = this.listTaken(first, Math.min(first + PREFETCH_STRETCH, heights.length), slots);
      for (let at = 0; at < count; at++) keys[at] = this.keyAt(slots[at]);
      prefetch(this.hashes.low, keys, 0, count);
      for (let at = 0; at < count; at++) {
        const cost = (heights[slots[at]] = this.costOf(keys[at], slots[at]));
        while (histogram.length <= cost) histogram.push(0);
        histogram[cost]++;
        hits += cost;
      }
    }
    for (let slot = 0; this.tombstones > 0 && slot < heights.length; slot++)
      if (this.slots[slot] === TOMBSTONE) heights[slot] = TOMBSTONE_HEIGHT;
    return { heights, histogram, hit: hits / (this.size || 1), miss: this.meanMiss() };
  }

  /**
   * Lists and counts the slots that hold a key. A branch would often be mispredicted, so it writes every slot and
   * keeps only those: `list` needs room for one more.
   */
  private listTaken(first: number, end: number, list: Int32Array): number {
    const { slots } = this;
    let count = 0;
    for (let slot = first; slot < end; slot++) {
      list[count] = slot;
      count += ~slots[slot] >>> 31;
    }
    return count;
  }

  /** The cost of finding the key that is in `slot`. */
  protected costOf(key: number, _slot: number): number {
    this.search(key, this.hashes.highOf(key), this.hashes.low[key]);
    return this.cost;
  }

  /**
   * Searches for an absent key from every home slot, with random other hash bits. The homes are taken in a
   * scattered order, so that a large or crowded table, where it stops early, still gets an even sample.
   */
  protected meanMiss(): number {
    const { buckets } = this;
    const random = seededRandom(buckets);
    const multipleOfSize = (): number => buckets * (random() % Math.floor(2 ** 32 / buckets));
    let stride = Math.round(buckets * 0.618);
    while (greatestCommonDivisor(stride, buckets) !== 1) stride++;
    const wanted = Math.min(buckets * Math.ceil(FEWEST_MISS_SAMPLES / buckets), MOST_MISS_SAMPLES);
    let [samples, probes] = [0, 0];
    for (let home = 0; samples < wanted && probes < MOST_MISS_PROBES; home = (home + stride) % buckets) {
      this.search(
        PHANTOM_KEY,
        this.hashes.bits === 64 ? multipleOfSize() | 0 : 0,
        (home + multipleOfSize()) | 0,
      );
      probes += this.cost;
      samples++;
    }
    return probes / samples;
  }

  arrayBytes(entrySize: number, buckets = this.buckets): number {
    return buckets * entrySize;
  }

  nodeBytes(): number {
    return 0;
  }

  override detail(slot: number): Pick<BucketRow, 'tombstone' | 'note' | 'entry'> {
    return this.slots[slot] === TOMBSTONE ? { tombstone: true } : {};
  }
}
