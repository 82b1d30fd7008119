// Linear probing: when a key's home slot is taken, try the next one, and the next.
//
//   slot   0     1     2     3     4     5
//          ·    cat   act   dog    ·     ·        "act" and "dog" both belong in slot 1
//               └─────────────┘ a run
//
// Neighbouring slots share a cache line, which makes it fast. But a key that hashes anywhere into a run makes
// the run longer, and longer runs catch more keys: primary clustering.
//
// Emptying the slot of "act" would cut "dog" off from its home. So a delete leaves a tombstone, which searches
// pass and inserts reuse.

import { ABSENT } from '../../keys/key-set';
import type { Tracer } from '../../trace/tracer';
import { LongRuns } from '../bulk/long-runs';
import { probingCode, type Design } from '../design';
import { SlotTable } from '../slot-table';
import { surveyLinear } from '../survey/runs';
import { EMPTY, TOMBSTONE, type Survey } from '../table';
import { linearTheory } from '../theory/linear';

class LinearProbingTable extends SlotTable {
  private readonly longRuns = new LongRuns();

  protected search(key: number, home: number, trace?: Tracer): number {
    let slot = home;
    for (this.cost = 1; ; this.cost++, slot = this.after(slot)) {
      const occupant = this.slots[slot];
      if (occupant === key) return this.found(key, slot, trace);
      if (occupant === EMPTY) return this.endedAtEmpty(key, slot, trace);
      if (trace) this.sayPassed(occupant, slot, trace);
      if (this.cost === this.buckets) return this.exhausted(key, trace);
    }
  }

  protected place(key: number, trace?: Tracer): number {
    if (this.size === this.buckets) return ABSENT;
    const { slots, longRuns } = this;
    const home = this.homeOf(key);
    let slot = home;
    // Skipping to the end of a long run only saves us time. Its cost is counted as if it had been walked.
    for (let walked = 0; slots[slot] >= 0; walked++)
      slot = walked < longRuns.worthWalking ? this.after(slot) : longRuns.end(slots, slot);
    this.cost = this.distance(home, slot) + 1;

    const isReused = slots[slot] === TOMBSTONE;
    if (isReused) this.tombstones--;
    slots[slot] = key;
    if (trace) this.sayPlaced(key, slot, isReused, trace);
    return slot;
  }

  protected remove(key: number, slot: number, trace?: Tracer): void {
    this.slots[slot] = TOMBSTONE;
    this.tombstones++;
    this.longRuns.forget();
    if (trace) this.sayTombstoneLeft(key, slot, trace);
  }

  protected override clear(buckets: number): () => void {
    this.longRuns.forget();
    return super.clear(buckets);
  }

  protected override explainHome(key: number): string {
    return `${super.explainHome(key)} Each probe moves one slot on.`;
  }

  survey(): Survey {
    return surveyLinear(this);
  }
}

export const linear: Design = {
  id: 'linear',
  label: 'Linear probing',
  summary: 'Try the next slot',
  layout: 'slots',
  growth: { sizes: 'power-of-two', growAt: 0.7 },
  crowdedLoad: 0.8,
  staysNearHome: true,
  leavesTombstones: true,
  theory: linearTheory,
  code: probingCode('slot = (slot + 1) mod size'),
  create: (context) => new LinearProbingTable(context),
};
