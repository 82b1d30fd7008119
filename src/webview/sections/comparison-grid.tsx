import type { JSX } from 'preact';
import { cellText, GRADE_MEANINGS, gradeOfCell, gridOf, type Grade } from '../../engine/comparison/grid';
import {
  basisOf,
  nameOf,
  type Advice,
  type Comparison,
  type ComparisonRow,
} from '../../engine/comparison/row';
import { formatBytes, formatCount, formatDecimal } from '../../engine/util/format';
import { Icon } from '../controls/buttons';
import { Disclosure } from '../controls/section';
import { useRows } from './comparison-rows';

const LEGEND: Grade[] = ['ideal', 'near', 'fair', 'poor'];

export function Recommendation({
  comparison,
  isWide,
}: {
  comparison: Comparison;
  isWide: boolean;
}): JSX.Element | null {
  const { advice } = comparison;
  const basis = basisOf(comparison);
  if (advice.length === 0) return null;
  // A reader needs only one of several languages, and the side bar has no room for all.
  const ofLanguages = advice.filter(({ language }) => language);
  const folded = isWide || ofLanguages.length < 2 ? [] : ofLanguages;
  return (
    <div class="recommendation" role="status">
      {basis && (
        <p class="hint">
          <Icon name="beaker" /> {basis}
        </p>
      )}
      <AdviceList advice={advice.filter((line) => !folded.includes(line))} />
      {folded.length > 0 && (
        <Disclosure
          id="languages"
          title={`What to use in ${folded.map(({ language }) => language).join(', ')}`}
        >
          <AdviceList advice={folded} />
        </Disclosure>
      )}
    </div>
  );
}

function AdviceList({ advice }: { advice: Advice[] }): JSX.Element {
  return (
    <dl>
      {advice.map(({ topic, choice, reason }, at) => (
        <div key={at}>
          <dt>{topic}</dt>
          <dd>
            <strong>{choice}</strong> <span class="hint">{reason}</span>
          </dd>
        </div>
      ))}
    </dl>
  );
}

function describe(row: ComparisonRow): string {
  const { stopped, hit, similarMiss, load, memory, sample } = row;
  if (stopped) return `${nameOf(row)}: ${stopped}`;
  const figures = `A hit costs ${formatDecimal(hit!)} and a miss ${formatDecimal(similarMiss!)}, at a load of ${formatDecimal(load!)}, in ${formatBytes(memory!)}`;
  const basis = sample ? `, on the first ${formatCount(sample)} keys` : '';
  return `${nameOf(row)}: ${GRADE_MEANINGS[gradeOfCell(row)]}. ${figures}${basis}.`;
}

export function ComparisonGrid({ rows }: { rows: ComparisonRow[] }): JSX.Element {
  const { designs, lines } = gridOf(rows);
  const { isCurrent, use } = useRows();
  const cell = (row: ComparisonRow): JSX.Element => (
    <button
      type="button"
      class={`${gradeOfCell(row)} ${row.sample ? 'sampled' : ''}`}
      title={describe(row)}
      aria-current={isCurrent(row) || undefined}
      aria-disabled={row.stopped !== undefined}
      onClick={() => row.stopped ?? use(row)}
    >
      <span class="unseen">{describe(row)}</span>
      {row.recommendedFor ? <Icon name="star-full" /> : cellText(row)}
    </button>
  );
  return (
    <>
      <table class="matrix" aria-label="Hashes and designs">
        <thead>
          <tr>
            <td />
            {designs.map((design) => (
              <th key={design} scope="col">
                <span>{design}</span>
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {lines.map(({ hash, cells }) => (
            <tr key={hash}>
              <th scope="row" title={hash}>
                {hash}
              </th>
              {cells.map((row, at) => (
                <td key={at}>{row && cell(row)}</td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
      <ul class="matrix-legend hint">
        {LEGEND.map((grade) => (
          <li key={grade}>
            <span class={grade} /> {GRADE_MEANINGS[grade]}
          </li>
        ))}
      </ul>
      <p class="hint">
        A number is the cost as a multiple of an ideal hash’s; a star is recommended. Click a cell to build
        it.
      </p>
    </>
  );
}
