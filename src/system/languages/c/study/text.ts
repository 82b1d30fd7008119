// Pieces of preprocessed code, made fit to be repeated in a copy or shown to the user.

import type { Syntax } from '../../../../engine/program/syntax';
import type { Source } from '../target/sources';

const FOLDED = /\/\*hashscope \d+\*\//g;
const NULLS = /\(\(void \*\) ?0\)|__null/g;
const LITERALS = /"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'|(?<![\w.])\d+(?![\w.])/g;

/** Without the marks that say where its lines came from. */
export const onOneLine = (text: string): string => text.replace(FOLDED, '').replace(/\s*\n\s*/g, ' ');

/** As near as can be to what the user wrote. */
export function asWritten(text: string): string {
  const tidy = onOneLine(text)
    .replace(NULLS, 'NULL')
    .replace(/ +([;,)])/g, '$1')
    .replace(/([(]) +/g, '$1');
  return Buffer.from(tidy.replace(/\s+/g, ' ').trim(), 'latin1').toString();
}

/** The same, with the names of the macros that became the numbers in these nodes. A 0 or a 1 may as well be itself. */
export function withMacros(
  { reading: { unit } }: Source,
  nodes: readonly Syntax[],
): (text: string) => string {
  const numbers = nodes.flatMap((node) => node.ofKind('number')).filter(({ text }) => Number(text) > 1);
  const names = new Map(numbers.map((node) => [node.text, unit.constantBehind(node)?.name]));
  return (text) => asWritten(text).replace(LITERALS, (literal) => names.get(literal) ?? literal);
}
