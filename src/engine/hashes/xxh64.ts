import { onBytes, type HashDefinition } from './definition';
import { U64 } from './u64';

export const PRIME_1 = U64.of(0x9e3779b185ebca87n);
export const PRIME_2 = U64.of(0xc2b2ae3d27d4eb4fn);
export const PRIME_3 = U64.of(0x165667b19e3779f9n);
export const PRIME_4 = U64.of(0x85ebca77c2b2ae63n);
export const PRIME_5 = U64.of(0x27d4eb2f165667c5n);
const ZERO = new U64();

/** Each lane starts at the seed plus: prime 1 + prime 2, prime 2, nothing, minus prime 1. */
const LANE_STARTS = [
  new U64().copy(PRIME_1).add(PRIME_2),
  PRIME_2,
  ZERO,
  U64.of(2n ** 64n - PRIME_1.toBigInt()),
];
const LANE_ROTATIONS = [1, 7, 12, 18];
const lanes = LANE_STARTS.map(() => new U64());
const hash = new U64();
const word = new U64();

/** Overwrites `input` with the new value of the lane. */
function round(input: U64, lane: U64): U64 {
  return input.multiply(PRIME_2).add(lane).rotateLeft(31).multiply(PRIME_1);
}

function mergeLanes(): U64 {
  hash.set(0, 0);
  lanes.forEach((lane, index) => hash.add(word.copy(lane).rotateLeft(LANE_ROTATIONS[index])));
  for (const lane of lanes)
    hash
      .xor(round(word.copy(lane), ZERO))
      .multiply(PRIME_1)
      .add(PRIME_4);
  return hash;
}

export function avalanche(value: U64): U64 {
  return value.xorShiftRight(33).multiply(PRIME_2).xorShiftRight(29).multiply(PRIME_3).xorShiftRight(32);
}

export const xxh64: HashDefinition = {
  id: 'xxh64',
  summary: 'xxHash with 64 bits',
  bits: 64,
  operations: { fixed: 16, perByte: 1 },
  seeded: true,
  code: [
    'h = seed + prime + length',
    'for each 32, then 8, 4 and 1 bytes: multiply and rotate',
    'return avalanche(h)',
  ],
  ...onBytes((bytes, start, end, { seed, watch }) => {
    let at = start;
    hash.set(0, seed).add(PRIME_5);
    if (end - start >= 32) {
      lanes.forEach((lane, index) => lane.set(0, seed).add(LANE_STARTS[index]));
      while (at + 32 <= end) {
        for (const lane of lanes) {
          lane.copy(round(word.load(bytes, at), lane));
          at += 8;
        }
        watch?.(at, mergeLanes());
      }
      mergeLanes();
    }
    hash.add(word.set(0, end - start));
    for (; at + 8 <= end; at += 8) {
      hash
        .xor(round(word.load(bytes, at), ZERO))
        .rotateLeft(27)
        .multiply(PRIME_1)
        .add(PRIME_4);
      watch?.(at + 8, hash);
    }
    for (; at + 4 <= end; at += 4) {
      hash
        .xor(word.load(bytes, at, 4).multiply(PRIME_1))
        .rotateLeft(23)
        .multiply(PRIME_2)
        .add(PRIME_3);
      watch?.(at + 4, hash);
    }
    for (; at < end; at++) {
      hash.xor(word.set(0, bytes[at]).multiply(PRIME_5)).rotateLeft(11).multiply(PRIME_1);
      watch?.(at + 1, hash);
    }
    return avalanche(hash);
  }),
};
