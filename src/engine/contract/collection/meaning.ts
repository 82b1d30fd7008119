// What an operation on a list, a stack, a queue, a tree, a heap or a trie may be meant to do.

export const COLLECTION_VERBS = [
  'insert',
  'delete',
  'take',
  'update',
  'reverse',
  'sort',
  'clear',
  'free',
  'find',
  'peek',
  'count',
  'empty',
  'print',
] as const;
export type CollectionVerb = (typeof COLLECTION_VERBS)[number];

/** A `value` is to be stored, and a `batch` is several. A `member` is looked for, and may be absent. */
export type Part = 'value' | 'member' | 'position' | 'batch';

export interface Given {
  value: number;
  member: number;
  position: number;
  batch: number[];
}

export interface Tree {
  value: number;
  left?: Tree;
  right?: Tree;
}

export interface State {
  /** In the order of the links, if those can be read. Otherwise the first that was added is first. */
  items: readonly number[];
  tree?: Tree;
  capacity?: number;
  /** The word for a value. */
  wordOf: (value: number) => string;
}

export type Expected =
  | { kind: 'value'; value: number }
  | { kind: 'number'; number: number }
  | { kind: 'truth'; truth: boolean }
  /** `isAlso`: another order is right too. */
  | { kind: 'values'; values: readonly number[]; isAlso?: (values: readonly number[]) => boolean };

/** How much of the structure can be seen in memory. */
export type View = 'list' | 'tree' | 'unread' | 'trie';

export const ALL: View[] = ['list', 'tree', 'unread', 'trie'];
/** Where a value is stored whole, and so has a place among the others. */
export const NOT_TRIE: View[] = ['list', 'tree', 'unread'];
export const IN_LINE: View[] = ['list', 'unread'];

export interface Meaning {
  id: string;
  verb: CollectionVerb;
  /** It follows the operation's name in a sentence. */
  does: string;
  takes: Part[];
  views: readonly View[];
  /** Whether that is a proper use of it. */
  allows?: (state: State, given: Given) => boolean;
  /** What the structure should then hold. Without this it should stay as it is. */
  next?: (state: State, given: Given) => readonly number[];
  /** Other contents that are right too. */
  accepts?: (state: State, given: Given, after: readonly number[]) => boolean;
  answer?: (state: State, given: Given) => Expected | undefined;
  /** It has nothing to work on in an empty structure, and may forbid that. */
  needsItems?: boolean;
  /** It says little, so any closer meaning that fits comes before it. */
  isLoose?: boolean;
  /** The number of the first position. */
  base?: number;
  /** Which value it adds, takes or gives. */
  end?: 'front' | 'back' | 'least' | 'greatest';
}

export const ascending = (items: readonly number[]): number[] => items.toSorted((one, other) => one - other);

export const areEqual = (first: readonly number[], second: readonly number[]): boolean =>
  first.length === second.length && first.every((item, at) => Object.is(item, second[at]));

export const areSameValues = (first: readonly number[], second: readonly number[]): boolean =>
  areEqual(ascending(first), ascending(second));

/** Those of `items` that are left when each of `others` has been taken out once. */
export function without(items: readonly number[], others: readonly number[]): number[] {
  const left = [...items];
  for (const other of others) {
    const at = left.findIndex((item) => Object.is(item, other));
    if (at >= 0) left.splice(at, 1);
  }
  return left;
}

export const heightOf = (tree?: Tree): number =>
  tree ? 1 + Math.max(heightOf(tree.left), heightOf(tree.right)) : 0;
