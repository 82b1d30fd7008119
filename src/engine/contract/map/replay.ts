// Runs a failing script again beside a sound table, and looks at the user's after each operation.

import { isLoader, watching } from '../../binding/bench';
import type { Finding } from '../../analysis/report';
import type { ReplayStep } from '../../check/report';
import { checkHomes } from '../../shape/misplaced';
import { Sight } from '../../shape/sight';
import type { Step } from '../../target/target';
import { range } from '../../util/arrays';
import { Model, type Failure } from './model';
import { find, isQuestion, keysOf, lineOf, type Operation } from './script';
import type { Structure } from './structure';
import type { Reply, Subject } from './subject';

/** Of a longer script, only the end is replayed. */
const MOST_REPLAYED = 24;
/** The invariants that only the structure shows. A dangling pointer is told by what uses it. */
const TOLD = ['cycle', 'shared-key', 'shared-node', 'broken-back-link', 'wrong-bucket'];

/** What the looks show of a failure. Places are those of operations in the script. */
export interface Seen {
  /** The first operation after which an invariant is broken. */
  broken?: { at: number; finding: Finding };
  /** Whether the key that was asked for last is in the table's memory, and if so, where a search for it goes. */
  key?: 'gone' | 'astray' | 'in place';
  /** The operations that changed the number of buckets. */
  resizes: Set<number>;
}

export function stepOf(
  subject: Subject,
  operation: Operation,
): Pick<Step, 'action' | 'key' | 'value' | 'emptyValue'> {
  const call = subject.binding[operation.verb];
  const isWritten = operation.verb === 'insert' && isLoader(subject.binding);
  return { ...operation, action: call && !isWritten ? { do: 'call', call } : { do: 'write' } };
}

function answerText({ verb }: Operation, { count, isFound, value }: Reply, empty?: string): string {
  if (verb === 'count') return String(count);
  if (verb !== 'find') return 'done';
  return isFound ? `found ${empty ?? value ?? ''}`.trim() : 'not found';
}

/** What the user's table holds is seen by looking for each key after each operation, in a run of its own. */
export async function replayOf(
  subject: Subject,
  { script, kind, outcome: { replies } }: Failure,
): Promise<ReplayStep[]> {
  const { binding, target } = subject;
  const keys = [
    ...new Map(
      keysOf(script)
        .toReversed()
        .map((key) => [subject.identityOf(key), key]),
    ).values(),
  ].toReversed();
  const shown = range(Math.max(0, script.length - MOST_REPLAYED), script.length);
  const seen = await subject.run(
    shown.map((at) => subject.allowed([...script.slice(0, at + 1), ...keys.map(find)])),
    { keepsTable: true },
  );
  const model = new Model(subject);
  for (const operation of script.slice(0, shown[0])) model.perform(operation);
  const stop = { 'endless-loop': 'never returns', declined: 'ends the program' }[kind as string] ?? 'crashes';
  return shown.map((at, place) => {
    const operation = script[at];
    model.perform(operation);
    const { script: asked, replies: answers, run } = seen[place];
    const value =
      binding.find?.meaning.valueAt === undefined
        ? undefined
        : model.values.get(subject.identityOf(operation.key));
    const sound = {
      answer: replies[0]?.answer,
      count: model.values.size,
      isFound: model.has(operation.key),
      value,
    };
    const empty = model.emptyValues.get(subject.identityOf(operation.key));
    const isLooked = !binding[operation.verb];
    return {
      operation: lineOf(operation),
      call: isLooked
        ? `/* ${lineOf(operation)} */`
        : target.writer.call(stepOf(subject, operation)) || `/* a line of the file: ${operation.key} */`,
      yours: {
        answer: replies[at] ? answerText(operation, replies[at]) : stop,
        keys:
          run.ending === 'done'
            ? asked.filter((_, index) => index > at && answers[index].isFound).map(({ key }) => key)
            : undefined,
      },
      sound: {
        answer: answerText(operation, sound, value === undefined ? undefined : JSON.stringify(empty)),
        keys: keys.filter((key) => model.has(key)),
      },
    };
  });
}

export async function lookAlong(
  subject: Subject,
  structure: Structure | undefined,
  { script, kind }: Failure,
): Promise<Seen> {
  const from = Math.max(0, script.length - MOST_REPLAYED);
  const { replies } = await subject.runOne(script, { keepsTable: true, looksFrom: from });
  const seen: Seen = { resizes: new Set() };
  const model = new Model(subject);
  let buckets: number | undefined;
  for (const [at, operation] of script.entries()) {
    model.perform(operation);
    const graph = isQuestion(operation) ? undefined : replies[at]?.graph;
    if (!graph || !structure) continue;
    const length = structure.bucketsIn(graph)?.length;
    if (buckets !== undefined && length !== buckets) seen.resizes.add(at);
    buckets = length;
    const finding =
      seen.broken ??
      (await structure.examine(graph, (key) => model.has(key)))?.faults.findings.find(({ code }) =>
        TOLD.includes(code),
      );
    if (finding && !seen.broken) seen.broken = { at, finding: finding as Finding };
  }
  const graph = replies[script.length - 1]?.graph;
  if (kind !== 'lost-key' || !graph || !subject.binding.storesKeys) return seen;
  const { key } = script.at(-1)!;
  if (!new Sight(graph).holds(key)) return { ...seen, key: 'gone' };
  const examination = await structure?.examine(graph, (other) => model.has(other));
  const placed = examination?.placed.filter(({ node }) => node.key === subject.identityOf(key)) ?? [];
  const watch = { from: script.length - 1, action: watching(graph, subject.binding.arrays).action };
  const home = (await subject.runOne(script, { keepsTable: true, watch })).replies
    .at(-1)
    ?.answer.touches.at(0);
  if (!examination || !structure?.hasChains || placed.length === 0 || home === undefined) return seen;
  const { chains, faults } = examination;
  checkHomes(
    placed,
    chains,
    false,
    { of: () => [home], at: () => undefined, isSeen: true, isFromCode: true, isLinear: false },
    faults,
  );
  const finding = faults.findings.find(({ code }) => code === 'wrong-bucket');
  return {
    ...seen,
    key: finding ? 'astray' : 'in place',
    broken: seen.broken ?? (finding && { at: -1, finding }),
  };
}
