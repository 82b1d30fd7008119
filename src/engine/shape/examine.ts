// Says what is broken in a snapshot. It claims only what the memory that was read can show.

import { hex, NULL } from '../graph/memory';
import { formatCount, plural, quote } from '../util/format';
import { followBranches, type Branch } from './branches';
import { checkChain, dropDummies, EMPTY_CHAIN, followChains, isCircular, type Chain } from './chains';
import { guessCount, isNamedAsCount, treeCounts } from './count';
import { Faults, nameOf, pointerText } from './faults';
import { checkBlocks, checkLost, checkNodes } from './memory-faults';
import { readSlots } from './slots';
import type { Overview, Placed, Shape, Snapshot } from './snapshot';

const NOT_TAIL_NAME = /cur|iter|free|pos|nil|sentinel|cache|mid|mark/i;

export interface Examination {
  /** With the parts that only a whole read can tell. */
  shape: Shape;
  choices: Overview['choices'];
  chains: Chain[];
  branches: Branch[];
  placed: Placed[];
  faults: Faults;
  doubts: Overview['doubts'];
}

export function examine(snapshot: Snapshot): Examination {
  const [shape, choices, doubts] = [{ ...snapshot.shape }, { ...snapshot.choices }, { ...snapshot.doubts }];
  const faults = new Faults(doubts, shape.kind);
  const isTable = shape.kind === 'chains' || shape.kind === 'slots';
  if (checkBlocks(snapshot, faults))
    return {
      shape,
      choices,
      chains: shape.kind === 'list' ? [EMPTY_CHAIN] : [],
      branches: [],
      placed: [],
      faults,
      doubts,
    };
  if (snapshot.unreadableArray)
    faults.add(
      'bad-pointer',
      () => `the bucket array is at ${hex(snapshot.unreadableArray!)}, which cannot be read.`,
    );

  const branches = shape.kind === 'tree' ? followBranches(snapshot, faults) : [];
  const chains =
    shape.kind === 'tree'
      ? []
      : shape.kind === 'slots'
        ? readSlots(snapshot, faults)
        : followChains(snapshot);
  if (shape.kind === 'chains' || shape.kind === 'list') {
    shape.dummy = dropDummies(snapshot, chains) ? 'yes' : 'no';
    chains.forEach((chain, bucket) => checkChain(snapshot, chain, faults, isTable ? bucket : undefined));
    shape.circular = chains.some(({ end }) => end?.kind === 'ring') ? 'yes' : 'no';
    if (shape.kind === 'list' && shape.circular === 'yes' && isCircular(snapshot, chains[0]) === undefined)
      doubts.circular = {
        question: 'Is the last node meant to lead back to the first?',
        isAlwaysAsked: true,
      };
    choices.dummy = choices.circular = ['no', 'yes'];
  }
  const placed: Placed[] = branches.map(({ node }) => ({ node }));
  chains.forEach(({ nodes }, bucket) => {
    for (const node of nodes) placed.push({ node, bucket: isTable ? bucket : undefined });
  });
  checkNodes(snapshot, placed, faults);
  checkKeys(placed, isTable && !snapshot.repeatsKeys, faults);

  const isCounted = snapshot.isComplete && !faults.isTangled;
  if (snapshot.integers.length > 0) {
    choices.count = ['', ...snapshot.integers.map(([name]) => name)];
    shape.count ??= guessCount(snapshot, placed.length, isTable);
  }
  const count = snapshot.integers.find(([name]) => name === shape.count);
  const areLost = isCounted && checkLost(snapshot, placed.length, count, faults);
  // Some tables count their tombstones too, and a trie counts words, not nodes.
  const tombstones = chains.filter(({ isTombstone }) => isTombstone).length;
  const sound = [placed.length, placed.length + tombstones, ...treeCounts(branches)];
  // Where first entries are kept apart, it is often they that are counted.
  if (shape.first) sound.push(placed.filter(({ node }) => node.isApart).length);
  if (isCounted && count && !areLost && !sound.includes(count[1])) {
    const [name, stated] = count;
    const isLikeBuckets = isTable && stated === chains.filter(({ nodes }) => nodes.length > 0).length;
    if (
      snapshot.shape.count === undefined &&
      (!isNamedAsCount(name) || (isLikeBuckets && /used|fill|occ/i.test(name)))
    )
      doubts.count = { question: `Does ${quote(name)} count the keys?` };
    faults.add(
      'wrong-count',
      () =>
        `the field ${name} says ${formatCount(stated)}, but ${plural(placed.length, 'node')} can be reached.`,
    );
  }
  if (shape.kind === 'list' && snapshot.pointers.length > 0 && chains.length > 0) {
    choices.tail = ['', ...snapshot.pointers.map(([name]) => name)];
    shape.tail = checkTail(snapshot, chains[0], isCounted ? faults : new Faults());
  }
  return { shape, choices, chains, branches, placed, faults, doubts };
}

/** Returns the field that it took for the tail. */
function checkTail(
  { pointers, shape, nodes: read }: Snapshot,
  { all, nodes }: Chain,
  faults: Faults,
): string {
  const last = nodes.at(-1);
  const sound = [
    last?.address ?? NULL,
    all.at(-1)?.address,
    all.at(-1)?.links[0] === NULL ? undefined : all.at(-1)?.links[0],
  ];
  const possible = pointers.filter(([name]) => !NOT_TAIL_NAME.test(name));
  const usual =
    possible.find(([name]) => /tail|last|rear|back|end/i.test(name)) ??
    possible.find(([, address]) => sound.includes(address)) ??
    (possible.length === 1 ? possible[0] : undefined);
  const [name, address] = (shape.tail === undefined
    ? usual
    : pointers.find(([field]) => field === shape.tail)) ?? ['', NULL];
  const isRingStart =
    nodes.length === all.length &&
    address === all[0]?.address &&
    last?.links[0] === address &&
    all.length > 1;
  if (name && (!sound.includes(address) || isRingStart)) {
    const node = read.get(address);
    const truth = last ? `the last node is ${nameOf(last)}` : 'the list is empty';
    faults.add(
      'wrong-tail',
      () => `the field ${name} leads to ${node ? nameOf(node) : pointerText(address)}, but ${truth}.`,
      node ?? last,
    );
  }
  return name;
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
