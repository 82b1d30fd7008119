// Blocks on the heap that look like nodes but are not in the structure. Those that nothing points at are lost.

import type { Memory } from '../graph/memory';
import { membersOf, type Field } from '../graph/types';
import { isText, readKey, type KeyLayout } from '../shape/keys';
import { isBlank, isDamaged, type Snapshot, type Strays } from '../shape/snapshot';
import { chunkFor, WORD } from './allocation';
import { integersInScope, type Debuggee } from './debuggee';
import type { Guessed } from './guess';
import type { Heap } from './heap';
import { isPrintable } from './key-fields';
import { reachableBlocks } from './reachable';

const KEYS_KEPT = 6;
const SAMPLED_NODES = 32;

/** `claimed` marks the heap's blocks that are part of the structure. */
export async function findStrays(
  debuggee: Debuggee,
  heap: Heap,
  claimed: Uint8Array,
  guessed: Guessed,
  snapshot: Snapshot,
): Promise<Strays | undefined> {
  const { memory } = debuggee;
  const strays = await lookalikes(memory, heap, claimed, guessed, snapshot);
  if (strays.size === 0) return undefined;
  const reached = await reachableBlocks(debuggee, heap);
  const lost = reached ? [...strays].filter(([address]) => !reached.has(address)) : [];
  if (lost.length === 0) return undefined;
  return {
    count: strays.size,
    lost: lost.length,
    keys: lost.map(([, key]) => key).slice(0, KEYS_KEPT),
    isAlone: (await debuggee.threads()) === 1,
    integers: await integersInScope(debuggee),
  };
}

/** With their keys. One whose key is in the structure is only an old copy. */
async function lookalikes(
  memory: Memory,
  heap: Heap,
  claimed: Uint8Array,
  { layout, nodeType: type }: Guessed,
  { nodes }: Snapshot,
): Promise<Map<number, string>> {
  const { anchor } = layout.node;
  const usable = chunkFor(type.size) - WORD;
  const candidates: number[] = [];
  for (let index = 1; index < heap.addresses.length - 1; index++) {
    if (claimed[index]) continue;
    const { address, size, isFree } = heap.block(index);
    if (size === usable && !isFree) candidates.push(address);
  }
  const strays = new Map<number, string>();
  if (candidates.length === 0 || !layout.key) return strays;

  const pointers = (await membersOf(type)).filter(
    (field) =>
      field.type.kind === 'pointer' &&
      !layout.links.some(({ name }) => name === field.name) &&
      field.name !== layout.back?.name,
  );
  const sample = sampleOf(nodes, anchor);
  const targetsOf = ({ offset }: Field): number[] =>
    sample.map((node) => memory.unsigned(node + offset) ?? 0);
  const alwaysSet = await memory.settle(() =>
    pointers.filter((field) => sample.length > 0 && targetsOf(field).every(Boolean)),
  );

  const isLink = (at: number): boolean => {
    const target = memory.unsigned(at)!;
    return target === 0 || nodes.has(target) || heap.blockAt(target)?.size === usable;
  };
  const keyAsNode = (address: number): string | undefined =>
    layout.links.every(({ offset }) => isLink(address + offset)) &&
    alwaysSet.every(({ offset }) => memory.unsigned(address + offset))
      ? plausibleKey(memory, address, layout.key!)
      : undefined;
  // If the nodes' own values pass for nodes, so would a value that has merely leaked.
  const isMimic = (address: number): boolean => {
    const block = heap.blockAt(address);
    const isNodeSized = block?.address === address && block.size === usable;
    return isNodeSized && !nodes.has(address + anchor) && keyAsNode(address) !== undefined;
  };
  if (await memory.settle(() => pointers.flatMap(targetsOf).some(isMimic))) return strays;

  const keys = new Set(Array.from(nodes.values(), ({ key }) => key));
  const failuresBefore = memory.failures;
  let next = 0;
  await memory.settle(() => {
    for (; next < candidates.length && memory.failures - failuresBefore < 8; next++) {
      const key = keyAsNode(candidates[next]);
      if (key !== undefined && !keys.has(key)) strays.set(candidates[next], key);
    }
  });
  return strays;
}

/** Where some nodes that hold a key begin. */
function sampleOf(nodes: Snapshot['nodes'], anchor: number): number[] {
  const sample: number[] = [];
  for (const node of nodes.values())
    if (
      !isBlank(node) &&
      !isDamaged(node) &&
      !node.isApart &&
      sample.push(Number(node.address) - anchor) === SAMPLED_NODES
    )
      break;
  return sample;
}

function plausibleKey(memory: Memory, block: number, field: KeyLayout): string | undefined {
  const pointerAt =
    field.via ?? (field.form === 'text' || field.form === 'string' ? field.offset : undefined);
  // A short string is no pointer, and is not worth a request to find that out.
  if (pointerAt !== undefined && memory.unsigned(block + pointerAt)! < 2 ** 22) return undefined;
  const opening = String.fromCharCode(...memory.string(block, WORD)!);
  if (field.form !== 'chars' && opening.length > 2 && /^[ -~]+$/.test(opening)) return undefined;
  const { key } = readKey(memory, block, field);
  return (isText(field) ? isPrintable(key) : key !== '0') ? key : undefined;
}
