// The calls of a program's own helpers that a gap could hold.

import type { Program, SourceFunction } from '../../program/program';
import type { Statement } from '../../target/addition';
import { nameOf } from '../../target/code';
import type { Callable, Parameter } from '../../target/functions';
import type { Target } from '../../target/target';
import { isNumber, isPointer, type InSight, type Place } from './places';

const MOST_CALLS = 4;

export interface Helper {
  func: SourceFunction;
  /** Without its object. */
  parameters: Parameter[];
  /** Nothing calls it. */
  isUnused: boolean;
}

/** Those that give no result, and that are hidden or that something other than `main` calls. */
export function helpersOf({ functions, code }: Target, program: Program): Helper[] {
  const isPlain = ({ kind, result, readsInput }: Callable): boolean =>
    (kind === 'function' || kind === 'method') && !result && !readsInput;
  return functions.filter(isPlain).flatMap(({ location, kind, parameters, isHidden }) => {
    const func = code.functionAt(location);
    if (!func || !program.functions.includes(func)) return [];
    const callers = program.callsTo(func).map(({ from }) => nameOf(from));
    const isRecursive = program.callsIn(func).some((call) => program.calleeOf(call, func) === func);
    const isHelper = isHidden || isRecursive || callers.some((name) => name !== 'main');
    const own = parameters.slice(Number(kind === 'method'));
    return isHelper ? { func, parameters: own, isUnused: callers.length === 0 } : [];
  });
}

function suits(place: Place, { holds, types, stars }: Parameter): boolean {
  if (holds === 'integer' && stars === 0) return isNumber(place) && place.size === 1;
  if (holds === 'text') return isPointer(place) && place.type.target!.kind === 'char';
  return stars === 1 && isPointer(place) && place.size <= 2 && types.includes(place.type.target!.name);
}

/** An argument with its parameter's name is the only one that is tried for it. */
export function callsOf(
  { func, parameters }: Helper,
  { places }: InSight,
): { statement: Statement; key: string }[] {
  let lists: Place[][] = [[]];
  for (const parameter of parameters) {
    const suited = places.filter((place) => suits(place, parameter));
    const named = suited.filter(({ key }) => key === parameter.name && parameters.length > 1);
    const choices = named.length > 0 ? named : suited;
    lists = lists
      .flatMap((list) => choices.filter((place) => !list.includes(place)).map((place) => [...list, place]))
      .slice(0, MOST_CALLS);
  }
  return lists.map((list) => ({
    statement: { does: 'call', name: func.shortName, args: list.map(({ term }) => term) },
    key: `${func.name}(${list.map(({ key }) => key).join()})`,
  }));
}
