// Works out the arguments of a move, and calls the user's functions with them.

import type { Given, Plan } from '../../../managed/protocol';
import { PRIVATE } from '../names';
import type { Loader } from './loader';
import type { Things } from './objects';

type Func = (...given: unknown[]) => unknown;

const CALLBACKS: Record<string, (first: string, second: string) => unknown> = {
  hash: (key) =>
    [...Buffer.from(`${key}`)].reduce((hash, byte) => Math.imul(hash ^ byte, 16777619), 2166136261) >>> 1,
  compare: (first, second) => Number(first > second) - Number(first < second),
  equal: (first, second) => first === second,
  same: (given) => given,
};

/** A method was to be called on nothing, which is our own doing. */
export const NO_OBJECT = new Error('There is no object.');

export function evaluate(given: Given, held: Things, plan: Plan, loader: Loader): unknown {
  if (typeof given !== 'object' || given === null) return given;
  if ('held' in given) return held[given.held];
  if ('callback' in given) return CALLBACKS[given.callback];
  if ('list' in given) return [];
  const { kind, file, owner, name, isGetter } = plan.functions[given.call];
  const args = given.given.map((argument) => evaluate(argument, held, plan, loader));
  if (kind === 'constructor') {
    const maker = loader.named(file, owner!) as Func;
    // An arrow function makes its object without `new`.
    return maker.prototype ? Reflect.construct(maker, args) : maker(...args);
  }
  if (!owner) return (loader.named(file, name) as Func)(...args);
  const holder = (kind === 'method' ? args.shift() : loader.named(file, owner)) as Record<
    string | symbol,
    Func
  >;
  if (!(holder as unknown)) throw NO_OBJECT;
  const member = holder[name === '[Symbol.iterator]' ? Symbol.iterator : name.replace('#', PRIVATE)];
  return isGetter ? member : member.apply(holder, args);
}
