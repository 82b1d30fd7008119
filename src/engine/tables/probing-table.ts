// Open addressing with tombstones. A key lives in the first free slot of its probe sequence, so a search
// follows that sequence until it meets the key or an empty slot. Emptying a slot would cut off the keys that
// were placed past it; deletion leaves a tombstone, which searches pass and inserts reuse.
//
// Every loop ends because a sequence has a length, even when no slot is empty.

import { ABSENT } from '../keys/key-set';
import type { Tracer } from '../trace/tracer';
import type { ProbeSequence } from './probe-sequence';
import { SlotTable } from './slot-table';
import { surveyProbing } from './survey/probing';
import { AT_HOME, AWAY, FREE } from './survey/slots';
import { EMPTY, TOMBSTONE, type Survey, type TableContext } from './table';

export class ProbingTable extends SlotTable {
  /** What each slot holds, in a quarter of the room, so that filling and surveying a large table seldom wait for memory. */
  marks = new Uint8Array(this.buckets);

  constructor(
    context: TableContext,
    protected readonly sequence: ProbeSequence,
  ) {
    super(context);
  }

  protected search(key: number, home: number, trace: Tracer | undefined, high: number, low: number): number {
    const { sequence, buckets } = this;
    const length = sequence.length(buckets);
    sequence.start?.(high, low, buckets, key);
    let slot = home;
    for (this.cost = 1; ; slot = sequence.next(slot, this.cost++, buckets)) {
      const occupant = this.keyAt(slot);
      if (occupant === key) return this.found(key, slot, trace);
      if (occupant === EMPTY) return this.endedAtEmpty(key, slot, trace);
      if (trace) this.sayPassed(occupant, slot, trace);
      if (this.cost === length) return this.exhausted(key, trace);
    }
  }

  protected place(key: number, trace?: Tracer): number {
    if (this.size === this.buckets) return ABSENT;
    const { sequence, buckets, slots, marks } = this;
    const length = sequence.length(buckets);
    sequence.start?.(this.hashes.highOf(key), this.hashes.low[key], buckets, key);
    let slot = this.homeOf(key);
    let tried = 1;
    while (marks[slot] !== FREE && tried < length) slot = sequence.next(slot, tried++, buckets);
    this.spend((this.cost = tried));
    if (marks[slot] !== FREE) return ABSENT;

    const isReused = this.tombstones > 0 && slots[slot] === TOMBSTONE;
    if (isReused) this.tombstones--;
    this.store(slot, key);
    marks[slot] = tried === 1 ? AT_HOME : AWAY;
    if (trace) this.sayPlaced(key, slot, isReused, trace);
    return slot;
  }

  protected store(slot: number, key: number): void {
    this.slots[slot] = key;
  }

  protected remove(key: number, slot: number, trace?: Tracer): void {
    this.slots[slot] = TOMBSTONE;
    this.marks[slot] = FREE;
    this.tombstones++;
    if (trace) this.sayTombstoneLeft(key, slot, trace);
  }

  protected override clear(buckets: number): () => void {
    const { marks } = this;
    const restore = super.clear(buckets);
    this.marks = new Uint8Array(buckets);
    return () => {
      restore();
      this.marks = marks;
    };
  }

  override get bucketArrays(): (Int32Array | Uint8Array)[] {
    return [this.marks, this.slots];
  }

  protected override explainHome(key: number): string {
    this.sequence.start?.(this.hashes.highOf(key), this.hashes.low[key], this.buckets, key);
    return `${super.explainHome(key)} ${this.sequence.explain()}`;
  }

  survey(): Survey {
    return surveyProbing(this, this.sequence);
  }
}
