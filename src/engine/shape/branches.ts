import { hex, NULL, type Address } from '../graph/memory';
import { terminatorOf } from './chains';
import { nameOf, pointerText, type Faults } from './faults';
import type { ReadNode, Snapshot } from './snapshot';

/** A node of a tree, as first reached. The root is number 0, and a parent comes before its children. */
export interface Branch {
  node: ReadNode;
  parent: number;
  /** Which of the parent's links leads here. */
  link: number;
  depth: number;
  children: number[];
  /** A node that it also points at, and should not. */
  stray?: number;
}

export function followBranches(snapshot: Snapshot, faults: Faults): Branch[] {
  const { nodes, heads, linkNames = [], shape } = snapshot;
  const terminator = terminatorOf(snapshot);
  const branches: Branch[] = [];
  const numbers = new Map<Address, number>();
  const isAbove = (ancestor: number, number: number): boolean => {
    while (number > ancestor) number = branches[number].parent;
    return number === ancestor;
  };
  const reach = (address: Address, parent: number, link: number): void => {
    const [node, from, earlier] = [nodes.get(address), branches.at(parent), numbers.get(address)];
    if (!node || address === terminator) return;
    const holder = (): string =>
      from ? `the ${linkNames[link]} pointer of ${nameOf(from.node)}` : (shape.entry ?? snapshot.expression);
    if (node.isUnreadable)
      return faults.add(
        'bad-pointer',
        () => `${holder()} holds ${hex(address)}, where no node can be read.`,
        from?.node,
      );
    if (earlier !== undefined) {
      from!.stray = earlier;
      if (isAbove(earlier, parent))
        return faults.add('cycle', () => `${holder()} leads back to ${nameOf(node)}.`, from!.node);
      return faults.add(
        'shared-node',
        () => `${nameOf(node)} has a parent already, and ${holder()} leads to it too.`,
        node,
      );
    }
    if (shape.back && from && node.back !== from.node.address) {
      faults.add(
        'broken-back-link',
        () =>
          `the ${shape.back} pointer of ${nameOf(node)} holds ${pointerText(node.back!)}, not its parent ${nameOf(from.node)}.`,
        node,
      );
    }
    numbers.set(
      address,
      branches.push({ node, parent, link, depth: (from?.depth ?? 0) + 1, children: [] }) - 1,
    );
    from?.children.push(branches.length - 1);
  };
  reach(heads[0] ?? NULL, -1, 0);
  for (let number = 0; number < branches.length; number++)
    branches[number].node.links.forEach((address, link) => reach(address, number, link));
  return branches;
}
