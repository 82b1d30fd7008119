// The meanings that answer, and leave a structure as it is. Of two that fit equally well, the earlier is taken.

import { ENDS, isUnique, isWithin } from './changes';
import {
  ALL,
  areSameValues,
  ascending,
  heightOf,
  IN_LINE,
  NOT_TRIE,
  type Meaning,
  type State,
  type Tree,
  type View,
} from './meaning';

const LOOKUPS: Meaning[] = [
  ...[1, 0].map((base): Meaning => ({
    id: `index ${base}`,
    verb: 'find',
    does: `gives a value’s position, counted from ${base}`,
    takes: ['member'],
    views: IN_LINE,
    allows: isUnique,
    answer: ({ items }, { member }) =>
      items.includes(member)
        ? { kind: 'number', number: items.indexOf(member) + base }
        : { kind: 'truth', truth: false },
  })),
  {
    id: 'find',
    verb: 'find',
    does: 'tells whether a value is there',
    takes: ['member'],
    views: ALL,
    answer: ({ items }, { member }) => ({ kind: 'truth', truth: items.includes(member) }),
  },
  {
    id: 'prefix',
    verb: 'peek',
    does: 'tells whether any word begins so',
    takes: ['member'],
    views: ['trie'],
    answer: (state, { member }) => ({
      kind: 'truth',
      truth: state.items.some((item) => state.wordOf(item).startsWith(state.wordOf(member))),
    }),
  },
  ...[1, 0].flatMap((base) =>
    ['', ' at the back'].map((from): Meaning => ({
      id: `get ${base}${from}`,
      verb: 'peek',
      does: `gives the value at a position, counted from ${base}${from}`,
      base,
      takes: ['position'],
      views: IN_LINE,
      allows: (state, { position }) => isWithin(state, position, base),
      answer: ({ items }, { position }) => ({
        kind: 'value',
        value: (from ? items.toReversed() : items)[position - base],
      }),
    })),
  ),
];

const PEEKS = ENDS.map(({ end, what, valueIn, views }): Meaning => ({
  id: `peek ${end}`,
  verb: 'peek',
  does: `gives the ${what}`,
  takes: [],
  views,
  end,
  needsItems: true,
  answer: ({ items }) => (items.length > 0 ? { kind: 'value', value: valueIn(items) } : undefined),
}));

const below = ({ left, right }: Tree): Tree[] => [left ?? [], right ?? []].flat();
const preorder = (tree: Tree): number[] => [tree.value, ...below(tree).flatMap(preorder)];
const postorder = (tree: Tree): number[] => [...below(tree).flatMap(postorder), tree.value];
const leavesOf = (tree: Tree): number => below(tree).reduce((sum, child) => sum + leavesOf(child), 0) || 1;

function byLevel(tree: Tree): number[] {
  const queue = [tree];
  for (const each of queue) queue.push(...below(each));
  return queue.map(({ value }) => value);
}

function printing(how: string, views: View[], order: (state: State) => readonly number[]): Meaning {
  return {
    id: `print ${how}`,
    verb: 'print',
    does: `prints the values ${how}`,
    takes: [],
    views,
    answer: (state) => ({ kind: 'values', values: order(state) }),
  };
}

function printingAny(how: string, views: View[], isRight: (values: readonly number[]) => boolean): Meaning {
  return {
    ...printing(how, views, ({ items }) => items),
    answer: ({ items }) => ({
      kind: 'values',
      values: items,
      isAlso: (values) => areSameValues(values, items) && isRight(values),
    }),
  };
}

export const heapOrder =
  (sign: number) =>
  (values: readonly number[]): boolean =>
    values.every((value, at) => at === 0 || sign * (value - values[(at - 1) >> 1]) >= 0);

const PRINTS: Meaning[] = [
  printing('in order', NOT_TRIE, ({ items }) => items),
  printing('backwards', NOT_TRIE, ({ items }) => items.toReversed()),
  printing('in ascending order', ALL, ({ items }) => ascending(items)),
  printing('in descending order', IN_LINE, ({ items }) => ascending(items).reverse()),
  ...Object.entries({ 'in preorder': preorder, 'in postorder': postorder, 'level by level': byLevel }).map(
    ([how, order]) => printing(how, ['tree'], ({ tree }) => (tree ? order(tree) : [])),
  ),
  { ...printingAny('as a min-heap', ['unread'], heapOrder(1)), end: 'least' },
  { ...printingAny('as a max-heap', ['unread'], heapOrder(-1)), end: 'greatest' },
  { ...printingAny('in some order', ALL, () => true), isLoose: true },
];

function counting(what: string, views: View[], count: (state: State) => number): Meaning {
  return {
    id: what,
    verb: 'count',
    does: `gives ${what}`,
    takes: [],
    views,
    answer: (state) => ({ kind: 'number', number: count(state) }),
  };
}

const FIGURES: Meaning[] = [
  counting('the number of values', ALL, ({ items }) => items.length),
  ...[
    counting('the sum of the values', NOT_TRIE, ({ items }) => items.reduce((sum, item) => sum + item, 0)),
    counting('the height, in nodes', ['tree'], ({ tree }) => heightOf(tree)),
    counting('the height, in edges', ['tree'], ({ tree }) => heightOf(tree) - 1),
    counting('the number of leaves', ['tree'], ({ tree }) => (tree ? leavesOf(tree) : 0)),
  ].map((meaning): Meaning => ({ ...meaning, verb: 'peek', allows: ({ items }) => items.length > 0 })),
];

const TESTS: Meaning[] = [
  {
    id: 'is empty',
    verb: 'empty',
    does: 'tells whether it is empty',
    takes: [],
    views: ALL,
    answer: ({ items }) => ({ kind: 'truth', truth: items.length === 0 }),
  },
  {
    id: 'is full',
    verb: 'peek',
    does: 'tells whether it is full',
    takes: [],
    views: IN_LINE,
    // A queue that does not use its places again is full with fewer.
    answer: ({ items, capacity }) =>
      capacity === undefined ? undefined : { kind: 'truth', truth: items.length >= capacity },
  },
];

export const QUESTIONS: readonly Meaning[] = [...LOOKUPS, ...PEEKS, ...PRINTS, ...FIGURES, ...TESTS];
