import { NumberSplitter } from '../splitters/numbers';
import { decodeText } from '../utf8';
import type { KeyKind, KeyList, KeyParser } from './kind';

const DECIMAL = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;

/** Nothing, if it is no number, or one too large to hold. */
export function readFloat(written: string): number | undefined {
  const text = written.trim();
  if (DECIMAL.test(text)) return Number.isFinite(Number(text)) ? Number(text) : undefined;
  if (/^[+-]?nan$/i.test(text)) return NaN;
  if (/^[+-]?inf(inity)?$/i.test(text)) return text.startsWith('-') ? -Infinity : Infinity;
  return undefined;
}

export function floatText(value: number): string {
  if (Number.isFinite(value)) return Object.is(value, -0) ? '-0' : String(value);
  return Number.isNaN(value) ? 'nan' : value < 0 ? '-inf' : 'inf';
}

const parseKey: KeyParser = (bytes, start, end, target) => {
  const text = decodeText(bytes, start, end);
  if (text.trim() === '') return 'blank';
  const value = readFloat(text);
  if (value === undefined) return { problem: 'is not a 64-bit float' };
  target.length = 8;
  target.view.setFloat64(0, value, true);
  return 'key';
};

const keyFloat = ({ arena, offsets }: KeyList, id: number): number =>
  arena.view.getFloat64(offsets[id], true);

/** Orders every float: NaN last, and −0 before 0. */
export function compareFloats(first: number, second: number): number {
  if (Number.isNaN(first) || Number.isNaN(second))
    return Number(Number.isNaN(first)) - Number(Number.isNaN(second));
  if (first === second) return Number(Object.is(second, -0)) - Number(Object.is(first, -0));
  return first < second ? -1 : 1;
}

/** Stored as a little-endian IEEE 754 double. */
export const floatKeys: KeyKind = {
  id: 'float',
  noun: 'floats',
  options: { floats: true },
  isChosenBy: ({ floats }) => floats === true,
  isSpelledOut: false,
  hashedAs: 'float',
  splitters: { usable: ['words', 'lines', 'entries'], words: NumberSplitter },
  trial: '0.5 1.25 3 12.75 58.1 97.003 640 1001.5 4099.25 65599.125 0.001 777777.7'.split(' '),
  parser: () => parseKey,
  text: (keys, id) => floatText(keyFloat(keys, id)),
  name: (text) => text,
  compare: (keys, first, second) => compareFloats(keyFloat(keys, first), keyFloat(keys, second)),
  allocatedBytes: () => 0,
  // With its exponent left alone, a number stays finite.
  isFlippable: (_byte, bit, _key, position) => position < 6 || (position === 6 && bit < 4),
};
