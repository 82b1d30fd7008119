// One step of a replay: the variables of each running function above, and the heap below, joined by arrows.

import type { ComponentChild } from 'preact';
import type { Box, Cell, Group, Scene } from '../../engine/recording/scene';
import { send } from '../host';
import { Arrow, classes, Label, SMALL, textWidth, type Drawing, type Point } from './shapes';

const [HEIGHT, POINTER_WIDTH, LEAST_WIDTH, PADDING] = [20, 16, 26, 4];
const [FRAME_TITLE, FRAME_PADDING, VARIABLE_GAP, VARIABLE_LINE] = [16, 6, 10, 25];
const [LINK, CHAIN_LINE, TREE_LEVEL, MARGIN] = [18, 46, 48, 6];

interface Rectangle extends Point {
  width: number;
}

interface Pointer {
  from: Rectangle;
  /** The box that the cell is in, unless it is a variable's. */
  box?: Rectangle;
  cell: Cell;
  isFaint: boolean;
}

const isPointer = ({ to, text }: Cell): boolean => to !== undefined || text === '∅' || text === '•';
const cellWidth = (cell: Cell): number =>
  isPointer(cell)
    ? POINTER_WIDTH
    : Math.max(cell.state === 'unset' ? POINTER_WIDTH : LEAST_WIDTH, textWidth(cell.text) + 2 * PADDING);
const widthOf = (cells: readonly Cell[]): number => cells.reduce((sum, cell) => sum + cellWidth(cell), 0);

class Painter {
  readonly shapes: ComponentChild[] = [];
  readonly places = new Map<string, Rectangle>();
  readonly pointers: Pointer[] = [];
  y = 1;
  right: number;

  constructor(private readonly room: number) {
    this.right = room;
  }

  frame({ name, variables }: Scene['frames'][number], isCurrent: boolean, isFaint: boolean): void {
    const [top, first] = [this.y, this.shapes.length];
    let [x, y] = [FRAME_PADDING, top + FRAME_TITLE];
    for (const variable of variables) {
      const named = variable.cells.length > 1 && !variable.cells[0].name.startsWith('[');
      const parts = named
        ? variable.cells.map((cell) => ({ label: `${variable.name}.${cell.name}`, cells: [cell] }))
        : [{ label: variable.name, cells: variable.cells }];
      for (const [at, { label, cells }] of parts.entries()) {
        const lead = textWidth(label) * SMALL + PADDING;
        if (x > FRAME_PADDING && x + lead + widthOf(cells) > this.room - FRAME_PADDING)
          [x, y] = [FRAME_PADDING, y + VARIABLE_LINE];
        this.shapes.push(
          <Label x={x} y={y + HEIGHT / 2} kind="variable">
            {label}
          </Label>,
        );
        const place = this.cells(cells, { x: x + lead, y }, label, undefined, isFaint);
        if (at === 0) this.places.set(variable.id, place);
        x = place.x + place.width + VARIABLE_GAP;
      }
    }
    this.y = variables.length > 0 ? y + VARIABLE_LINE : y + 2;
    this.shapes.splice(
      first,
      0,
      <rect
        class={classes('frame', isCurrent && 'current')}
        x={0.5}
        y={top}
        width={this.room - 1}
        height={this.y - top}
        rx={4}
      />,
      <Label x={FRAME_PADDING} y={top + FRAME_TITLE / 2 + 1} kind={classes('title', isCurrent && 'pointer')}>
        {name}
      </Label>,
    );
    this.y += PADDING;
  }

  group({ kind, boxes }: Group): void {
    // One width for all, so that a node keeps its place whatever its neighbours hold.
    const nodes = boxes.filter(({ state }) => state !== 'bucket' && state !== 'fold');
    const usual = Math.max(LEAST_WIDTH + POINTER_WIDTH, ...nodes.map(({ cells }) => widthOf(cells)));
    const top = this.y;
    if (kind === 'tree') {
      const stride = Math.max(
        usual / 2 + PADDING,
        Math.min(usual, (this.room - 2 * MARGIN - usual) / Math.max(1, boxes.length - 1)),
      );
      const left = Math.max(MARGIN, (this.room - usual - stride * (boxes.length - 1)) / 2);
      for (const box of boxes)
        this.box(box, { x: left + box.column! * stride, y: top + box.depth! * TREE_LEVEL });
      this.y += TREE_LEVEL * (Math.max(...boxes.map(({ depth = 0 }) => depth)) + 1);
      return;
    }
    let x = MARGIN;
    for (const box of boxes) {
      const width = nodes.includes(box) ? usual : widthOf(box.cells);
      if (x > MARGIN && x + width > this.room - MARGIN) [x, this.y] = [MARGIN, this.y + CHAIN_LINE];
      this.box(box, { x, y: this.y });
      x += width + LINK;
    }
    this.y += CHAIN_LINE;
  }

