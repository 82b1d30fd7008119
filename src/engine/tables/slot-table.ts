import { ABSENT } from '../keys/key-set';
import type { Tracer } from '../trace/tracer';
import { largest } from '../util/arrays';
import { plural } from '../util/format';
import { greatestCommonDivisor, seededRandom } from '../util/numbers';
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
    const slots = new Int32Array(this.size);
    for (let slot = 0, count = 0; slot < this.buckets; slot++) {
      if (this.slots[slot] < 0) continue;
      keys[count] = this.slots[slot];
      slots[count++] = slot;
    }
    return { keys, slots };
  }

  protected rehash(buckets: number, reason: string, trace?: Tracer): boolean {
    if (buckets < this.size) return false;
    const { keys, slots } = this.contents();
    const restore = this.clear(buckets);
    trace?.say('resize', `${reason}: rehash into ${plural(buckets, 'slot')}.`);
    for (this.size = 0; this.size < keys.length; this.size++) {
      if (this.size % PREFETCH_STRETCH === 0) prefetch(this.hashes.low, keys, this.size, PREFETCH_STRETCH);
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
    for (let slot = 0; slot < heights.length; slot++) {
      const key = this.keyAt(slot);
      heights[slot] = key >= 0 ? this.costOf(key, slot) : key === TOMBSTONE ? TOMBSTONE_HEIGHT : 0;
    }
    const counts = new Int32Array(largest(heights) + 1);
    let hits = 0;
    for (let slot = 0; slot < heights.length; slot++) {
      if (heights[slot] <= 0) continue;
      counts[heights[slot]]++;
      hits += heights[slot];
    }
    return { heights, histogram: Array.from(counts), hit: hits / (this.size || 1), miss: this.meanMiss() };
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
