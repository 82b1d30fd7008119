import type { JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import type { TimelineData, TimelinePoint } from '../../engine/tables/timeline';
import { formatCount, formatDecimal, plural } from '../../engine/util/format';
import { Chart, ChartLegend, compact, Curve } from '../charts/chart';
import { Section } from '../controls/section';
import { send } from '../host';

export function Timeline({
  timeline: { total, points, resizes },
  upTo,
}: {
  timeline: TimelineData;
  upTo?: number;
}): JSX.Element {
  const [dragged, setDragged] = useState<number>();
  useEffect(() => void (upTo === undefined && setDragged(undefined)), [upTo]);
  const shown = dragged ?? upTo ?? total;
  const scrub = (inserts: number): void => {
    setDragged(inserts);
    send({ type: 'scrub', upTo: inserts });
  };

  const chart = (
    name: string,
    kind: string,
    valueOf: (point: TimelinePoint) => number,
    hasAxis: boolean,
  ): JSX.Element => {
    const most = Math.max(...points.map(valueOf));
    return (
      <Chart
        label={`${name} during the build: at most ${formatDecimal(most)}, with ${plural(resizes.length, 'resize')}`}
        height={hasAxis ? 74 : 62}
        mostX={total}
        mostY={most}
        xTicks={
          hasAxis
            ? () => [0, Math.round(total / 2), total].map((value) => [value, compact(value)])
            : undefined
        }
      >
        {(scales) => (
          <>
            {resizes.map(({ inserts }) => (
              <line
                key={inserts}
                class="resize"
                x1={scales.x(inserts)}
                x2={scales.x(inserts)}
                y1={4}
                y2={scales.y(0)}
              />
            ))}
            <Curve
              scales={scales}
              kind={kind}
              points={points.map((point) => [point.inserts, valueOf(point)])}
            />
            <line class="cursor" x1={scales.x(shown)} x2={scales.x(shown)} y1={2} y2={scales.y(0)} />
          </>
        )}
      </Chart>
    );
  };
  const buckets = resizes.findLast(({ inserts }) => inserts <= shown)?.buckets;
  return (
    <Section id="timeline" title="Timeline" note={plural(resizes.length, 'resize')} startsClosed>
      <div class="timeline">
        {chart('Load factor', 'cool', ({ load }) => load, false)}
        {chart('Cost per insert', 'hot', ({ meanCost }) => meanCost, true)}
        <input
          type="range"
          aria-label="Keys inserted"
          min={0}
          max={total}
          value={shown}
          onInput={({ currentTarget }) => scrub(currentTarget.valueAsNumber)}
        />
      </div>
      <ChartLegend entries={{ cool: 'load factor', hot: 'cost per insert', resize: 'resize' }} />
      <p class="hint">
        {shown === total
          ? 'Drag across the chart to see the table earlier.'
          : `After ${plural(shown, 'key')}${buckets ? `; last resized to ${formatCount(buckets)}` : ''}.`}
      </p>
    </Section>
  );
}
