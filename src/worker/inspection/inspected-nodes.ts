// Draws a program's list or tree with the pictures of Hashscope's own.

import { hex, NULL } from '../../engine/graph/memory';
import { Corpus } from '../../engine/keys/corpus';
import type { Branch } from '../../engine/shape/branches';
import type { Chain } from '../../engine/shape/chains';
import { isDamaged, labelOf, type ReadNode, type Snapshot } from '../../engine/shape/snapshot';
import { LinkedList } from '../../engine/structures/list/linked-list';
import { ListPicture } from '../../engine/structures/list/list-picture';
import { ListNodes } from '../../engine/structures/list/nodes';
import { NIL } from '../../engine/structures/nodes';
import { outline, type Branching } from '../../engine/structures/outline';
import type { Diagram } from '../../engine/trace/playback';
import { shortKey } from '../../engine/util/format';
import type { Highlights } from './highlights';

/** This many highlighted nodes are brought into the picture of a large structure. */
const MOST_OPENED = 3;
const LETTERS = 'abcdefghijklmnopqrstuvwxyz’';

export function drawList(
  snapshot: Snapshot,
  { all, nodes: keyed, end }: Chain,
  tail: string | undefined,
  highlights: Highlights,
  opened: readonly string[],
): Diagram {
  const loose: ReadNode[] =
    end?.kind === 'bad' || end?.kind === 'unread'
      ? [{ address: end.address, links: [], key: end.kind === 'bad' ? `${hex(end.address)} ✗` : 'not read' }]
      : [];
  const drawn = [...all, ...loose];
  const numbers = new Map(drawn.map(({ address }, number) => [address, number]));
  const [corpus, hasKey] = [new Corpus(), new Set([...keyed, ...loose])];
  const list = new LinkedList(new ListNodes(corpus.keys, true));
  for (const node of drawn) {
    const number = list.nodes.create(corpus.idOf(hasKey.has(node) ? labelOf(node) : 'dummy'));
    list.nodes.next[number] = numbers.get(node.links[0]) ?? NIL;
    list.nodes.previous[number] = numbers.get(node.back ?? NULL) ?? NIL;
  }
  const tailAddress = snapshot.pointers.find(([name]) => name === tail)?.[1];
  Object.assign(list, {
    size: drawn.length,
    head: drawn.length > 0 ? 0 : NIL,
    tail: numbers.get(tailAddress ?? NULL) ?? NIL,
  });

  const lit = drawn
    .flatMap((node, number) => (highlights.toneOf(node) ? [String(Math.max(0, number - 2))] : []))
    .slice(0, MOST_OPENED);
  const diagram = new ListPicture([list]).atRest([...lit, ...opened]);
  const nodeOf = (id: string): ReadNode | undefined => drawn[Number(id.replace('node ', ''))];
  for (const shown of diagram.nodes) {
    const node = nodeOf(shown.id);
    if (!node) continue;
    shown.key = undefined;
    if (loose.includes(node))
      Object.assign(shown, { tone: end?.kind === 'bad' ? 'miss' : undefined, note: undefined });
    else shown.tone = highlights.toneOf(node);
  }
  for (const edge of diagram.edges) {
    const node = nodeOf(edge.from);
    if (node && highlights.hasLinkChanged(node, edge.style === 'back' ? 'back' : 0)) edge.tone = 'change';
  }
  return diagram;
}

export function drawTree(
  { linkNames }: Snapshot,
  branches: Branch[],
  highlights: Highlights,
  opened: readonly string[],
): Diagram {
  const isAlphabet = linkNames.length === LETTERS.length || linkNames.length === LETTERS.length - 1;
  const tree: Branching = {
    root: () => (branches.length > 0 ? 0 : NIL),
    count: () => branches.length,
    childrenOf: (number) => branches[number].children,
    nodeOf(number) {
      const { node, link } = branches[number];
      const hasKey = node.key !== undefined && node.keyKind !== 'flag';
      const text = hasKey ? shortKey(node.key!) : '';
      const letter = number > 0 ? LETTERS[link] : 'root';
      const sound = isAlphabet ? letter : text;
      const label = isDamaged(node) ? labelOf(node) : sound;
      return { label, terminal: node.key === 'true' && !hasKey, tone: highlights.toneOf(node) };
    },
    edgeOf(_, child) {
      const { link } = branches[child];
      return linkNames.length === 2
        ? { style: link === 0 ? 'left' : 'right' }
        : { label: isAlphabet ? undefined : linkNames[link].replace(/^\[|\]$/g, '') };
    },
    crossLinkOf: (number) => branches[number].stray ?? NIL,
  };
  const pathTo = (number: number): string[] => {
    const path: string[] = [];
    for (let above = branches[number].parent; above >= 0; above = branches[above].parent)
      path.unshift(String(above));
    return path.slice(0, 32);
  };
  const lit = branches
    .flatMap(({ node }, number) => (highlights.toneOf(node) ? [number] : []))
    .slice(0, MOST_OPENED);
  return outline(tree, [...new Set(lit.flatMap(pathTo)), ...opened]);
}
