// Which field of a header counts the nodes.

import type { Branch } from './branches';
import type { Snapshot } from './snapshot';

const COUNT_NAME = /count|cnt|num|len|items|entries|elem|total|^n$|^n_/i;
const WEAK_COUNT_NAME = /size|used|fill/i;
const NOT_COUNT_NAME =
  /seed|mask|thresh|cap|max|min|base|init|default|limit|load|bucket|slot|hash|version|mod|collis|resize|probe|tomb|delet|height|depth|bytes|^id$|upper|bound|ideal|expand|(elem|item|key|val|value|data|entry)_?(size|len)/i;

export const isPlainlyCount = (name: string): boolean => COUNT_NAME.test(name) && !NOT_COUNT_NAME.test(name);
export const isNamedAsCount = (name: string): boolean => COUNT_NAME.test(name) || WEAK_COUNT_NAME.test(name);

/** What else a trie may count: its words, or its nodes without the root. */
export function treeCounts(branches: Branch[]): number[] {
  if (branches.length === 0 || branches[0].node.links.length <= 2) return [];
  return [
    branches.length - 1,
    branches.filter(({ node }) => node.key === 'true').length,
    branches.filter(({ children }) => children.length === 0).length,
  ];
}

/** A field that is named like a count, or else one that equals or nearly equals the number of nodes. */
export function guessCount(
  { integers, buckets, shape, linkNames = [] }: Snapshot,
  nodes: number,
  isTable: boolean,
): string {
  const possible = integers.filter(
    ([name, value]) =>
      !NOT_COUNT_NAME.test(name) &&
      !(isTable && shape.size === undefined && value === buckets && value !== nodes),
  );
  const equal = possible.filter(([, value]) => value === nodes);
  // What a wide tree counts cannot be told from its nodes.
  if (linkNames.length > 2) return equal.at(0)?.[0] ?? '';
  const named = (pattern: RegExp): typeof possible =>
    [...equal, ...possible].filter(([name]) => pattern.test(name));
  const near =
    possible.length === 1
      ? possible.filter(([, value]) => Math.abs(value - nodes) <= Math.max(2, nodes / 4))
      : [];
  return [...named(COUNT_NAME), ...equal, ...named(WEAK_COUNT_NAME), ...near].at(0)?.[0] ?? '';
}
