import type { ComponentChild } from 'preact';
import type { BucketRow, TablePicture } from '../../engine/trace/playback';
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
  type Point,
} from './shapes';

/** The room for the arcs of a probe path, beside or above the slots. */
const ARCS = 30;
const GAP = 12;
const TOMBSTONE = '†';

/** An array of slots, with the probe path as hops. It lies across the page if it fits, as in a textbook. */
export function drawSlots(picture: TablePicture, options: DrawOptions): Drawing {
  const { rows, entries, isExcerpt, held } = picture;
  const cellWidth = Math.max(
    28,
    ...rows.flatMap((row) => [
      fitted(row.keys[0] ?? '0', 200).width,
      textWidth(remarkOf(row)) * SMALL + 4,
      textWidth(String(row.bucket)) * SMALL + 4,
    ]),
  );
  const liesAcross =
    !entries &&
    !isExcerpt &&
    rows.length === picture.buckets &&
    rows.length * cellWidth <= options.width * 1.12;
  const above = held === undefined ? { width: 0, height: 0, shapes: [] } : heldKey(held, options.width);
  const { width, height, shapes } = liesAcross ? across(picture, options, cellWidth) : down(picture, options);
  return {
    width: Math.max(width, above.width),
    height: above.height + height,
    shapes: [above.shapes, <g transform={`translate(0 ${above.height})`}>{shapes}</g>],
  };
}

const remarkOf = ({ note, marker }: BucketRow): string => [note, marker].filter(Boolean).join(' ');

function slot(
  { focus, hops }: TablePicture,
  row: BucketRow,
  place: Point,
  width: number,
  options: DrawOptions,
  text?: string,
): ComponentChild {
  const key = row.keys.at(0);
  const tone =
    row.bucket === focus?.bucket
      ? focus.tone
      : (row.tones?.[0] ?? (row.changed ? 'change' : hops.includes(row.bucket) && 'visited'));
  const content = row.tombstone ? TOMBSTONE : (text ?? (key === undefined ? '' : fitted(key, width).text));
  return (
    <Box
      {...place}
      width={width}
      radius={0}
      text={content}
      kind={classes(key === undefined && 'empty', tone)}
      {...(row.tombstone ? { title: 'A tombstone: a key was deleted here' } : leadsTo(key, options))}
    />
  );
}

/** One arc per hop between slots that are drawn; `bend` says which way it bulges. */
function hopArcs(hops: number[], anchors: Map<number, Point>, bend: Point): ComponentChild[] {
  return hops.slice(1).map((bucket, index) => {
    const [from, to] = [anchors.get(hops[index]), anchors.get(bucket)];
    if (!from || !to) return null;
    const reach = Math.min(ARCS + 6, 12 + Math.hypot(to.x - from.x, to.y - from.y) / 7);
    const bent = ({ x, y }: Point): Point => ({ x: x + bend.x * reach, y: y + bend.y * reach });
    return (
      <Arrow
        points={[from, bent(from), bent(to), to]}
        kind={index === hops.length - 2 ? 'hop latest' : 'hop'}
      />
    );
  });
}

function across(picture: TablePicture, options: DrawOptions, cellWidth: number): Drawing {
  const { rows, groupSize = Infinity } = picture;
  const leftOf = (bucket: number): number => bucket * (cellWidth - 1) + Math.floor(bucket / groupSize) * 6;
  const anchors = new Map(rows.map(({ bucket }) => [bucket, { x: leftOf(bucket) + cellWidth / 2, y: ARCS }]));
  const shapes = rows.flatMap((row) => {
    const { x } = anchors.get(row.bucket)!;
    return [
      <Label x={x} y={ARCS + BOX_HEIGHT + 9} anchor="middle">
        {row.bucket}
      </Label>,
      <Label x={x} y={ARCS + BOX_HEIGHT + 21} anchor="middle" kind="note">
        {remarkOf(row)}
      </Label>,
    ];
  });
  const slots = inFocusOrder(picture).map((row) =>
    slot(picture, row, { x: leftOf(row.bucket), y: ARCS }, cellWidth, options),
  );
  return {
    width: leftOf(rows.length - 1) + cellWidth + 1,
    height: ARCS + BOX_HEIGHT + (rows.some(remarkOf) ? 28 : 16),
    shapes: [shapes, slots, hopArcs(picture.hops, anchors, { x: 0, y: -1 })],
  };
}

