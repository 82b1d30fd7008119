// Open addressing with tombstones. A key lives in the first free slot of its probe sequence, so a search
// follows that sequence until it meets the key or an empty slot. Emptying a slot would cut off the keys that
// were placed past it; deletion leaves a tombstone, which searches pass and inserts reuse.
//
// Every loop ends because a sequence has a length, even when no slot is empty.

import { ABSENT } from '../keys/key-set';
import type { Tracer } from '../trace/tracer';
import { REHASH_CODE, type Design } from './design';
import { EMPTY, SlotTable, TOMBSTONE } from './slot-table';
import type { TableContext } from './table';

/** The order in which one key tries the slots. */
export interface ProbeSequence {
  /** Begins a sequence and returns its first slot, which is the hash mod `slots`. */
  start(high: number, low: number, slots: number): number;
  /** The slot to try after `slot`, when `tried` slots have been tried. */
  next(slot: number, tried: number, slots: number): number;
  /** After this many probes it has been everywhere it will ever go. */
  length(slots: number): number;
  /** How the sequence that was last started moves on. */
  explain(): string;
}

export class ProbingTable extends SlotTable {
  constructor(
    context: TableContext,
    private readonly sequence: ProbeSequence,
  ) {
    super(context);
  }

  protected search(key: number, high: number, low: number, trace?: Tracer): number {
    const { sequence, buckets } = this;
    const length = sequence.length(buckets);
    let slot = sequence.start(high, low, buckets);
    for (this.cost = 1; ; slot = sequence.next(slot, this.cost++, buckets)) {
      const occupant = this.keyAt(slot);
      if (occupant === key) {
        if (trace) this.sayFound(key, slot, trace);
        return slot;
      }
      if (occupant === EMPTY) {
        if (trace) this.sayEmpty(key, slot, trace);
        return ABSENT;
      }
      if (occupant !== TOMBSTONE) trace?.passed(occupant, slot);
      else
        trace?.say('tombstone', `Slot ${slot} is a tombstone: the key may lie beyond it.`, { bucket: slot });
      if (this.cost === length) break;
    }
    trace?.say(
      'missing',
      `The probe sequence has been everywhere it can go, so ${trace.name(key)} is absent.`,
    );
    return ABSENT;
  }

  protected place(key: number, trace?: Tracer): number {
    const slot = this.size < this.buckets ? this.firstFreeSlot(key) : ABSENT;
    if (slot === ABSENT) return ABSENT;
    const isReused = this.slots[slot] === TOMBSTONE;
    if (isReused) this.tombstones--;
    this.store(slot, key);
    const which = isReused ? 'the first tombstone' : 'the first free slot';
    trace?.say('place', `Put ${trace.name(key)} in slot ${slot}, ${which} on its path.`, { bucket: slot });
    return slot;
  }

  protected firstFreeSlot(key: number): number {
    const { sequence, buckets, slots } = this;
    const length = sequence.length(buckets);
    let slot = sequence.start(this.hashes.highOf(key), this.hashes.low[key], buckets);
    let tried = 1;
    while (slots[slot] >= 0 && tried < length) slot = sequence.next(slot, tried++, buckets);
    this.spend((this.cost = tried));
    return slots[slot] < 0 ? slot : ABSENT;
  }

  protected store(slot: number, key: number): void {
    this.slots[slot] = key;
  }

  protected remove(key: number, slot: number, trace?: Tracer): void {
    this.slots[slot] = TOMBSTONE;
    this.tombstones++;
    trace?.say(
      'remove',
      `Leave a tombstone where ${trace.name(key)} was, so that searches still go past it.`,
      { bucket: slot },
    );
  }

  protected override explainHome(key: number): string {
    this.sequence.start(this.hashes.highOf(key), this.hashes.low[key], this.buckets);
    return `${super.explainHome(key)} ${this.sequence.explain()}`;
  }
}

export function probingCode(advance: string): Design['code'] {
  return {
    find: [
      ['slot = home = hash mod size', 'home'],
      ['if slot is empty: absent', 'missing'],
      ['if slot holds key: found', 'found'],
      [`${advance}; repeat`, 'compare', 'tombstone'],
    ],
    insert: [['if absent: fill the first free slot passed', 'place', 'full'], ...REHASH_CODE],
    delete: [['if found: leave a tombstone', 'remove'], ...REHASH_CODE],
  };
}
