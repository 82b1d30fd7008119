import type { KeySet } from '../../keys/key-set';
import { withRoom } from '../../util/arrays';
import { quote } from '../../util/format';
import { NIL } from '../nodes';

/** The heap that lists take their nodes from. Lists that share one can pass nodes between them. */
export class ListNodes {
  count = 0;
  key: Int32Array = new Int32Array(16);
  next: Int32Array = new Int32Array(16);
  /** Always `NIL` in a singly linked list. */
  previous: Int32Array = new Int32Array(16);

  constructor(
    readonly keys: KeySet,
    readonly isDoubly: boolean,
  ) {}

  create(key: number): number {
    const node = this.count++;
    this.key = withRoom(this.key, this.count);
    this.next = withRoom(this.next, this.count);
    this.previous = withRoom(this.previous, this.count);
    this.key[node] = key;
    this.next[node] = this.previous[node] = NIL;
    return node;
  }

  text(node: number): string {
    return this.keys.text(this.key[node]);
  }

  name(node: number): string {
    return node === NIL ? 'null' : quote(this.text(node));
  }

  compare(first: number, second: number): number {
    return this.keys.compare(this.key[first], this.key[second]);
  }
}