function down(picture: TablePicture, options: DrawOptions): Drawing {
  const { rows, entries, isExcerpt, groupSize = Infinity } = picture;
  const left = textWidth(String(Math.max(10, ...rows.map(({ bucket }) => bucket)))) * SMALL + 8;
  const remarkWidth = Math.max(0, ...rows.map((row) => textWidth(remarkOf(row)) * SMALL));
  const arcs = isExcerpt ? 0 : ARCS;
  const room = options.width - arcs - left - remarkWidth - 8;
  const width = entries
    ? 12 + textWidth(String(Math.max(10, ...entries.map(({ entry }) => entry))))
    : Math.max(Math.min(90, room), ...rows.map((row) => fitted(row.keys[0] ?? '', room).width));
  const x = arcs + left;

  const shapes: ComponentChild[] = [];
  const tops = new Map<number, number>();
  let y = entries ? 16 : 0;
  rows.forEach((row, index) => {
    const previous = rows[index - 1]?.bucket ?? row.bucket - 1;
    if (isExcerpt) y += index > 0 ? 5 : 0;
    else if (row.bucket !== previous + 1)
      shapes.push(
        <Label x={x + width / 2} y={(y += GAP) - GAP / 2} anchor="middle">
          ⋯
        </Label>,
      );
    else if (index > 0 && row.bucket % groupSize === 0) y += 6;
    tops.set(row.bucket, y);
    shapes.push(
      <Label x={x - 5} y={y + BOX_HEIGHT / 2} anchor="end">
        {row.bucket}
      </Label>,
    );
    if (!entries)
      shapes.push(
        <Label x={x + width + 6} y={y + BOX_HEIGHT / 2} kind="note">
          {remarkOf(row)}
        </Label>,
      );
    y += BOX_HEIGHT - 1;
  });
  for (const row of inFocusOrder(picture))
    shapes.push(
      slot(picture, row, { x, y: tops.get(row.bucket)! }, width, options, entries && String(row.entry ?? '')),
    );
  const anchors = new Map([...tops].map(([bucket, top]) => [bucket, { x: arcs, y: top + BOX_HEIGHT / 2 }]));
  shapes.push(hopArcs(picture.hops, anchors, { x: -1, y: 0 }));

  const index = { width: x + width + remarkWidth + 8, height: y + 2, shapes };
  return entries ? withEntries(index, picture, options, x + width, tops) : index;
}

/** A compact table's entries stand beside its index, in the order they were inserted. */
function withEntries(
  index: Drawing,
  { rows, entries = [], focus }: TablePicture,
  options: DrawOptions,
  indexRight: number,
  tops: Map<number, number>,
): Drawing {
  const x = indexRight + 46;
  const numberWidth = textWidth(String(entries.at(-1)?.entry ?? 0)) * SMALL + 6;
  const room = options.width - x - numberWidth;
  const width = Math.max(Math.min(70, room), ...entries.map(({ key }) => fitted(key ?? '', room).width));
  const shapes = entries.map(({ entry, key }, place) => {
    const y = 16 + place * (BOX_HEIGHT - 1);
    const row = rows.find((candidate) => candidate.entry === entry);
    const tone = row && row.bucket === focus?.bucket ? focus.tone : undefined;
    const [from, to] = [
      { x: indexRight, y: (tops.get(row?.bucket ?? -1) ?? 0) + BOX_HEIGHT / 2 },
      { x, y: y + BOX_HEIGHT / 2 },
    ];
    return [
      row && (
        <Arrow
          points={[from, { ...from, x: from.x + 24 }, { ...to, x: x - 24 }, to]}
          kind={tone ? 'hop latest' : 'faint'}
        />
      ),
      <Box
        x={x}
        y={y}
        width={width}
        radius={0}
        text={key === undefined ? TOMBSTONE : fitted(key, width).text}
        kind={classes(key === undefined && 'empty', tone)}
        {...leadsTo(key, options)}
      />,
      <Label x={x + width + 5} y={to.y}>
        {entry}
      </Label>,
    ];
  });
  const titles = [
    <Label x={indexRight} y={7} anchor="end">
      index
    </Label>,
    <Label x={x} y={7}>
      entries
    </Label>,
  ];
  return {
    width: x + width + numberWidth,
    height: Math.max(index.height, 18 + entries.length * (BOX_HEIGHT - 1)),
    shapes: [titles, index.shapes, shapes],
  };
}

/** Slots share their borders, so the one in focus is drawn last. */
function inFocusOrder({ rows, focus }: TablePicture): BucketRow[] {
  return rows.toSorted(
    (first, second) => Number(first.bucket === focus?.bucket) - Number(second.bucket === focus?.bucket),
  );
}
