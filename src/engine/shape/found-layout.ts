// Works out a table's layout from where our keys turn up. Each way in which it might be laid out is tried with the
// reader, and the one that reads back just those keys is taken.

import { blockAt, type ObjectGraph } from '../graph/object-graph';
import type { Leaf, SeenArray } from '../graph/walk';
import { range } from '../util/arrays';
import type { KeyLayout } from './keys';
import type { Layout, Start } from './layout';
import { Reader } from './reader';
import { elementsOn, type Sight } from './sight';
import type { Snapshot } from './snapshot';

/** How far from a node's start a link is looked for, and a head from a bucket's, in words. */
const [MOST_WORDS, MOST_HEAD_WORDS] = [64, 6];
const KEY_FORMS: Partial<Record<Leaf['form'], KeyLayout['form']>> = {
  integer: 'integer',
  chars: 'chars',
  text: 'text',
  string: 'string',
};

/** A layout that holds wherever the buckets are, and however many. */
export interface FoundLayout extends Pick<Layout, 'start' | 'links' | 'key' | 'node'> {
  isIndirect: boolean;
  keyName: string;
}

/** `keys` must have two that share a bucket, if the table has chains. */
export async function findLayout(
  sight: Sight,
  buckets: SeenArray,
  keys: readonly string[],
): Promise<FoundLayout | undefined> {
  const groups = new Map<number, Leaf[]>();
  for (const key of keys) {
    const inBuckets = ({ trail }: Leaf): number | undefined =>
      elementsOn(trail).find(({ array }) => array.id === buckets.id)?.index;
    const leaf = sight.placesOf(key).find((place) => inBuckets(place) !== undefined);
    if (leaf) groups.set(inBuckets(leaf)!, [...(groups.get(inBuckets(leaf)!) ?? []), leaf]);
  }
  const [index, leaves] = [...groups].sort((first, second) => second[1].length - first[1].length).at(0) ?? [
    0,
    [],
  ];
  const bucket = { ...buckets, address: buckets.address + index * buckets.stride, length: 1 };
  let withDummies: FoundLayout | undefined;
  for (const layout of leaves.length > 0 ? possibleLayouts(sight.graph, bucket, leaves) : []) {
    const { nodes } = await readShape(sight.graph, layout, bucket);
    const read = [...nodes.values()].filter(({ isSentinel }) => !isSentinel);
    if (
      read.some(({ isUnreadable }) => isUnreadable) ||
      !leaves.every(({ value }) => read.some(({ key }) => key === value))
    )
      continue;
    if (read.length === leaves.length) return layout;
    // There may be a dummy node at either end.
    if (read.length <= leaves.length + 2) withDummies ??= layout;
  }
  return withDummies;
}

function* possibleLayouts(
  graph: ObjectGraph,
  bucket: SeenArray,
  leaves: readonly Leaf[],
): Generator<FoundLayout> {
  const { word } = graph.memory;
  const deepest = leaves.reduce((best, leaf) => (leaf.trail.depth > best.trail.depth ? leaf : best));
  const { hop, element, name: keyName } = deepest.trail;
  const inner = element!.array.id === bucket.id ? undefined : element!;
  const isInBucket = (address: number): boolean =>
    address >= bucket.address && address < bucket.address + bucket.stride;
  const keyAt = (offset: number): KeyLayout => ({
    offset,
    size: deepest.type.size,
    form: KEY_FORMS[deepest.form]!,
    isSigned: deepest.type.isSigned,
  });
  // The key is in its node, or in a record that the node points at.
  const holder = isInBucket(deepest.address) ? bucket.address : hop!.address;
  const around = isInBucket(deepest.address) ? undefined : [hop!.before?.address ?? 0, bucket.address];
  const nodes = [
    { address: holder, key: keyAt(deepest.address - holder) },
    ...(around ?? []).flatMap((address) =>
      wordsOf(graph, address).flatMap((via) =>
        graph.memory.unsigned(address + via) === holder
          ? { address, key: { ...keyAt(deepest.address - holder), via } }
          : [],
      ),
    ),
  ];
  const startsOf = (forms: Start['form'][]): Pick<FoundLayout, 'start' | 'isIndirect'>[] =>
    [false, true].flatMap((isIndirect) =>
      range(
        0,
        isIndirect ? MOST_HEAD_WORDS : Math.min(MOST_HEAD_WORDS, Math.ceil(bucket.stride / word)),
      ).flatMap((at) => forms.map((form) => ({ isIndirect, start: { offset: at * word, form, shift: 0 } }))),
    );
  if (inner) {
    const { address, stride } = inner.array;
    const [first] = nodes;
    const key = first.address === address ? keyAt((deepest.address - address) % stride) : undefined;
    const viaKey = { ...keyAt(deepest.address - holder), via: 0 };
    for (const start of startsOf(['vector']))
      yield { ...start, keyName, key: key ?? viaKey, links: [], node: { size: stride, anchor: 0 } };
    return;
  }
  for (const { address, key } of nodes) {
    const node = { size: blockAt(graph, address)?.size ?? 0, anchor: 0 };
    const links =
      leaves.length > 1 ? wordsOf(graph, address).map((offset) => [{ name: 'link', offset }]) : [[]];
    for (const link of links)
      for (const start of startsOf(
        link.length > 0 ? ['pointer', 'sentinel', 'embedded'] : ['embedded', 'pointer'],
      ))
        yield { ...start, keyName, key, links: link, node };
  }
}

/** The offsets in a block, from an address in it on, at which a pointer could be. */
function wordsOf(graph: ObjectGraph, address: number): number[] {
  const { memory } = graph;
  const block = blockAt(graph, address);
  const count = block ? Math.floor((block.address + block.size - address) / memory.word) : 0;
  const mayPoint = (offset: number): boolean => {
    const target = memory.unsigned(address + offset);
    return !target || blockAt(graph, target) !== undefined;
  };
  const offsets = range(0, count).map((at) => at * memory.word);
  return (
    count > MOST_WORDS ? [...offsets.slice(0, MOST_WORDS / 2), ...offsets.slice(-MOST_WORDS / 2)] : offsets
  ).filter(mayPoint);
}

export const hasChains = ({ links, start }: FoundLayout): boolean =>
  links.length > 0 || start.form === 'vector';

/** With the one reader. What has been freed is known here, where a debugger has to work it out. */
export async function readShape(
  graph: ObjectGraph,
  found: FoundLayout,
  { address, stride, length, name }: SeenArray,
): Promise<Snapshot> {
  const { start, links, key, node, isIndirect, keyName } = found;
  const reader = new Reader(graph.memory, {
    overview: {
      expression: name,
      shape: {
        kind: hasChains(found) ? 'chains' : 'slots',
        link: 'next',
        key: keyName,
        count: '',
        circular: start.form === 'sentinel' ? 'yes' : 'no',
      },
      choices: {},
      doubts: {},
      buckets: length,
      isEmbedded: start.form === 'embedded' || start.form === 'sentinel',
      hasHeader: true,
      repeatsKeys: true,
      integers: [],
      pointers: [],
      blocks: [],
      node,
    },
    array: { address, stride, length, isIndirect },
    ...{ start, links, key, node, states: [] },
  });
  await reader.read(() => true);
  for (const read of reader.snapshot.nodes.values()) {
    if (blockAt(graph, Number(read.address))?.state === 'freed') read.fault = 'freed';
    else if (read.keyAddress && blockAt(graph, Number(read.keyAddress))?.state === 'freed')
      read.keyFault = 'freed';
  }
  return reader.snapshot;
}
