// Says what is broken in a snapshot. It claims only what the memory that was read can show.

import { hex, NULL, type Address } from '../graph/memory';
import { byName, isLikely, isUnlikely, TAIL } from '../names';
import { formatCount, plural, quote } from '../util/format';
import { followBranches } from './branches';
import { checkChain, dropDummies, EMPTY_CHAIN, followChains, isCircular, type Chain } from './chains';
import { checkCount } from './count';
import type { Examination } from './examination';
import { Faults, nameOf, pointerText } from './faults';
import { checkBlocks, checkNodes } from './memory-faults';
import { readSlots } from './slots';
import type { Placed, Snapshot } from './snapshot';

export type { Examination };

export function examine(snapshot: Snapshot): Examination {
  const [shape, choices, doubts] = [{ ...snapshot.shape }, { ...snapshot.choices }, { ...snapshot.doubts }];
  const { pointers, nodes, unreadableArray } = snapshot;
  const faults = new Faults(doubts, shape.kind);
  const found: Examination = { shape, choices, doubts, faults, chains: [], branches: [], placed: [] };
  const isTable = shape.kind === 'chains' || shape.kind === 'slots';
  // A pointer from which all the header's others are reached is the start.
  if (!isTable && pointers.length > 0 && pointers.every(([, address]) => nodes.has(address)))
    delete doubts.entry;
  if (checkBlocks(snapshot, faults)) return { ...found, chains: shape.kind === 'list' ? [EMPTY_CHAIN] : [] };
  if (unreadableArray)
    faults.add('bad-pointer', () => `the bucket array is at ${hex(unreadableArray)}, which cannot be read.`);

  if (shape.kind === 'tree') found.branches = followBranches(snapshot, faults);
  else found.chains = shape.kind === 'slots' ? readSlots(snapshot, found) : readChains(snapshot, found);
  const placed: Placed[] = (found.placed = found.branches.map(({ node }) => ({ node })));
  found.chains.forEach((chain, bucket) => {
    for (const node of chain.nodes) placed.push({ node, bucket: isTable ? bucket : undefined });
  });
  checkNodes(snapshot, placed, faults);
  checkKeys(placed, isTable && !snapshot.repeatsKeys, faults);
  checkCount(snapshot, found);
  if (shape.kind === 'list' && pointers.length > 0 && found.chains.length > 0) checkTail(snapshot, found);
  return found;
}

function readChains(snapshot: Snapshot, { shape, choices, doubts, faults }: Examination): Chain[] {
  const chains = followChains(snapshot);
  const isList = shape.kind === 'list';
  shape.dummy = dropDummies(snapshot, chains) ? 'yes' : 'no';
  chains.forEach((chain, bucket) => checkChain(snapshot, chain, faults, isList ? undefined : bucket));
  shape.circular = chains.some(({ end }) => end?.kind === 'ring') ? 'yes' : 'no';
  if (isList && shape.circular === 'yes' && isCircular(snapshot, chains[0]) === undefined)
    doubts.circular = { question: 'Is the last node meant to lead back to the first?', isAlwaysAsked: true };
  choices.dummy = choices.circular = ['no', 'yes'];
  return chains;
}

/** Another pointer of the header may be a cursor, so one convicts only if it is known to be the tail. */
function checkTail(
  snapshot: Snapshot,
  { shape, choices, doubts, faults, chains: [chain] }: Examination,
): void {
  const pointers = byName(snapshot.pointers, TAIL, ([name]) => name);
  const possible = pointers.filter(([name]) => !isUnlikely(name, TAIL));
  const usual =
    possible.find(([name]) => isLikely(name, TAIL)) ??
    possible.find(([, address]) => isEnd(chain, address)) ??
    possible.at(0);
  choices.tail = ['', ...pointers.map(([name]) => name)];
  shape.tail ??= usual?.[0] ?? '';
  const tail = pointers.find(([name]) => name === shape.tail);
  if (!tail) return;
  const [name, address] = tail;
  const isRight = isEnd(chain, address);
  if (snapshot.shape.tail === undefined && !(isRight && isLikely(name, TAIL)))
    doubts.tail = { question: `Is ${quote(name)} meant to lead to the last node?` };
  if (isRight || !snapshot.isComplete || faults.isTangled) return;
  const [node, last] = [snapshot.nodes.get(address), chain.nodes.at(-1)];
  const truth = last ? `the last node is ${nameOf(last)}` : 'the list is empty';
  const message = `the field ${name} leads to ${node ? nameOf(node) : pointerText(address)}, but ${truth}.`;
  faults.add('wrong-tail', () => message, node ?? last);
}

/** The last node, or a dummy or a sentinel that follows it. The first node of a plain ring is none of those. */
function isEnd({ all, nodes }: Chain, address: Address): boolean {
  const last = all.at(-1);
  if (address === (nodes.at(-1)?.address ?? NULL) || address === last?.address) return true;
  const isRingStart = nodes.length === all.length && address === all[0]?.address;
  return address !== NULL && address === last?.links[0] && !isRingStart;
}

function checkKeys(placed: Placed[], isTable: boolean, faults: Faults): void {
  const [firsts, groups] = [new Map<string, Placed>(), new Map<string, Placed[]>()];
  for (const entry of placed) {
    const { key, keyKind } = entry.node;
    if (key === undefined || keyKind === 'flag' || keyKind === 'cut' || keyKind === 'pointer') continue;
    const first = firsts.get(key);
    if (!first) firsts.set(key, entry);
    else if (groups.has(key)) groups.get(key)!.push(entry);
    else groups.set(key, [first, entry]);
  }
  for (const group of groups.values()) {
    const [{ node: first }, { node, bucket }] = group;
    const isOneBuffer =
      first.keyAddress !== undefined && group.every((entry) => entry.node.keyAddress === first.keyAddress);
    // A string literal that was inserted twice is one buffer too, but then other keys have their own.
    const isReused = isOneBuffer && (group.length === placed.length || (isTable && group.length > 2));
    if (isReused)
      faults.add(
        'shared-key',
        () =>
          `the keys of ${plural(group.length, 'node')} are one buffer, at ${hex(first.keyAddress!)}, which now holds ${nameOf(first)}.`,
        node,
        bucket,
      );
    // A list or a tree may be meant to hold a value twice.
    else if (isTable)
      faults.add(
        'duplicate-key',
        () =>
          `${nameOf(first)} is stored ${group.length === 2 ? 'twice' : `${formatCount(group.length)} times`}.`,
        node,
        bucket,
      );
    if (isReused || isTable)
      for (const entry of group)
        faults.mark(isReused ? 'shared-key' : 'duplicate-key', entry.node, entry.bucket);
  }
}
