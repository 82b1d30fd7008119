// The findings about where nodes and keys lie, as opposed to how they are linked.

import { hex } from '../graph/memory';
import { formatCount, plural, quote } from '../util/format';
import { nameOf, type Faults } from './faults';
import type { Placed, Snapshot } from './snapshot';

const CODES = { freed: 'use-after-free', 'dead-stack': 'dead-stack', unreadable: 'bad-pointer' } as const;
const FATES = {
  freed: 'has been freed',
  'dead-stack': 'is in the stack frame of a function that has returned',
  unreadable: 'cannot be read',
};

/** Returns whether the header or the bucket array is gone, so that nothing read from it means anything. */
export function checkBlocks({ blocks }: Snapshot, faults: Faults): boolean {
  for (const { what, address, size, elements, fault, room, isEndless } of blocks) {
    const name =
      elements === undefined ? `the struct that ${quote(what)} leads to` : `the bucket array ${quote(what)}`;
    if (fault) {
      faults.add(CODES[fault], () => `${name}, at ${hex(address)}, ${FATES[fault]}.`);
      return true;
    }
    const needs = `${plural(size, 'byte')}${elements === undefined ? '' : ` for ${plural(elements, 'bucket')}`}`;
    if (isEndless && room === undefined) {
      faults.add(
        'short-allocation',
        () => `${name} needs ${needs}, but the program’s memory ends before that.`,
      );
      return true;
    }
    if (room !== undefined)
      faults.add(
        'short-allocation',
        () => `${name} needs ${needs}, but its allocation has ${formatCount(room)}.`,
      );
  }
  return false;
}

export function checkNodes(snapshot: Snapshot, placed: readonly Placed[], faults: Faults): void {
  placed.forEach(({ node, bucket }, index) => {
    const { fault, keyFault, room, keyRoom, address, keyAddress } = node;
    if (!(fault ?? keyFault ?? room ?? keyRoom)) return;
    const where = whereIs(snapshot, placed, index);
    if (fault) {
      const message = `the node${where}, at ${hex(address)}, ${FATES[fault]}, but is still linked.`;
      faults.add(CODES[fault], () => message, node, bucket);
    } else if (room !== undefined) {
      const message = `a node takes ${plural(snapshot.node.size, 'byte')}, but the allocation of ${nameOf(node)} has ${room}, so it overlaps what follows it.`;
      faults.add('short-allocation', () => message, node, bucket);
    } else if (keyFault) {
      const message = (): string =>
        `the key of the node${where || ` at ${hex(address)}`} points at ${hex(keyAddress!)}, which ${FATES[keyFault]}.`;
      faults.addOfKey(CODES[keyFault], message, node, bucket);
    } else {
      const message = `the key ${nameOf(node)} and its final zero do not fit the ${keyRoom} bytes of its allocation.`;
      faults.addOfKey('short-allocation', () => message, node, bucket);
    }
  });
}

function whereIs({ shape: { kind } }: Snapshot, placed: readonly Placed[], index: number): string {
  const [before, { bucket }] = [placed[index - 1], placed[index]];
  if (kind !== 'tree' && before?.node.key !== undefined && before.bucket === bucket)
    return ` after ${nameOf(before.node)}`;
  return bucket === undefined ? '' : ` in ${kind === 'slots' ? 'slot' : 'bucket'} ${bucket}`;
}
