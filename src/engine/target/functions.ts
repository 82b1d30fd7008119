// The functions of a user's program, and the ways to call one, in terms that are the same for every language.

import type { Location } from '../program/program';

export interface Parameter {
  name: string;
  /** `anything` is an untyped pointer, and a `flag` is a truth value or one of a few choices. */
  holds: 'integer' | 'real' | 'flag' | 'text' | 'anything' | 'object' | 'callback' | 'other';
  /** The name of its type without its pointers, and then those of the classes that it inherits from. */
  types: string[];
  /** How many pointers lead to that. */
  stars: number;
  /** The function may answer through it. */
  isWritable: boolean;
  /** It is the caller's own variable, and no copy. */
  isReference?: boolean;
  /** Of an integer: the least and the greatest that it can hold. */
  range?: [bigint, bigint];
  /** Of text that is kept in place: the most bytes that it can have. */
  longest?: number;
  /** What an object can be made of, or what a callback takes. */
  parts: Parameter[];
  /** What a callback gives back. */
  result?: Parameter;
}

export interface Callable {
  id: number;
  name: string;
  /** A method, a destructor and an assignment take their object first. An assignment is `table[key] = value`. */
  kind: 'function' | 'method' | 'constructor' | 'destructor' | 'assignment';
  parameters: Parameter[];
  result?: Parameter;
  location: Location;
  /** It is private to its class or its file. */
  isHidden: boolean;
  /** The compiler has written it. */
  isImplicit?: boolean;
  /** It, or a function that it may call, reads the input. */
  readsInput?: boolean;
  /** It is generic, and we have chosen its types. */
  hasMadeUpTypes?: boolean;
  /** The ids of the functions that it may call, however indirectly. */
  reaches: ReadonlySet<number>;
}

/** Something that lasts from call to call: the table, or what `main` passes along with it. */
export interface Held extends Pick<Parameter, 'name' | 'types' | 'stars'> {
  slot: number;
  /** The parameter or the result whose type it has, apart from its stars. */
  like: Parameter;
}

/** How a key or a value is passed where anything may be: as text, by the address of a number, or as the pointer. */
export type Disguise = 'text' | 'address' | 'number';
export type Callback = 'hash' | 'compare' | 'equal' | 'same';

export type Argument =
  | { give: 'key' | 'value'; as?: Disguise }
  | { give: 'length'; extra: number }
  | { give: 'number'; value: number; isSize?: boolean; as?: Disguise }
  | { give: 'held'; held: Held }
  /** NULL, or an empty line; room for an answer; the path of a file of the keys so far. */
  | { give: 'nothing' | 'room' | 'file' }
  | { give: 'callback'; use: Callback | Callable }
  | { give: 'record'; fields: Argument[] }
  | { give: 'result'; call: Call };

export interface Call {
  func: Callable;
  arguments: Argument[];
  /** What is typed in for it to read, a line for each. */
  typed?: Argument[];
  /** Where its result is kept. */
  keeps?: Held;
  /** The memory for its result is not zeroed first, so a constructor has to set every field. */
  isUnset?: boolean;
  /** What its result is assigned to, as in `head = push(head, 5)`. */
  updates?: Held;
}

/** A fact is a number that a result is or leads to. These stand for a pointer to the table, and for the key as text. */
export const [IS_TABLE, IS_KEY] = [2, -2];

/** An argument, and those inside it. */
export function argumentsIn({ arguments: given, typed = [] }: Pick<Call, 'arguments' | 'typed'>): Argument[] {
  return [...given, ...typed].flatMap((argument) => {
    if (argument.give === 'record') return argumentsIn({ arguments: argument.fields });
    return argument.give === 'result' ? argumentsIn(argument.call) : argument;
  });
}

export const gives = (call: Call, what: Argument['give']): boolean =>
  argumentsIn(call).some(({ give }) => give === what);
