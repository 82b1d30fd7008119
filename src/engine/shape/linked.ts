// A list or a binary tree in a look at a running program: the ways in which it might be laid out, and what one holds.

import { blockAt, type ObjectGraph } from '../graph/object-graph';
import { BACK, byName, ENTRY, LEFT, NEXT } from '../names';
import { followBranches, type Branch } from './branches';
import { followChains, type Chain } from './chains';
import { Faults } from './faults';
import type { KeyLayout } from './keys';
import type { Link } from './layout';
import { endOfWay, keysOf, linksOf, waysToNodes, type Way } from './node-types';
import { Reader } from './reader';
import type { ReadNode, Snapshot } from './snapshot';

/** A node with more links than these is no list's and no binary tree's. */
const MOST_LINKS = 4;

export interface Linked {
  way: Way;
  /** One for a list, and two for a tree. */
  links: Link[];
  back?: Link;
  key?: KeyLayout;
  isRing?: boolean;
  /** The variable that was seen to point at the last node. */
  tail?: Way;
  /** The variable points at the last node of a ring. */
  startsAtLast?: boolean;
  /** How many dummy nodes come first, and last. */
  dummies?: [number, number];
}

export interface Nodes {
  /** Those that hold keys, in order. It ends before the first that is freed. */
  nodes: ReadNode[];
  snapshot: Snapshot;
  chain?: Chain;
  branches?: Branch[];
  /** The variable itself leads to memory that has been freed. */
  isGone: boolean;
}

/** Every variable, with every choice of links and of key. Names only put them in order. */
export function layoutsIn(graph: ObjectGraph): Linked[] {
  return byName(waysToNodes(graph), ENTRY, ({ name }) => name).flatMap((way) => {
    const all = linksOf(way.node);
    if (all.length > MOST_LINKS) return [];
    const other = (...used: Link[]): Link | undefined =>
      byName(all, BACK, ({ name }) => name).find((link) => !used.includes(link));
    const lists = byName(all, NEXT, ({ name }) => name).map((link) => [link]);
    const sides = byName(all, LEFT, ({ name }) => name);
    const trees = sides.flatMap((left, at) => sides.slice(at + 1).map((right) => [left, right]));
    return [...lists, ...trees].flatMap((links) =>
      keysOf(way.node).map((key) => ({ way, links, back: other(...links), key })),
    );
  });
}

export function snapshotOf(graph: ObjectGraph, { way, links, back, key, isRing, tail }: Linked): Snapshot {
  const address = endOfWay(graph, way);
  const node = { size: way.node.size, anchor: 0 };
  const shape = {
    kind: links.length > 1 ? 'tree' : 'list',
    entry: way.name,
    link: links[0].name,
    back: back?.name,
    tail: tail?.name,
    dummy: 'no',
    circular: isRing ? 'yes' : 'no',
  };
  const last = tail && graph.memory.pointer(endOfWay(graph, tail) ?? 0);
  const pointers: Snapshot['pointers'] = last === undefined ? [] : [[tail!.name, last]];
  const snapshot = new Reader(graph.memory, {
    overview: {
      ...{ expression: way.name, shape, choices: {}, doubts: {}, buckets: address ? 1 : 0, node },
      ...{ isEmbedded: way.isEmbedded, hasHeader: false, integers: [], pointers, blocks: [] },
    },
    array: { address: address ?? 0, stride: graph.memory.word, length: address ? 1 : 0, isIndirect: false },
    start: { offset: 0, form: way.isEmbedded ? 'embedded' : 'pointer', shift: 0 },
    ...{ node, links, back, key, states: [] },
  }).readAll();
  for (const each of snapshot.nodes.values()) {
    const block = blockAt(graph, Number(each.address));
    if (!block) each.isUnreadable = true;
    else if (block.state === 'freed') each.fault = 'freed';
    if (each.keyAddress && blockAt(graph, Number(each.keyAddress))?.state === 'freed')
      each.keyFault = 'freed';
  }
  return snapshot;
}

export function readLinked(graph: ObjectGraph, linked: Linked): Nodes {
  const snapshot = snapshotOf(graph, linked);
  const [head] = snapshot.heads;
  const isGone = head === undefined || snapshot.nodes.get(head)?.fault !== undefined;
  if (linked.links.length > 1) {
    const branches = followBranches(snapshot, new Faults());
    return { nodes: inOrder(branches, 0), snapshot, branches, isGone };
  }
  const [chain] = followChains(snapshot) as (Chain | undefined)[];
  const all = chain?.all ?? [];
  const freed = all.findIndex(({ fault }) => fault);
  const live = freed < 0 ? all : all.slice(0, freed);
  const turned = linked.startsAtLast ? [...live.slice(1), ...live.slice(0, 1)] : live;
  const [first, last] = linked.dummies ?? [0, 0];
  return { nodes: turned.slice(first, Math.max(first, turned.length - last)), snapshot, chain, isGone };
}

export function childOf(branches: readonly Branch[], number: number, link: number): number {
  return (
    branches[number].children.find((child) => branches[child].link === link && !branches[child].node.fault) ??
    -1
  );
}

function inOrder(branches: readonly Branch[], number: number): ReadNode[] {
  if (!branches[number] || branches[number].node.fault) return [];
  const [left, right] = [0, 1].map((link) => inOrder(branches, childOf(branches, number, link)));
  return [...left, branches[number].node, ...right];
}
