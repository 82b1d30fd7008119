// The findings about where nodes and keys lie, as opposed to how they are linked.

import { hex } from '../graph/memory';
import { formatCount, listSome, plural, quote } from '../util/format';
import { isPlainlyCount } from './count';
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

export function checkNodes(
  { node: { size }, shape }: Snapshot,
  placed: readonly Placed[],
  faults: Faults,
): void {
  placed.forEach(({ node, bucket }, index) => {
    const { fault, keyFault, room, keyRoom, address, keyAddress } = node;
    if (!(fault ?? keyFault ?? room ?? keyRoom)) return;
    const before =
      shape.kind !== 'tree' && index > 0 && placed[index - 1].bucket === bucket
        ? placed[index - 1].node
        : undefined;
    const where =
      before?.key !== undefined
        ? ` after ${nameOf(before)}`
        : bucket === undefined
          ? ''
          : ` in ${shape.kind === 'slots' ? 'slot' : 'bucket'} ${bucket}`;
    const add = (code: Parameters<Faults['add']>[0], message: () => string): void =>
      faults.add(code, message, node, bucket);
    if (fault)
      add(CODES[fault], () => `the node${where}, at ${hex(address)}, ${FATES[fault]}, but is still linked.`);
    else if (room !== undefined)
      add(
        'short-allocation',
        () =>
          `a node takes ${plural(size, 'byte')}, but the allocation of ${nameOf(node)} has ${room}, so it overlaps what follows it.`,
      );
    else if (keyFault)
      add(
        CODES[keyFault],
        () =>
          `the key of the node${where || ` at ${hex(address)}`} points at ${hex(keyAddress!)}, which ${FATES[keyFault]}.`,
      );
    else
      add(
        'short-allocation',
        () => `the key ${nameOf(node)} and its final zero do not fit the ${keyRoom} bytes of its allocation.`,
      );
  });
}

/**
 * A block that nothing points at may be a removed node that was never freed. So a count has to agree that nodes are
 * missing; without one, there must be several such blocks. Returns whether it found any.
 */
export function checkLost(
  { strays }: Snapshot,
  reached: number,
  count: [string, number] | undefined,
  faults: Faults,
): boolean {
  if (!strays) return false;
  const counts = count ? [count] : strays.integers.filter(([name]) => isPlainlyCount(name));
  if (counts.some(([, value]) => value === reached && (count || reached > 0))) return false;
  // A local variable may still point at the last one.
  const witness = counts.find(
    ([, value]) => value > reached && value - reached <= (count ? strays.count : strays.lost + 1),
  );
  if (witness) {
    const [name, value] = witness;
    const message = `${name} says ${formatCount(value)}, but ${plural(reached, 'node')} can be reached: ${formatCount(value - reached)} lost. The heap holds nodes that nothing points at.`;
    faults.add(
      'lost-nodes',
      () => `the ${count ? 'field' : 'variable'} ${message}`,
      undefined,
      undefined,
      strays.keys,
    );
  } else if (!count && strays.isAlone && strays.lost > 1) {
    const them = strays.lost === strays.count ? 'them' : `${formatCount(strays.lost)} of them`;
    const message = `the heap holds ${plural(strays.count, 'node')} that cannot be reached from here, and nothing at all points at ${them}.`;
    faults.add('lost-nodes', () => message, undefined, undefined, strays.keys);
  } else if (!count) {
    const keys = listSome(strays.keys.map(quote), 3, strays.lost);
    faults.unchecked.push(`whether ${keys}, which the heap holds but nothing points at, was lost or removed`);
  }
  return witness !== undefined;
}
