import type { JSX } from 'preact';
import type { Eviction } from '../../engine/tables/budget';
import type { Grid, TablePicture } from '../../engine/trace/playback';
import { formatCount, plural, quote, visible } from '../../engine/util/format';
import type { Summary } from '../../protocol/summary';
import { KeyButton } from '../controls/buttons';
import { Section } from '../controls/section';
import { PictureView } from '../pictures/picture';

export function Longest({ picture }: { picture: TablePicture }): JSX.Element {
  const title = picture.layout === 'chains' ? 'Longest chains' : 'Longest probes';
  return (
    <Section id="longest" title={title}>
      <PictureView picture={picture} label={title} keys="focusable" lines={2} />
    </Section>
  );
}

/** A paused program's buckets. */
export function Buckets({ picture }: { picture: TablePicture }): JSX.Element {
  const title = picture.rows.length === picture.buckets ? 'Buckets' : 'Changed and faulty buckets';
  return (
    <Section id="buckets" title={title}>
      <PictureView picture={picture} label={title} keys="clickable" lines={3} />
      <ChangeLegend />
    </Section>
  );
}

export function ChangeLegend(): JSX.Element {
  return (
    <ul class="legend">
      <li>
        <span class="swatch toned change" /> changed since the last stop
      </li>
      <li>
        <span class="swatch toned miss" /> at fault
      </li>
    </ul>
  );
}

export function Frequent({ keys }: { keys: NonNullable<Summary['frequent']> }): JSX.Element {
  return (
    <Section id="frequent" title="Most frequent keys">
      <ol class="ranking">
        {keys.map(({ key, count }) => (
          <li key={key}>
            <KeyButton text={key} />
            <span class="bar">
              <span style={{ width: `${(100 * count) / keys[0].count}%` }} />
            </span>
            <span class="count">{formatCount(count)}</span>
          </li>
        ))}
      </ol>
    </Section>
  );
}

export function Evictions({ evictions }: { evictions: Eviction[] }): JSX.Element {
  return (
    <Section id="evictions" title="Evictions" note={plural(evictions.length, 'sweep')}>
      {evictions.length === 0 && <p class="hint">Every key fits in the memory budget.</p>}
      <ol class="sweeps">
        {evictions.map(({ afterInserts, trigger, threshold, evicted, keys }, index) => (
          <li key={index}>
            <p>
              After {plural(afterInserts, 'insert')}, {quote(trigger)} did not fit. Evicted:{' '}
              {plural(evicted, 'key')} seen fewer than {plural(threshold, 'time')}.
            </p>
            <div class="keys">
              {keys.map((key) => (
                <KeyButton key={key} text={key} />
              ))}
            </div>
          </li>
        ))}
      </ol>
    </Section>
  );
}

export function Grids({ grids }: { grids: Grid[] }): JSX.Element {
  return (
    <>
      {grids.map(({ title, header, rows }) => (
        <Section key={title} id={`grid-${title.replaceAll(' ', '-')}`} title={title}>
          <GridTable title={title} header={header} rows={rows} />
        </Section>
      ))}
    </>
  );
}

export function GridTable({ title, header, rows }: Grid): JSX.Element {
  return (
    <div class="scrolls" tabIndex={0} role="group" aria-label={title}>
      <table class="grid">
        {header && (
          <thead>
            <tr>
              {header.map((name, column) => (
                <th key={column} scope="col">
                  {name}
                </th>
              ))}
            </tr>
          </thead>
        )}
        <tbody>
          {rows.map(([name, ...cells], row) => (
            <tr key={row}>
              <th scope="row">{visible(name)}</th>
              {cells.map((cell, column) => (
                <td key={column}>{visible(cell)}</td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}
