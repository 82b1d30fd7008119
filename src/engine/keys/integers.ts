import { SPACE } from './block';
import { decodeText } from './utf8';

const ZERO = 0x30;
/** Every decimal number of this many digits is exact as a double. */
const SAFE_DIGITS = 15;

/**
 * Writes a decimal or `0x…` integer into `target` as 64 little-endian bits, and says what it was. Negative
 * numbers are two's complement.
 */
export function parseInteger(
  bytes: Uint8Array,
  start: number,
  end: number,
  target: DataView,
): 'positive' | 'negative' | 'blank' | 'malformed' | 'too-large' {
  while (start < end && bytes[start] <= SPACE) start++;
  while (start < end && bytes[end - 1] <= SPACE) end--;
  if (start === end) return 'blank';

  let small = 0;
  let at = start;
  for (; at < end && bytes[at] >= ZERO && bytes[at] <= ZERO + 9; at++)
    small = small * 10 + (bytes[at] - ZERO);
  if (at === end && end - start <= SAFE_DIGITS) {
    target.setUint32(0, small >>> 0, true);
    target.setUint32(4, Math.floor(small / 2 ** 32), true);
    return 'positive';
  }

  const match = /^([+-]?)(\d+|0x[\da-f]+)$/i.exec(decodeText(bytes, start, end));
  if (!match) return 'malformed';
  const value = match[1] === '-' ? -BigInt(match[2]) : BigInt(match[2]);
  if (value >= 2n ** 64n || value < -(2n ** 63n)) return 'too-large';
  target.setBigUint64(0, value, true);
  return value < 0 ? 'negative' : 'positive';
}
