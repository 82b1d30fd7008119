import type { JSX } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { unitsOf } from '../../engine/analysis/wording';
import { capitalise, formatCount, plural } from '../../engine/util/format';
import type { MapInfo, Selection } from '../../protocol/summary';
import { IconButton } from '../controls/buttons';
import { Section } from '../controls/section';
import { useQuery, useTheme, useWidth } from '../hooks';
import { query, send, useKept, useReceived } from '../host';
import { PictureView } from '../pictures/picture';
import { SaveButtons, svgIn, type Exported } from '../pictures/save';
import { cellAt, mapAsSvg, paint, shadeOf, type CellWindow } from './cells';
import { useGestures } from './gestures';
import { Viewport, type Position } from './viewport';

const [NARROW_HEIGHT, WIDE_HEIGHT] = [150, 340];

interface MapProps {
  map: MapInfo;
  viewport: Viewport;
  move: (position: Position | undefined) => void;
}

interface OccupancyProps {
  map: MapInfo;
  isWide: boolean;
  title?: string;
  caption?: string;
}

export function OccupancyMap({ map, isWide, title = 'Occupancy', caption }: OccupancyProps): JSX.Element {
  const { header, selection } = useReceived();
  const about = `${header?.id} ${map.buckets}`;
  const [kept, keep] = useKept<{ about: string; position?: Position }>('map', { about });
  const [width, setWidth] = useState(256);
  const viewport = new Viewport(
    map.buckets,
    width,
    isWide ? WIDE_HEIGHT : NARROW_HEIGHT,
    kept.about === about ? kept.position : undefined,
  );
  const move: MapProps['move'] = (position) => keep({ about, position });
  const exporter = useRef<() => Exported | undefined>(() => undefined);
  const selected = selection?.bucket;
  useLayoutEffect(() => {
    if (selected !== undefined && !viewport.showsAll) move(viewport.showing(selected));
  }, [selected]);

  const actions = (
    <>
      <IconButton
        icon="zoom-in"
        label="Zoom in"
        disabled={viewport.span === 1}
        onClick={() => move(viewport.zoomed('in', selected))}
      />
      <IconButton
        icon="zoom-out"
        label="Zoom out"
        disabled={viewport.span === viewport.widest}
        onClick={() => move(viewport.zoomed('out', selected))}
      />
      <IconButton
        icon="screen-full"
        label="Show every bucket"
        disabled={viewport.span === viewport.widest}
        onClick={() => move(undefined)}
      />
      <SaveButtons name="map" draw={() => exporter.current()} />
    </>
  );
  return (
    <Section id="map" title={title} actions={actions}>
      {caption && <p>{caption}</p>}
      <Surface
        map={map}
        viewport={viewport}
        move={move}
        selected={selected}
        onWidth={setWidth}
        onExporter={(draw) => (exporter.current = draw)}
      />
      <div aria-live="polite">{selection?.picture && <Selected selection={selection} map={map} />}</div>
    </Section>
  );
}

interface SurfaceProps extends MapProps {
  selected?: number;
  onWidth: (width: number) => void;
  onExporter: (draw: () => Exported | undefined) => void;
}

