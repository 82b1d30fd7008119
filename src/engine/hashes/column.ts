import type { Reduction } from '../reductions/reduction';
import { withRoom } from '../util/arrays';

/** Where the user's own program puts each key, in a table of one size. */
export interface OwnPlaces {
  buckets: number;
  indexes: Float64Array;
  /** Absent if each index is the hash mod the size. */
  reduction?: Reduction;
  /** Present if it probes otherwise than the design that it is a kind of: with these gaps, or a stride for each key. */
  probes?: { design: string; differences?: number[] };
  strides?: Float64Array;
}

/** One hash per key id. Tables read only this, so any hash, built in or the user's, serves any design. */
export class HashColumn {
  low: Int32Array;
  /** Empty for a 32-bit hash. */
  high: Int32Array;
  /** `bits` as it was at first. Whatever reads the top bits goes by this, so that no stored key's home moves. */
  readonly width: 32 | 64;
  own?: OwnPlaces;
  /** Some hash is a negative number, which matters to a table that widens it. */
  isSigned = false;
  /** The user's hashes, if these are what a real table makes of them. */
  plain?: HashColumn;
  /** The keys themselves, if these are the values of a formula. */
  integers?: HashColumn;

  constructor(
    public size: number,
    public bits: 32 | 64,
  ) {
    this.width = bits;
    this.low = new Int32Array(size);
    this.high = new Int32Array(bits === 64 ? size : 0);
  }

  highOf(key: number): number {
    return this.bits === 64 ? this.high[key] : 0;
  }

  value(key: number): bigint {
    return (BigInt(this.highOf(key) >>> 0) << 32n) | BigInt(this.low[key] >>> 0);
  }

  hex(key: number): string {
    return this.value(key)
      .toString(16)
      .padStart(this.bits / 4, '0');
  }

  equals(key: number, other: HashColumn, otherKey: number): boolean {
    return this.low[key] === other.low[otherKey] && this.highOf(key) === other.highOf(otherKey);
  }

  append(more: HashColumn): void {
    this.low = withRoom(this.low, this.size + more.size);
    this.low.set(more.low.subarray(0, more.size), this.size);
    // A script's function has no declared width, so a later key may be the first to show all of it.
    if (more.bits === 64) this.bits = 64;
    if (this.bits === 64) {
      this.high = withRoom(this.high, this.size + more.size);
      this.high.set(more.high.subarray(0, more.size), this.size);
    }
    for (const name of ['indexes', 'strides'] as const) {
      const [kept, added] = [this.own?.[name], more.own?.[name]];
      if (kept && added)
        (this.own![name] = withRoom(kept, this.size + more.size)).set(
          added.subarray(0, more.size),
          this.size,
        );
    }
    if (more.plain) this.plain?.append(more.plain);
    if (more.integers) this.integers?.append(more.integers);
    if (more.integers?.isSigned && this.integers) this.integers.isSigned = true;
    this.size += more.size;
  }
}
