// The few keys that a function is first tried with. They are ours, so if they fail, others are tried.

import type { Parameter } from '../target/functions';
import type { KeyStyle } from './binding';

const TRIED = 8;
const WORDS = ['dog', 'cats', 'bee', 'horse', 'owl', 'tiger', 'ant', 'zebra'];
/** Too large to be taken for a count, an index or a value. */
const NUMBERS = [4817, 2903, 7351, 1289, 6474, 3562, 9140, 5026];
const BYTES = [104, 109, 113, 118, 121, 107, 111, 125];
const SMALL_NUMBERS = [7, 3, 9, 5, 8, 4, 6, 2];

export const capitalised = (word: string): string => word.charAt(0).toUpperCase() + word.slice(1);
export const isInteger = (key: string): boolean => /^(-?\d+|0x[\da-f]+)$/i.test(key);

const style = (id: KeyStyle['id'], kind: KeyStyle['kind'], keys: readonly (string | number)[]): KeyStyle => ({
  id,
  kind,
  keys: keys.map(String),
});

export const USUAL_STYLES = [style('words', 'text', WORDS), style('numbers', 'integer', NUMBERS)];
export const OTHER_STYLES = [
  style('names', 'text', WORDS.map(capitalised)),
  style(
    'capitals',
    'text',
    WORDS.map((word) => word.toUpperCase()),
  ),
  style('digits', 'text', NUMBERS),
  style('small numbers', 'integer', SMALL_NUMBERS),
];

/** The user's own keys, for a table that takes no others. */
export function givenStyles(keys: readonly string[]): KeyStyle[] {
  const some = keys.slice(0, TRIED);
  const asNumbers = some.every(isInteger)
    ? [
        style(
          'given',
          'integer',
          some.map((key) => String(BigInt(key))),
        ),
      ]
    : [];
  return some.length === TRIED ? [style('given', 'text', some), ...asNumbers] : [];
}

/** With keys that the type can hold. */
export function fitted(keys: KeyStyle, parameter: Parameter | undefined): KeyStyle {
  const isByte =
    keys.id === 'numbers' && parameter?.range !== undefined && parameter.range[1] < Math.max(...NUMBERS);
  if (isByte) return style(keys.id, keys.kind, BYTES);
  return { ...keys, keys: keys.keys.map((key) => key.slice(0, parameter?.longest)) };
}
