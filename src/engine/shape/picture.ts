// Draws what a look at a program shows: a list or a tree by its links, an array by its cells, and anything else by its blocks.

import type { Address } from '../graph/memory';
import { blockAt, type Block, type ObjectGraph } from '../graph/object-graph';
import { walk, type Leaf, type SeenArray } from '../graph/walk';
import type { Diagram, DiagramEdge, DiagramNode, Tone } from '../trace/playback';
import { range } from '../util/arrays';
import { formatCount, shortKey } from '../util/format';
import type { Linked, Nodes } from './linked';
import { endOfWay, fieldsOf, variablesOf, waysToNodes } from './node-types';
import type { ReadNode } from './snapshot';

const MOST_NODES = 40;
const [MOST_CELLS, ALPHABET] = [20, 26];

export interface Marks {
  /** The text for a key, as it is in memory. */
  label(key: string | undefined): string;
  toneOf(key: string | undefined): Tone | undefined;
  /** The labels of values that should be there, and are not. */
  lost: readonly string[];
}

const lostNodes = ({ lost }: Marks): DiagramNode[] =>
  lost
    .slice(0, MOST_CELLS)
    .map((label, at) => ({ id: `lost ${at}`, label, note: 'lost', tone: 'miss', startsLine: at === 0 }));

export function drawLinked(
  graph: ObjectGraph,
  linked: Linked,
  { nodes, chain, branches }: Nodes,
  marks: Marks,
): Diagram {
  const all = chain?.all ?? branches?.map(({ node }) => node) ?? [];
  const freed = all.findIndex(({ fault }) => fault);
  const shown = (chain && freed >= 0 ? all.slice(0, freed + 1) : all).slice(0, MOST_NODES);
  const isShown = (address?: Address): boolean => shown.some((node) => node.address === address);
  const ways = waysToNodes(graph).filter(
    ({ name }) => name === linked.way.name || name === linked.tail?.name,
  );
  const pointersAt = ({ address }: ReadNode): string[] => [
    ...new Set(
      ways.flatMap((way) => {
        const place = endOfWay(graph, way);
        return place && (way.isEmbedded ? place : graph.memory.unsigned(place)) === address ? way.name : [];
      }),
    ),
  ];
  const drawn = shown.map((node): DiagramNode => ({
    id: String(node.address),
    pointers: pointersAt(node),
    ...(node.fault
      ? { label: 'freed', tone: 'miss' }
      : nodes.includes(node)
        ? { label: shortKey(marks.label(node.key)), tone: marks.toneOf(node.key) }
        : { label: 'dummy' }),
  }));
  const edges = shown
    .filter(({ fault }) => !fault)
    .flatMap((node) => {
      const from = String(node.address);
      const onward = node.links.flatMap((to, link): DiagramEdge | [] => {
        const isStray =
          branches !== undefined &&
          !branches.some(
            (branch) =>
              branch.node.address === to && branches[branch.parent]?.node === node && branch.link === link,
          );
        const isLoop = chain?.end?.kind === 'cycle' || (chain?.end?.kind === 'ring' && !linked.isRing);
        const tone = isStray || (isLoop && node === all.at(-1)) ? 'miss' : undefined;
        return isShown(to)
          ? {
              from,
              to: String(to),
              tone,
              style: isStray ? 'cross' : branches && (['left', 'right'] as const)[link],
            }
          : [];
      });
      return [
        ...onward,
        ...(chain && isShown(node.back) ? [{ from, to: String(node.back), style: 'back' as const }] : []),
      ];
    });
  if (chain?.end?.kind === 'bad' && freed < 0 && shown.length === all.length) {
    drawn.push({ id: 'bad', label: '?', note: 'no node', tone: 'miss' });
    if (shown.length > 0) edges.push({ from: String(shown.at(-1)!.address), to: 'bad', tone: 'miss' });
  }
  if (shown.length === MOST_NODES && all.length > MOST_NODES)
    drawn.push({ id: 'more', label: `+${formatCount(all.length - MOST_NODES)}`, collapsed: true });
  return {
    kind: 'diagram',
    layout: branches ? 'tree' : 'chain',
    nodes: [...drawn, ...lostNodes(marks)],
    edges,
  };
}

