// A binary min-heap: a complete tree in an array, in which no key is less than its parent.
//
//   index   0   1   2   3   4            3         The children of index n are at 2n + 1 and 2n + 2.
//           3   5   9   8   7          5   9
//                                     8 7

import type { KeySet } from '../../keys/key-set';
import type { NodeTracer } from '../../trace/tracer';
import { withRoom } from '../../util/arrays';
import { quote } from '../../util/format';
import { invariant, NIL } from '../nodes';

export const parentOf = (index: number): number => (index - 1) >> 1;

export class Heap {
  size = 0;
  items: Int32Array = new Int32Array(0);

  constructor(private readonly keys: KeySet) {}

  text(index: number): string {
    return this.keys.text(this.items[index]);
  }

  childrenOf(index: number): number[] {
    return [2 * index + 1, 2 * index + 2].filter((child) => child < this.size);
  }

  /** A heap's order does not say which way a key lies, so this reads the array from the front. */
  find(key: number, trace?: NodeTracer): number {
    for (let index = 0; index < this.size; index++) {
      if (this.items[index] === key) {
        trace?.say('if it is the key: found', () => `${this.name(index)} is at index ${index}.`, {
          node: index,
          tone: 'hit',
        });
        return index;
      }
      trace?.say('look at each item in turn', () => `Index ${index} holds ${this.name(index)}.`, {
        node: index,
      });
    }
    return NIL;
  }

  insert(key: number, trace?: NodeTracer): void {
    const index = this.size++;
    this.items = withRoom(this.items, this.size);
    this.items[index] = key;
    trace?.say('put the key at the end', () => `${this.name(index)} goes to the end, at index ${index}.`, {
      node: index,
      tone: 'change',
    });
    this.siftUp(index, trace);
  }

  removeAt(index: number, trace?: NodeTracer): void {
    const removed = this.name(index);
    this.items[index] = this.items[--this.size];
    if (index === this.size)
      return trace?.say('if it is the last: drop it', `${removed} is the last item, so it just goes.`);
    trace?.say(
      'move the last item into its place',
      () => `The last item, ${this.name(index)}, takes the place of ${removed}.`,
      { node: index, tone: 'change' },
    );
    if (index > 0 && this.isLess(index, parentOf(index))) this.siftUp(index, trace);
    else this.siftDown(index, trace);
  }

  check(): void {
    for (let index = 1; index < this.size; index++)
      invariant(!this.isLess(index, parentOf(index)), 'no key is less than its parent');
  }

  private siftUp(index: number, trace?: NodeTracer): void {
    for (; index > 0; index = parentOf(index)) {
      const [child, parent] = [index, parentOf(index)];
      if (!this.isLess(child, parent))
        return trace?.say(
          'otherwise stop',
          () => `${this.name(child)} is not less than its parent ${this.name(parent)}: it stays.`,
          { node: child, tone: 'hit' },
        );
      this.swap(child, parent);
      trace?.say(
        'while it is less than its parent: swap',
        () => `${this.name(parent)} is less than its parent ${this.name(child)}: swap them.`,
        { node: parent, tone: 'change' },
      );
    }
  }

  private siftDown(index: number, trace?: NodeTracer): void {
    while (2 * index + 1 < this.size) {
      const [parent, left] = [index, 2 * index + 1];
      const child = left + 1 < this.size && this.isLess(left + 1, left) ? left + 1 : left;
      if (!this.isLess(child, parent))
        return trace?.say(
          'otherwise stop',
          () => `No child of ${this.name(parent)} is less than it: it stays.`,
          { node: parent, tone: 'hit' },
        );
      this.swap(child, parent);
      trace?.say(
        'while a child is less: swap with the lesser',
        () => `${this.name(child)} is greater than its lesser child ${this.name(parent)}: swap them.`,
        { node: child, tone: 'change' },
      );
      index = child;
    }
  }

  private isLess(first: number, second: number): boolean {
    return this.keys.compare(this.items[first], this.items[second]) < 0;
  }

  private swap(first: number, second: number): void {
    [this.items[first], this.items[second]] = [this.items[second], this.items[first]];
  }

  private name(index: number): string {
    return quote(this.text(index));
  }
}
