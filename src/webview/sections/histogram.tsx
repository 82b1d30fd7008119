import type { JSX } from 'preact';
import type { HistogramBar } from '../../engine/analysis/histogram';
import { formatCount } from '../../engine/util/format';
import type { MapInfo } from '../../protocol/summary';
import { Chart, ChartLegend, Curve } from '../charts/chart';
import { Section } from '../controls/section';

/** When half the bars are this many times lower than the tallest, a linear scale would show nothing of them. */
const WIDEST_LINEAR_RANGE = 100;

export function Histogram({ bars, map }: { bars: HistogramBar[]; map: MapInfo }): JSX.Element {
  const [title, counted] = map.layout === 'chains' ? ['Chain lengths', 'buckets'] : ['Probe lengths', 'keys'];
  const describe = ({ label, count, ideal }: HistogramBar): string =>
    `Length ${label}: ${formatCount(count)} ${counted}; ideally ${formatCount(ideal)}`;
  const starts = bars.map(({ label }) => label.split('–')[0]);
  const ticks = (room: number): [number, string][] => {
    const every = Math.ceil((bars.length * (starts.at(-1)!.length * 6 + 12)) / room);
    return starts.flatMap((start, index): [number, string][] =>
      index % every === 0 ? [[index + 0.5, start]] : [],
    );
  };
  const tallest = Math.max(2, ...bars.flatMap(({ count, ideal }) => [count, ideal]));
  const counts = bars.map(({ count }) => count).filter(Boolean);
  const isLogarithmic =
    counts.filter((count) => count * WIDEST_LINEAR_RANGE < tallest).length * 2 >= counts.length &&
    tallest > WIDEST_LINEAR_RANGE;
  return (
    <Section id="histogram" title={title} note={isLogarithmic ? 'log scale' : undefined}>
      <Chart
        label={`${title}. ${bars.map(describe).join('. ')}`}
        height={120}
        mostX={bars.length}
        mostY={tallest}
        isLogarithmic={isLogarithmic}
        xTicks={ticks}
      >
        {(scales) => {
          const step = scales.width / bars.length;
          const width = Math.min(step * 0.8, 40);
          return (
            <>
              {bars.map((bar, index) => {
                // One bucket among a million still gets a visible bar.
                const height = bar.count > 0 ? Math.max(1.5, scales.y(0) - scales.y(bar.count)) : 0;
                return (
                  <g key={index}>
                    <title>{describe(bar)}</title>
                    <rect class="target" x={scales.x(index)} y={0} width={step} height={scales.y(0)} />
                    <rect
                      class={parseInt(starts[index].replaceAll(',', '')) > map.ordinary ? 'bar hot' : 'bar'}
                      x={scales.x(index + 0.5) - width / 2}
                      y={scales.y(0) - height}
                      width={width}
                      height={height}
                    />
                    <circle class="dot" cx={scales.x(index + 0.5)} cy={scales.y(bar.ideal)} r={2} />
                  </g>
                );
              })}
              <Curve
                scales={scales}
                kind="ideal"
                points={bars.map(({ ideal }, index) => [index + 0.5, ideal])}
              />
            </>
          );
        }}
      </Chart>
      <ChartLegend entries={{ bar: `${counted} of each length`, ideal: 'ideal hash' }} />
    </Section>
  );
}
