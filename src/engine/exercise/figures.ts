// Tables and trees in black on white, for paper.

import type { Diagram } from '../trace/playback';
import { shorten } from '../util/format';
import type { Cells, Figure } from './exercise';
import { markup, type Html } from './html';

const [LEVEL, NODE_HEIGHT, CHARACTER, MARGIN] = [34, 22, 7.5, 12];
const LONGEST_LABEL = 14;

export function drawFigure(figure: Figure): Html {
  switch (figure.kind) {
    case 'slots':
      return drawSlots(figure.cells);
    case 'chains':
      return drawChains(figure.cells);
    case 'row':
      return figure.items.length > 0 ? drawSlots(figure.items.map((item) => [item])) : markup`<p>Empty</p>`;
    case 'tree':
      return drawTree(figure.diagram);
  }
}

function drawSlots(cells: Cells): Html {
  const slots = cells.map(
    (keys, slot) =>
      markup`<li><small>${slot}</small><span>${keys ? keys.join(', ') : markup`<i>deleted</i>`}</span></li>`,
  );
  return markup`<ol class="slots">${slots}</ol>`;
}

function drawChains(cells: Cells): Html {
  const chains = cells.map(
    (keys, bucket) =>
      markup`<li><small>${bucket}</small>${keys?.map((key) => markup`<span>${key}</span>`)}</li>`,
  );
  return markup`<ol class="chains">${chains}</ol>`;
}

/** Each node stands one column to the right of the one before it in order, so that a child shows its side. */
function drawTree({ nodes, edges }: Diagram): Html {
  if (nodes.length === 0) return markup``;
  const labels = new Map(nodes.map(({ id, label }) => [id, shorten(label, LONGEST_LABEL)]));
  const widthOf = (label: string): number => Math.max(NODE_HEIGHT, label.length * CHARACTER + 9);
  const widest = Math.max(...[...labels.values()].map(widthOf));
  // Nodes on one level are two columns apart at least.
  const column = widest / 2 + 6;
  const places = new Map<string, { x: number; y: number }>();
  const place = (id: string, depth: number): void => {
    const below = (side: string): void =>
      edges
        .filter(({ from, style }) => from === id && style === side)
        .forEach(({ to }) => place(to, depth + 1));
    below('left');
    places.set(id, { x: MARGIN + widest / 2 + places.size * column, y: MARGIN + 4 + depth * LEVEL });
    below('right');
  };
  place(nodes[0].id, 0);

  const drawn = nodes.filter(({ id }) => places.has(id));
  const lines = edges
    .filter(({ to }) => places.has(to))
    .map((edge) => {
      const [from, to] = [places.get(edge.from)!, places.get(edge.to)!];
      return markup`<line x1="${from.x}" y1="${from.y}" x2="${to.x}" y2="${to.y}"/>`;
    });
  const boxes = drawn.map(({ id, badge, collapsed }) => {
    const [{ x, y }, label] = [places.get(id)!, labels.get(id)!];
    const width = widthOf(label);
    const remark = collapsed ? '…' : badge;
    return [
      markup`<rect x="${x - width / 2}" y="${y - NODE_HEIGHT / 2}" width="${width}" height="${NODE_HEIGHT}" rx="${NODE_HEIGHT / 2}"/>`,
      markup`<text x="${x}" y="${y + 4}">${label}</text>`,
      remark && markup`<text class="note" x="${x + width / 2 + 5}" y="${y - 8}">${remark}</text>`,
    ];
  });
  const width = 2 * MARGIN + widest + (places.size - 1) * column;
  const height = Math.max(...[...places.values()].map(({ y }) => y)) + MARGIN + 2;
  const description = `A tree of ${drawn.map(({ id }) => labels.get(id)).join(', ')}, level by level`;
  return markup`<svg role="img" aria-label="${description}" width="${width}" viewBox="0 0 ${width} ${height}">${lines}${boxes}</svg>`;
}
