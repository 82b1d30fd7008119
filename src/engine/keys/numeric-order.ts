// Keys that are read as text may be numbers, and whoever puts 9 and 50 into a tree expects 9 first.

import type { KeyList } from './kinds/kind';

const [MINUS, POINT, ZERO, NINE] = [0x2d, 0x2e, 0x30, 0x39];

/** Where the whole part of a decimal number ends, or −1 if the key is no such number. */
function pointOf(bytes: Uint8Array, start: number, end: number): number {
  const digitsEnd = (at: number): number => {
    while (at < end && bytes[at] >= ZERO && bytes[at] <= NINE) at++;
    return at;
  };
  const first = bytes[start] === MINUS ? start + 1 : start;
  const point = digitsEnd(first);
  if (point === first || point > end) return -1;
  return point === end || (bytes[point] === POINT && point + 1 < end && digitsEnd(point + 1) === end)
    ? point
    : -1;
}

/** Numbers come first, by value, however long they are. It is 0 for two keys that their values do not order. */
export function compareAsNumbers(
  { arena: { bytes }, offsets }: KeyList,
  first: number,
  second: number,
): number {
  const [start, otherStart] = [offsets[first], offsets[second]];
  if (bytes[start] > NINE && bytes[otherStart] > NINE) return 0;
  const [end, otherEnd] = [offsets[first + 1], offsets[second + 1]];
  const [point, otherPoint] = [pointOf(bytes, start, end), pointOf(bytes, otherStart, otherEnd)];
  if (point < 0 || otherPoint < 0) return Number(point < 0) - Number(otherPoint < 0);
  const [minus, otherMinus] = [Number(bytes[start] === MINUS), Number(bytes[otherStart] === MINUS)];
  if (minus !== otherMinus) return otherMinus - minus;

  // With their points in line, the first digits that differ decide. A missing digit is a zero.
  const last = Math.max(end - point, otherEnd - otherPoint);
  for (let place = Math.min(start - point, otherStart - otherPoint) + minus; place < last; place++) {
    if (place === 0) continue;
    const digit = digitAt(bytes, point + place, start + minus, end);
    const difference = digit - digitAt(bytes, otherPoint + place, otherStart + minus, otherEnd);
    if (difference !== 0) return minus ? -difference : difference;
  }
  return 0;
}

function digitAt(bytes: Uint8Array, at: number, start: number, end: number): number {
  return at >= start && at < end ? bytes[at] : ZERO;
}
