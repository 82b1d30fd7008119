// Finds an operation that fills the structure, and where the values then are.

import type { View } from '../../contract/collection/meaning';
import { contentsOf } from '../../contract/collection/model';
import {
  batchSize,
  moveOf,
  usesOf,
  type Operation,
  type Script,
  type Stage,
  type Use,
} from '../../contract/collection/operation';
import { Session, storedIn, type Outcome } from '../../contract/collection/session';
import type { Values } from '../../contract/collection/values';
import { lostBlocks, type ObjectGraph } from '../../graph/object-graph';
import { isLikely, TAIL } from '../../names';
import { layoutsIn, readLinked, type Linked } from '../../shape/linked';
import { endOfWay, waysToNodes } from '../../shape/node-types';
import type { Target } from '../../target/target';

/** Places among the usual values. The first three make a tree branch; the others begin with a word and its start. */
const [FIRST, SECOND] = [
  [12, 4, 18, 8],
  [19, 18, 2, 9],
];

export interface Filler {
  use: Use;
  /** The position at which it adds to an empty structure. */
  base: number;
  /** What has to come first, as where a list must be created. */
  opener?: Use;
}

export interface Attempt {
  session: Session;
  filler: Filler;
  outcome: Outcome;
  /** `hashed`: where a value goes depends on the value. `forgotten`: each was stored, and then lost. */
  result: 'kept' | 'trie' | 'hashed' | 'forgotten' | 'dropped' | 'failed' | 'nothing';
}

export function filling({ use, base, opener }: Filler, values: readonly number[], size = 0): Script {
  if (use.parts.includes('batch'))
    return values.length >= batchSize(use) ? [moveOf(use, { batch: [...values] })] : [];
  return values.map((value, at) =>
    moveOf(at === 0 && opener ? opener : use, { value, position: size + at + base }),
  );
}

/** Every way to add with these operations, in the order in which they are to be preferred. */
export async function attempts(
  target: Target,
  stage: Stage,
  operations: readonly Operation[],
  values: Values,
  opener?: Use,
): Promise<Attempt[]> {
  const fillers = operations
    .flatMap(usesOf)
    .filter(({ parts }) => (parts.includes('value') || parts.includes('batch')) && !parts.includes('member'))
    .flatMap((use) =>
      (use.parts.includes('position') ? [1, 0] : [0]).map((base): Filler => ({ use, base, opener })),
    );
  const asks = ({ use }: Filler, ...what: string[]): boolean =>
    use.operation.holes.some((hole, at) => use.parts[at] !== 'position' && what.includes(hole.asks));
  const groups = {
    words: fillers.filter((filler) => asks(filler, 'word', 'line') && !asks(filler, 'letter')),
    capitals: fillers.filter((filler) => asks(filler, 'word', 'line') && !asks(filler, 'letter')),
    numbers: fillers.filter((filler) => !asks(filler, 'letter')),
    letters: fillers.filter((filler) => asks(filler, 'letter')),
  };
  const all: Attempt[] = [];
  for (const [spelling, some] of Object.entries(groups) as [Values['spelling'], Filler[]][]) {
    if (spelling === 'capitals' && !all.some(({ result }) => result === 'failed')) continue;
    const session = new Session(target, stage, values.spelled(spelling));
    const scripts = some.flatMap((filler) =>
      [FIRST, SECOND].map((places) =>
        filling(
          filler,
          places.slice(0, Math.max(3, batchSize(filler.use))).map((at) => session.values.usual[at]),
        ),
      ),
    );
    const outcomes = await session.run(scripts);
    all.push(
      ...some.map((filler, at) => ({
        session,
        filler,
        outcome: outcomes[2 * at],
        result: resultOf(session, outcomes[2 * at], outcomes[2 * at + 1]),
      })),
    );
  }
  // A result that is text can be told only if it is digits, and a word may be read as the number 0.
  const usable = all.filter(
    ({
      session: {
        values: { spelling },
      },
      filler,
      result,
    }) => {
      if (result === 'trie' || spelling === 'numbers' || spelling === 'letters') return true;
      if (spelling === 'capitals' || !stage.menu) return spelling === 'words' && result === 'failed';
      return !asks(filler, 'line') || (result === 'kept' && filler.use.parts.length === 1);
    },
  );
  const rank = ({ filler: { use } }: Attempt): number =>
    use.parts.includes('batch') ? 100 : use.parts.length;
  return usable.sort((first, second) => rank(first) - rank(second));
}

export const valuesIn = ({ script }: Outcome): number[] =>
  script.flatMap(({ value, batch }) => (batch.length > 0 ? batch : value));

const liveBlocks = ({ blocks }: ObjectGraph): number =>
  blocks.filter(({ state }) => state === 'allocated').length;

