// What passes between Hashscope and a driver, as lines of JSON. The driver is started with the path of its `Plan`.
// It then reads a list of `Order`s at a time, and writes one `Result` for each.

import type { Asked } from '../../../engine/target/talk';
import type { Ending } from '../../../engine/target/target';
import type { Copy } from './managed';

export type Scalar = null | boolean | number | string;
/** An object is given by its number, in brackets. */
export type Value = Scalar | [id: number];
export type Variables = Record<string, Value>;

/** The types of a row that is no record. The values of a dictionary are each key followed by its value. */
export const [LIST, DICTIONARY] = ['[]', '{}'];
export type Row = [id: number, type: string, names: string[], values: Value[]];

export interface Plan {
  copies: readonly Copy[];
  functions: {
    kind: 'function' | 'method' | 'constructor';
    /** The place of its copy. */
    file: number;
    owner?: string;
    name: string;
    /** Of its parameters, where they tell overloads apart. */
    types: (string | undefined)[];
    isGetter?: boolean;
  }[];
  /** The mark of `main`, and the class that has it. */
  main?: { mark: number; file: number; owner?: string };
  /** The marks of the statements that throw on purpose, and of those that turn what they read into a number. */
  throwing: readonly number[];
  converting: readonly number[];
  arguments: readonly string[];
  input: string;
}

export type Given =
  Scalar | { held: number } | { callback: string } | { list: number } | { call: number; given: Given[] };

/** From a global variable or a slot, by the names of fields and the places of elements. */
export type Path = (string | number)[];

export type Deed =
  | { do: 'call'; call: number; given: Given[]; keeps?: number }
  | { do: 'hold'; slot: number; given: Given }
  | { do: 'point'; slot: number; name: string }
  | { do: 'main'; until?: number }
  | { do: 'watch'; paths: Path[] }
  | { do: 'look' | 'resume' | 'fail' };

export type Move = Deed & {
  /** In statements. */
  limit: number;
  isProfiled?: boolean;
  replies?: [to: number | Asked, text: string, isSpare: boolean][];
};

export interface Order {
  moves: Move[];
  budget: number;
  isMain?: boolean;
  promptDepth: number;
  home: number;
  change: number;
  records: boolean;
  sharesKeys?: boolean;
}

export interface Look {
  rows: Row[];
  globals: Variables;
  held: Record<number, Value>;
  /** Of each function that is running, with its mark. */
  locals: [mark: number, Variables][];
}

export interface Thrown {
  /** A `rejection` is thrown on purpose, or by one of the language's own containers for what it does not have. */
  kind: 'null' | 'recursion' | 'rejection' | 'assertion' | 'missing' | 'error';
  text: string;
  /** The marks of the statements that were running, the innermost first. */
  at: number[];
}

/** What a move printed and was typed. A prompt's reply is its place among the move's replies, or −1. */
export interface Exchange {
  printed?: string;
  prompts?: [id: number, asks: Asked, mark: number, isRecursive: boolean, reply: number][];
  path?: number[];
}

export interface Outcome extends Exchange {
  steps: number;
  /** What is no scalar is told by the scalars in it. */
  result?: Scalar | { is: 'table' | 'object' | 'items'; values: Scalar[] };
  thrown?: Thrown;
  touchCount?: number;
  touches?: number[];
  look?: Look;
  /** The mark of the statement in `main` that called the awaited function. */
  calledAt?: number;
}

export type Event =
  | [kind: 'step' | 'enter' | 'operation', mark: number]
  | [kind: 'leave']
  | [kind: 'row', row: Row]
  | [kind: 'locals' | 'globals' | 'held', variables: Variables]
  | [kind: 'print', text: string];

export interface Result extends Exchange {
  outcomes: Outcome[];
  ending: Ending;
  thrown?: Thrown;
  status?: number;
  wantedInput?: boolean;
  /** How often each mark was passed. */
  places?: [mark: number, count: number][];
  events?: Event[];
  isCut?: boolean;
  /** The program cannot be run at all. Without a place, it is only the copy that cannot. */
  syntaxError?: { message: string; file?: string; line?: number };
}