function Surface({ map, viewport, move, selected, onWidth, onExporter }: SurfaceProps): JSX.Element {
  const [holder, width] = useWidth();
  const [hovered, hover] = useState<number>();
  useLayoutEffect(() => void (width > 0 && onWidth(width)), [width]);

  // A screenful either side is fetched too, so that panning draws from what is already here.
  const { per, span, top, rows, cell } = viewport;
  const screenful = rows * span;
  const first = Math.max(0, Math.floor(top / screenful) - 1) * screenful;
  const { result, args } = useQuery('cells', first, per, (4 * screenful) / per);
  const cells: CellWindow | undefined = result && args && { ...result, first: args[0], per: args[1] };
  const select = async (bucket: number): Promise<void> => {
    const worst =
      cellAt(cells, viewport, bucket)?.worst ??
      (await query('cells', bucket - (bucket % per), per, 1))?.worst[0];
    send({ type: 'select', bucket: worst ?? bucket });
  };
  const gestures = useGestures({ viewport, selected, move, hover, select: (bucket) => void select(bucket) });

  const canvas = useRef<HTMLCanvasElement>(null);
  useLayoutEffect(
    () => void (canvas.current && paint(canvas.current, cells, viewport, map)),
    [result, top, span, rows, viewport.width, map, useTheme()],
  );
  onExporter(() => (span === 1 ? svgIn(holder.current) : mapAsSvg(cells, viewport, map)));

  const marker =
    selected !== undefined &&
    span > 1 &&
    selected >= top &&
    selected < viewport.end &&
    viewport.placeOf(selected);
  const label = `Occupancy map of ${formatCount(map.buckets)} ${unitsOf(map.layout).places}; the worst has ${plural(map.tallest, map.unit)}. Arrow keys select, plus and minus zoom.`;
  return (
    <>
      <div ref={holder} class="map" tabIndex={0} role="application" aria-label={label} {...gestures}>
        {span === 1 ? (
          <Rows viewport={viewport} selected={selected} />
        ) : (
          <canvas ref={canvas} aria-hidden style={{ height: `${rows * cell}px` }} />
        )}
        {marker && (
          <div
            class="map-marker"
            style={{
              left: `${marker.x}px`,
              top: `${marker.y}px`,
              width: `${cell - 1}px`,
              height: `${cell - 1}px`,
            }}
          />
        )}
      </div>
      {!viewport.showsAll && (
        <input
          type="range"
          class="map-position"
          aria-label="First bucket shown"
          min={0}
          max={Math.ceil(map.buckets / span) * span - screenful}
          step={span}
          value={top}
          onInput={({ currentTarget }) => move({ span, top: currentTarget.valueAsNumber })}
        />
      )}
      <p class="hint map-caption">
        {caption(map, viewport, hovered === undefined ? undefined : cellAt(cells, viewport, hovered))}
      </p>
      {span > 1 && <Legend map={map} />}
    </>
  );
}

function Rows({
  viewport: { top, rows },
  selected,
}: {
  viewport: Viewport;
  selected?: number;
}): JSX.Element | null {
  const { result } = useQuery('rows', top, rows);
  const focus =
    selected === undefined ? undefined : { bucket: selected, position: -1, tone: 'look' as const };
  return result ? (
    <PictureView picture={{ ...result, focus }} label="Buckets and their keys" keys="clickable" />
  ) : null;
}

function caption(
  map: MapInfo,
  { showsAll, top, end, per }: Viewport,
  hovered?: { height: number; worst: number },
): string {
  const { place, places } = unitsOf(map.layout);
  if (hovered)
    return `${capitalise(place)} ${hovered.worst}: ${hovered.height < 0 ? 'a tombstone' : hovered.height === 0 ? 'empty' : plural(hovered.height, map.unit)}`;
  const extent = showsAll ? plural(map.buckets, place) : `${capitalise(places)} ${top}–${end - 1}`;
  return per > 1 ? `${extent}; a cell is the worst of ${formatCount(per)}` : extent;
}

function Legend({ map }: { map: MapInfo }): JSX.Element {
  const { ordinary, tallest, unit } = map;
  const swatches = (from: number, to: number): JSX.Element[] =>
    [...new Set([from, Math.round((from + to) / 2), to])].map((height) => {
      const { colour, opacity } = shadeOf(height, map);
      return <span key={height} class="swatch" style={{ background: `var(${colour})`, opacity }} />;
    });
  const extent = (from: number, to: number): string =>
    to > from ? `${formatCount(from)}–${plural(to, unit)}` : plural(from, unit);
  const usual = Math.min(ordinary, tallest);
  return (
    <ul class="legend">
      <li>{swatches(0, 0)} empty</li>
      {usual > 0 && (
        <li>
          {swatches(1, usual)} {extent(1, usual)}
        </li>
      )}
      {tallest > ordinary && (
        <li
          title={
            map.layout === 'partitions'
              ? 'Well over an even share'
              : 'Longer than an ideal hash would make it'
          }
        >
          {swatches(ordinary + 1, tallest)} {extent(ordinary + 1, tallest)}
        </li>
      )}
    </ul>
  );
}

function Selected({
  selection: { bucket, picture },
  map,
}: {
  selection: Selection;
  map: MapInfo;
}): JSX.Element {
  const [{ length }] = picture!.rows;
  const title = `${capitalise(unitsOf(map.layout).place)} ${bucket}`;
  return (
    <div class="selected">
      <h3>
        {title}{' '}
        <span class="note">{length === 0 ? 'empty' : map.layout !== 'slots' && plural(length, 'key')}</span>
      </h3>
      <PictureView picture={picture!} label={title} keys="focusable" lines={6} />
    </div>
  );
}
