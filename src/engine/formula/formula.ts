// Arithmetic on whole numbers, as a textbook prints it. A formula is only ever this tree: nothing runs it as code.

import { InputError } from '../util/errors';
import { visible } from '../util/format';

export type Variable = 'k' | 'm' | 'h' | 'i';
export type Values = Partial<Record<Variable, bigint>>;
export type Operator = '+' | '-' | '*' | '/' | 'mod' | '^';

/** `at` is where its sign, digits or name begin in the text. */
export type Term = { at: number } & (
  | { kind: 'number'; value: bigint }
  | { kind: 'variable'; name: Variable }
  | { kind: 'negation' | 'brackets' | 'floor'; inner: Term }
  | { kind: 'operation'; operator: Operator; left: Term; right: Term }
);

export interface FormulaText {
  /** "hash formula" */
  noun: string;
  text: string;
}

export interface Formula extends FormulaText {
  root: Term;
  uses: ReadonlySet<Variable>;
}

/** Characters quoted on each side of a fault. */
const CONTEXT = 24;

/** `problem` goes on from the formula's name: "divides by zero". The quotation has ▸ before the fault. */
export function faultIn({ noun, text }: FormulaText, at: number, problem: string): InputError {
  const before = (at > CONTEXT ? '…' : '') + text.slice(Math.max(0, at - CONTEXT), at);
  const after = text.slice(at, at + CONTEXT) + (text.length > at + CONTEXT ? '…' : '');
  return new InputError(`The ${noun} ${problem}. See character ${at + 1}: ${visible(`${before}▸${after}`)}`);
}
