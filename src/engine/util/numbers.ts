export function clamp(value: number, least: number, most: number): number {
  return Math.min(Math.max(value, least), most);
}

export function isPowerOfTwo(value: number): boolean {
  return (value & (value - 1)) === 0;
}

export function powerOfTwoAtLeast(value: number): number {
  let power = 1;
  while (power < value) power *= 2;
  return power;
}

export function greatestCommonDivisor(first: number, second: number): number {
  while (second !== 0) {
    const rest = first % second;
    first = second;
    second = rest;
  }
  return first;
}

/** The distinct primes that divide `value`, smallest first. */
export function primeFactors(value: number): number[] {
  const factors: number[] = [];
  for (let factor = 2; factor * factor <= value; factor++) {
    if (value % factor === 0) factors.push(factor);
    while (value % factor === 0) value /= factor;
  }
  return value > 1 ? [...factors, value] : factors;
}

export function primeAtLeast(value: number): number {
  let candidate = Math.max(2, Math.ceil(value));
  while (primeFactors(candidate)[0] !== candidate) candidate++;
  return candidate;
}

export function roundUp(value: number, multiple: number): number {
  return Math.ceil(value / multiple) * multiple;
}

/** Scrambles 32 bits so that every input bit reaches every output bit: MurmurHash3's finaliser. */
export function scramble(value: number): number {
  value = Math.imul(value ^ (value >>> 16), 0x85ebca6b);
  value = Math.imul(value ^ (value >>> 13), 0xc2b2ae35);
  return value ^ (value >>> 16);
}

/** Unsigned 32-bit values from a seed, so that sampled figures are the same on every machine. */
export function seededRandom(seed: number): () => number {
  let counter = scramble(seed + 1);
  return () => scramble((counter = (counter + 0x9e3779b9) | 0)) >>> 0;
}
