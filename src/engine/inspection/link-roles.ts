// Tells a doubly linked list from a binary tree, and finds a parent pointer, by which links undo each other.

import type { Memory } from '../graph/memory';
import { BACK, byName, CHAIN, CHILD, isLikely, NEXT } from '../names';
import { sampleNodes, type NodeType } from './node-type';

export interface LinkRoles {
  kind: 'list' | 'tree';
  /** Those that may lead to a list's next node, the likeliest first. */
  onward: string[];
  back: string;
}

type Step = [from: number, to: number];

/** Where the links of some nodes lead. */
export class LinkSample {
  private readonly names: string[];
  private readonly targets: Map<number, Map<string, number>>;

  constructor(
    memory: Memory,
    private readonly node: NodeType,
    private readonly starts: readonly number[],
    private readonly isChain: boolean,
  ) {
    const pointers = node.links.filter(({ type }) => type.kind === 'pointer');
    const linksOf = (address: number): Map<string, number> =>
      new Map(
        pointers.map(({ name, offset }) => [name, memory.unsigned(address - node.anchor + offset) ?? 0]),
      );
    const sample = node.links.length > 1 ? sampleNodes(memory, node, starts) : [];
    this.names = pointers.map(({ name }) => name);
    this.targets = new Map(sample.map((address) => [address, linksOf(address)]));
  }

  /** By memory alone. */
  observed(): LinkRoles {
    return this.rolesWith(this.backs().at(0) ?? '');
  }

  /** With what the names add, where memory shows too little or could be read either way. */
  named(): LinkRoles {
    const { names, isChain } = this;
    const isSapling =
      names.length === 2 && this.targets.size < 3 && names.every((name) => isLikely(name, CHILD));
    const backs = [...(isSapling ? [] : this.backs()), ...names.filter((name) => isLikely(name, BACK))];
    const roles = this.rolesWith(byName(backs, BACK).at(0) ?? '');
    const forward = roles.onward.filter((name) => !isLikely(name, BACK));
    const isInManyLists = forward.length > 1 && forward.every((name) => isLikely(name, NEXT));
    const onward = byName(roles.onward, isChain ? CHAIN : NEXT);
    const kind = isInManyLists ? 'list' : roles.kind;
    // Of several lists, the back link may be another's.
    const isOwn = kind === 'tree' || this.node.links.length === 2 || this.undone(roles.back, [onward[0]]) > 0;
    return { kind, onward, back: isOwn ? roles.back : '' };
  }

  private rolesWith(back: string): LinkRoles {
    const { links } = this.node;
    const forward = links.map(({ name }) => name).filter((name) => name !== back);
    if (forward.length === 0) return { kind: 'list', onward: [back], back: '' };
    const isList = this.isChain || (forward.length === 1 && this.names.includes(forward[0]));
    // A bucket's link never leads to the head of another bucket.
    const staysInBucket = (name: string): boolean =>
      !this.steps([name]).some(([from, to]) => to !== from && this.starts.includes(to));
    const staying = this.isChain ? forward.filter(staysInBucket) : [];
    return { kind: isList ? 'list' : 'tree', onward: staying.length > 0 ? staying : forward, back };
  }

  /** The links that undo the others, the best first. In a list both do, and the forward one leaves the first node. */
  private backs(): string[] {
    const [first] = this.targets.values();
    const undone = (name: string): number =>
      this.undone(
        name,
        this.names.filter((other) => other !== name),
      );
    const leavesFirst = (name: string): number => Number(this.targets.has(first.get(name)!));
    return this.names
      .filter((name) => undone(name) > 0)
      .reverse()
      .sort((one, other) => undone(other) - undone(one) || leavesFirst(one) - leavesFirst(other));
  }

  /** How many steps along `links` it undoes. Fewer than a third are taken for a fault in a tree, and count as none. */
  private undone(back: string, links: string[]): number {
    const steps = this.steps(links);
    const undone = steps.filter(([from, to]) => this.targets.get(to)!.get(back) === from).length;
    return 3 * undone >= steps.length ? undone : 0;
  }

  private steps(links: string[]): Step[] {
    return [...this.targets]
      .flatMap(([from, targets]) => links.map((name): Step => [from, targets.get(name) ?? 0]))
      .filter(([, to]) => this.targets.has(to));
  }
}
