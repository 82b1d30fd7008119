// A tree that never rotates may be any shape. One that does is meant to stay low.

import { range, shuffled } from '../../util/arrays';
import { seededRandom } from '../../util/numbers';
import { heightOf, type Tree } from './meaning';
import { contentsOf, type Bound, type Contract } from './model';
import { moveOf, type Script } from './operation';
import { shortest, shortestOf } from './search';
import type { Outcome } from './session';

/** With so many values a chain is twice as high as any balanced tree, and than nearly any treap. */
const [COUNT, SHUFFLES] = [40, 3];
/** In times the least height. A red-black tree stays within two, and a treap seldom passes three. */
const MOST_HEIGHT = 3;

export interface Lean {
  kind: 'unbalanced';
  script: Script;
  outcome: Outcome;
  /** The node whose sides differ, in a tree that is otherwise seen to keep them within one level. */
  at?: Tree;
  height: number;
  size: number;
}

const leaning = (tree?: Tree): Tree | undefined =>
  tree &&
  (leaning(tree.left) ??
    leaning(tree.right) ??
    (Math.abs(heightOf(tree.left) - heightOf(tree.right)) > 1 ? tree : undefined));

export interface Balance {
  rotates: boolean;
  lean?: Lean;
}

/** `passed` are scripts that have been run already. `isMeantTo`: it has a rotation that has never run. */
export async function balanceOf(
  contract: Contract,
  adder: Bound,
  passed: readonly Outcome[],
  isMeantTo: boolean,
): Promise<Balance> {
  const orders = ordersOf(contract.session.values.many(COUNT));
  const outcomes = await contract.session.run(
    orders.map((order) => order.map((value) => moveOf(adder.use, { value }))),
  );
  const treesOf = ({ effects }: Outcome): (Tree | undefined)[] =>
    effects.map(({ graph }) => contentsOf(contract, graph)?.tree);
  const rotates = outcomes.some(
    (outcome) => new Set(treesOf(outcome).flatMap((tree) => tree?.value ?? [])).size > 1,
  );
  // A splay tree brings each new value to the root, and is meant to be a chain after these.
  const splays = outcomes.every((outcome, at) =>
    treesOf(outcome).every((tree, step) => tree?.value === orders[at][step]),
  );
  if (!(rotates || isMeantTo) || splays) return { rotates };

  const isStrict = outcomes.slice(0, 2).every((outcome) => !treesOf(outcome).some(leaning));
  const faultIn = (outcome: Outcome): Lean | undefined => leanIn(contract, outcome, isStrict);
  const first = shortestOf([...passed, ...outcomes].map(faultIn));
  return { rotates, lean: first?.at ? await shortest(contract, first, faultIn) : first };
}

/** Ascending, descending, from both ends inwards, and shuffled. */
function ordersOf(values: number[]): number[][] {
  const inwards = values.map((_, at) => values[at % 2 ? values.length - 1 - (at >> 1) : at >> 1]);
  const shuffles = range(0, SHUFFLES).map((seed) => shuffled(values, seededRandom(seed)));
  return [values, values.toReversed(), inwards, ...shuffles];
}

/** `isStrict`: the tree is seen to keep the sides of every node within one level. */
function leanIn(contract: Contract, outcome: Outcome, isStrict: boolean): Lean | undefined {
  for (const [step, { graph }] of outcome.effects.entries()) {
    const { tree, items = [] } = contentsOf(contract, graph) ?? {};
    const [height, size] = [heightOf(tree), items.length];
    const at = isStrict ? leaning(tree) : undefined;
    if (at || height > MOST_HEIGHT * Math.log2(size + 1))
      return { kind: 'unbalanced', script: outcome.script.slice(0, step + 1), outcome, at, height, size };
  }
  return undefined;
}
