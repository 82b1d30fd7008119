// Double hashing: each key has its own stride, so keys that share a home part at once and nothing clusters.
// The stride shares no factor with the size, which makes the sequence visit every slot.
//
// Search, insert and delete are in probing-table.ts.

import { modulo } from '../../hashes/u64';
import { primeFactors } from '../../util/numbers';
import { probingCode, type Design } from '../design';
import type { ProbeSequence } from '../probe-sequence';
import { ProbingTable } from '../probing-table';
import { uniformTheory } from '../theory/uniform';

class StrideSequence implements ProbeSequence {
  private high = 0;
  private low = 0;
  private slots = 1;
  /** The prime factors of `slots` that a stride can have: none, if it is a prime. */
  private factors: number[] = [];
  /** 0 until a collision calls for it. */
  private knownStride = 0;

  start(high: number, low: number, slots: number): void {
    this.high = high;
    this.low = low;
    this.knownStride = 0;
    if (slots === this.slots) return;
    this.slots = slots;
    this.factors = primeFactors(slots).filter((factor) => factor < slots);
  }

  next(slot: number, _tried: number, slots: number): number {
    const next = slot + this.stride();
    return next < slots ? next : next - slots;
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
      while (this.sharesFactor(stride)) stride++;
      this.knownStride = stride;
    }
    return this.knownStride;
  }

  private sharesFactor(stride: number): boolean {
    for (const factor of this.factors) if (stride % factor === 0) return true;
    return false;
  }
}

export const double: Design = {
  id: 'double',
  label: 'Double hashing',
  summary: 'Each key has its own stride',
  layout: 'slots',
  growth: { sizes: 'prime', growAt: 0.7 },
  crowdedLoad: 0.9,
  leavesTombstones: true,
  theory: uniformTheory,
  code: probingCode('slot += 1 + hash mod (size − 1)'),
  create: (context) => new ProbingTable(context, new StrideSequence()),
};
