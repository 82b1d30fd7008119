import type { ComponentChild } from 'preact';
import type { Diagram, DiagramEdge } from '../../engine/trace/playback';
import { shorten, visible } from '../../engine/util/format';
import { keyText } from '../controls/buttons';
import { LABEL_PLACE, layOut, type Placed } from './diagram-layout';
import {
  Arrow,
  Box,
  BOX_HEIGHT,
  classes,
  Label,
  leadsTo,
  SMALL,
  textWidth,
  type Drawing,
  type DrawOptions,
  type Point,
} from './shapes';

const MARGIN = 4;

/** Nodes and arrows: a list, a tree or a graph. */
export function drawDiagram(diagram: Diagram, options: DrawOptions): Drawing {
  if (diagram.nodes.length === 0)
    return {
      width: 100,
      height: BOX_HEIGHT,
      shapes: [
        <Label x={0} y={BOX_HEIGHT / 2}>
          It is empty.
        </Label>,
      ],
    };
  const { nodes, routes } = layOut(diagram, options.width - 2 * MARGIN);
  const extent: Point[] = [];

  const arrows = diagram.edges.map((edge, index): ComponentChild => {
    const [from, to] = [nodes.get(edge.from), nodes.get(edge.to)];
    if (!from || !to) return null;
    const { points, isBent } = routes?.[index]
      ? { points: routes[index], isBent: true }
      : route(edge, from, to, diagram.layout);
    extent.push(...points);
    const label =
      edge.label &&
      (diagram.layout === 'indented' ? besideNode(edge.label, to) : alongEdge(edge.label, points));
    if (label) extent.push(label.end);
    return [
      <Arrow
        points={points}
        isBent={isBent}
        hasHead={edge.style !== 'undirected'}
        kind={classes(edge.style, edge.tone)}
      />,
      label && label.shape,
    ];
  });

  const boxes = [...nodes.values()].map(({ node, x, y, width, text }, index) => {
    const pointers = node.pointers?.join(' ') ?? '';
    const reach = Math.max(width, textWidth(pointers) * SMALL, textWidth(node.note ?? '') * SMALL) / 2;
    const centre = x + width / 2;
    extent.push(
      { x: centre - reach, y: y - (pointers ? 14 : 0) },
      { x: centre + reach, y: y + BOX_HEIGHT + (node.note ? 14 : 0) },
    );
    if (node.badge) extent.push({ x: x + width + textWidth(node.badge) * SMALL, y: y - 6 });
    const opens = node.collapsed &&
      options.onOpen && {
        onChoose: () => options.onOpen!(node.id),
        isFocusable: true,
        title: `Expand ${text}`,
      };
    return [
      <Box
        x={x}
        y={y}
        width={width}
        text={text}
        radius={diagram.layout === 'chain' ? 3 : BOX_HEIGHT / 2}
        kind={classes(
          node.tone,
          node.collapsed && 'more',
          node.terminal && 'terminal',
          index === 0 && 'root',
        )}
        {...(opens || leadsTo(node.key, options))}
      />,
      pointers && (
        <Label x={centre} y={y - 7} anchor="middle" kind="pointer">
          {pointers}
        </Label>
      ),
      node.badge && (
        <Label x={x + width - 2} y={y - 1} kind="edge note">
          {node.badge}
        </Label>
      ),
      node.note && (
        <Label x={centre} y={y + BOX_HEIGHT + 8} anchor="middle" kind="edge note">
          {node.note}
        </Label>
      ),
    ];
  });

  const [left, top] = [
    Math.min(...extent.map(({ x }) => x)) - MARGIN,
    Math.min(...extent.map(({ y }) => y)) - MARGIN,
  ];
  const [right, bottom] = [
    Math.max(...extent.map(({ x }) => x)) + MARGIN,
    Math.max(...extent.map(({ y }) => y)) + MARGIN,
  ];
  return {
    width: right - left,
    height: bottom - top,
    shapes: [
      <g transform={`translate(${-left} ${-top})`}>
        {arrows}
        {boxes}
      </g>,
    ],
  };
}

