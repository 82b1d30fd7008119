import type { HashDefinition } from './definition';

const [LOWER_A, LOWER_Z, UPPER_A] = [0x61, 0x7a, 0x41];

export const firstLetter: HashDefinition = {
  id: 'first-letter',
  summary: 'The CS50 starter: 0 to 25 by first letter',
  bits: 32,
  code: ['c = the first byte', 'c = toupper(c)', 'return c − ‘A’'],
  text: (bytes, start, end, { watch }) => {
    const first = start < end ? bytes[start] : 0;
    const upper = first >= LOWER_A && first <= LOWER_Z ? first - LOWER_A + UPPER_A : first;
    watch?.(Math.min(start + 1, end), upper);
    return upper - UPPER_A;
  },
};