  private box(box: Box, corner: Point): void {
    if (box.cells.length === 0) return;
    const place = this.cells(box.cells, corner, '', box);
    this.places.set(box.id, place);
    if (box.state === 'freed' || box.state === 'lost')
      this.shapes.push(
        <Label x={place.x} y={place.y + HEIGHT + 7} kind={`edge ${box.state}`}>
          {box.state === 'lost' ? 'unreachable' : 'freed'}
        </Label>,
      );
  }

  private cells(cells: readonly Cell[], corner: Point, owner: string, box?: Box, isFaint = false): Rectangle {
    const whole = { ...corner, width: widthOf(cells) };
    let { x } = corner;
    for (const cell of cells) {
      const from = { x, y: corner.y, width: cellWidth(cell) };
      this.shapes.push(cellShape(cell, from, owner, box?.state));
      if (cell.to && box?.state !== 'freed') this.pointers.push({ from, box: box && whole, cell, isFaint });
      x += from.width;
    }
    this.right = Math.max(this.right, x + MARGIN);
    return whole;
  }
}

function cellShape(
  { name, text, state, hasChanged, to, writtenAt }: Cell,
  { x, y, width }: Rectangle,
  owner: string,
  boxState?: Box['state'],
): ComponentChild {
  const go = writtenAt && ((): void => send({ type: 'showCode', location: writtenAt }));
  const value =
    state === 'unset'
      ? 'never set'
      : to
        ? `a pointer${state === 'dangling' ? ' to freed memory' : ''}`
        : text.replace('∅', 'nothing');
  const title = `${name.startsWith('[') || !owner ? owner + name : owner}: ${value}${writtenAt ? `, last written on line ${writtenAt.line}` : ''}`;
  const onKeyDown = (event: KeyboardEvent): void => {
    if (event.key === 'Enter') go?.();
  };
  return (
    <g
      class={classes('box', state, boxState, hasChanged && 'change', go && 'choosable')}
      onClick={go}
      {...(go && { role: 'button', tabindex: 0, 'aria-label': title, onKeyDown })}
    >
      <title>{title}</title>
      <rect x={x + 0.5} y={y + 0.5} width={width} height={HEIGHT - 1} />
      {to ? (
        <circle cx={x + width / 2 + 0.5} cy={y + HEIGHT / 2} r={2.2} />
      ) : (
        <text x={x + width / 2 + 0.5} y={y + HEIGHT / 2}>
          {text}
        </text>
      )}
    </g>
  );
}

function arrowOf({ from, box, cell, isFaint }: Pointer, to: Rectangle): ComponentChild {
  const start = { x: from.x + from.width / 2 + 0.5, y: from.y + HEIGHT / 2 };
  const kind = classes(
    !box && 'variable',
    isFaint && !cell.hasChanged && 'faint',
    cell.state === 'dangling' ? 'miss' : cell.hasChanged && 'change',
  );
  const isLast = box !== undefined && from.x + from.width >= box.x + box.width;
  const isBeside = box !== undefined && to.y === box.y && to.x > box.x && to.x - box.x - box.width < 3 * LINK;
  if (isBeside && isLast) return <Arrow points={[start, { x: to.x, y: start.y }]} kind={kind} />;
  const middle = to.x + Math.min(to.width / 2, 14);
  if (to.y === from.y) {
    // Links forwards pass above a line of nodes, and links back below it.
    const [edge, bend] = to.x > from.x ? [to.y, -13] : [to.y + HEIGHT, 15];
    const x = to.x > from.x ? middle : to.x + to.width - 8;
    return (
      <Arrow
        points={[start, { x: start.x, y: edge + bend }, { x, y: edge + bend }, { x, y: edge }]}
        kind={kind}
      />
    );
  }
  const end =
    to.y > from.y
      ? { x: box && to.x > MARGIN ? to.x + to.width / 2 : middle, y: to.y }
      : { x: to.x + to.width - 8, y: to.y + HEIGHT };
  const pull = Math.sign(end.y - start.y) * Math.min(30, Math.abs(end.y - start.y) * 0.6);
  return (
    <Arrow
      points={[start, { x: start.x, y: start.y + pull }, { x: end.x, y: end.y - pull }, end]}
      kind={kind}
    />
  );
}

/** `leastHeight` keeps the heap where it was while calls come and go above it. */
export function drawScene(
  { frames, groups }: Scene,
  room: number,
  leastHeight: number,
): Drawing & { stackHeight: number } {
  const painter = new Painter(room);
  frames.forEach((frame, at) =>
    painter.frame(frame, at === frames.length - 1, at > 0 && at < frames.length - 1),
  );
  const stackHeight = Math.max(painter.y, leastHeight);
  painter.y = stackHeight + (groups.length > 0 ? 22 : 0);
  for (const group of groups) painter.group(group);
  const arrows = painter.pointers.flatMap((pointer) => {
    const to = painter.places.get(pointer.cell.to!);
    return to ? [arrowOf(pointer, to)] : [];
  });
  return {
    width: painter.right,
    height: painter.y - (groups.length > 0 ? 8 : 0),
    shapes: [...painter.shapes, ...arrows],
    stackHeight,
  };
}
