import type { JSX } from 'preact';
import type { Mixing as Measured } from '../../engine/analysis/mixing';
import { formatPercent } from '../../engine/util/format';
import { Chart, Curve } from '../charts/chart';
import { Section } from '../controls/section';
import { useQuery, useWidth } from '../hooks';

/** A bit is called biased this far from a half, plus what chance explains in a small sample. */
const TOLERANCE = 0.05;
const [LEFT, RIGHT, ROW] = [40, 6, 3];

export function Mixing(): JSX.Element {
  return (
    <Section id="mixing" title="Bit mixing" startsClosed>
      <Pictures />
    </Section>
  );
}

function Pictures(): JSX.Element {
  const { result, error } = useQuery('mixing');
  if (!result) return <p class="hint">{error ?? 'Measuring…'}</p>;
  return (
    <>
      <Bias {...result} />
      <Avalanche {...result} />
    </>
  );
}

function Bias({ bias, biasSample }: Measured): JSX.Element {
  const isBiased = (share: number): boolean => Math.abs(share - 0.5) > TOLERANCE + 2 / Math.sqrt(biasSample);
  const biased = `A half is ideal. Far from it: ${bias.filter(isBiased).length} of ${bias.length} bits`;
  const ticks = (): [number, string][] =>
    [0, 1, 2, 3].map((quarter) => [(quarter * bias.length) / 4 + 0.5, String((quarter * bias.length) / 4)]);
  return (
    <>
      <h3>Bias per output bit</h3>
      <Chart
        label={`The share of keys that set each bit. ${biased}`}
        height={84}
        mostX={bias.length}
        mostY={1}
        xTicks={ticks}
      >
        {(scales) => (
          <>
            {bias.map((share, bit) => (
              <rect
                key={bit}
                class={isBiased(share) ? 'bar hot' : 'bar'}
                x={scales.x(bit + 0.1)}
                width={(0.8 * scales.width) / bias.length}
                y={Math.min(scales.y(share), scales.y(0) - 1)}
                height={Math.max(1, scales.y(0) - scales.y(share))}
              >
                <title>
                  Bit {bit} is set by {formatPercent(share)} of the keys
                </title>
              </rect>
            ))}
            <Curve
              scales={scales}
              kind="ideal"
              points={[
                [0, 0.5],
                [bias.length, 0.5],
              ]}
            />
          </>
        )}
      </Chart>
      <p class="hint">The share of keys that set each bit. {biased}.</p>
    </>
  );
}

function Avalanche({ avalanche, bias }: Measured): JSX.Element {
  const [holder, width] = useWidth();
  const cell = (width - LEFT - RIGHT) / bias.length;
  const shares = avalanche.flatMap(({ changed }) => changed);
  const stuck = `${formatPercent(shares.filter((share) => Math.abs(share - 0.5) > 0.4).length / (shares.length || 1))} of the pairs hardly mix at all`;
  return (
    <>
      <h3>Avalanche</h3>
      <div ref={holder} class="chart">
        {width > 0 && (
          <svg
            role="img"
            aria-label={`Avalanche matrix of input bits by output bits: ${stuck}`}
            width={width}
            height={avalanche.length * ROW + 4}
            shape-rendering="crispEdges"
          >
            {avalanche.map(({ byte, bit, changed }, row) => (
              <g key={row} transform={`translate(0 ${row * ROW})`}>
                <title>
                  Flipping bit {bit} of byte {byte}
                </title>
                {avalanche[row - 1]?.byte !== byte && (
                  <text x={LEFT - 5} y={6} text-anchor="end">
                    {byte === 0 ? 'byte 0' : byte}
                  </text>
                )}
                <rect class="ground" x={LEFT} width={width - LEFT - RIGHT} height={ROW} />
                {changed.map((share, output) => (
                  <rect
                    key={output}
                    class={share < 0.5 ? 'bar hot' : 'bar'}
                    opacity={Math.abs(2 * share - 1)}
                    x={LEFT + output * cell}
                    width={cell}
                    height={ROW}
                  />
                ))}
              </g>
            ))}
          </svg>
        )}
      </div>
      <p class="hint">
        Flipping one bit of a key (rows) should flip each output bit (columns) half the time, which leaves a
        cell blank. Amber ones never flip and blue ones always do. Here {stuck}.
      </p>
    </>
  );
}
