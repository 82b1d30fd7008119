// XXH3 of 64 bits. It has a method of its own for keys of 0, 1–3, 4–8, 9–16, 17–128, 129–240 and more bytes. Each XORs
// the key with a part of one fixed "secret", which the seed shifts.

import { onBytes, type HashDefinition, type HashFunction } from './definition';
import { readBytes, U64 } from './u64';
import { avalanche, PRIME_1, PRIME_2, PRIME_3, PRIME_4, PRIME_5 } from './xxh64';

const SECRET = Uint8Array.from(
  [
    'b8fe6c3923a44bbe7c01812cf721ad1cded46de9839097db7240a4a4b7b3671fcb79e64eccc0e578825ad07dccff7221',
    'b8084674f743248ee03590e6813a264c3c2852bb91c300cb88d0658b1b532ea371644897a20df94e3819ef46a9deacd8',
    'a8fa763fe39c343ff9dcbbc7c70b4f1d8a51e04bcdb45931c89f7ec9d9787364eac5ac8334d3ebc3c581a0fffa1363eb',
    '170ddd51b7f0da49d316552629d4689e2b16be587d47a1fc8ff8b8d17ad031ce45cb3a8f95160428afd7fbcabb4b407e',
  ]
    .join('')
    .match(/../g)!,
  (digits) => parseInt(digits, 16),
);
const [SMALL_1, SMALL_2, SMALL_3] = [0x9e3779b1n, 0x85ebca77n, 0xc2b2ae3dn].map((value) => U64.of(value));
const [MIXER_1, MIXER_2] = [0x165667919e3779f9n, 0x9fb21c651e98df25n].map((value) => U64.of(value));
const LANE_STARTS = [SMALL_3, PRIME_1, PRIME_2, PRIME_3, PRIME_4, SMALL_2, PRIME_5, SMALL_1];
const [STRIPE, STRIPES_PER_BLOCK] = [64, 16];

const lanes = LANE_STARTS.map(() => new U64());
const [hash, first, second, word] = [new U64(), new U64(), new U64(), new U64()];
const [plusSeed, minusSeed] = [new U64(), new U64()];
const seededSecret = new DataView(new ArrayBuffer(SECRET.length));

function swapBytes(value: number): number {
  return (value << 24) | ((value & 0xff00) << 8) | ((value >>> 8) & 0xff00) | (value >>> 24);
}

function finish(): U64 {
  return hash.xorShiftRight(37).multiply(MIXER_1).xorShiftRight(32);
}

/** Two neighbouring words of the secret, XORed. */
function secretPair(target: U64, at: number): U64 {
  return target.load(SECRET, at).xor(word.load(SECRET, at + 8));
}

function upTo3(bytes: Uint8Array, start: number, end: number): U64 {
  const length = end - start;
  if (length === 0) return avalanche(secretPair(hash, 56).xor(plusSeed));
  const packed = (bytes[start] << 16) | (bytes[start + (length >> 1)] << 24) | bytes[end - 1] | (length << 8);
  hash.set(0, readBytes(SECRET, 0) ^ readBytes(SECRET, 4)).add(plusSeed).low ^= packed;
  return avalanche(hash);
}

function upTo8(bytes: Uint8Array, start: number, end: number): U64 {
  // Minus the seed, with a byte-swapped copy of it in the upper half.
  first.set(~swapBytes(plusSeed.low), ~plusSeed.low).add(word.set(0, 1));
  secretPair(hash, 8)
    .add(first)
    .xor(word.set(readBytes(bytes, start), readBytes(bytes, end - 4)));
  hash.xor(first.copy(hash).rotateLeft(49).xor(second.copy(hash).rotateLeft(24))).multiply(MIXER_2);
  hash.low ^= (hash.high >>> 3) + end - start;
  return hash.multiply(MIXER_2).xorShiftRight(28);
}

function upTo16(bytes: Uint8Array, start: number, end: number): U64 {
  secretPair(first, 24).add(plusSeed).xor(word.load(bytes, start));
  secretPair(second, 40)
    .add(minusSeed)
    .xor(word.load(bytes, end - 8));
  hash
    .set(0, end - start)
    .add(word.set(swapBytes(first.low), swapBytes(first.high)))
    .add(second);
  hash.add(first.multiplyAndFold(second));
  return finish();
}

