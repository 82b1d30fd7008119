import { scramble } from '../util/numbers';
import { onBytes, type HashDefinition } from './definition';
import { readBytes, rotateLeft } from './u64';

function mixBlock(block: number): number {
  return Math.imul(rotateLeft(Math.imul(block, 0xcc9e2d51), 15), 0x1b873593);
}

/** The state after four more bytes. */
export function absorbBlock(hash: number, block: number): number {
  return (Math.imul(rotateLeft(hash ^ mixBlock(block), 13), 5) + 0xe6546b64) | 0;
}

export const murmur3: HashDefinition = {
  id: 'murmur3',
  summary: 'MurmurHash3 (x86, 32 bits): strong and fast',
  bits: 32,
  operations: { fixed: 12, perByte: 2 },
  seeded: true,
  code: ['h = seed', 'for each 4 bytes: h = rotl(h ^ mix(block), 13) × 5 + c', 'return scramble(h ^ length)'],
  ...onBytes((bytes, start, end, { seed, watch }) => {
    let hash = seed | 0;
    let at = start;
    for (; at + 4 <= end; at += 4) {
      hash = absorbBlock(hash, readBytes(bytes, at));
      watch?.(at + 4, hash);
    }
    if (at < end) {
      hash ^= mixBlock(readBytes(bytes, at, end - at));
      watch?.(end, hash);
    }
    return scramble(hash ^ (end - start));
  }),
};
