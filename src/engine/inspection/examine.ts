// Says what is broken in a snapshot. It claims only what the memory that was read can show.

import { formatCount, plural } from '../util/format';
import { followBranches, type Branch } from './branches';
import { checkChain, dropDummies, followChains, type Chain } from './chains';
import { NULL } from './debuggee';
import { Faults, nameOf, pointerText } from './faults';
import { readSlots } from './slots';
import type { Overview, ReadNode, Shape, Snapshot } from './snapshot';

const COUNT_NAME = /count|cnt|num|len|items|entries|elem|total|^n$|^n_/i;
const WEAK_COUNT_NAME = /size|used|fill/i;
const NOT_COUNT_NAME =
  /seed|mask|thresh|cap|max|min|limit|load|bucket|slot|hash|version|mod|collis|resize|probe|tomb|delet|height|depth|bytes|^id$|(elem|item|key|val|value|data|entry)_?(size|len)/i;
const NOT_TAIL_NAME = /cur|iter|free|pos|nil|sentinel|cache|mid|mark/i;

export interface Examination {
  /** With the parts that only a whole read can tell. */
  shape: Shape;
  choices: Overview['choices'];
  chains: Chain[];
  branches: Branch[];
  /** The nodes that hold keys. */
  count: number;
  faults: Faults;
}

export function examine(snapshot: Snapshot): Examination {
  const faults = new Faults();
  const [shape, choices] = [{ ...snapshot.shape }, { ...snapshot.choices }];
  const isTable = shape.kind === 'chains' || shape.kind === 'slots';
  if (snapshot.unreadableArray)
    faults.add(
      'bad-pointer',
      () => `the bucket array is at ${snapshot.unreadableArray}, which cannot be read.`,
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
    choices.dummy = choices.circular = ['no', 'yes'];
  }
  const placed = [
    ...branches.map(({ node }) => ({ node, bucket: undefined })),
    ...chains.flatMap(({ nodes }, bucket) =>
      nodes.map((node) => ({ node, bucket: isTable ? bucket : undefined })),
    ),
  ];
  checkKeys(placed, isTable, faults);

  const isCounted = snapshot.isComplete && !faults.isTangled;
  if (snapshot.integers.length > 0) {
    choices.count = ['', ...snapshot.integers.map(([name]) => name)];
    shape.count ??= guessCount(snapshot, placed.length, isTable);
    const stated = snapshot.integers.find(([name]) => name === shape.count)?.[1];
    // Some tables count their tombstones too, and a trie counts words, not nodes.
    const alternatives = [
      placed.length + chains.filter(({ isTombstone }) => isTombstone).length,
      ...treeCounts(branches),
    ];
    if (isCounted && stated !== undefined && ![placed.length, ...alternatives].includes(stated)) {
      faults.add(
        'wrong-count',
        () =>
          `the field ${shape.count} says ${formatCount(stated)}, but ${plural(placed.length, 'node')} can be reached.`,
      );
    }
  }
  if (shape.kind === 'list' && snapshot.pointers.length > 0 && chains.length > 0) {
    choices.tail = ['', ...snapshot.pointers.map(([name]) => name)];
    shape.tail = checkTail(snapshot, chains[0], isCounted ? faults : new Faults());
  }
  return { shape, choices, chains, branches, count: placed.length, faults };
}

function treeCounts(branches: Branch[]): number[] {
  if (branches.length === 0 || branches[0].node.links.length <= 2) return [];
  return [
    branches.length - 1,
    branches.filter(({ node }) => node.key === 'true').length,
    branches.filter(({ children }) => children.length === 0).length,
  ];
}

/** A field that is named like a count, or else one that equals or nearly equals the number of nodes. */
function guessCount(
  { integers, buckets, shape, linkNames = [] }: Snapshot,
  nodes: number,
  isTable: boolean,
): string {
  const possible = integers.filter(
    ([name, value]) =>
      !NOT_COUNT_NAME.test(name) &&
      !(isTable && shape.size === undefined && value === buckets && value !== nodes),
  );
  const equal = possible.filter(([, value]) => value === nodes);
  // What a wide tree counts cannot be told from its nodes.
  if (linkNames.length > 2) return equal.at(0)?.[0] ?? '';
  const named = (pattern: RegExp): typeof possible =>
    [...equal, ...possible].filter(([name]) => pattern.test(name));
  const near =
    possible.length === 1
      ? possible.filter(([, value]) => Math.abs(value - nodes) <= Math.max(2, nodes / 4))
      : [];
  return [...named(COUNT_NAME), ...equal, ...named(WEAK_COUNT_NAME), ...near].at(0)?.[0] ?? '';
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
    : pointers.find(([field]) => field === shape.tail)) ?? ['', ''];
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

function checkKeys(placed: { node: ReadNode; bucket?: number }[], isTable: boolean, faults: Faults): void {
  const groups = new Map<string, typeof placed>();
  for (const entry of placed) {
    const { key, keyKind } = entry.node;
    if (key === undefined || keyKind === 'flag' || keyKind === 'cut') continue;
    if (!groups.has(key)) groups.set(key, []);
    groups.get(key)!.push(entry);
  }
  for (const group of groups.values()) {
    if (group.length < 2) continue;
    const [{ node: first }, { node, bucket }] = group;
    const isOneBuffer =
      first.keyAddress !== undefined && group.every((entry) => entry.node.keyAddress === first.keyAddress);
    // A string literal that was inserted twice is one buffer too, but then other keys have their own.
    const isReused = isOneBuffer && (group.length === placed.length || (isTable && group.length > 2));
    if (isReused)
      faults.add(
        'shared-key',
        () =>
          `the keys of ${plural(group.length, 'node')} are one buffer, at ${first.keyAddress}, which now holds ${nameOf(first)}.`,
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
    if (isReused || isTable) for (const entry of group) faults.nodes.add(entry.node.address);
  }
}
