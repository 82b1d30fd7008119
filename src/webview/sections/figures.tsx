import { Fragment, type JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { ListedFigure } from '../../engine/analysis/figure-list';
import { IconButton } from '../controls/buttons';
import { Section } from '../controls/section';
import { command } from '../host';

export function Figures({
  figures,
  startsClosed,
}: {
  figures: ListedFigure[];
  startsClosed?: boolean;
}): JSX.Element {
  const [explained, explain] = useState<string>();
  const copy = (
    <IconButton icon="copy" label="Copy the report as Markdown" onClick={() => command('copyMarkdown')} />
  );
  return (
    <Section id="figures" title="Figures" actions={copy} startsClosed={startsClosed}>
      <table class="figures">
        <tbody>
          {figures.map(({ label, value, ideal, meaning }) => (
            <Fragment key={label}>
              <tr>
                <th scope="row">
                  <button
                    type="button"
                    class="term"
                    title={meaning}
                    aria-expanded={explained === label}
                    onClick={() => explain(explained === label ? undefined : label)}
                  >
                    {label}
                  </button>
                </th>
                <td>
                  {ideal && <span class="ideal">ideal {ideal}</span>} <span class="value">{value}</span>
                </td>
              </tr>
              {explained === label && (
                <tr>
                  <td colSpan={2} class="meaning">
                    {meaning}
                  </td>
                </tr>
              )}
            </Fragment>
          ))}
        </tbody>
      </table>
    </Section>
  );
}
