import type { HashDefinition } from './definition';
import { modulo, U64 } from './u64';

const PRIME = 1_048_583;
const MULTIPLIER = U64.of(37n);
const hash = new U64();
const term = new U64();

export const dhash: HashDefinition = {
  id: 'dhash',
  summary: 'The hash of ding-libs’ dhash',
  bits: 32,
  code: [
    'h = 0; an integer is itself',
    'for each byte: h = (h × 37) ^ (byte − 32)',
    'return h mod 1,048,583',
  ],
  integer: (bytes, start) => modulo(hash.load(bytes, start).high, hash.low, PRIME),
  text: (bytes, start, end, { watch }) => {
    hash.set(0, 0);
    for (let at = start; at < end; at++) {
      // A control character gives a negative term, which C extends to all 64 bits.
      const offset = bytes[at] - 32;
      hash.multiply(MULTIPLIER).xor(term.set(offset >> 31, offset));
      watch?.(at + 1, hash);
    }
    return modulo(hash.high, hash.low, PRIME);
  },
};
