// wyhash, final version 4, with the secret and the loop that its author has published since revision 4.2.

import { onBytes, type HashDefinition } from './definition';
import { readBytes, U64 } from './u64';

const SECRET = [0x2d358dccaa6c78a5n, 0x8bb84b93962eacc9n, 0x4b33a62ed433d4a3n, 0x4d5a2da51de1aa47n].map(
  (value) => U64.of(value),
);
const lanes = [new U64(), new U64(), new U64()];
const [state] = lanes;
const [first, second, word] = [new U64(), new U64(), new U64()];

/** Takes 16 bytes into a lane. */
function absorb(lane: U64, bytes: Uint8Array, at: number, secret: U64): void {
  lane.xor(word.load(bytes, at + 8)).multiplyAndFold(word.load(bytes, at).xor(secret));
}

/** Covers a key of up to 16 bytes with two words, whose parts may overlap. */
function loadShort(bytes: Uint8Array, start: number, end: number): void {
  const length = end - start;
  if (length >= 4) {
    const step = (length >> 3) << 2;
    first.set(readBytes(bytes, start), readBytes(bytes, start + step));
    second.set(readBytes(bytes, end - 4), readBytes(bytes, end - 4 - step));
  } else {
    first.set(0, length && (bytes[start] << 16) | (bytes[start + (length >> 1)] << 8) | bytes[end - 1]);
    second.set(0, 0);
  }
}

export const wyhash: HashDefinition = {
  id: 'wyhash',
  summary: 'wyhash, final version 4: strong, and fast on short keys',
  bits: 64,
  operations: { fixed: 10, perByte: 0.4 },
  seeded: true,
  code: [
    'h = mix(seed), where mix XORs the halves of a 128-bit product',
    'for each 16 bytes a, b: h = mix(a ^ secret, b ^ h)',
    'return mix(h, length)',
  ],
  ...onBytes((bytes, start, end, { seed, watch }) => {
    state.set(0, seed).xor(SECRET[0]).multiplyAndFold(word.copy(SECRET[1])).low ^= seed;
    let at = start;
    if (end - start >= 48) {
      for (const lane of lanes) lane.copy(state);
      for (; end - at >= 48; at += 48) {
        for (let lane = 0; lane < 3; lane++) absorb(lanes[lane], bytes, at + 16 * lane, SECRET[lane + 1]);
        watch?.(at + 48, state);
      }
      state.xor(lanes[1]).xor(lanes[2]);
    }
    for (; end - at > 16; at += 16) {
      absorb(state, bytes, at, SECRET[1]);
      watch?.(at + 16, state);
    }
    if (end - start <= 16) loadShort(bytes, start, end);
    else {
      first.load(bytes, end - 16);
      second.load(bytes, end - 8);
    }
    first.xor(SECRET[1]).multiplyWide(second.xor(state));
    watch?.(end, first);
    first.xor(SECRET[0]).low ^= end - start;
    return first.multiplyAndFold(second.xor(SECRET[1]));
  }),
};
