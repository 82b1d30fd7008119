// The compact, insertion-ordered table of CPython's dict. The sparse part holds only small numbers.
//
//   index     ·  1  ·  ·  0  ·  2  ·        8, 16 or 32 bits per slot
//   entries   0: cat   1: dog   2: emu      dense, in insertion order, each with its hash
//
// Probing goes slot = 5·slot + 1 + perturb, where perturb is the hash, shifted right five bits each time. That
// brings every hash bit into play; once perturb is zero, the recurrence visits every slot of a power of two.
//
// Search, insert and delete are in probing-table.ts.

import type { BucketRow, TablePicture } from '../../trace/playback';
import type { Tracer } from '../../trace/tracer';
import { range, withRoom } from '../../util/arrays';
import { probingCode, type Design } from '../design';
import type { ProbeSequence } from '../probe-sequence';
import { ProbingTable } from '../probing-table';

const PERTURB_SHIFT = 5;
const DELETED = -1;
const STORED_HASH_BYTES = 8;
const ALL_ENTRIES_SHOWN = 32;

class PerturbedSequence implements ProbeSequence {
  private high = 0;
  private low = 0;

  start(high: number, low: number): void {
    this.high = high;
    this.low = low;
  }

  /** A size that is not a power of two runs the recurrence on the next one, and passes over what lies outside. */
  next(slot: number, _tried: number, slots: number): number {
    const mask = -1 >>> Math.clz32((slots - 1) | 1);
    do {
      this.low = (this.low >>> PERTURB_SHIFT) | (this.high << (32 - PERTURB_SHIFT));
      this.high >>>= PERTURB_SHIFT;
      slot = (5 * slot + 1 + this.low) & mask;
    } while (slot >= slots);
    return slot;
  }

  length(slots: number): number {
    return slots + Math.ceil(64 / PERTURB_SHIFT);
  }

  explain(): string {
    return 'Retries mix in the higher bits of the hash.';
  }
}

/** `slots` is the index: it holds entry numbers. */
class CompactTable extends ProbingTable {
  private entries: Int32Array = new Int32Array(this.hashes.size);
  private entryCount = 0;

  /** A deleted entry keeps its place until the next rehash. */
  override get occupied(): number {
    return this.entryCount;
  }

  override keyAt(slot: number): number {
    const entry = this.slots[slot];
    return entry < 0 ? entry : this.entries[entry];
  }

  protected override store(slot: number, key: number): void {
    this.entries = withRoom(this.entries, this.entryCount + 1);
    this.entries[this.entryCount] = key;
    this.slots[slot] = this.entryCount++;
  }

  protected override place(key: number, trace?: Tracer): number {
    // Without this, inserting and deleting in a table that cannot grow would lengthen its entries for ever.
    if (this.entryCount >= 2 * this.buckets)
      this.rehash(this.buckets, 'The entries are mostly deleted ones', trace);
    return super.place(key, trace);
  }

  protected override remove(key: number, slot: number, trace?: Tracer): void {
    this.entries[this.slots[slot]] = DELETED;
    super.remove(key, slot, trace);
  }

  protected override contents(): { keys: Int32Array; slots: Int32Array } {
    const keys = new Int32Array(this.entryCount);
    const slots = new Int32Array(this.entryCount);
    for (let slot = 0; slot < this.buckets; slot++) if (this.slots[slot] >= 0) slots[this.slots[slot]] = slot;
    let live = 0;
    for (let entry = 0; entry < this.entryCount; entry++) {
      if (this.entries[entry] === DELETED) continue;
      keys[live] = this.entries[entry];
      slots[live++] = slots[entry];
    }
    return { keys: keys.subarray(0, live), slots };
  }

  protected override clear(buckets: number): () => void {
    // The sequence visits every slot, so a rehash never has to be undone.
    this.entryCount = 0;
    return super.clear(buckets);
  }

  override arrayBytes(entrySize: number, buckets = this.buckets): number {
    const indexBytes = buckets <= 2 ** 7 ? 1 : buckets <= 2 ** 15 ? 2 : 4;
    const entries = Math.max(this.entryCount, Math.floor((2 * buckets) / 3));
    return buckets * indexBytes + entries * (entrySize + STORED_HASH_BYTES);
  }

  override detail(slot: number): Pick<BucketRow, 'tombstone' | 'entry'> {
    return this.slots[slot] >= 0 ? { entry: this.slots[slot] } : super.detail(slot);
  }

  override surroundings(
    rows: readonly BucketRow[],
    name: (key: number) => string,
  ): Pick<TablePicture, 'entries'> {
    const pointedAt = rows.flatMap(({ entry }) => entry ?? []).sort((first, second) => first - second);
    const shown = this.entryCount <= ALL_ENTRIES_SHOWN ? range(0, this.entryCount) : pointedAt;
    const keyOf = (entry: number): string | undefined =>
      this.entries[entry] === DELETED ? undefined : name(this.entries[entry]);
    return { entries: shown.map((entry) => ({ entry, key: keyOf(entry) })) };
  }
}

export const compact: Design = {
  id: 'compact',
  label: 'Compact (ordered)',
  summary: 'A sparse index into dense entries',
  layout: 'slots',
  growth: { sizes: 'power-of-two', growAt: 2 / 3 },
  crowdedLoad: 0.9,
  leavesTombstones: true,
  code: probingCode('perturb >>= 5; slot = 5·slot + 1 + perturb'),
  create: (context) => new CompactTable(context, new PerturbedSequence()),
};
