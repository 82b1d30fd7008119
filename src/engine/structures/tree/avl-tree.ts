// An AVL tree: a search tree in which the two sides of every node differ in height by one at most.
//
//        30                          A node's balance is its left height less its right height. After an insert
//       /     rotate right   20      or a delete, each node on the way back up whose balance is ±2 is rotated
//     20        at 30       /  \     towards its lower side. If its taller child leans the other way, that child
//     /                   10    30   is rotated first.
//   10

import type { KeySet } from '../../keys/key-set';
import type { NodeTracer } from '../../trace/tracer';
import { withRoom } from '../../util/arrays';
import { invariant, NIL } from '../nodes';
import { SearchTree } from './search-tree';

type Side = 'left' | 'right';

const OPPOSITE = { left: 'right', right: 'left' } as const;

export class AvlTree extends SearchTree {
  /** By node: the levels below it, which is 0 for a new leaf. */
  private below: Uint8Array = new Uint8Array(0);

  constructor(keys: KeySet, count: number) {
    super(keys, 0);
    for (let key = 0; key < count; key++) this.insert(key);
  }

  /** From the links alone, so it is right in the middle of an operation too. It visits the whole subtree. */
  measuredBalance(node: number): number {
    const height = (top: number): number =>
      top === NIL ? 0 : 1 + Math.max(height(this.left[top]), height(this.right[top]));
    return height(this.left[node]) - height(this.right[node]);
  }

  override check(): void {
    super.check();
    for (const node of this.traverse('level-order')) {
      const tallest = Math.max(this.heightOf(this.left[node]), this.heightOf(this.right[node]));
      invariant(this.below[node] === tallest, 'a node knows its height');
      invariant(Math.abs(this.balanceOf(node)) <= 1, 'the sides of a node differ by one level at most');
    }
  }

  protected override rebalance(path: number[], trace?: NodeTracer): void {
    this.below = withRoom(this.below, this.made);
    for (let at = path.length - 1; at >= 0; at--) {
      const node = path[at];
      this.measure(node);
      const balance = this.balanceOf(node);
      if (Math.abs(balance) <= 1) continue;

      const tall: Side = balance > 0 ? 'left' : 'right';
      const child = this[tall][node];
      const isBent = this.balanceOf(child) * balance < 0;
      const sum = (): string =>
        `${this.heightOf(this.left[node])} − ${this.heightOf(this.right[node])} = ${signed(balance)}`;
      trace?.say(
        'going up, at a node whose balance is ±2:',
        () =>
          `${this.name(node)} has the balance ${sum()}: the ${tall}-${isBent ? OPPOSITE[tall] : tall} case.`,
        { node, tone: 'miss' },
      );
      if (isBent)
        this.rotate(child, tall, node, '  if its taller child leans inwards: rotate the child', trace);
      this.rotate(
        node,
        OPPOSITE[tall],
        path[at - 1] ?? NIL,
        '  rotate the node towards its lower side',
        trace,
      );
    }
  }

  /** The node goes down on that side, and its other child takes its place. */
  private rotate(node: number, towards: Side, parent: number, code: string, trace?: NodeTracer): void {
    const away = OPPOSITE[towards];
    const riser = this[away][node];
    const inner = this[towards][riser];
    this[away][node] = inner;
    this[towards][riser] = node;
    this.attach(parent, this.left[parent] === node ? 'left' : 'right', riser);
    this.measure(node);
    this.measure(riser);
    const handed = (): string => (inner === NIL ? '' : `, and hands ${this.name(inner)} over to it`);
    trace?.say(
      code,
      () => `Rotate ${towards} at ${this.name(node)}: ${this.name(riser)} rises above it${handed()}.`,
      {
        node: riser,
        tone: 'change',
      },
    );
  }

  private heightOf(node: number): number {
    return node === NIL ? 0 : this.below[node] + 1;
  }

  private balanceOf(node: number): number {
    return this.heightOf(this.left[node]) - this.heightOf(this.right[node]);
  }

  private measure(node: number): void {
    this.below[node] = Math.max(this.heightOf(this.left[node]), this.heightOf(this.right[node]));
  }
}

export function signed(balance: number): string {
  return balance < 0 ? `−${-balance}` : balance > 0 ? `+${balance}` : '0';
}
