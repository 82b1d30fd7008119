// Double hashing: each key has its own stride, so keys that share a home part at once and nothing clusters.
// The stride shares no factor with the size, which makes the sequence visit every slot.

import { modulo } from '../../hashes/u64';
import { greatestCommonDivisor } from '../../util/numbers';
import type { Design } from '../design';
import { probingCode, ProbingTable, type ProbeSequence } from '../probing-table';
import type { Costs } from '../table';

class StrideSequence implements ProbeSequence {
  private high = 0;
  private low = 0;
  private slots = 1;
  /** 0 until a collision calls for it. */
  private knownStride = 0;

  start(high: number, low: number, slots: number): number {
    this.high = high;
    this.low = low;
    this.slots = slots;
    this.knownStride = 0;
    return modulo(high, low, slots);
  }

  next(slot: number, _tried: number, slots: number): number {
    return (slot + this.stride()) % slots;
  }

  length(slots: number): number {
    return slots;
  }

  explain(): string {
    return `Its stride is ${this.stride()}.`;
  }

  private stride(): number {
    if (this.knownStride === 0) {
      let stride = 1 + modulo(this.high, this.low, Math.max(1, this.slots - 1));
      while (greatestCommonDivisor(this.slots, stride) !== 1) stride++;
      this.knownStride = stride;
    }
    return this.knownStride;
  }
}

class DoubleHashingTable extends ProbingTable {
  /** Uniform hashing, which double hashing matches: the k-th insert costs (m + 1)/(m − k + 1). */
  override theory(): Costs {
    const { size, buckets } = this;
    let inserts = 0;
    for (let placed = 0; placed < size; placed++) inserts += (buckets + 1) / (buckets - placed + 1);
    return { hit: inserts / (size || 1), miss: Math.min(buckets, (buckets + 1) / (buckets - size + 1)) };
  }
}

export const double: Design = {
  id: 'double',
  label: 'Double hashing',
  summary: 'Each key has its own stride',
  layout: 'slots',
  growth: { sizes: 'prime', growAt: 0.7 },
  crowdedLoad: 0.9,
  code: probingCode('slot += 1 + hash mod (size − 1)'),
  create: (context) => new DoubleHashingTable(context, new StrideSequence()),
};
