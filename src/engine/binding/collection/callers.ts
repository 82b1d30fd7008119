// Which functions are operations in their own right, and which are only parts of others.

import { calledName } from '../../program/syntax';
import type { Callable } from '../../target/functions';
import type { Target } from '../../target/target';

/** An operation seldom calls more of the program's functions than this. */
const MOST_HELPERS = 3;

const calledIn = ({ code }: Target, { location }: Pick<Callable, 'location'>): string[] =>
  code.functionAt(location)?.body.ofKind('call').map(calledName) ?? [];

/** The demonstrations and menus that stand apart from `main`. */
export function driversIn(target: Target): Callable[] {
  return target.functions.filter((func) => {
    if (func.kind !== 'function' || func.parameters.length > 0) return false;
    const called = calledIn(target, func);
    return target.functions.filter(({ name }) => called.includes(name)).length > MOST_HELPERS;
  });
}

/** Gives the names of the functions that one is a part of. What `main` calls is a part only of its own overloads. */
export function callersIn(target: Target, drivers: readonly Callable[]): (func: Callable) => string[] {
  const { functions, main } = target;
  const driven = new Set([...drivers, ...(main ? [main] : [])].flatMap((func) => calledIn(target, func)));
  const isPartOf = (func: Callable, other: Callable): boolean =>
    other !== func &&
    other.reaches.has(func.id) &&
    !func.reaches.has(other.id) &&
    (other.name === func.name || (!driven.has(func.name) && !drivers.includes(other)));
  return (func) => functions.filter((other) => isPartOf(func, other)).map(({ name }) => name);
}
