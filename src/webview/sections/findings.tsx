import type { JSX } from 'preact';
import type { Finding } from '../../engine/analysis/report';
import { hasOwnHash } from '../../engine/tables/options';
import type { LineEdit } from '../../engine/target/study';
import { withoutFolder } from '../../engine/util/format';
import { titleOf, type Summary } from '../../protocol/summary';
import type { Header } from '../../protocol/view';
import { inViewWords } from '../../protocol/view-words';
import { Button, Icon, KeyButton } from '../controls/buttons';
import { send } from '../host';
import { NextSteps } from './paused';
import { Setup } from './setup';

const KEYS_SHOWN = 4;

/** The main cause in full, the others by their titles, and what they rest on. */
export function Findings({
  summary: { findings, code, paused, check },
  header,
}: {
  summary: Summary;
  header: Header;
}): JSX.Element | null {
  if (findings.length === 0 && !code && !paused) return null;
  const isOwn = header.whatIf !== undefined || hasOwnHash(header.table);
  return (
    <section id="findings" aria-label="Findings">
      {findings.length > 0 && (
        <ul class="findings">
          {findings.map((finding, index) => (
            <li key={`${index} ${finding.code}`} data-code={finding.code}>
              <details open={index === 0}>
                <summary>
                  <Icon name="chevron-right" />
                  <h2>{titleOf(finding)}</h2>
                </summary>
                <Cause
                  finding={withoutRepeats(finding, findings.slice(0, index))}
                  isOwn={isOwn}
                  replay={check && !finding.code.startsWith('slow-') ? index : undefined}
                />
              </details>
            </li>
          ))}
        </ul>
      )}
      {code && <Setup code={code} isWhatIf={header.whatIf !== undefined} />}
      {paused && <NextSteps paused={paused} />}
    </section>
  );
}

function withoutRepeats(finding: Finding, earlier: Finding[]): Finding {
  const keys = finding.keys.slice(0, KEYS_SHOWN);
  const hasSameKeys = earlier.some((other) => String(other.keys.slice(0, KEYS_SHOWN)) === String(keys));
  const hasSameFix = earlier.some(({ fix }) => fix?.text === finding.fix?.text);
  return { ...finding, keys: hasSameKeys ? [] : keys, fix: hasSameFix ? undefined : finding.fix };
}

/** Sets a `name` of the user's code as code. A key in quotation marks stays as it is. */
export function withNames(text: string): (string | JSX.Element)[] {
  return text
    .split(/(“[^”]*”|`[^`]+`)/)
    .map((part, at) =>
      at % 2 === 1 && part.startsWith('`') ? <Code key={at} text={part.slice(1, -1)} /> : part,
    );
}

/** `replay` is its place among the findings of a check. */
function Cause({
  finding,
  isOwn,
  replay,
}: {
  finding: Finding;
  isOwn: boolean;
  replay?: number;
}): JSX.Element {
  const { message, keys, advice, fix, location, node, bucket } = finding;
  const apply = (): void => {
    // The answer appears there, and may be far above a finding.
    document.getElementById('verdict')?.scrollIntoView({ block: 'nearest' });
    send(
      fix?.options
        ? { type: 'configure', kind: 'table', table: fix.options, isFix: true }
        : { type: 'perform', script: `resize ${fix?.resize}` },
    );
  };
  return (
    <div class="cause">
      <p>{withNames(message)}</p>
      {keys.length > 0 && (
        <div class="keys">
          {keys.map((key) => (
            <KeyButton key={key} text={key} />
          ))}
        </div>
      )}
      {advice && <p>{withNames(inViewWords(advice))}</p>}
      {location && (
        <Button kind="link" onClick={() => send({ type: 'showCode', location })}>
          {withoutFolder(location.file)}, line {location.line}
        </Button>
      )}
      {finding.related?.map(({ label, location: place }) => (
        <Button key={label} kind="link" onClick={() => send({ type: 'showCode', location: place })}>
          {label} on line {place.line}
        </Button>
      ))}
      {bucket !== undefined && (
        <Button kind="link" onClick={() => send({ type: 'select', bucket })}>
          Show bucket {bucket}
          {node && `, with the node at ${node}`}
        </Button>
      )}
      {finding.edit && (
        <div class="fix">
          <Icon name="lightbulb" />
          <span>
            The line’s Quick Fix <EditText {...finding.edit} />
          </span>
        </div>
      )}
      {replay !== undefined && (
        <div class="check-actions">
          <Button onClick={() => send({ type: 'replay', finding: replay })}>Replay Line by Line</Button>
        </div>
      )}
      {fix && (
        <div class="fix">
          <Icon name="lightbulb" />
          <span>{fix.text}</span>
          {(fix.options || fix.resize) && (
            <Button title="Build the table with this change. Your files are not edited." onClick={apply}>
              {isOwn ? 'Try' : 'Apply'}
            </Button>
          )}
        </div>
      )}
    </div>
  );
}

function EditText({ after, added }: LineEdit): JSX.Element {
  if (!after.trim()) return <>removes it.</>;
  return (
    <>
      {added ? 'adds' : 'makes it'} <Code text={added?.text ?? after.trim()} />
    </>
  );
}

/** A line breaks only at its spaces, and never inside `->`. */
function Code({ text }: { text: string }): JSX.Element {
  return (
    <code>{text.split(/( +)/).map((part, at) => (at % 2 === 0 ? <span key={at}>{part}</span> : part))}</code>
  );
}
