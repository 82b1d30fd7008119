// Operations that relink whole lists. None copies a node, except `copy`.

import { addNew } from '../../util/arrays';
import { InputError } from '../../util/errors';
import { seededRandom } from '../../util/numbers';
import { NIL } from '../nodes';
import type { LinkedList } from './linked-list';

export function reverse(list: LinkedList): void {
  let [previous, current] = [NIL, list.head];
  list.assign('current', current, 'current = head');
  list.point('tail', current, 'head');
  while (current !== NIL) {
    const following = list.nodes.next[current];
    list.assign('following', following, 'while current: following = current.next');
    list.link(current, 'next', previous, '  current.next = previous');
    list.link(current, 'previous', following, '  current.previous = following');
    list.assign('previous', (previous = current), '  previous = current');
    list.assign('current', (current = following), '  current = following');
  }
  list.point('head', previous, 'previous');
}

/** Moves the second half to `other`, which must be empty. An odd node stays with the first half. */
export function splitInHalf(list: LinkedList, other: LinkedList): void {
  if (list.size < 2) throw new InputError('A list needs two nodes to be split.');
  const { next } = list.nodes;
  let [slow, fast] = [list.head, next[list.head]];
  list.assign('slow', slow, 'slow = head');
  list.assign('fast', fast, 'fast = head.next');
  while (fast !== NIL && next[fast] !== NIL) {
    list.assign('slow', (slow = next[slow]), 'while fast.next: slow = slow.next');
    list.assign('fast', (fast = next[next[fast]]), '  fast = fast.next.next');
  }
  other.point('head', next[slow], 'slow.next');
  other.point('tail', list.tail, 'tail');
  list.link(other.head, 'previous', NIL, 'other.head.previous = null');
  list.link(slow, 'next', NIL, 'slow.next = null');
  list.point('tail', slow, 'slow');
  other.size = list.size >> 1;
  list.size -= other.size;
  if (other.toNodes().includes(list.cursor)) list.point('cursor', slow, 'slow');
}

export function concatenate(list: LinkedList, other: LinkedList): void {
  if (other.size === 0) return;
  list.link(other.head, 'previous', list.tail, 'other.head.previous = tail');
  list.linkAfter(list.tail, other.head, 'tail.next = other.head');
  list.point('tail', other.tail, 'other.tail');
  absorb(list, other);
}

/** Both must be sorted. */
export function merge(list: LinkedList, other: LinkedList): void {
  const { last } = mergeRuns(
    list,
    NIL,
    { node: list.head, length: list.size },
    { node: other.head, length: other.size },
  );
  endAt(list, last);
  absorb(list, other);
}

/** A stable merge sort, from runs of one upwards. */
export function sort(list: LinkedList): void {
  for (let width = 1; width < list.size; width *= 2) {
    let [last, rest] = [NIL, list.head];
    for (let remaining = list.size; remaining > 0; remaining -= 2 * width) {
      const left = { node: rest, length: Math.min(width, remaining) };
      const right = { node: rest, length: Math.min(width, remaining - left.length) };
      for (let step = 0; step < left.length; step++) right.node = list.nodes.next[right.node];
      ({ last, rest } = mergeRuns(list, last, left, right));
    }
    endAt(list, last);
  }
}

/** Seeded, so that a stored script gives the same order again. */
export function shuffle(list: LinkedList, seed: number): void {
  const order = list.toNodes();
  const random = seededRandom(seed);
  let last = NIL;
  for (let position = 0; position < order.length; position++) {
    const pick = position + (random() % (order.length - position));
    last = attach(list, last, order[pick]);
    order[pick] = order[position];
  }
  endAt(list, last);
}

export function copy(list: LinkedList, other: LinkedList): void {
  for (const node of list.toNodes()) other.append(list.nodes.key[node]);
}

/** Adds the other list, less the keys that are already here. */
export function union(list: LinkedList, other: LinkedList): void {
  const seen = keysOf(list);
  removeWhere(other, (key) => !addNew(seen, key));
  concatenate(list, other);
}

export function intersect(list: LinkedList, other: LinkedList): void {
  const wanted = keysOf(other);
  removeWhere(list, (key) => !wanted.has(key));
}

export function isSorted(list: LinkedList): boolean {
  return list
    .toNodes()
    .every((node, position, order) => position === 0 || list.nodes.compare(order[position - 1], node) <= 0);
}

interface Run {
  node: number;
  length: number;
}

/** Attaches two sorted runs after `last`. `rest` is what followed the right one. */
function mergeRuns(list: LinkedList, last: number, left: Run, right: Run): { last: number; rest: number } {
  while (left.length + right.length > 0) {
    const run =
      right.length === 0 || (left.length > 0 && list.nodes.compare(left.node, right.node) <= 0)
        ? left
        : right;
    const { node } = run;
    list.assign('current', node, 'current = the lesser first node of two runs');
    run.node = list.nodes.next[node];
    run.length--;
    last = attach(list, last, node);
  }
  return { last, rest: right.node };
}

function attach(list: LinkedList, last: number, node: number): number {
  list.linkAfter(last, node, 'previous.next = current');
  list.link(node, 'previous', last, 'current.previous = previous');
  list.assign('previous', node, 'previous = current');
  return node;
}

function endAt(list: LinkedList, last: number): void {
  if (last !== NIL) list.link(last, 'next', NIL, 'previous.next = null');
  list.point('tail', last, 'previous');
}

/** The other list's nodes are now this one's. */
function absorb(list: LinkedList, other: LinkedList): void {
  other.point('head', NIL, 'null');
  other.point('tail', NIL, 'null');
  list.size += other.size;
  other.size = 0;
}

function keysOf(list: LinkedList): Set<number> {
  return new Set(list.toNodes().map((node) => list.nodes.key[node]));
}

function removeWhere(list: LinkedList, isUnwanted: (key: number) => boolean): void {
  let previous = NIL;
  for (const node of list.toNodes()) {
    if (isUnwanted(list.nodes.key[node])) list.removeAfter(previous);
    else list.assign('previous', (previous = node), 'if the key stays: previous = its node');
  }
}
