import type { BucketRow, TablePicture } from '../../engine/trace/playback';
import { formatCount } from '../../engine/util/format';
import {
  Arrow,
  Box,
  BOX_HEIGHT,
  classes,
  fitted,
  heldKey,
  Label,
  leadsTo,
  SMALL,
  textWidth,
  type Drawing,
  type DrawOptions,
} from './shapes';

const LINE = BOX_HEIGHT + 6;
const LINK = 13;
const GAP = 10;
const WIDEST_KEY = 200;

interface Link {
  text: string;
  width: number;
  key?: string;
  /** Its place in the chain; absent where it stands for keys that are not drawn. */
  position?: number;
}

/** Each bucket with its chain as linked boxes. A long chain wraps. */
export function drawChains(picture: TablePicture, options: DrawOptions): Drawing {
  const { rows, focus, held, groupSize, isExcerpt } = picture;
  const drawing: Drawing =
    held === undefined ? { width: 1, height: 0, shapes: [] } : heldKey(held, options.width);
  const { shapes } = drawing;
  const headWidth = textWidth(String(Math.max(10, ...rows.map(({ bucket }) => bucket)))) + 10;

  rows.forEach((row, index) => {
    const skipsBuckets = !isExcerpt && index > 0 && row.bucket !== rows[index - 1].bucket + 1;
    if (skipsBuckets)
      shapes.push(
        <Label x={headWidth / 2} y={drawing.height + GAP / 2 - 3} anchor="middle">
          ⋯
        </Label>,
      );
    const startsSegment =
      groupSize !== undefined &&
      (index === 0 || Math.floor(row.bucket / groupSize) !== Math.floor(rows[index - 1].bucket / groupSize));
    drawing.height += skipsBuckets ? GAP : 0;
    if (startsSegment) {
      shapes.push(
        <Label x={0} y={drawing.height + 6}>
          directory[{Math.floor(row.bucket / groupSize)}] → segment
        </Label>,
      );
      drawing.width = Math.max(drawing.width, 170);
      drawing.height += 16;
    }

    const isFocus = row.bucket === focus?.bucket;
    const remark = [row.marker && `◂ ${row.marker}`, row.note].filter(Boolean).join(' ');
    const remarkWidth = remark ? textWidth(remark) * SMALL + 6 : 0;
    const lines = wrap(
      row,
      options.width - headWidth - 1,
      remarkWidth,
      isFocus ? Infinity : (options.lines ?? 1),
    );
    const focusesHead = isFocus && !lines.flat().some(({ position }) => position === focus.position);
    shapes.push(
      <Box
        x={0}
        y={drawing.height}
        width={headWidth}
        text={String(row.bucket)}
        kind={classes('head', isFocus && 'current', focusesHead && focus.tone, row.changed && 'change')}
      />,
    );

    let x = headWidth;
    lines.forEach((links, line) => {
      const middle = drawing.height + BOX_HEIGHT / 2;
      links.forEach(({ text, width, key, position }, column) => {
        const turns = line > 0 && column === 0;
        const [between, turn] = [drawing.height - 3, headWidth + 3];
        const back = [
          { x, y: middle - LINE },
          { x: x + 4, y: middle - LINE },
          { x: x + 4, y: between },
          { x: turn, y: between },
          { x: turn, y: middle },
        ];
        if (turns) x = headWidth;
        shapes.push(
          <Arrow isBent points={[...(turns ? back : [{ x, y: middle }]), { x: x + LINK, y: middle }]} />,
        );
        const tone =
          position === undefined
            ? 'more'
            : isFocus && position === focus.position
              ? focus.tone
              : row.tones?.[position - row.first];
        shapes.push(
          <Box
            x={x + LINK}
            y={drawing.height}
            width={width}
            text={text}
            kind={tone}
            {...leadsTo(key, options)}
          />,
        );
        x += LINK + width;
        drawing.width = Math.max(drawing.width, x + 5);
      });
      drawing.height += LINE;
    });
    if (remark)
      shapes.push(
        <Label x={x + 6} y={drawing.height - LINE + BOX_HEIGHT / 2} kind={row.marker && 'pointer'}>
          {remark}
        </Label>,
      );
    drawing.width = Math.max(drawing.width, x + remarkWidth);
  });
  return { ...drawing, height: Math.max(1, drawing.height - 4) };
}

/** The links of each line. Keys that do not fit are counted in a last box. */
function wrap(row: BucketRow, room: number, reserved: number, mostLines: number): Link[][] {
  const count = (hidden: number): Link[] =>
    hidden > 0 ? [fitted(`+${formatCount(hidden)}`, WIDEST_KEY)] : [];
  const widest = Math.min(WIDEST_KEY, room - 2 * LINK - 50);
  const keys = row.keys.map((key, index) => ({ ...fitted(key, widest), key, position: row.first + index }));
  for (let shown = keys.length; ; shown--) {
    const lines: Link[][] = [[]];
    let used = 0;
    for (const link of [
      ...count(row.first),
      ...keys.slice(0, shown),
      ...count(row.length - row.first - shown),
    ]) {
      if (used > 0 && used + LINK + link.width > room - 5 - reserved) {
        lines.push([]);
        used = 0;
      }
      lines.at(-1)!.push(link);
      used += LINK + link.width;
    }
    if (lines.length <= mostLines || shown <= 1) return lines;
  }
}
