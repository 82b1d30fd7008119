// The result of Check This Table.

import type { ComponentChildren, JSX } from 'preact';
import { NOUNS } from '../../engine/binding/binding';
import { capitalise, formatCost, formatCount, withoutFolder } from '../../engine/util/format';
import type { CheckAction, CheckSummary } from '../../protocol/check';
import type { Summary } from '../../protocol/summary';
import type { Header, ViewState } from '../../protocol/view';
import { Button } from '../controls/buttons';
import { Section } from '../controls/section';
import { command, send } from '../host';
import { OccupancyMap } from '../map/occupancy-map';
import { PictureView } from '../pictures/picture';
import { Player } from '../pictures/player';
import { Binding, TakenFor } from './binding';
import { Figures } from './figures';
import { Findings } from './findings';
import { Replay } from './replay';
import { Verdict } from './verdict';

const WORK = [
  ['insert', 'Insert'],
  ['find', 'Find'],
  ['miss', 'Find, absent'],
] as const;

export function Check({
  summary,
  header,
  isWide,
  replay,
}: {
  summary: Summary;
  header: Header;
  replay: ViewState['replay'];
  isWide: boolean;
}): JSX.Element {
  const check = summary.check!;
  const isSlow = summary.findings.some(({ code }) => code === 'slow-lookup');
  const verdict = (
    <>
      <Verdict summary={summary} header={header} />
      <Findings summary={summary} header={header} />
    </>
  );
  const failure = replay ? (
    <Replay replay={replay} isWide={isWide} />
  ) : (
    check.failure && <Failure check={check} isWide={isWide} />
  );
  const work = check.keys !== undefined && <Work check={check} isSlow={isSlow} />;
  const picture = check.picture && !failure && <Structure check={check} isWide={isWide} />;
  const map =
    picture ||
    (summary.map && (
      <OccupancyMap map={summary.map} isWide={isWide} title="Your Table" caption={check.table} />
    ));
  const figures = summary.map && <Figures figures={summary.figures} startsClosed />;
  const grounds = <Grounds check={check} />;
  return (
    <div class={header.status === 'current' ? 'results' : `results outdated ${header.status}`}>
      {isWide ? (
        <div class="columns">
          <div>
            {verdict}
            {grounds}
            {figures}
          </div>
          <div>
            {failure}
            {map}
            {work}
          </div>
        </div>
      ) : (
        <>
          {verdict}
          {isSlow ? [work, map, failure] : [failure, map, work]}
          {grounds}
          {figures}
        </>
      )}
    </div>
  );
}

function Action({
  action,
  kind,
  children,
}: {
  action: CheckAction;
  kind?: 'link';
  children: ComponentChildren;
}): JSX.Element {
  return (
    <Button kind={kind} onClick={() => send({ type: 'check', action })}>
      {children}
    </Button>
  );
}

function Failure({
  check: { failure, hasProgram, canDebug, keystrokes },
  isWide,
}: {
  check: CheckSummary;
  isWide: boolean;
}): JSX.Element {
  return (
    <Section id="failure" title="Shortest Failure">
      <Player id="failure" playback={failure!} isLarge={isWide} />
      <div class="check-actions">
        {canDebug && <Action action="debug">Debug</Action>}
        {hasProgram && <Action action="save">Save as Program…</Action>}
        {keystrokes && <Action action="copy">Copy Keystrokes</Action>}
      </div>
    </Section>
  );
}

function Structure({
  check: { picture, structure, shape },
  isWide,
}: {
  check: CheckSummary;
  isWide: boolean;
}): JSX.Element {
  const title = `Your ${capitalise(structure ? NOUNS[structure] : 'structure')}`;
  return (
    <Section id="structure" title={title}>
      <PictureView picture={picture!} label={title} isLarge={isWide} />
      <p class="hint">{shape ? 'With a few sample values in it.' : 'As main built it.'}</p>
    </Section>
  );
}

function Work({
  check: { steps, keys = 0, tenth, hashSource },
  isSlow,
}: {
  check: CheckSummary;
  isSlow: boolean;
}): JSX.Element {
  const columns = [...(tenth ? [tenth] : []), { keys, steps }];
  return (
    <Section id="work" title="Steps per Operation">
      <table class="work">
        <thead>
          <tr>
            <th scope="row">Keys</th>
            {columns.map((column) => (
              <th key={column.keys} scope="col">
                {formatCount(column.keys)}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {WORK.filter(([name]) => steps[name] !== undefined).map(([name, label]) => (
            <tr key={name}>
              <th scope="row">{label}</th>
              {columns.map((column) => (
                <td key={column.keys}>{formatCost(column.steps[name] ?? 0)}</td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
      <p class="hint">A step is a stretch of your code with no branch in it.</p>
      {isSlow && hashSource && (
        <div class="check-actions">
          <Button onClick={() => command('testHashFunction', { hashSource })}>Test the Hash Function</Button>
        </div>
      )}
    </Section>
  );
}

/** How the code was run, what it was excused, and what was left out. */
function Grounds({ check }: { check: CheckSummary }): JSX.Element {
  const { calls, promises, unchecked, main, needs, job, hasAdapter } = check;
  const input = job.input && ('file' in job.input ? withoutFolder(job.input.file) : 'as typed');
  return (
    <Section id="grounds" title="What Was Run">
      {calls.length > 0 && <TakenFor check={check} />}
      {calls.length > 0 && (
        <ul class="calls" aria-label="Calls">
          {calls.map(({ text, does, location }) => (
            <li key={text}>
              <Button
                kind="link"
                title={`${withoutFolder(location.file)}, line ${location.line}`}
                onClick={() => send({ type: 'showCode', location })}
              >
                {text}
              </Button>
              {does && <span class="does">{does}</span>}
            </li>
          ))}
        </ul>
      )}
      {check.binding.length > 0 && <Binding check={check} />}
      <dl class="given">
        {check.structure === 'hash-table' && (
          <Given label="Keys" action="keys" value={job.keys ? withoutFolder(job.keys.file) : 'a sample'} />
        )}
        {(main ?? needs ?? check.keystrokes) && (
          <>
            <Given label="Arguments" action="arguments" value={job.arguments?.join(' ') || 'none'} />
            <Given label="Input" action="input" value={input ?? 'none'} />
          </>
        )}
      </dl>
      {promises.length > 0 && <p class="hint">By design: {promises.join('; ')}.</p>}
      {unchecked.map((what) => (
        <p key={what} class="hint">
          Not checked: {what}.
        </p>
      ))}
      {hasAdapter && (
        <div class="check-actions">
          <Action action="adapter">Write an Adapter</Action>
        </div>
      )}
      {main?.output && (
        <pre class="printed scrolls" tabIndex={0} aria-label="What main printed last">
          {main.output}
        </pre>
      )}
    </Section>
  );
}

function Given({ label, action, value }: { label: string; action: CheckAction; value: string }): JSX.Element {
  return (
    <>
      <dt>{label}</dt>
      <dd>{value}</dd>
      <dd>
        <Action action={action} kind="link">
          Change<span class="unseen"> {label.toLowerCase()}</span>…
        </Action>
      </dd>
    </>
  );
}
