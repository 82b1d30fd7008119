// Which function is which operation, and what to pass it.

import { COLLECTION_VERBS } from '../contract/collection/meaning';
import type { Argument, Call, Held } from '../target/functions';
import type { Action, Conditions } from '../target/target';
import { InputError } from '../util/errors';
import { quote } from '../util/format';
import type { Meaning } from './meaning';

export const VERBS = ['create', 'insert', 'find', 'update', 'delete', 'count', 'clear', 'free'] as const;
export type Verb = (typeof VERBS)[number];

/** The user's own word on which function does what. An empty name means that none does. */
export type Picks = Partial<Record<Pickable, string>>;

export const STRUCTURES = ['hash-table', 'list', 'stack', 'queue', 'search-tree', 'heap', 'trie'] as const;
export type Structure = (typeof STRUCTURES)[number];

export const NOUNS: Record<Structure, string> = {
  ...{ 'hash-table': 'table', list: 'list', stack: 'stack', queue: 'queue' },
  ...{ 'search-tree': 'tree', heap: 'heap', trie: 'trie' },
};

/** The pick for `structure` is one of those, and not a function. */
const PICKABLE = [...new Set([...VERBS, ...COLLECTION_VERBS, 'structure'] as const)];
export type Pickable = (typeof PICKABLE)[number];

/** From `find=lookup,delete=none`. */
export function parsePicks(text: string): Picks {
  const pairs = text.split(',').map((pair) => pair.split('=').map((part) => part.trim()));
  const wrong = pairs.find(([verb, name]) => !PICKABLE.includes(verb as Pickable) || !name);
  if (wrong)
    throw new InputError(
      `${quote(wrong.join('='))} names no operation and function. Write, for example, find=lookup or delete=none. The operations are ${PICKABLE.join(', ')}.`,
    );
  return Object.fromEntries(pairs.map(([verb, name]) => [verb, name === 'none' ? '' : name]));
}

export const formatPicks = (picks: Picks): string =>
  Object.entries(picks)
    .map(([verb, name]) => `${verb}=${name || 'none'}`)
    .join();

export interface SetUp {
  actions: Action[];
  held: Held[];
  /** `main` did it; or the program's functions, called by us; or we only made room; or nothing was needed. */
  origin: 'main' | 'functions' | 'room' | 'none';
  /** The size that we made up for it. */
  size?: number;
}

/** A style of key, with a few to try. */
export interface KeyStyle {
  id: 'words' | 'names' | 'capitals' | 'digits' | 'numbers' | 'small numbers' | 'given';
  kind: 'text' | 'integer';
  keys: string[];
}

/** A way to get keys into a table. */
export interface Opening {
  setUp: SetUp;
  insert: Call;
  style: KeyStyle;
  /** The arrays that keys spread over, the buckets first. */
  arrays: number[];
  /** The keys themselves turn up in it, and not only their values. */
  storesKeys: boolean;
  /** What it took for the calls to work at all. */
  conditions: Conditions;
  /** It was not seen to work. Its name, or the user, says that it is meant to. */
  isPresumed?: boolean;
}

export interface Lookup extends Call {
  meaning: Meaning;
}

export interface Counter extends Call {
  /** What it gives before our first key. */
  start: number;
}

/** One function for each operation. Only the insert is sure to be there. */
export interface Binding extends Opening {
  find?: Lookup;
  update?: Call;
  delete?: Call;
  count?: Counter;
  clear?: Call;
  /** One that `leavesUsable` only empties the table, which may keep its buckets. */
  free?: Call & { leavesUsable: boolean };
  /** Keys that share a bucket. */
  mates: string[];
  /** The calls that were taken on the word of their names. */
  presumed: Call[];
}

/** The same with another size wherever we made one up. */
export function withSize<T extends Opening>(binding: T, size: number): T {
  const argument = (given: Argument): Argument => {
    if (given.give === 'result') return { ...given, call: call(given.call) };
    return given.give === 'number' && given.isSize ? { ...given, value: size } : given;
  };
  const call = (old: Call): Call => ({
    ...old,
    arguments: old.arguments.map(argument),
    typed: old.typed?.map(argument),
  });
  const action = (old: Action): Action => {
    if (old.do === 'main') return { ...old, typed: old.typed?.map(argument) };
    if (old.do === 'hold' && old.count > 1) return { ...old, count: Math.max(old.count, size) };
    return old.do === 'call' ? { ...old, call: call(old.call) } : old;
  };
  const calls = VERBS.flatMap((verb) => {
    const old = (binding as Partial<Record<Verb, Call>>)[verb];
    return old ? [[verb, call(old)] as const] : [];
  });
  const setUp = { ...binding.setUp, size, actions: binding.setUp.actions.map(action) };
  return { ...binding, ...Object.fromEntries(calls), setUp };
}