/** Adds 16 bytes to the hash. */
function absorb(bytes: Uint8Array, at: number, secretAt: number): void {
  first.load(SECRET, secretAt).add(plusSeed).xor(word.load(bytes, at));
  second
    .load(SECRET, secretAt + 8)
    .add(minusSeed)
    .xor(word.load(bytes, at + 8));
  hash.add(first.multiplyAndFold(second));
}

/** From both ends towards the middle. */
function upTo128(bytes: Uint8Array, start: number, end: number): U64 {
  hash.set(0, end - start).multiply(PRIME_1);
  for (let done = 0; 2 * done < end - start; done += 16) {
    absorb(bytes, start + done, 2 * done);
    absorb(bytes, end - 16 - done, 2 * done + 16);
  }
  return finish();
}

function upTo240(bytes: Uint8Array, start: number, end: number): U64 {
  hash.set(0, end - start).multiply(PRIME_1);
  for (let done = 0; done < 128; done += 16) absorb(bytes, start + done, done);
  finish();
  for (let at = start + 128; at + 16 <= end; at += 16) absorb(bytes, at, at - start - 125);
  absorb(bytes, end - 16, 119);
  return finish();
}

function absorbStripe(bytes: Uint8Array, at: number, secret: Uint8Array, secretAt: number): void {
  for (let lane = 0; lane < lanes.length; lane++) {
    lanes[lane ^ 1].add(word.load(bytes, at + 8 * lane));
    word.xor(first.load(secret, secretAt + 8 * lane));
    lanes[lane].add(first.set(0, word.low).multiply(second.set(0, word.high)));
  }
}

function longKey(bytes: Uint8Array, start: number, end: number): U64 {
  for (let at = 0; at < SECRET.length; at += 8) {
    word.load(SECRET, at).add(at % 16 === 0 ? plusSeed : minusSeed);
    seededSecret.setInt32(at, word.low, true);
    seededSecret.setInt32(at + 4, word.high, true);
  }
  const secret = new Uint8Array(seededSecret.buffer);
  lanes.forEach((lane, index) => lane.copy(LANE_STARTS[index]));
  for (let at = start, stripe = 0; at + STRIPE < end; at += STRIPE) {
    absorbStripe(bytes, at, secret, 8 * stripe);
    stripe = (stripe + 1) % STRIPES_PER_BLOCK;
    if (stripe > 0) continue;
    lanes.forEach((lane, index) =>
      lane
        .xorShiftRight(47)
        .xor(word.load(secret, 128 + 8 * index))
        .multiply(SMALL_1),
    );
  }
  absorbStripe(bytes, end - STRIPE, secret, 121);
  lanes.forEach((lane, index) => lane.xor(word.load(secret, 11 + 8 * index)));
  hash.set(0, end - start).multiply(PRIME_1);
  for (let lane = 0; lane < lanes.length; lane += 2) hash.add(lanes[lane].multiplyAndFold(lanes[lane + 1]));
  return finish();
}

function methodFor(length: number): typeof upTo3 {
  if (length <= 3) return upTo3;
  if (length <= 8) return upTo8;
  if (length <= 16) return upTo16;
  if (length <= 128) return upTo128;
  return length <= 240 ? upTo240 : longKey;
}

const hashBytes: HashFunction = (bytes, start, end, { seed, watch }) => {
  plusSeed.set(0, seed);
  minusSeed.set(seed === 0 ? 0 : -1, -seed);
  const result = methodFor(end - start)(bytes, start, end);
  // It does not read a key from left to right, so it has no states on the way.
  watch?.(end, result);
  return result;
};

export const xxh3: HashDefinition = {
  id: 'xxh3',
  summary: 'XXH3 with 64 bits, the newest xxHash',
  bits: 64,
  operations: { fixed: 12, perByte: 0.4 },
  seeded: true,
  code: [
    'h = length × prime',
    'for each 16 bytes a, b: h += fold((a ^ secret) × (b ^ secret))',
    'return avalanche(h)',
  ],
  ...onBytes(hashBytes),
};
