import { range } from '../util/arrays';
import { listSome } from '../util/format';

/** The null pointer. A node is an index into its structure's typed arrays. */
export const NIL = -1;

export function invariant(holds: boolean, rule: string): void {
  if (!holds) throw new Error(`Broken invariant: ${rule}.`);
}

/** The first of many nodes by name, and how many more there are. */
export function listNodes(nodes: ArrayLike<number>, nameOf: (node: number) => string, most = 40): string {
  const names = range(0, Math.min(nodes.length, most)).map((index) => nameOf(nodes[index]));
  return listSome(names, most, nodes.length) || 'none';
}
