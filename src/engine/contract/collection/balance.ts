// A tree that never rotates may be any shape. One that does is meant to stay low.

import { range, shuffled } from '../../util/arrays';
import { seededRandom } from '../../util/numbers';
import { heightOf, type Tree } from './meaning';
import { contentsOf, type Bound, type Contract } from './model';
import { moveOf, type Script } from './operation';
import { shortest } from './search';
import type { Outcome } from './session';

/** With so many values a chain is twice as high as any balanced tree, and than nearly any treap. */
const [COUNT, SHUFFLES] = [40, 3];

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
  const values = contract.session.values.many(COUNT);
  const inwards = range(0, values.length).map(
    (at) => values[at % 2 ? values.length - 1 - (at >> 1) : at >> 1],
  );
  const orders = [
    values,
    values.toReversed(),
    inwards,
    ...range(0, SHUFFLES).map((seed) => shuffled(values, seededRandom(seed))),
  ];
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
  const leanIn = (outcome: Outcome): Lean | undefined => {
    for (const [step, tree] of treesOf(outcome).entries()) {
      const [height, size] = [
        heightOf(tree),
        contentsOf(contract, outcome.effects[step].graph)?.items.length ?? 0,
      ];
      const at = isStrict ? leaning(tree) : undefined;
      if (at ?? height > 3 * Math.log2(size + 1))
        return { kind: 'unbalanced', script: outcome.script.slice(0, step + 1), outcome, at, height, size };
    }
    return undefined;
  };
  const [first] = [...passed, ...outcomes]
    .flatMap((outcome) => leanIn(outcome) ?? [])
    .sort((one, other) => one.script.length - other.script.length) as (Lean | undefined)[];
  return { rotates, lean: first?.at ? await shortest(contract, first, leanIn) : first };
}
