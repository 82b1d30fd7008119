import type { JSX } from 'preact';
import { useLayoutEffect } from 'preact/hooks';
import { useWidth } from './hooks';
import { useReceived, type Received } from './host';
import { OccupancyMap } from './map/occupancy-map';
import { Check } from './sections/check';
import { Choices } from './sections/choices';
import { Compare } from './sections/compare';
import { Figures } from './sections/figures';
import { Findings } from './sections/findings';
import { Guess } from './sections/guess';
import { Histogram } from './sections/histogram';
import { Buckets, Evictions, Frequent, Grids, Longest } from './sections/lists';
import { Mixing } from './sections/mixing';
import { Spelling } from './sections/spelling';
import { Messages, Progress, TableHeading } from './sections/status';
import { Steps } from './sections/steps';
import { Structure } from './sections/structure';
import { Timeline } from './sections/timeline';
import { Verdict } from './sections/verdict';
import { Welcome } from './sections/welcome';

/** From this width on, the sections stand in two columns. */
const WIDE = 760;

export function App(): JSX.Element {
  const state = useReceived();
  const [root, width] = useWidth<HTMLElement>();
  const { header, tables } = state;
  useLayoutEffect(() => scrollTo(0, 0), [header?.id]);
  return (
    <main ref={root} class={width >= WIDE ? 'wide' : 'narrow'}>
      <Progress />
      {header && <TableHeading header={header} />}
      <Messages />
      {header ? <Sections key={header.id} state={state} isWide={width >= WIDE} /> : tables && <Welcome />}
    </main>
  );
}

function Sections({ state, isWide }: { state: Received; isWide: boolean }): JSX.Element | null {
  const { summary, header, comparison, spelling } = state;
  if (!summary || !header) return null;
  if (summary.check) return <Check summary={summary} header={header} isWide={isWide} replay={state.replay} />;
  const { map, histogram, longest, frequent, timeline, evictions, diagram, grids, guess, choices } = summary;
  // With no text behind it, a table is there to be stepped through.
  const isScratch = !header.hasSource && !guess;

  const verdict = <Verdict summary={summary} header={header} />;
  const findings = <Findings summary={summary} header={header} />;
  const steps = summary.verbs.length > 0 && (
    <Steps summary={summary} header={header} isScratch={isScratch} isLarge={isWide && isScratch} />
  );
  const drawing = summary.buckets ? (
    <Buckets picture={summary.buckets} />
  ) : (
    diagram && !isScratch && <Structure diagram={diagram} />
  );
  const occupancy = map && <OccupancyMap map={map} isWide={isWide} />;
  const misspellings = spelling && <Spelling spelling={spelling} />;
  const figures = <Figures figures={summary.figures} />;
  const lengths = histogram && map && map.tallest > 0 && <Histogram bars={histogram} map={map} />;
  const slowest = longest && longest.rows.length > 0 && !isScratch && <Longest picture={longest} />;
  const results = grids && <Grids grids={grids} />;
  const compare = header.hasSource && summary.isComparable && (
    <Compare comparison={comparison} summary={summary} isWide={isWide} />
  );
  const details = (
    <>
      {frequent && <Frequent keys={frequent} />}
      {evictions && <Evictions evictions={evictions} />}
      {timeline && <Timeline timeline={timeline} upTo={header.upTo} />}
      {choices && header.hasSource && <Mixing />}
    </>
  );

  return (
    <>
      {guess ? <Guess guess={guess} /> : <Choices header={header} choices={summary.choices} />}
      <div class={header.status === 'current' ? 'results' : `results outdated ${header.status}`}>
        {isScratch && steps}
        {isWide ? (
          <>
            {comparison && compare}
            {summary.paused && verdict}
            {summary.paused && findings}
            {drawing}
            <div class="columns">
              <div>
                {!summary.paused && verdict}
                {!summary.paused && findings}
                {misspellings}
                {figures}
                {lengths}
                {results}
                {details}
                {!comparison && compare}
              </div>
              <div>
                {occupancy}
                {!isScratch && steps}
                {slowest}
              </div>
            </div>
          </>
        ) : (
          <>
            {verdict}
            {misspellings}
            {!summary.paused && occupancy}
            {findings}
            {drawing}
            {summary.paused && occupancy}
            {!isScratch && steps}
            {compare}
            {figures}
            {lengths}
            {slowest}
            {results}
            {details}
          </>
        )}
      </div>
    </>
  );
}
