import type { TextPosition } from '../../keys/source';
import { MAX_SUFFIX_TREE_SYMBOLS } from '../../limits';
import { InputError } from '../../util/errors';
import { formatCount } from '../../util/format';

/** The code points of each text, followed by a negative number of its own: no match runs from one text into the next. */
export function symbolsOf(texts: readonly string[]): Int32Array {
  const length = texts.reduce((sum, text) => sum + text.length + 1, 0);
  if (length > MAX_SUFFIX_TREE_SYMBOLS)
    throw new InputError(
      `A suffix tree takes up to ${formatCount(MAX_SUFFIX_TREE_SYMBOLS)} characters; this text has ${formatCount(length)}.`,
    );
  const symbols = new Int32Array(length);
  let count = 0;
  texts.forEach((text, index) => {
    for (let at = 0; at < text.length; at += symbols[count++] > 0xffff ? 2 : 1)
      symbols[count] = text.codePointAt(at)!;
    symbols[count++] = -1 - index;
  });
  return symbols.subarray(0, count);
}

export function patternOf(text: string): Int32Array {
  return symbolsOf([text]).subarray(0, -1);
}

/** It stops at the end of a text, which it writes as `$`. */
export function textOf(symbols: Int32Array): string {
  const end = symbols.findIndex((symbol) => symbol < 0);
  return (
    Array.from(end < 0 ? symbols : symbols.subarray(0, end), (symbol) => String.fromCodePoint(symbol)).join(
      '',
    ) + (end < 0 ? '' : '$')
  );
}

/** For ascending indexes: which text, and where in it. */
export function placesOf(
  symbols: Int32Array,
  indexes: Int32Array,
): { source: number; position: TextPosition }[] {
  let [at, source, line, character] = [0, 0, 0, 0];
  return Array.from(indexes, (index) => {
    for (; at < index; at++) {
      const symbol = symbols[at];
      if (symbol < 0) [source, line, character] = [source + 1, 0, 0];
      else if (symbol === 0x0a || (symbol === 0x0d && symbols[at + 1] !== 0x0a))
        [line, character] = [line + 1, 0];
      else character += symbol > 0xffff ? 2 : 1;
    }
    return { source, position: { line, character } };
  });
}
