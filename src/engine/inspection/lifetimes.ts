// Finds out which of the memory that was read is no longer, or never was, the program's to use.

import type { Address } from '../graph/memory';
import type { KeyLayout } from '../shape/keys';
import type { Block, ReadNode, Snapshot } from '../shape/snapshot';
import { plural } from '../util/format';
import type { Debuggee } from './debuggee';
import type { Guessed } from './guess';
import { readHeap, type Heap } from './heap';
import { findStrays } from './strays';

/** Every system keeps at least this much below the stack pointer for the stack alone. */
const STACK_RESERVE = 2 ** 18;
/** A function that calls no other may keep its locals this far below the stack pointer. */
const RED_ZONE = 128;
const LARGEST_STACK = 2 ** 23;

/** What is wrong with the memory at an address, of which so many bytes are needed. */
type Claim = (address: number, needed: number) => Pick<Block, 'fault' | 'room'> | undefined;

/** Marks the snapshot's nodes and blocks. `checkpoint` is called now and then, and may throw. */
export async function checkLifetimes(
  debuggee: Debuggee,
  guessed: Guessed,
  snapshot: Snapshot,
  checkpoint: () => void,
): Promise<void> {
  const [stack = 0, found] = await Promise.all([debuggee.stackPointer(), readHeap(debuggee, checkpoint)]);
  const heap = typeof found === 'string' ? undefined : found;
  const nodes = [...snapshot.nodes.values()].filter(({ isUnreadable }) => !isUnreadable);
  const live = await liveStackFrom(debuggee, stack, [...nodes, ...snapshot.blocks]);

  /** For each block of the heap, whether it is part of the structure. */
  const claimed = new Uint8Array(heap?.addresses.length ?? 0);
  const claim: Claim = (address, needed) => {
    if (address < live && address > stack - STACK_RESERVE) return { fault: 'dead-stack' };
    const index = heap?.indexAt(address) ?? -1;
    if (index < 0) return undefined;
    claimed[index] = 1;
    const block = heap!.block(index);
    if (block.isFree) return { fault: 'freed' };
    return block.address === address && block.size < needed ? { room: block.size } : undefined;
  };

  for (const block of snapshot.blocks) Object.assign(block, claim(block.address, block.size));
  const { size, anchor } = snapshot.node;
  const { key, links } = guessed.layout;
  const inPlace = new Set(snapshot.isEmbedded ? snapshot.heads : []);
  const allocated = nodes.filter(({ address }) => !inPlace.has(address));
  for (const node of allocated) Object.assign(node, claim(Number(node.address) - anchor, size));
  for (const node of nodes) claimKey(node, key, claim);

  if (heap?.isWhole && snapshot.isComplete && size > 0 && links.length > 0)
    snapshot.strays = await findStrays(debuggee, heap, claimed, guessed, snapshot);
  const heapEnd = heap?.end ?? 0;
  const elsewhere = allocated.filter(
    ({ address }) => address >= heapEnd && address < stack - LARGEST_STACK,
  ).length;
  const isAllOnStack = !heap && stack > 0 && nodes.length > 0 && elsewhere === 0;
  snapshot.unchecked = isAllOnStack ? [] : uncheckedIn(found, elsewhere);
}

/** The locals cost requests, so they are asked for only if something lies just below the stack pointer. */
async function liveStackFrom(
  debuggee: Debuggee,
  stack: number,
  parts: Pick<ReadNode, 'address' | 'keyAddress'>[],
): Promise<number> {
  const isInRedZone = (address: Address = 0): boolean => address < stack && address >= stack - RED_ZONE;
  const isClose = parts.some(({ address, keyAddress }) => isInRedZone(address) || isInRedZone(keyAddress));
  return isClose ? Math.min(stack, await debuggee.lowestLocal()) : stack;
}

function claimKey(node: ReadNode, key: KeyLayout | undefined, claim: Claim): void {
  if (node.keyAddress && !node.keyFault) {
    const isTerminated = key?.form === 'text' && !key.length;
    const found = claim(Number(node.keyAddress), isTerminated ? (node.key?.length ?? 0) + 1 : 0);
    if (found) Object.assign(node, { keyFault: found.fault, keyRoom: found.room });
  }
  // What it reads as now is whatever has been written there since.
  if (node.fault || node.keyFault) node.key = undefined;
}

/** `elsewhere`: so many nodes are neither in the main heap nor on the stack. */
function uncheckedIn(heap: Heap | string, elsewhere: number): string[] {
  if (typeof heap === 'string') return [`freed, short and lost blocks, since ${heap}`];
  if (!heap.isWhole) return ['part of the heap, whose records are damaged or were not found'];
  return elsewhere > 0
    ? [`whether ${plural(elsewhere, 'node')} outside the main heap may have been freed`]
    : [];
}
