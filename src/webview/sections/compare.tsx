import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { nameOf, type ComparisonRow } from '../../engine/comparison/row';
import type { Summary } from '../../protocol/summary';
import type { ComparisonProgress } from '../../protocol/worker';
import { Button, IconButton } from '../controls/buttons';
import { TextField } from '../controls/fields';
import { Disclosure, Section } from '../controls/section';
import { useQuery } from '../hooks';
import { command, send, useReceived } from '../host';
import { Player } from '../pictures/player';
import { ComparisonGrid, Recommendation } from './comparison-grid';
import { ComparisonTable } from './comparison-table';
import { LoadCurve } from './load-curve';

interface CompareProps {
  comparison?: ComparisonProgress;
  summary: Summary;
  isWide: boolean;
}

export function Compare({ comparison, summary, isWide }: CompareProps): JSX.Element {
  const { done = 0, total = 0 } = comparison ?? {};
  const actions = comparison?.isRunning ? (
    <IconButton icon="debug-stop" label="Stop comparing" onClick={() => send({ type: 'cancel' })} />
  ) : (
    comparison && (
      <>
        <IconButton icon="refresh" label="Compare again" onClick={() => command('compare')} />
        <IconButton
          icon="copy"
          label="Copy the comparison as Markdown"
          onClick={() => command('copyMarkdown')}
        />
      </>
    )
  );
  return (
    <Section
      id="compare"
      title="Compare"
      fillsIn
      note={done < total ? `${done} of ${total}` : undefined}
      actions={actions}
    >
      {comparison ? (
        <>
          <div class="comparison-answer">
            <Recommendation comparison={comparison} isWide={isWide} />
            <div>{comparison.rows.length > 0 && <ComparisonGrid rows={comparison.rows} />}</div>
          </div>
          <Disclosure id="rows" title="The figures of each table">
            <Rows rows={comparison.rows} summary={summary} isWide={isWide} />
          </Disclosure>
        </>
      ) : (
        <Button onClick={() => command('compare')}>Compare Hashes and Designs</Button>
      )}
      {summary.choices && (
        <Disclosure id="load-curve" title="Cost against load factor">
          <LoadCurve usual={summary.choices.options.design!} />
        </Disclosure>
      )}
    </Section>
  );
}

function Rows({ rows, summary, isWide }: CompareProps & { rows: ComparisonRow[] }): JSX.Element {
  const [picked, pick] = useState<ComparisonRow[]>([]);
  const pair = picked.filter((row) => rows.some((other) => nameOf(other) === nameOf(row)));
  return (
    <>
      <ComparisonTable rows={rows} isWide={isWide} picked={pair} onPick={pick} />
      {summary.choices &&
        (pair.length === 2 ? (
          <SideBySide pair={pair} summary={summary} />
        ) : (
          <p class="hint">Each design is at its own load. Tick two rows to trace one key in both.</p>
        ))}
    </>
  );
}

function SideBySide({ pair, summary }: { pair: ComparisonRow[]; summary: Summary }): JSX.Element {
  const { selection } = useReceived();
  const [typed, setTyped] = useState<string>();
  const key = typed ?? selection?.key ?? summary.longest?.rows[0]?.keys.at(-1) ?? '0';
  const { result, error } = useQuery(
    'sideBySide',
    key,
    pair.map(({ options }) => options!),
  );
  return (
    <div class="side-by-side">
      <div class="fields">
        <TextField label="Look up" value={key} onChange={setTyped} />
      </div>
      {error && <p class="hint">{error}</p>}
      <div class="pair">
        {result?.map((playback, side) => (
          <Player key={side} id={`side ${side}`} playback={{ ...playback, title: nameOf(pair[side]) }} />
        ))}
      </div>
    </div>
  );
}
