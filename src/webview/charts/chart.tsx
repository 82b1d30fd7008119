import type { ComponentChildren, JSX } from 'preact';
import { useWidth } from '../hooks';

const MARGINS = { left: 34, right: 6, top: 8, bottom: 18 };

/** Turns figures into places in the plot. */
export interface Scales {
  x(value: number): number;
  y(value: number): number;
  width: number;
}

interface ChartProps {
  /** The text alternative. */
  label: string;
  height: number;
  mostX: number;
  mostY: number;
  isLogarithmic?: boolean;
  /** The labels under the plot, given how many there is room for. */
  xTicks?: (room: number) => [value: number, label: string][];
  children: (scales: Scales) => ComponentChildren;
}

/** "12k", "1.5M", "0.25" */
export function compact(value: number): string {
  const [divisor, suffix] = value >= 1e6 ? [1e6, 'M'] : value >= 1e3 ? [1e3, 'k'] : [1, ''];
  return `${Number((value / divisor).toPrecision(3))}${suffix}`;
}

/** The least of 1, 2, 4, 6, 8, 10, 20… that is no less than `value`: its half is round too. */
function roundCeiling(value: number): number {
  const power = 10 ** Math.floor(Math.log10(value || 1));
  return power * ([1, 2, 4, 6, 8, 10].find((step) => step * power >= value) ?? 1);
}

/** A logarithmic axis starts here, so that a count of 1 stands clear of it. */
const LOGARITHMIC_FLOOR = 0.3;

interface Axis {
  ticks: number[];
  /** From 0 at the bottom to 1 at the top. */
  shareOf(value: number): number;
}

function linearAxis(most: number): Axis {
  const ceiling = roundCeiling(most);
  return { ticks: [0, ceiling / 2, ceiling], shareOf: (value) => value / ceiling };
}

function logarithmicAxis(most: number): Axis {
  const middle = 10 ** Math.ceil(Math.log10(most) / 2);
  const rise = (value: number): number => Math.log(Math.max(1, value / LOGARITHMIC_FLOOR));
  return { ticks: [1, middle, middle ** 2], shareOf: (value) => rise(value) / rise(middle ** 2) };
}

/** Axes from zero, with whatever `children` plots on them. */
export function Chart({
  label,
  height,
  mostX,
  mostY,
  isLogarithmic,
  xTicks,
  children,
}: ChartProps): JSX.Element {
  const [holder, fullWidth] = useWidth();
  const width = fullWidth - MARGINS.left - MARGINS.right;
  const bottom = height - (xTicks ? MARGINS.bottom : MARGINS.top);
  const axis = isLogarithmic ? logarithmicAxis(mostY) : linearAxis(mostY);
  const scales: Scales = {
    width,
    x: (value) => MARGINS.left + (width * value) / (mostX || 1),
    y: (value) => bottom - (bottom - MARGINS.top) * axis.shareOf(value),
  };
  return (
    <div ref={holder} class="chart" style={{ height: `${height}px` }}>
      {width > 0 && (
        <svg role="img" aria-label={label} width={fullWidth} height={height}>
          {axis.ticks.map((value) => (
            <g key={value}>
              <line
                class="gridline"
                x1={MARGINS.left}
                x2={MARGINS.left + width}
                y1={Math.round(scales.y(value)) + 0.5}
                y2={Math.round(scales.y(value)) + 0.5}
              />
              <text x={MARGINS.left - 5} y={scales.y(value)} text-anchor="end">
                {compact(value)}
              </text>
            </g>
          ))}
          {xTicks?.(width).map(([value, text]) => (
            <text
              key={value}
              x={scales.x(value)}
              y={height - 7}
              text-anchor={value === mostX ? 'end' : 'middle'}
            >
              {text}
            </text>
          ))}
          {children(scales)}
        </svg>
      )}
    </div>
  );
}

export function Curve({
  scales,
  points,
  kind,
}: {
  scales: Scales;
  points: [number, number][];
  kind: string;
}): JSX.Element {
  return (
    <polyline
      class={`curve ${kind}`}
      points={points.map(([x, y]) => `${scales.x(x)},${scales.y(y)}`).join(' ')}
    />
  );
}

/** `entries` maps the classes of a curve or bar to what it shows. */
export function ChartLegend({ entries }: { entries: Record<string, string> }): JSX.Element {
  return (
    <ul class="legend">
      {Object.entries(entries).map(([kind, text]) => (
        <li key={kind}>
          <span class={`sample ${kind}`} /> {text}
        </li>
      ))}
    </ul>
  );
}
