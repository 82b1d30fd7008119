import dagre from '@dagrejs/dagre';
import type { Diagram, DiagramEdge, DiagramNode } from '../../engine/trace/playback';
import { shorten } from '../../engine/util/format';
import { BOX_HEIGHT, fitted, SMALL, textWidth, type Point } from './shapes';

const WIDEST_NODE = 130;
const [LINK, CHAIN_LINE] = [22, 66];
const [SIBLING_GAP, TREE_LEVEL, LABELLED_LEVEL] = [8, 50, 64];
/** How far down a straight edge its label stands: siblings are further apart there than in the middle. */
export const LABEL_PLACE = 0.62;
const [INDENT, INDENTED_LINE] = [24, 26];

export interface Placed extends Point {
  node: DiagramNode;
  text: string;
  width: number;
  /** With its labels. */
  span: number;
  order: number;
}

export interface Layout {
  nodes: Map<string, Placed>;
  /** The points of each edge, where the layout has routed them. */
  routes?: Point[][];
}

export function layOut(diagram: Diagram, room: number): Layout {
  const placed = diagram.nodes.map((node, order): Placed => {
    const { text, width } =
      node.label === '' && node.key === undefined
        ? { text: '', width: BOX_HEIGHT }
        : fitted(node.label, WIDEST_NODE);
    const labels = [node.pointers?.join(' '), node.note].map((label) => textWidth(label ?? '') * SMALL);
    return { node, text, width, span: Math.max(width, ...labels), order, x: 0, y: 0 };
  });
  const nodes = new Map(placed.map((entry) => [entry.node.id, entry]));
  if (diagram.layout === 'graph') return { nodes, routes: layOutGraph(placed, diagram.edges) };
  if (diagram.layout === 'indented') return { nodes, routes: layOutIndented(nodes, diagram.edges) };
  if (diagram.layout === 'chain') layOutChain(placed, room);
  else layOutTree(nodes, diagram.edges);
  return { nodes };
}

/** In lines, like text. Nodes keep their places while pointers move, so that only the arrows change. */
function layOutChain(placed: Placed[], room: number): void {
  let [x, y] = [0, 0];
  for (const entry of placed) {
    if (x > 0 && (entry.node.startsLine || x + entry.width > room - 2 * LINK)) [x, y] = [0, y + CHAIN_LINE];
    Object.assign(entry, { x, y });
    x += Math.max(entry.width, 34) + LINK;
  }
}

/** A line for each node, as in a list of folders. */
function layOutIndented(nodes: Map<string, Placed>, edges: DiagramEdge[]): Point[][] {
  const [root] = nodes.values();
  const pending = [root];
  for (let y = 0; pending.length > 0; y += INDENTED_LINE) {
    const entry = pending.pop()!;
    if (entry.node.pointers?.length) y += INDENTED_LINE / 2;
    entry.y = y;
    const children = edges.filter(({ from }) => from === entry.node.id).map(({ to }) => nodes.get(to)!);
    for (const child of children) child.x = entry.x + INDENT;
    pending.push(...children.reverse());
  }
  return edges.map((edge) => {
    const [from, to] = [nodes.get(edge.from)!, nodes.get(edge.to)!];
    const [x, y] = [from.x + BOX_HEIGHT / 2, to.y + BOX_HEIGHT / 2];
    return [
      { x, y: from.y + BOX_HEIGHT },
      { x, y },
      { x: to.x, y },
    ];
  });
}

/** The left and right edge of a subtree at each depth, relative to the centre of its root. */
type Outline = [left: number, right: number][];

/** Each subtree is pushed against its left sibling, and a parent is centred over its children. */
function layOutTree(nodes: Map<string, Placed>, edges: DiagramEdge[]): void {
  const children = new Map<string, DiagramEdge[]>([...nodes.keys()].map((id) => [id, []]));
  const parents = new Map<string, DiagramEdge>();
  const [root] = nodes.keys();
  for (const edge of edges) {
    if (
      edge.style === 'back' ||
      edge.style === 'cross' ||
      edge.to === root ||
      parents.has(edge.to) ||
      !nodes.has(edge.to)
    )
      continue;
    children.get(edge.from)?.push(edge);
    parents.set(edge.to, edge);
  }
  const roots = [...nodes.keys()].filter((id) => !parents.has(id));
  const topDown = [...roots];
  for (const id of topDown) topDown.push(...children.get(id)!.map(({ to }) => to));

  const offsets = new Map<string, number>();
  const outlines = new Map<string, Outline>();
  const sideBySide = (ids: string[], lean = 0): Outline => {
    const merged: Outline = [];
    const places = ids.map((id) => {
      const outline = outlines.get(id)!;
      const place = Math.max(
        0,
        ...merged.slice(0, outline.length).map(([, right], depth) => right + SIBLING_GAP - outline[depth][0]),
      );
      outline.forEach(
        ([left, right], depth) => (merged[depth] = [merged[depth]?.[0] ?? left + place, right + place]),
      );
      return place;
    });
    const centre = (places.at(-1) ?? 0) / 2 - lean;
    ids.forEach((id, index) => offsets.set(id, places[index] - centre));
    return merged.map(([left, right]) => [left - centre, right - centre]);
  };
  for (const id of topDown.toReversed()) {
    const below = children.get(id)!;
    // An only child still shows which side it is on.
    const lean = below.length === 1 ? ({ left: -16, right: 16 }[below[0].style as string] ?? 0) : 0;
    const labelWidth = textWidth(shorten(parents.get(id)?.label ?? '', 16)) * SMALL;
    const reach = Math.max(nodes.get(id)!.span, labelWidth / LABEL_PLACE) / 2;
    outlines.set(id, [
      [-reach, reach],
      ...sideBySide(
        below.map(({ to }) => to),
        lean,
      ),
    ]);
  }
  sideBySide(roots);
  const level = edges.some(({ label }) => label) ? LABELLED_LEVEL : TREE_LEVEL;
  for (const id of topDown) {
    const [entry, parent] = [nodes.get(id)!, nodes.get(parents.get(id)?.from ?? '')];
    entry.x = (parent ? parent.x + parent.width / 2 : 0) + offsets.get(id)! - entry.width / 2;
    entry.y = parent ? parent.y + level : 0;
  }
}

function layOutGraph(placed: Placed[], edges: DiagramEdge[]): Point[][] {
  const graph = new dagre.graphlib.Graph({ multigraph: true }).setGraph({
    nodesep: 16,
    ranksep: 30,
    edgesep: 10,
  });
  // Names such as `__proto__` are kept out of the library's objects.
  const names = new Map(placed.map(({ node, order }) => [node.id, `n${order}`]));
  const ends = edges.map(({ from, to }, index) => ({
    v: names.get(from)!,
    w: names.get(to)!,
    name: `e${index}`,
  }));
  for (const { node, width } of placed) graph.setNode(names.get(node.id)!, { width, height: BOX_HEIGHT });
  for (const edge of ends) graph.setEdge(edge, {});
  dagre.layout(graph);
  for (const entry of placed) {
    const { x, y } = graph.node(names.get(entry.node.id)!) as Point;
    Object.assign(entry, { x: x - entry.width / 2, y: y - BOX_HEIGHT / 2 });
  }
  return ends.map((edge) => (graph.edge(edge) as { points: Point[] }).points);
}
