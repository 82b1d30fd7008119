// The ways in which a function might be called with a key. Its types narrow them down, and trying them settles it.

import { likeliestFirst } from '../names';
import {
  argumentsIn,
  type Argument,
  type Call,
  type Callable,
  type Disguise,
  type Held,
  type Parameter,
} from '../target/functions';
import type { KeyStyle, SetUp } from './binding';

const MOST_FIELDS_TRIED = 4;
export const USUAL_SIZE = 13;
const [KEY, VALUE, NOTHING, ROOM]: Argument[] = [
  { give: 'key' },
  { give: 'value' },
  { give: 'nothing' },
  { give: 'room' },
];

/** What the numbers beside the key are: values, the key's length with or without its end, or the table's size. */
const MANNERS = ['value', 'length with end', 'length', 'size first', 'constant'] as const;
type Manner = (typeof MANNERS)[number];

export interface Surroundings {
  functions: readonly Callable[];
  setUp: SetUp;
  kind: KeyStyle['kind'];
  /** The function is to be given a value as well as a key. */
  stores: boolean;
  /** The insert, once it is known. Another function's parameter of the same name is given the same. */
  model?: Call;
}

export const isSameType = (thing: Pick<Parameter, 'types'>, { types }: Parameter): boolean =>
  thing.types.includes(types[0]);

/** It could be a table, or an array of buckets. */
export const mayBeTable = ({ holds, stars }: Parameter): boolean =>
  holds === 'object' || holds === 'anything' || (stars > 0 && holds !== 'other');

/** Whether a thing can be passed as it is, by its address or, if it points at an object, as that. */
export function fits(thing: Pick<Held, 'types' | 'stars'>, parameter: Parameter): boolean {
  const more = parameter.stars - thing.stars;
  return (
    isSameType(thing, parameter) &&
    (more === 0 || more === 1 || (thing.stars === 1 && parameter.holds === 'object'))
  );
}

const kindOf = ({ holds, stars }: Parameter): KeyStyle['kind'] | undefined =>
  (holds === 'integer' && stars <= 1) || (holds === 'text' && stars === 0) ? holds : undefined;

/** The parameter or the field that a call passes its key in. */
export function keyParameter({ func, arguments: given }: Call): Parameter | undefined {
  const within = (argument: Argument, parameter: Parameter): Parameter | undefined => {
    if (argument.give === 'result') return keyParameter(argument.call);
    if (argument.give === 'record')
      return parameter.parts[argument.fields.findIndex(({ give }) => give === 'key')];
    return argument.give === 'key' ? parameter : undefined;
  };
  return given.map((argument, at) => within(argument, func.parameters[at])).find(Boolean);
}

/** The places of the parameters that could take a key, the likeliest first. */
export function keyPlaces({ parameters, kind }: Callable): number[] {
  const own = parameters.slice(
    kind === 'function' || kind === 'constructor' ? 0 : 1,
    kind === 'assignment' ? -1 : undefined,
  );
  const isPlain = (parameter: Parameter): boolean => kindOf(parameter) !== undefined && parameter.stars === 0;
  const possible = [
    ...own.filter(isPlain),
    ...own.filter((parameter) => !isPlain(parameter) && mayBeTable(parameter)),
  ];
  return likeliestFirst(possible, 'key').map((parameter) => parameters.indexOf(parameter));
}

/** With the key in the parameter at one place. */
export function callsWithKey(func: Callable, keyAt: number, around: Surroundings, isNested = false): Call[] {
  const calls = carriers(func.parameters[keyAt], around, isNested).flatMap((carrier) =>
    (isNested ? (['value', 'constant'] as const) : MANNERS).flatMap((manner) => {
      const given = argumentsOf(func, { keyAt, carrier: carrier(manner), manner }, around);
      return given ? { func, arguments: given } : [];
    }),
  );
  return distinct(calls);
}

