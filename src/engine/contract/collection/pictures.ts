// The user's own structure after each move of a script, with what went wrong marked.

import type { CheckFinding } from '../../check/report';
import type { ObjectGraph } from '../../graph/object-graph';
import { drawArray, drawBlocks, drawLinked, type Marks } from '../../shape/picture';
import type { Diagram, Playback, Tone } from '../../trace/playback';
import { plural, shorten } from '../../util/format';
import { without } from './meaning';
import { contentsOf, type Contract, type Failure } from './model';
import { storedIn } from './session';

const MOST_STEPS = 30;
const EMPTY: Diagram = { kind: 'diagram', layout: 'chain', nodes: [], edges: [] };

/** `tones` are by value. */
export function pictureOf(
  contract: Contract,
  graph: ObjectGraph | undefined,
  tones: ReadonlyMap<number, Tone> = new Map(),
  lost: readonly number[] = [],
): Diagram {
  if (!graph) return EMPTY;
  const {
    linked,
    session: { values },
  } = contract;
  const marks: Marks = {
    label: (key = '?') =>
      values.isKnown(values.parse(key)) ? values.text(values.parse(key)) : key.length > 8 ? '?' : key,
    toneOf: (key) => tones.get(values.parse(key)),
    lost: lost.map((value) => values.text(value)),
  };
  if (linked) return drawLinked(graph, linked, contentsOf(contract, graph)!, marks);
  const stored = storedIn(graph);
  const array =
    contract.view === 'unread' &&
    stored.find(({ value }) => values.isKnown(values.parse(value)))?.trail.element?.array;
  if (array) return drawArray(graph, array, stored, marks);
  const text = values.spelling === 'letters' ? stored.find(({ form }) => form === 'chars')?.value : undefined;
  const cells = [...(text ?? '')].map((label, at) => ({
    id: String(at),
    label,
    note: String(at),
    tone: marks.toneOf(label),
  }));
  return drawBlocks(graph) ?? { ...EMPTY, nodes: cells };
}

export function playbackOf(
  contract: Contract,
  { script, outcome, mismatch }: Pick<Failure, 'script' | 'outcome'> & Partial<Failure>,
  { replay = [], code }: CheckFinding,
  marked?: number,
): Playback<Diagram> {
  const first = Math.max(0, script.length - MOST_STEPS);
  const graphs = [outcome.start, ...outcome.effects.map(({ graph }) => graph)];
  const steps = replay.slice(first).map(({ call, yours, sound }, line) => {
    const at = first + line;
    const { value, member, batch, use } = script[at];
    const isLast = at === script.length - 1;
    const tones = new Map<number, Tone>([value, ...batch].map((each) => [each, 'change']));
    const wrong = isLast && mismatch?.is === 'contents' ? mismatch : undefined;
    const misplaced =
      wrong &&
      (code === 'wrong-order'
        ? wrong.found.filter((item, place) => item !== wrong.expected[place])
        : without(wrong.found, wrong.expected));
    const missed =
      isLast && mismatch?.is === 'answer'
        ? [member, mismatch.expected.kind === 'value' ? mismatch.expected.value : 0]
        : [];
    for (const each of [...(misplaced ?? []), ...missed, ...(isLast && marked ? [marked] : [])])
      tones.set(each, 'miss');
    const shown = use.operation.call ? call : `Type ${call}`;
    const holding = (keys: string[] = []): string => shorten(keys.join(', ') || 'nothing', 60);
    const fault = wrong
      ? `it should now hold ${holding(sound.keys)}`
      : yours.answer === sound.answer
        ? undefined
        : `it ${yours.answer}`;
    return {
      kind: 'operation',
      text: `${shown}: ${fault ?? `it ${contract.bounds.get(use)!.meaning.does}`}.${graphs[at + 1] ? '' : ' This is how things stood just before.'}`,
      listing: 0,
      line: line + Number(first > 0),
      picture: pictureOf(
        contract,
        graphs[at + 1] ?? graphs[at],
        tones,
        wrong ? without(wrong.expected, wrong.found) : [],
      ),
    };
  });
  const earlier = first > 0 ? [`/* ${plural(first, 'earlier operation')} */`] : [];
  return {
    title: plural(script.length, 'operation'),
    outcome: mismatch?.is === 'stop' ? replay.at(-1)!.yours.answer : code.replaceAll('-', ' '),
    listings: [[...earlier, ...replay.slice(first).map(({ call }) => call)]],
    steps,
  };
}
