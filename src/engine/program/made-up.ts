// A value that the program does not give, and that a routine has in its place.

import { SEED, SIZE } from './routine';

export interface MadeUp {
  name: string;
  /** Each run chooses the size and the seed, so those can be varied. A global that is `unset` stays as it starts. */
  passed: 'size' | 'seed' | 'fixed' | 'blank' | 'unset';
  /** The program shows that it takes a number there: it declares one, or divides by it. */
  isNumber: boolean;
}

/** `value` is the routine's text for it, and absent for a blank object. */
export function madeUpAs(name: string, value?: string, isNumber = false): MadeUp {
  if (value === undefined) return { name, passed: 'blank', isNumber: false };
  if (value === SIZE) return { name, passed: 'size', isNumber };
  return { name, passed: value === SEED ? 'seed' : 'fixed', isNumber };
}