/** For a function that takes no key, or asks for it. */
export function callWithoutKey(func: Callable, around: Surroundings): Call | undefined {
  const given = argumentsOf(func, { keyAt: -1, carrier: NOTHING, manner: 'constant' }, around);
  return given && { func, arguments: given };
}

/** The key may be asked for first or after other things, and the menu may have left the end of a line unread. */
export function typedCalls(call: Call): Call[] {
  const one: Argument = { give: 'number', value: 1 };
  const starts = [
    [KEY],
    [VALUE, KEY],
    [NOTHING, KEY],
    [one, KEY],
    [VALUE, VALUE, KEY],
    [NOTHING, VALUE, KEY],
  ];
  return starts.map((start) => ({ ...call, typed: [...start, VALUE, VALUE, VALUE, VALUE] }));
}

/** Without the lines that it did not read. Two empty ones are left, for a pause. */
export const withLinesRead = <T extends Call>(call: T, lines: number): T =>
  call.typed ? { ...call, typed: [...call.typed.slice(0, lines), NOTHING, NOTHING] } : call;

function distinct(calls: Call[]): Call[] {
  const text = (call: Call): string =>
    JSON.stringify(call.arguments, (name, value: unknown) => {
      if (name === 'func' || (name === 'use' && typeof value !== 'string')) return (value as Callable).id;
      return name === 'held' ? (value as Held).slot : value;
    });
  return [...new Map(calls.map((call) => [text(call), call])).values()];
}

/** What a key can be passed in: itself, a record that a function makes, or one that we fill. */
function carriers(
  parameter: Parameter,
  around: Surroundings,
  isNested: boolean,
): ((manner: Manner) => Argument)[] {
  const { kind, functions, model, setUp } = around;
  if (kindOf(parameter) === kind) return [() => KEY];
  if (parameter.holds === 'anything' && parameter.stars === 0) {
    const known = model && argumentsIn(model).find((argument) => argument.give === 'key' && argument.as);
    const disguises: Disguise[] = kind === 'text' ? ['text'] : ['address', 'number'];
    return known ? [() => known] : disguises.map((as) => () => ({ give: 'key', as }));
  }
  const isTable =
    setUp.origin !== 'main' &&
    setUp.held.some((held) => fits(held, parameter) && held.stars === parameter.stars);
  if (
    parameter.holds !== 'object' ||
    parameter.stars > 1 ||
    isNested ||
    (isTable && parameter.parts.length === 0)
  )
    return [];
  const makers = functions.filter(
    (func) =>
      func.result &&
      fits(func.result, parameter) &&
      func !== model?.func &&
      (model ?? func.kind !== 'method'),
  );
  const made = makers.flatMap((func) =>
    keyPlaces(func).flatMap((keyAt) => callsWithKey(func, keyAt, { ...around, stores: true }, true)),
  );
  const needsConstructor = makers.some((func) => func.kind === 'constructor' && func.parameters.length > 0);
  const fields = needsConstructor
    ? []
    : likeliestFirst(parameter.parts, 'key').filter((part) => kindOf(part) === kind && part.stars === 0);
  return [
    ...made.map((call) => (): Argument => ({ give: 'result', call })),
    ...fields
      .slice(0, MOST_FIELDS_TRIED)
      .map((field) => (manner: Manner) => recordOf(parameter, field, manner !== 'constant')),
  ];
}

/** One field holds the value. The others are the same for every key, as the table may compare them too. */
function recordOf({ parts }: Parameter, keyField: Parameter | undefined, hasValue: boolean): Argument {
  const others = parts.filter((part) => part !== keyField && part.stars === 0);
  const valueField =
    others.find(({ holds }) => holds === 'integer') ?? others.find(({ holds }) => holds === 'text');
  const fields = parts.map((part): Argument => {
    if (part === keyField) return KEY;
    if (part === valueField && hasValue) return VALUE;
    return part.holds === 'text' && part.stars === 0 ? { give: 'number', value: 1 } : NOTHING;
  });
  return { give: 'record', fields };
}