interface EdgeLabel {
  shape: ComponentChild;
  /** Its right end. */
  end: Point;
}

function alongEdge(label: string, points: Point[]): EdgeLabel {
  const text = shorten(keyText(label), 16);
  const [before, after] = [points[(points.length - 1) >> 1], points[points.length >> 1]];
  const [x, y] = [
    before.x + (after.x - before.x) * LABEL_PLACE,
    before.y + (after.y - before.y) * LABEL_PLACE,
  ];
  return {
    shape: (
      <Label x={x} y={y} anchor="middle" kind="edge">
        {text}
      </Label>
    ),
    end: { x: x + (textWidth(text) * SMALL) / 2, y },
  };
}

function besideNode(label: string, node: Placed): EdgeLabel {
  const text = `“${shorten(visible(label), 20)}”`;
  const [x, y] = [node.x + node.width + 6, node.y + BOX_HEIGHT / 2];
  return {
    shape: (
      <text x={x} y={y}>
        {text}
      </text>
    ),
    end: { x: x + textWidth(text), y },
  };
}

function route(
  { style }: DiagramEdge,
  from: Placed,
  to: Placed,
  layout: Diagram['layout'],
): { points: Point[]; isBent?: boolean } {
  const centre = ({ x, width }: Placed): number => x + width / 2;
  const isBack = style === 'back' || style === 'cross';
  if (layout !== 'chain' && !isBack && to.y > from.y)
    return {
      points: [
        { x: centre(from), y: from.y + BOX_HEIGHT },
        { x: centre(to), y: to.y },
      ],
    };

  // In a list, `next` runs along the upper half of the boxes and `previous` along the lower.
  const level = layout === 'chain' ? (isBack ? 14 : 7) : BOX_HEIGHT / 2;
  const goesRight = to.x > from.x;
  if (from.y === to.y && Math.abs(from.order - to.order) === 1) {
    const y = from.y + level;
    return {
      points: [
        { x: from.x + (goesRight ? from.width : 0), y },
        { x: to.x + (goesRight ? 0 : to.width), y },
      ],
    };
  }
  if (from.y === to.y) {
    const [y, dip] = [from.y + BOX_HEIGHT, from.y + BOX_HEIGHT + (isBack ? 26 : 19)];
    const [start, end] = [
      centre(from) + (goesRight || from === to ? 6 : -6),
      centre(to) + (goesRight || from === to ? -6 : 6),
    ];
    return {
      points: [
        { x: start, y },
        { x: start, y: dip },
        { x: end, y: dip },
        { x: end, y },
      ],
    };
  }
  const [upper, lower] = from.y < to.y ? [from, to] : [to, from];
  if (layout === 'chain' && lower.order === upper.order + 1) {
    const inset = isBack ? 7 : 12;
    const [right, left, between] = [
      upper.x + upper.width + inset,
      lower.x - (19 - inset) - 2,
      upper.y + BOX_HEIGHT + inset + 8,
    ];
    const points = [
      { x: upper.x + upper.width, y: upper.y + level },
      { x: right, y: upper.y + level },
      { x: right, y: between },
      { x: left, y: between },
      { x: left, y: lower.y + level },
      { x: lower.x, y: lower.y + level },
    ];
    return { points: from === upper ? points : points.reverse(), isBent: true };
  }
  const [start, end] = [
    { x: centre(upper) + 5, y: upper.y + BOX_HEIGHT },
    { x: centre(lower) + lower.width / 2, y: lower.y + BOX_HEIGHT / 2 },
  ];
  const points = [start, { x: start.x + 10, y: start.y + 24 }, { x: end.x + 28, y: end.y - 8 }, end];
  return { points: from === upper ? points : points.reverse() };
}