function resultOf(session: Session, first: Outcome, second: Outcome): Attempt['result'] {
  const [last, other] = [first, second].map(({ effects, script }) => effects.at(script.length - 1)?.graph);
  if (!last || !other || !first.start) return first.isStopped || second.isStopped ? 'failed' : 'nothing';
  // A long word takes a node for each letter, and a word that it begins with takes none.
  const [none, long, both] = [second.start!, ...second.effects.map(({ graph }) => graph!)].map(liveBlocks);
  if (['words', 'capitals'].includes(session.values.spelling) && long - none >= 4 && both - long <= 1)
    return 'trie';
  const isKept = (outcome: Outcome, graph: ObjectGraph): boolean =>
    valuesIn(outcome).every((value) => session.holds(graph, value));
  if (isKept(first, last) && isKept(second, other)) {
    const [here, there] = [first, second].map((outcome) => {
      const places = session.placesOf(outcome.effects[0].graph!, valuesIn(outcome)[0]);
      return places.map(({ trail }) => trail.hash).join();
    });
    return here === there || first.script.length === 1 ? 'kept' : 'hashed';
  }
  if (first.effects.some(({ graph }, at) => graph && session.holds(graph, valuesIn(first)[at])))
    return 'forgotten';
  return lostBlocks(last).length > lostBlocks(first.start).length ? 'dropped' : 'nothing';
}

export interface Reading {
  view: View;
  linked?: Linked;
  initial: number[];
}

/** Every way to read a list or a tree that shows the values which were added. */
export function linkedReadings(
  { session, outcome }: Omit<Attempt, 'filler'>,
  added = valuesIn(outcome),
): Reading[] {
  const graph = outcome.effects.at(-1)?.graph ?? outcome.start!;
  const seen = new Set<string>();
  const layouts = layoutsIn(graph).flatMap((layout): Linked[] => {
    const { items, chain, branches } = contentsOf({ linked: layout, session }, graph)!;
    const id = JSON.stringify([layout.way.root, layout.way.offsets, layout.links]);
    const isTangled = chain?.end?.kind === 'cycle' || branches?.some(({ stray }) => stray !== undefined);
    if (isTangled || !added.every((value) => items.includes(value)) || seen.has(id)) return [];
    seen.add(id);
    if (!chain) return [layout];
    const isRing = chain.end?.kind === 'ring';
    const isForeign = (value?: number): number => Number(!added.includes(value!));
    const dummies: [number, number] = [isForeign(items[0]), isForeign(items.at(-1))];
    const plain = { ...layout, isRing, tail: tailOf(graph, layout) };
    const isDummy = dummies.includes(1) && items.length === added.length + dummies[0] + dummies[1];
    return [
      ...(isDummy ? [{ ...plain, dummies }] : []),
      plain,
      ...(isRing ? [{ ...plain, startsAtLast: true }] : []),
    ];
  });
  const lists = layouts.filter(({ links }) => links.length === 1);
  return (lists.length > 0 ? lists : layouts).flatMap((linked) => {
    const { items: initial } = contentsOf({ linked, session }, outcome.start)!;
    const { items } = contentsOf({ linked, session }, graph)!;
    const isAccountedFor =
      items.every((item) => added.includes(item) || initial.includes(item)) && !initial.some(Number.isNaN);
    return isAccountedFor ? { view: linked.links.length > 1 ? 'tree' : 'list', linked, initial } : [];
  });
}

function tailOf(graph: ObjectGraph, layout: Linked): Linked['tail'] {
  const last = readLinked(graph, layout).nodes.at(-1)!.address;
  return waysToNodes(graph).find(
    (way) =>
      way.name !== layout.way.name &&
      isLikely(way.name, TAIL) &&
      graph.memory.unsigned(endOfWay(graph, way) ?? 0) === last,
  );
}

/** Nothing, if the array has values of the program's own in it, of which nothing is known. */
export function unreadReading({ session, outcome, result }: Omit<Attempt, 'filler'>): Reading | undefined {
  if (result === 'trie') return { view: 'trie', initial: [] };
  const typed = session.stage.start.flatMap(({ replies = [] }) =>
    replies.map(({ text }) => session.values.parse(text)),
  );
  const initial = typed.filter(
    (value) => session.values.isKnown(value) && session.holds(outcome.start!, value),
  );
  const last = outcome.effects.at(-1)?.graph;
  const kinds = last
    ? valuesIn(outcome).flatMap((value) => session.placesOf(last, value).map(({ trail }) => trail.kind))
    : [];
  const foreign = storedIn(outcome.start!).filter(
    ({ trail, form, value }) =>
      form === 'integer' &&
      kinds.includes(trail.kind) &&
      Number(value) > 0 &&
      Number(value) < 1e6 &&
      !initial.includes(Number(value)),
  );
  return foreign.length > 0 ? undefined : { view: 'unread', initial };
}
