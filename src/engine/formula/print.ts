// A formula as a book would set it, and its working as a student would write it.

import { evaluate } from './evaluate';
import type { Formula, Term, Values } from './formula';

const SIGNS = { '+': '+', '-': '−', '*': '×', '/': '/', mod: 'mod' };
const SUPERSCRIPTS = '⁰¹²³⁴⁵⁶⁷⁸⁹';
const MOST_DIGITS = 40;

export function printNumber(value: bigint): string {
  const digits = String(value < 0n ? -value : value);
  const shown = digits.length > MOST_DIGITS ? `${digits.slice(0, 12)}… (${digits.length} digits)` : digits;
  return value < 0n ? `−${shown}` : shown;
}

const asOperand = (value: bigint): string => (value < 0n ? `(${printNumber(value)})` : printNumber(value));

/** With `values`, each variable gives way to its number. */
export function printTerm(term: Term, values?: Values): string {
  const print = (part: Term): string => printTerm(part, values);
  switch (term.kind) {
    case 'number':
      return String(term.value);
    case 'variable':
      return values ? asOperand(values[term.name]!) : term.name;
    case 'negation':
      return `−${print(term.inner)}`;
    case 'brackets':
      return `(${print(term.inner)})`;
    case 'floor':
      return `⌊${print(term.inner)}⌋`;
    case 'operation': {
      const { operator, left, right } = term;
      if (operator === '^') return print(left) + raised(print(right));
      if (operator === '*' && !values && left.kind === 'number' && /^[a-z(]/.test(print(right)))
        return print(left) + print(right);
      // In k mod 2m the product binds first, which its × would hide.
      const isGrouped = operator !== '+' && operator !== '-' && operator !== '*' && isProduct(right);
      return `${print(left)} ${SIGNS[operator]} ${isGrouped ? `(${print(right)})` : print(right)}`;
    }
  }
}

function isProduct(term: Term): boolean {
  return term.kind === 'negation'
    ? isProduct(term.inner)
    : term.kind === 'operation' && term.operator === '*';
}

function raised(exponent: string): string {
  return /^\d+$/.test(exponent)
    ? [...exponent].map((digit) => SUPERSCRIPTS[Number(digit)]).join('')
    : `^${exponent}`;
}

/** "(3 × 10 + 5) mod 11 = 35 mod 11 = 2" */
export function working(formula: Formula, values: Values): string {
  const { root } = formula;
  const valueOf = (term: Term): bigint => evaluate(formula, values, term);
  const beforeRemainder =
    root.kind === 'operation' && root.operator === 'mod'
      ? [`${asOperand(valueOf(root.left))} mod ${asOperand(valueOf(root.right))}`]
      : [];
  return [...new Set([printTerm(root, values), ...beforeRemainder, printNumber(valueOf(root))])].join(' = ');
}
