import type { JSX } from 'preact';
import { useRef, useState } from 'preact/hooks';
import { kindOf } from '../../engine/keys/kinds/registry';
import { listedKeys, scriptLine, type VerbInfo } from '../../engine/tables/operations';
import { WHOLE_TABLE } from '../../engine/trace/pictures';
import { capitalise, shorten } from '../../engine/util/format';
import type { Summary } from '../../protocol/summary';
import type { Header } from '../../protocol/view';
import { Button, Icon, IconButton, keyText } from '../controls/buttons';
import { Options } from '../controls/fields';
import { Disclosure, Section } from '../controls/section';
import { useQuery } from '../hooks';
import { command, send, useKept, useReceived } from '../host';
import { PictureView } from '../pictures/picture';
import { Player } from '../pictures/player';
import { SaveButtons, svgIn } from '../pictures/save';
import { GridTable } from './lists';

/** Up to this many operations each get a button; more go in a list. */
const MOST_BUTTONS = 4;

interface StepsProps {
  summary: Summary;
  header: Header;
  isScratch: boolean;
  isLarge: boolean;
}

export function Steps({ summary, header, isScratch, isLarge }: StepsProps): JSX.Element {
  const { playback, outcomes } = useReceived();
  const stage = useRef<HTMLDivElement>(null);
  const actions = (
    <>
      {header.undoable > 0 && <IconButton icon="discard" label="Undo" onClick={() => command('undo')} />}
      {(playback || isScratch) && <SaveButtons name="trace" draw={() => svgIn(stage.current)} />}
    </>
  );
  const resting = summary.diagram ? (
    <PictureView picture={summary.diagram} label="The structure" isLarge={isLarge} />
  ) : (
    <WholeTable isLarge={isLarge} />
  );
  return (
    <Section id="steps" title={isScratch ? 'Step by step' : 'Trace'} actions={actions}>
      <OperationForm
        key={header.kind}
        keyKind={kindOf(header.keys).id}
        verbs={summary.verbs}
        usual={isScratch ? summary.verbs[1].verb : summary.verbs[0].verb}
      />
      {outcomes && (
        <p class="hint" role="status">
          {outcomes}
        </p>
      )}
      {summary.refused?.length ? <Refused keys={summary.refused} /> : null}
      <div ref={stage}>
        {playback ? (
          <Player id="steps" playback={playback} autoplay={isScratch} isLarge={isLarge} />
        ) : (
          isScratch && resting
        )}
      </div>
      {playback?.result && <GridTable {...playback.result} />}
      {summary.isPrintable && (header.hasSource || header.undoable > 0) && <Printing />}
      <ScriptForm verbs={summary.verbs} />
    </Section>
  );
}

function Refused({ keys }: { keys: string[] }): JSX.Element {
  return (
    <p class="aside refused" role="status">
      <Icon name="warning" />
      No room for
      {keys.map((key) => (
        <Button key={key} kind="link" title="Show its tries" onClick={() => send({ type: 'follow', key })}>
          {shorten(keyText(key), 24)}
        </Button>
      ))}
    </p>
  );
}

function Printing(): JSX.Element {
  return (
    <p class="aside hint">
      To print:
      <Button
        kind="link"
        title="Save every step as a page"
        onClick={() => command('export', { format: 'steps' })}
      >
        All steps
      </Button>
      <Button
        kind="link"
        title="Save that page without its answers"
        onClick={() => command('export', { format: 'worksheet' })}
      >
        Blank worksheet
      </Button>
    </p>
  );
}

function WholeTable({ isLarge }: { isLarge: boolean }): JSX.Element | null {
  const { result } = useQuery('rows', 0, WHOLE_TABLE);
  return result ? <PictureView picture={result} label="The table" isLarge={isLarge} /> : null;
}

function OperationForm({
  keyKind,
  verbs,
  usual,
}: {
  keyKind: string;
  verbs: VerbInfo[];
  usual: string;
}): JSX.Element {
  const [text, setText] = useKept(`key ${keyKind}`, '');
  const [chosen, choose] = useState(usual);
  const input = useRef<HTMLInputElement>(null);
  const hasButtons = verbs.length <= MOST_BUTTONS;
  const current = verbs.find(({ verb }) => verb === (hasButtons ? usual : chosen))!;
  const perform = ({ verb, takes }: VerbInfo): void => {
    input.current?.select();
    if (takes && !takes.endsWith('…') && text === '') return;
    // One key of text is taken exactly as typed; anything else is the rest of a line of script.
    const keys = keyKind === 'integer' ? listedKeys(text) : [text];
    const lines =
      takes === 'key' && text !== '""'
        ? keys.map((key) => scriptLine(verb, key))
        : [`${verb} ${takes && text}`.trim()];
    send({ type: 'perform', script: lines.join('\n') });
  };
  const submit = (event: Event): void => {
    event.preventDefault();
    perform(current);
  };
  return (
    <form class="operation" onSubmit={submit}>
      {!hasButtons && (
        <select
          aria-label="Operation"
          title={current.summary}
          value={chosen}
          onChange={({ currentTarget }) => choose(currentTarget.value)}
        >
          <Options choices={verbs.map(({ verb, summary }) => ({ id: verb, summary }))} />
        </select>
      )}
      <input
        ref={input}
        type="text"
        spellcheck={false}
        aria-label="Key"
        disabled={!current.takes}
        value={text}
        placeholder={hasButtons ? wantedBy(verbs) : current.takes}
        onInput={({ currentTarget }) => setText(currentTarget.value)}
      />
      <div class={hasButtons ? 'verbs' : undefined}>
        {(hasButtons ? verbs : [current]).map((verb) => (
          <Button
            key={verb.verb}
            kind={verb === current ? 'primary' : 'secondary'}
            title={verb.summary}
            onClick={() => perform(verb)}
          >
            {hasButtons ? capitalise(verb.verb) : 'Go'}
          </Button>
        ))}
      </div>
    </form>
  );
}

/** "key or size" */
function wantedBy(verbs: VerbInfo[]): string {
  return [...new Set(verbs.map(({ takes }) => takes))].filter(Boolean).join(' or ');
}

function ScriptForm({ verbs }: { verbs: VerbInfo[] }): JSX.Element {
  const [script, setScript] = useKept('script', '');
  const example = verbs.slice(0, MOST_BUTTONS).map(({ verb, takes }) => `${verb} ${takes.toUpperCase()}`);
  return (
    <Disclosure id="script" title="Paste a script">
      <textarea
        aria-label="Script"
        rows={5}
        spellcheck={false}
        placeholder={example.join('\n')}
        value={script}
        onInput={({ currentTarget }) => setScript(currentTarget.value)}
      />
      <Button disabled={script.trim() === ''} onClick={() => send({ type: 'perform', script })}>
        Run Script
      </Button>
    </Disclosure>
  );
}
