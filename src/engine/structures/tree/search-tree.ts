import type { KeySet } from '../../keys/key-set';
import type { NodeTracer } from '../../trace/tracer';
import { withRoom } from '../../util/arrays';
import { quote } from '../../util/format';
import { invariant, NIL } from '../nodes';
import { BinaryTree } from './binary-tree';

/** Where a search ended: at the key's node, or at the missing child where it belongs. */
interface Place {
  node: number;
  parent: number;
  side: 'left' | 'right';
  /** The nodes above it, from the root. */
  path: number[];
}

/** A plain, unbalanced binary search tree: lesser keys to the left, greater to the right. */
export class SearchTree extends BinaryTree {
  key: Int32Array;

  /**
   * The tree that inserting the first `count` keys in order gives. Inserting sorted keys takes n²/2 steps, so
   * it is built another way: in sorted order, each key goes under whichever neighbour was inserted later.
   */
  constructor(
    private readonly keys: KeySet,
    count: number,
  ) {
    super();
    this.key = new Int32Array(count).map(() => this.createNode());
    const rightEdge: number[] = [];
    for (const node of Array.from(this.key).sort((first, second) => keys.compare(first, second))) {
      while ((rightEdge.at(-1) ?? NIL) > node) this.left[node] = rightEdge.pop()!;
      this.attach(rightEdge.at(-1) ?? NIL, 'right', node);
      rightEdge.push(node);
    }
  }

  text(node: number): string {
    return this.keys.text(this.key[node]);
  }

  find(key: number, trace?: NodeTracer): Place {
    const place: Place = { node: this.root, parent: NIL, side: 'left', path: [] };
    while (place.node !== NIL && this.key[place.node] !== key) {
      const { node } = place;
      const side = this.keys.compare(key, this.key[node]) < 0 ? 'left' : 'right';
      const [sign, word] = side === 'left' ? ['<', 'before'] : ['>', 'after'];
      trace?.say(
        `if key ${sign} node.key: node = node.${side}`,
        () => `${quote(this.keys.text(key))} comes ${word} ${this.name(node)}: go ${side}.`,
        { node },
      );
      place.path.push(node);
      Object.assign(place, { node: this[side][node], parent: node, side });
    }
    if (place.node === NIL)
      trace?.say('if node is null: the key is absent', () => 'There is no node there.', {
        node: place.parent,
        tone: 'miss',
      });
    else
      trace?.say('if key = node.key: found', () => `${this.name(place.node)} is the key.`, {
        node: place.node,
        tone: 'hit',
      });
    return place;
  }

  insert(key: number, trace?: NodeTracer): boolean {
    const { node: found, parent, side, path } = this.find(key, trace);
    if (found !== NIL) return false;
    const node = this.createNode();
    this.key = withRoom(this.key, this.made);
    this.key[node] = key;
    this.attach(parent, side, node);
    const role = (): string => (parent === NIL ? 'the root' : `the ${side} child of ${this.name(parent)}`);
    trace?.say('put a new node there', () => `${this.name(node)} becomes ${role()}.`, {
      node,
      tone: 'change',
    });
    this.rebalance?.(path, trace);
    return true;
  }

  delete(key: number, trace?: NodeTracer): boolean {
    let place = this.find(key, trace);
    if (place.node === NIL) return false;
    if (this.childrenOf(place.node).length === 2) place = this.takeOverSuccessor(place, trace);
    const [child = NIL] = this.childrenOf(place.node);
    this.attach(place.parent, place.side, child);
    this.size--;
    const sentence = (): string =>
      child === NIL ? 'The leaf is cut off.' : `${this.name(child)} takes the place of the removed node.`;
    trace?.say('replace the node with its child, if any', sentence, {
      node: child === NIL ? place.parent : child,
      tone: 'change',
    });
    this.rebalance?.(place.path, trace);
    return true;
  }

  override check(): void {
    super.check();
    const ascends = (node: number, at: number, all: Int32Array): boolean =>
      at === 0 || this.keys.compare(this.key[all[at - 1]], this.key[node]) < 0;
    invariant(this.traverse('inorder').every(ascends), 'keys ascend from left to right');
  }

  /** Told of the nodes, from the root, under which one has just been added or removed. */
  protected rebalance?(path: number[], trace?: NodeTracer): void;

  /** Gives a node the next greater key. Returns that key's old node, which has no left child. */
  private takeOverSuccessor({ node, path }: Place, trace?: NodeTracer): Place {
    let place: Place = { node: this.right[node], parent: node, side: 'right', path };
    path.push(node);
    trace?.say(
      'if it has two children: next = node.right',
      () => 'It has two children, so the next greater key will replace it.',
      { node: place.node },
    );
    while (this.left[place.node] !== NIL) {
      path.push(place.node);
      place = { node: this.left[place.node], parent: place.node, side: 'left', path };
      trace?.say('  while next.left: next = next.left', () => `${this.name(place.node)} is less still.`, {
        node: place.node,
      });
    }
    this.key[node] = this.key[place.node];
    trace?.say(
      '  node.key = next.key; node = next',
      () => `Copy ${this.name(node)} up; its old node is the one to remove.`,
      { node, tone: 'change' },
    );
    return place;
  }

  protected name(node: number): string {
    return quote(this.text(node));
  }
}
