// Linear probing: when a key's home slot is taken, try the next one, and the next.
//
//   slot   0     1     2     3     4     5
//          ·    cat   act   dog    ·     ·        "act" and "dog" both belong in slot 1
//               └─────────────┘ a run
//
// Neighbouring slots share a cache line, which makes it fast. But a key that hashes anywhere into a run makes
// the run longer, and longer runs catch more keys: primary clustering. The loops that follow the sequence
// are in probing-table.ts.

import { modulo } from '../../hashes/u64';
import type { Tracer } from '../../trace/tracer';
import type { Design } from '../design';
import { probingCode, ProbingTable, type ProbeSequence } from '../probing-table';
import { EMPTY } from '../slot-table';
import type { Costs } from '../table';

const nextSlot: ProbeSequence = {
  start: modulo,
  next: (slot, _tried, slots) => (slot + 1 === slots ? 0 : slot + 1),
  length: (slots) => slots,
  explain: () => 'Each probe moves one slot on.',
};

/** Runs up to this long are simply walked. */
const SHORT_RUN = 64;

export function slotsBetween(home: number, slot: number, slots: number): number {
  return slot >= home ? slot - home : slot + slots - home;
}

class LinearProbingTable extends ProbingTable {
  /**
   * For each slot, how many slots after it are known to be taken too. With it, a million keys in one run
   * are placed in linear time; their counted cost is the same as if they had walked.
   */
  private shortcuts?: Int32Array;

  protected override firstFreeSlot(key: number): number {
    const { slots, buckets, shortcuts } = this;
    const home = this.homeOf(key);
    let free = home;
    while (slots[free] >= 0) {
      free += shortcuts ? shortcuts[free] + 1 : 1;
      if (free >= buckets) free -= buckets;
    }
    this.cost = slotsBetween(home, free, buckets) + 1;
    if (this.cost > SHORT_RUN) this.rememberRun(home, free);
    return free;
  }

  private rememberRun(home: number, free: number): void {
    const shortcuts = (this.shortcuts ??= new Int32Array(this.buckets));
    for (let slot = home; slot !== free;) {
      const following = slot + shortcuts[slot] + 1;
      shortcuts[slot] = slotsBetween(slot, free, this.buckets);
      slot = following >= this.buckets ? following - this.buckets : following;
    }
  }

  protected override remove(key: number, slot: number, trace?: Tracer): void {
    this.shortcuts = undefined;
    super.remove(key, slot, trace);
  }

  protected override clear(buckets: number): () => void {
    this.shortcuts = undefined;
    return super.clear(buckets);
  }

  protected override costOf(key: number, slot: number): number {
    return slotsBetween(this.homeOf(key), slot, this.buckets) + 1;
  }

  /** A miss examines the rest of its run and the empty slot after it, so count backwards from an empty slot. */
  protected override meanMiss(): number {
    const { slots, buckets } = this;
    let slot = slots.indexOf(EMPTY);
    if (slot < 0) return buckets;
    let total = 0;
    for (let visited = 0, cost = 0; visited < buckets; visited++) {
      cost = slots[slot] === EMPTY ? 1 : cost + 1;
      total += cost;
      slot = slot === 0 ? buckets - 1 : slot - 1;
    }
    return total / buckets;
  }

  /** Knuth's exact result, which tends to ½(1 + 1/(1 − α)) for a hit and ½(1 + 1/(1 − α)²) for a miss. */
  override theory(): Costs {
    const { size, buckets } = this;
    return {
      hit: size === 0 ? 0 : (1 + knuthQ(0, buckets, size - 1)) / 2,
      miss: size === buckets ? buckets : (1 + knuthQ(1, buckets, size)) / 2,
    };
  }
}

/** Q_r(m, n) = Σ C(r + k, k) · n(n − 1)…(n − k + 1) / mᵏ, for r = 0 or 1. */
function knuthQ(order: 0 | 1, slots: number, keys: number): number {
  let sum = 0;
  for (let k = 0, term = 1; term > 1e-15; term *= (keys - k++) / slots) sum += (order * k + 1) * term;
  return sum;
}

export const linear: Design = {
  id: 'linear',
  label: 'Linear probing',
  summary: 'Try the next slot',
  layout: 'slots',
  growth: { sizes: 'power-of-two', growAt: 0.7 },
  crowdedLoad: 0.8,
  code: probingCode('slot = (slot + 1) mod size'),
  create: (context) => new LinearProbingTable(context, nextSlot),
};
