import { addNew, withRoom } from '../../util/arrays';
import { InputError } from '../../util/errors';
import { quote } from '../../util/format';
import { invariant, NIL } from '../nodes';

export const TRAVERSALS = ['preorder', 'inorder', 'postorder', 'level-order'] as const;
export type Traversal = (typeof TRAVERSALS)[number];

/** The shape of a binary tree. It may be as deep as it is large, so nothing here recurses. */
export class BinaryTree {
  root = NIL;
  size = 0;
  /** Nodes ever made; removed ones are not used again. */
  made = 0;
  left: Int32Array = new Int32Array(0);
  right: Int32Array = new Int32Array(0);

  /** From its nodes in preorder, 1 for a node and 0 for a missing child: `1100100` is a root with two leaves. */
  static fromPreorder(text: string): BinaryTree {
    const tree = new BinaryTree();
    const digits = text.replace(/\s/g, '');
    const open: [parent: number, side: 'left' | 'right'][] = digits ? [[NIL, 'left']] : [];
    for (let at = 0; at < digits.length; at++) {
      const digit = digits[at];
      if (digit !== '0' && digit !== '1')
        throw new InputError(
          `A preorder string has only 1 and 0, but character ${at + 1} is ${quote(digit)}.`,
        );
      if (open.length === 0)
        throw new InputError(`The tree is complete after ${at} digits, but the string goes on.`);
      const [parent, side] = open.pop()!;
      if (digit === '0') continue;
      const node = tree.createNode();
      tree.attach(parent, side, node);
      open.push([node, 'right'], [node, 'left']);
    }
    if (open.length > 0)
      throw new InputError(`The string ends too soon: it needs at least ${open.length} more 0.`);
    return tree;
  }

  childrenOf(node: number): number[] {
    return [this.left[node], this.right[node]].filter((child) => child !== NIL);
  }

  traverse(order: Traversal): Int32Array {
    const { left, right } = this;
    const visited = new Int32Array(this.size);
    const pending = this.root === NIL ? [] : [this.root];
    let count = 0;
    const add = (node: number): unknown => node !== NIL && pending.push(node);
    if (order === 'level-order') {
      for (const node of pending) {
        add(left[node]);
        add(right[node]);
      }
      return Int32Array.from(pending);
    }
    // A node goes on the stack twice: as itself, to be opened, and as −2 − itself, to be visited.
    while (pending.length > 0) {
      const node = pending.pop()!;
      if (node < 0) {
        visited[count++] = -2 - node;
        continue;
      }
      if (order === 'postorder') pending.push(-2 - node);
      add(right[node]);
      if (order === 'inorder') pending.push(-2 - node);
      add(left[node]);
      if (order === 'preorder') pending.push(-2 - node);
    }
    return visited;
  }

  /** By node. The root's depth is 1, so a depth is also the cost of finding the node; 0 is a removed node. */
  depths(): Int32Array {
    const depths = new Int32Array(this.made);
    for (const node of this.traverse('level-order')) {
      depths[node] ||= 1;
      if (this.left[node] !== NIL) depths[this.left[node]] = depths[node] + 1;
      if (this.right[node] !== NIL) depths[this.right[node]] = depths[node] + 1;
    }
    return depths;
  }

  check(): void {
    const reached = new Set(this.root === NIL ? [] : [this.root]);
    for (const node of reached) {
      for (const child of this.childrenOf(node)) invariant(addNew(reached, child), 'a node has one parent');
    }
    invariant(reached.size === this.size, 'every node is under the root');
  }

  protected createNode(): number {
    const node = this.made++;
    this.left = withRoom(this.left, this.made);
    this.right = withRoom(this.right, this.made);
    this.left[node] = this.right[node] = NIL;
    this.size++;
    return node;
  }

  /** With no parent, the node becomes the root. */
  protected attach(parent: number, side: 'left' | 'right', node: number): void {
    if (parent === NIL) this.root = node;
    else this[side][parent] = node;
  }
}
