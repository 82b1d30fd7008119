/** An unsigned 64-bit register. Hashing millions of keys with `bigint` would allocate at every step. */
export class U64 {
  high = 0;
  low = 0;

  static of(value: bigint): U64 {
    return new U64().set(Number(value >> 32n), Number(value & 0xffffffffn));
  }

  set(high: number, low: number): this {
    this.high = high | 0;
    this.low = low | 0;
    return this;
  }

  copy(other: U64): this {
    return this.set(other.high, other.low);
  }

  /** Loads up to eight little-endian bytes. */
  load(bytes: Uint8Array, at: number, count = 8): this {
    return this.set(readBytes(bytes, at + 4, count - 4), readBytes(bytes, at, count));
  }

  add(other: U64): this {
    const low = (this.low >>> 0) + (other.low >>> 0);
    return this.set(this.high + other.high + (low > 0xffffffff ? 1 : 0), low);
  }

  xor(other: U64): this {
    return this.set(this.high ^ other.high, this.low ^ other.low);
  }

  multiply(other: U64): this {
    const crossed = Math.imul(this.high, other.low) + Math.imul(this.low, other.high);
    return this.set(upperProduct(this.low, other.low) + crossed, Math.imul(this.low, other.low));
  }

  /** The product of 128 bits: this takes its lower half, and `other` its upper. */
  multiplyWide(other: U64): this {
    const { high: a, low: b } = this;
    const { high: c, low: d } = other;
    // As in long multiplication, with digits of 32 bits. Each column's sum is exact as a double.
    const second = upperProduct(b, d) + (Math.imul(a, d) >>> 0) + (Math.imul(b, c) >>> 0);
    const third =
      Math.floor(second / 2 ** 32) + upperProduct(a, d) + upperProduct(b, c) + (Math.imul(a, c) >>> 0);
    other.set(Math.floor(third / 2 ** 32) + upperProduct(a, c), third);
    return this.set(second, Math.imul(b, d));
  }

  /** The two halves of the wide product, XORed. It overwrites `other`. */
  multiplyAndFold(other: U64): this {
    return this.multiplyWide(other).xor(other);
  }

  rotateLeft(bits: number): this {
    if (bits >= 32) this.set(this.low, this.high);
    const { high, low } = this;
    const by = bits & 31;
    return by === 0 ? this : this.set((high << by) | (low >>> (32 - by)), (low << by) | (high >>> (32 - by)));
  }

  /** `x ^= x >> bits`. */
  xorShiftRight(bits: number): this {
    const { high, low } = this;
    if (bits >= 32) return this.set(high, low ^ (high >>> (bits - 32)));
    return this.set(high ^ (high >>> bits), low ^ ((low >>> bits) | (high << (32 - bits))));
  }

  toBigInt(): bigint {
    return (BigInt(this.high >>> 0) << 32n) | BigInt(this.low >>> 0);
  }
}

/** The upper 32 bits of the product of two unsigned words. */
function upperProduct(first: number, second: number): number {
  // The double product is off by far less than 2^31, so rounding recovers its upper half exactly.
  return Math.round(((first >>> 0) * (second >>> 0) - (Math.imul(first, second) >>> 0)) / 2 ** 32);
}

/** The first `count` bytes at `at`, four at most, as a little-endian number. */
export function readBytes(bytes: Uint8Array, at: number, count = 4): number {
  if (count >= 4) return bytes[at] | (bytes[at + 1] << 8) | (bytes[at + 2] << 16) | (bytes[at + 3] << 24);
  let word = 0;
  for (let index = 0; index < count; index++) word |= bytes[at + index] << (8 * index);
  return word;
}

export function rotateLeft(word: number, bits: number): number {
  return (word << bits) | (word >>> (32 - bits));
}

/** An unsigned 64-bit value mod `divisor`, which is below 2^30. */
export function modulo(high: number, low: number, divisor: number): number {
  if ((divisor & (divisor - 1)) === 0) return low & (divisor - 1);
  // The quotient is rounded, but what it leaves is small, so 32 bits of the subtraction give that exactly.
  const quotient = ((high >>> 0) * 2 ** 32 + (low >>> 0)) / divisor;
  const rest = (low - Math.imul(quotient, divisor)) | 0;
  return rest >= 0 && rest < divisor ? rest : ((rest % divisor) + divisor) % divisor;
}