interface Choice {
  keyAt: number;
  carrier: Argument;
  manner: Manner;
}

/** Nothing, for a method of some other object than the table. */
function argumentsOf(func: Callable, choice: Choice, around: Surroundings): Argument[] | undefined {
  const unused = new Set(around.setUp.held);
  const given = func.parameters.map((parameter, at): Argument => {
    if (at === choice.keyAt) return choice.carrier;
    const held = heldFor(parameter, at, [...unused], choice);
    if (held) unused.delete(held);
    return held
      ? { give: 'held', held }
      : (asInModel(parameter, around) ?? madeUp(parameter, at, choice, around));
  });
  const needsObject = func.kind !== 'function' && func.kind !== 'constructor';
  return needsObject && given[0].give !== 'held' ? undefined : given;
}

const isConstant = (at: number, { manner, keyAt }: Choice): boolean =>
  manner === 'constant' || (manner === 'size first' && at < keyAt);

/** What `main` passed beside the table may have been a value, which is better made up, so that it can be checked. */
function heldFor(parameter: Parameter, at: number, held: readonly Held[], choice: Choice): Held | undefined {
  const fitting = held.filter((each) => fits(each, parameter));
  const own = fitting.find(({ like }) => like === parameter);
  const mayBeValue =
    ['integer', 'real', 'text', 'anything'].includes(parameter.holds) &&
    parameter.stars === 0 &&
    !parameter.isWritable;
  if (own)
    return (mayBeValue || parameter.holds === 'anything') && at > 0 && !isConstant(at, choice)
      ? undefined
      : own;
  const namesake = fitting.find(({ like }) => like.name === parameter.name);
  return (
    namesake ??
    fitting.find(
      ({ like }) =>
        (mayBeTable(like) || like.holds === 'callback') &&
        (mayBeTable(parameter) || parameter.holds === 'callback'),
    )
  );
}

function asInModel(parameter: Parameter, { model }: Surroundings): Argument | undefined {
  const at = model?.func.parameters.findIndex(
    (other) => other.name === parameter.name && isSameType(other, parameter),
  );
  const argument = model?.arguments[at!];
  return argument && ['length', 'number', 'callback'].includes(argument.give) ? argument : undefined;
}

function madeUp(parameter: Parameter, at: number, choice: Choice, { stores, setUp }: Surroundings): Argument {
  const { holds, stars, isWritable } = parameter;
  const isNumber = holds === 'integer' && stars === 0 && !isWritable;
  if (isNumber && choice.manner.startsWith('length') && at === choice.keyAt + 1)
    return { give: 'length', extra: Number(choice.manner === 'length with end') };
  if (isNumber && isConstant(at, choice))
    return { give: 'number', value: setUp.size ?? USUAL_SIZE, isSize: true };
  if (holds === 'callback') return callbackFor(parameter, 'compare');
  if (holds === 'other') return NOTHING;
  if (!stores || holds === 'flag')
    return isWritable || holds === 'object' ? ROOM : { give: 'number', value: 0 };
  if (holds === 'object')
    return parameter.parts.length > 0 && stars <= 1 ? recordOf(parameter, undefined, true) : ROOM;
  return stars > Number(holds === 'integer') ? ROOM : VALUE;
}

/** One of ours that suits its type, for keys that are text. */
export function callbackFor({ parts, result }: Parameter, comparison: 'compare' | 'equal'): Argument {
  const pointers = parts.filter(({ holds }) => holds === 'anything' || holds === 'text').length;
  if (!result || result.holds === 'anything' || result.holds === 'text')
    return { give: 'callback', use: 'same' };
  if (pointers < 2) return { give: 'callback', use: 'hash' };
  return { give: 'callback', use: result.holds === 'flag' ? 'equal' : comparison };
}
