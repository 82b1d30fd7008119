import { shortCount } from '../../engine/util/format';
import type { MapInfo } from '../../protocol/summary';
import { svgElement, type Exported } from '../pictures/save';
import type { Viewport } from './viewport';

/** Cells this large have their height written in them. */
const LABELLED_CELL = 16;
const DIGIT_WIDTH = 7;

/** A run of cells as the worker gave them. */
export interface CellWindow {
  first: number;
  per: number;
  heights: number[];
  worst: number[];
}

/**
 * Blue for what an ideal hash would produce too, amber for what it would not: a pair that every common kind
 * of colour blindness tells apart. Within each, stronger is longer.
 */
export function shadeOf(height: number, { ordinary, tallest }: MapInfo): { colour: string; opacity: number } {
  if (height <= 0) return { colour: '--ink', opacity: height < 0 ? 0.35 : 0.07 };
  if (height <= ordinary)
    return { colour: '--cool', opacity: 0.2 + (0.75 * height) / Math.max(2, Math.min(ordinary, tallest)) };
  return {
    colour: '--hot',
    opacity: 0.5 + (0.5 * Math.log(height / ordinary)) / Math.log(tallest / ordinary),
  };
}

export function cellAt(
  window: CellWindow | undefined,
  { per }: Viewport,
  bucket: number,
): { height: number; worst: number } | undefined {
  const index = window?.per === per ? Math.floor((bucket - window.first) / per) : -1;
  return window && index >= 0 && index < window.heights.length
    ? { height: window.heights[index], worst: window.worst[index] }
    : undefined;
}

interface Square {
  x: number;
  y: number;
  size: number;
  fill: string;
  opacity: number;
  label?: string;
}

const themeColour = (name: string): string => getComputedStyle(document.body).getPropertyValue(name);

function squares(window: CellWindow | undefined, viewport: Viewport, map: MapInfo): Square[] {
  const colours = new Map(['--ink', '--cool', '--hot'].map((name) => [name, themeColour(name)]));
  const size = viewport.cell - (viewport.cell >= LABELLED_CELL ? 2 : viewport.cell >= 6 ? 1 : 0.5);
  const all: Square[] = [];
  for (let bucket = viewport.top; bucket < viewport.end; bucket += viewport.per) {
    const height = cellAt(window, viewport, bucket)?.height ?? 0;
    const { colour, opacity } = shadeOf(height, map);
    const text = height < 0 ? '†' : shortCount(height, Math.floor(size / DIGIT_WIDTH));
    const label = height !== 0 && size >= LABELLED_CELL - 2 ? text : undefined;
    // A figure has to stay readable on its cell.
    all.push({
      ...viewport.placeOf(bucket),
      size,
      fill: colours.get(colour)!,
      opacity: viewport.cell >= LABELLED_CELL && height > 0 ? opacity * 0.62 : opacity,
      label,
    });
  }
  return all;
}

export function paint(
  canvas: HTMLCanvasElement,
  window: CellWindow | undefined,
  viewport: Viewport,
  map: MapInfo,
): void {
  canvas.width = Math.round(viewport.width * devicePixelRatio);
  canvas.height = Math.round(viewport.rows * viewport.cell * devicePixelRatio);
  const context = canvas.getContext('2d')!;
  const device = (length: number): number => Math.round(length * devicePixelRatio);
  const ink = themeColour('--ink');
  Object.assign(context, {
    font: `${device(11)}px ${themeColour('--vscode-font-family')}`,
    textAlign: 'center',
    textBaseline: 'middle',
  });
  for (const { x, y, size, fill, opacity, label } of squares(window, viewport, map)) {
    const gap = Math.floor((viewport.cell - size) * devicePixelRatio);
    context.fillStyle = fill;
    context.globalAlpha = opacity;
    // Whole device pixels: fractions would blur into a moiré.
    context.fillRect(
      device(x),
      device(y),
      device(x + viewport.cell) - device(x) - gap,
      device(y + viewport.cell) - device(y) - gap,
    );
    if (!label) continue;
    context.fillStyle = ink;
    context.globalAlpha = 1;
    context.fillText(label, device(x + size / 2), device(y + size / 2 + 1));
  }
}

export function mapAsSvg(window: CellWindow | undefined, viewport: Viewport, map: MapInfo): Exported {
  const style = {
    fill: themeColour('--ink'),
    'font-family': 'sans-serif',
    'font-size': 11,
    'text-anchor': 'middle',
    'dominant-baseline': 'central',
  };
  const content = squares(window, viewport, map).flatMap(({ x, y, size, fill, opacity, label }) => [
    svgElement('rect', {
      x: x.toFixed(1),
      y: y.toFixed(1),
      width: size.toFixed(1),
      height: size.toFixed(1),
      fill,
      opacity: opacity.toFixed(2),
    }),
    ...(label
      ? [
          Object.assign(svgElement('text', { x: x + size / 2, y: y + size / 2, ...style }), {
            textContent: label,
          }),
        ]
      : []),
  ]);
  return {
    width: viewport.width,
    height: viewport.rows * viewport.cell,
    content,
    caption: `Buckets ${viewport.top} to ${viewport.end - 1}`,
  };
}
