import { SPACE } from '../block';
import { NumberSplitter } from '../splitters/numbers';
import { decodeText } from '../utf8';
import type { KeyKind, KeyList, KeyParser } from './kind';

const [MINUS, ZERO] = [0x2d, 0x30];
/** Every decimal number of this many digits is exact as a double. */
const SAFE_DIGITS = 15;

/** Takes a decimal or `0x…` integer, and writes its eight bytes at `place`. */
export function readInteger(
  bytes: Uint8Array,
  start: number,
  end: number,
  view: DataView,
  place: number,
): ReturnType<KeyParser> {
  while (start < end && bytes[start] <= SPACE) start++;
  while (start < end && bytes[end - 1] <= SPACE) end--;
  if (start === end) return 'blank';

  let small = 0;
  const first = bytes[start] === MINUS ? start + 1 : start;
  let at = first;
  for (; at < end && bytes[at] >= ZERO && bytes[at] <= ZERO + 9; at++)
    small = small * 10 + (bytes[at] - ZERO);
  if (at === end && end > first && end - first <= SAFE_DIGITS) {
    if (first > start) small = -small;
    view.setUint32(place, small >>> 0, true);
    view.setInt32(place + 4, Math.floor(small / 2 ** 32), true);
    return small < 0 ? 'negative' : 'key';
  }

  const match = /^([+-]?)(\d+|0x[\da-f]+)$/i.exec(decodeText(bytes, start, end));
  if (!match) return { problem: 'is not a decimal or 0x… integer' };
  const value = match[1] === '-' ? -BigInt(match[2]) : BigInt(match[2]);
  if (value >= 2n ** 64n || value < -(2n ** 63n)) return { problem: 'does not fit in 64 bits' };
  view.setBigUint64(place, value, true);
  return value < 0 ? 'negative' : 'key';
}

const parseInteger: KeyParser = (bytes, start, end, target) => {
  target.length = 8;
  return readInteger(bytes, start, end, target.view, 0);
};

export function keyInteger({ arena, offsets, isSigned }: KeyList, id: number): bigint {
  const bits = arena.view.getBigUint64(offsets[id], true);
  return isSigned ? BigInt.asIntN(64, bits) : bits;
}

/** Stored as 64 little-endian bits, negative numbers in two's complement. */
export const integerKeys: KeyKind = {
  id: 'integer',
  noun: 'integers',
  options: { integers: true },
  isChosenBy: ({ integers }) => integers === true,
  isSpelledOut: false,
  hashedAs: 'integer',
  splitters: { usable: ['words', 'lines', 'entries'], words: NumberSplitter },
  trial: '3 12 58 97 640 1001 4099 65599 777777 19088743 305419896 1999999973'.split(' '),
  sample: { file: 'addresses.txt', label: 'addresses' },
  parser: () => parseInteger,
  text: (keys, id) => String(keyInteger(keys, id)),
  name: (text) => text,
  compare: (keys, first, second) => Number(keyInteger(keys, first) - keyInteger(keys, second)),
  // It lives in its entry.
  allocatedBytes: () => 0,
  isFlippable: () => true,
};
