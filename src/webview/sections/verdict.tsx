import type { JSX } from 'preact';
import type { Summary } from '../../protocol/summary';
import type { Header } from '../../protocol/view';
import { Button, Icon, VerdictIcon } from '../controls/buttons';
import { send } from '../host';
import { BindingQuestion } from './binding';
import { Circumstances } from './paused';

type Graded = NonNullable<Summary['verdict']>;

const inSentence = ({ text }: Pick<Graded, 'text'>): string =>
  text.replace(/^./, (first) => first.toLowerCase());

export function Verdict({
  summary,
  header: { before, progress, whatIf, knownFault },
}: {
  summary: Summary;
  header: Header;
}): JSX.Element | null {
  const verdict = whatIf ? whatIf.real : summary.verdict;
  if (!verdict && !whatIf) return null;
  return (
    <section id="verdict" aria-label="Verdict">
      {verdict && (
        <div class={`verdict ${verdict.isNeutral ? 'neutral' : verdict.grade}`} role="status">
          {verdict.isNeutral ? (
            <span>
              <Icon name="info" />
            </span>
          ) : (
            <VerdictIcon grade={verdict.grade} />
          )}
          <div>
            <Sentence text={verdict.text} />
            {progress && <p class="before">{progress}</p>}
            {before && !progress && (
              <p class="before">
                {before.text === verdict.text
                  ? 'The same as before.'
                  : `Before, it was ${inSentence(before)}`}
              </p>
            )}
          </div>
        </div>
      )}
      {knownFault && (
        <p class="aside known-fault" role="status">
          <Icon name="error" />
          <span>The check of this file is still {inSentence(knownFault)}</span>
          <Button kind="link" onClick={() => send({ type: 'activate', id: knownFault.id })}>
            Show
          </Button>
        </p>
      )}
      {whatIf && (
        <div class="what-if" role="status">
          <Icon name="beaker" />
          <div>
            <p>
              <strong>What if.</strong> With {whatIf.change}
              {summary.verdict ? ` it would be ${inSentence(summary.verdict)}` : '.'}
            </p>
            <p class="hint">Your code is unchanged; all that follows is of this experiment.</p>
            <Button kind="link" onClick={() => send({ type: 'leaveWhatIf' })}>
              Back to my code
            </Button>
          </div>
        </div>
      )}
      {summary.check && <BindingQuestion binding={summary.check.binding} />}
      {summary.paused && <Circumstances paused={summary.paused} />}
    </section>
  );
}

function Sentence({ text }: { text: string }): JSX.Element {
  const colon = text.indexOf(':') + 1;
  return (
    <p class="sentence">
      <strong>{text.slice(0, colon)}</strong>
      {text.slice(colon)}
    </p>
  );
}