/** `leaves` are its values that are not zero. The integers beside it that could be its indexes point at its cells. */
export function drawArray(
  graph: ObjectGraph,
  array: SeenArray,
  leaves: readonly Leaf[],
  marks: Marks,
): Diagram {
  const cells = new Map(
    leaves
      .toReversed()
      .flatMap((leaf) =>
        leaf.trail.element?.array.id === array.id && leaf.form !== 'pointer'
          ? [[leaf.trail.element.index, leaf] as const]
          : [],
      ),
  );
  const indexes = graph.roots.flatMap(({ name, address, type }) => {
    let [place, inner] = [address, type];
    while (inner.kind === 'pointer') [place, inner] = [graph.memory.unsigned(place) ?? 0, inner.target!];
    const fields =
      inner.kind === 'record' ? fieldsOf(inner) : place === address ? [{ name, offset: 0, type }] : [];
    return fields.flatMap((field) =>
      field.type.kind === 'integer'
        ? {
            name: field.name,
            index: Number(graph.memory.integer(place + field.offset, field.type.size, true)),
          }
        : [],
    );
  });
  const used = [...cells].flatMap(([index, { form }]) => (form === 'never-set' ? [] : index));
  const end =
    array.length <= MOST_CELLS / 2 ? array.length : Math.min(array.length, Math.max(0, ...used) + 2);
  const nodes = range(Math.max(0, end - MOST_CELLS), end).map((index): DiagramNode => {
    const key = used.includes(index) ? cells.get(index)!.value : undefined;
    return {
      ...{
        id: String(index),
        note: String(index),
        label: key === undefined ? '' : shortKey(marks.label(key)),
        tone: marks.toneOf(key),
      },
      pointers: indexes.flatMap((each) => (each.index === index ? each.name : [])),
    };
  });
  return { kind: 'diagram', layout: 'chain', nodes: [...nodes, ...lostNodes(marks)], edges: [] };
}

/** A box for each block that has a pointer or is pointed at. Nothing, if no block of the heap can be reached. */
export function drawBlocks(graph: ObjectGraph): Diagram | undefined {
  const { leaves } = walk({ ...graph, roots: variablesOf(graph) });
  const links = leaves.flatMap((leaf) => {
    const [from, to] = [leaf.address, graph.memory.unsigned(leaf.address) ?? 0].map((address) =>
      blockAt(graph, address),
    );
    return (leaf.form === 'pointer' || leaf.form === 'freed') && from && to && to.state !== 'variable'
      ? { leaf, from, to }
      : [];
  });
  const isVariable = ({ leaf }: (typeof links)[number]): boolean =>
    leaf.trail.depth === 0 && !leaf.trail.element;
  const inner = links.filter((link) => !isVariable(link));
  const blocks = [
    ...new Set([
      ...links.flatMap((link) => (isVariable(link) ? link.to : [])),
      ...inner.flatMap(({ from, to }) => [from, to]),
    ]),
  ].slice(0, MOST_NODES);
  if (inner.length === 0) return undefined;
  const letterOf = ({ trail: { element } }: Leaf): string | undefined =>
    element?.array.length === ALPHABET ? String.fromCharCode(97 + element.index) : undefined;
  const isTrie = inner.every(({ leaf }) => letterOf(leaf));
  const nodeOf = (block: Block): DiagramNode => {
    const own = leaves.filter(({ address }) => blockAt(graph, address) === block);
    const values = own.filter(({ value }) => value !== '').map(({ value }) => value);
    const way = inner.find(({ to }) => to === block);
    const plain = values.slice(0, 3).join(', ') || (block.state === 'variable' ? own[0].trail.name : '');
    return {
      id: String(block.address),
      label: block.state === 'freed' ? 'freed' : isTrie ? (way ? letterOf(way.leaf)! : '') : shortKey(plain),
      terminal: isTrie && values.length > 0,
      tone: block.state === 'freed' ? 'miss' : undefined,
      pointers: [
        ...new Set(
          links.flatMap((link) =>
            isVariable(link) && link.to === block ? link.leaf.trail.name.replace(/^[&*]/, '') : [],
          ),
        ),
      ].slice(0, 2),
    };
  };
  const edges = inner
    .filter(({ from, to }) => blocks.includes(from) && blocks.includes(to))
    .map(({ from, to, leaf }): DiagramEdge => {
      const { element } = leaf.trail;
      const isCell = !isTrie && element !== undefined && blockAt(graph, element.array.address) === from;
      return {
        from: String(from.address),
        to: String(to.address),
        label: isCell ? String(element.index) : undefined,
      };
    });
  const isTree = new Set(edges.map(({ to }) => to)).size === edges.length && edges.length < blocks.length;
  const roots = blocks.toSorted(
    (first, second) =>
      Number(inner.some(({ to }) => to === first)) - Number(inner.some(({ to }) => to === second)),
  );
  return { kind: 'diagram', layout: isTree ? 'tree' : 'graph', nodes: roots.map(nodeOf), edges };
}
