// Follows a script with a model of what the structure should hold, and finds the first move that goes against it.

import type { ObjectGraph } from '../../graph/object-graph';
import { childOf, readLinked, type Linked, type Nodes } from '../../shape/linked';
import { hasDeclined, isOverrun } from '../../target/target';
import { gistOf, isRight, type Voice } from './channel';
import { areEqual, without, type Expected, type Meaning, type State, type Tree, type View } from './meaning';
import type { Move, Script, Use } from './operation';
import type { Effect, Outcome, Session } from './session';

/** An operation, with what it was learnt to do. */
export interface Bound {
  use: Use;
  meaning: Meaning;
  voice: Voice;
  from: 'effect' | 'name' | 'given';
  /** What it says when all goes well. Other words at an edge, and no change, are a refusal. */
  usually?: string;
  /** It was seen not to be meant for an empty structure, or for position 0. */
  shuns?: 'empty' | 'zero';
}

export interface Contract {
  session: Session;
  view: View;
  linked?: Linked;
  initial: readonly number[];
  /** How many values it takes before it turns one away. */
  capacity?: number;
  /** A place that has been used is not free again until it is empty, if then. */
  spendsPlaces?: boolean;
  /** Its caller has to see that it is not full. */
  trustsCaller?: boolean;
  bounds: Map<Use, Bound>;
}

export interface Contents extends Nodes {
  items: number[];
  tree?: Tree;
}

export type Mismatch =
  | { is: 'stop' }
  | { is: 'contents'; expected: readonly number[]; found: readonly number[] }
  | { is: 'answer'; expected: Expected };

export interface Failure {
  /** Two failures of one kind are taken for the same fault. */
  kind: string;
  script: Script;
  outcome: Outcome;
  mismatch: Mismatch;
  /** Before the last move. */
  state: State;
}

const readings = new WeakMap<Linked, WeakMap<ObjectGraph, Contents>>();

export function contentsOf(
  { linked, session }: Pick<Contract, 'linked' | 'session'>,
  graph?: ObjectGraph,
): Contents | undefined {
  if (!linked || !graph) return undefined;
  if (!readings.has(linked)) readings.set(linked, new WeakMap());
  const known = readings.get(linked)!;
  if (!known.has(graph)) {
    const read = readLinked(graph, linked);
    const { branches = [] } = read;
    const treeAt = (number: number): Tree | undefined =>
      branches[number] && {
        value: session.values.parse(branches[number].node.key),
        left: treeAt(childOf(branches, number, 0)),
        right: treeAt(childOf(branches, number, 1)),
      };
    const items = read.nodes.map(({ key, keyFault }) => (keyFault ? NaN : session.values.parse(key)));
    known.set(graph, { ...read, items, tree: items.length > 0 ? treeAt(0) : undefined });
  }
  return known.get(graph);
}

export function stateOf(contract: Contract, items: readonly number[], tree?: Tree): State {
  const capacity = contract.spendsPlaces ? undefined : contract.capacity;
  return { items, tree, capacity, wordOf: (value) => contract.session.values.text(value) };
}

const addsOf = (move: Move): number[] =>
  move.use.parts.includes('batch') ? move.batch : move.use.parts.includes('value') ? [move.value] : [];

/** Whether a move is a proper use. `used` is how many values have been added so far. */
export function isAllowed(contract: Contract, state: State, move: Move, used = state.items.length): boolean {
  const { meaning, shuns } = contract.bounds.get(move.use)!;
  const { items } = state;
  const adds = meaning.verb === 'insert' ? addsOf(move) : [];
  const load = (contract.spendsPlaces ? used : items.length) + adds.length;
  const isPlain = adds.length === 1 && meaning.takes.length === 1 && !contract.trustsCaller;
  // In memory that cannot be read, a second copy cannot be told from the first.
  const isTwin = contract.view === 'unread' && adds.some((value) => items.includes(value));
  return (
    (meaning.allows?.(state, move) ?? true) &&
    !(shuns === 'empty' && items.length === 0) &&
    !(shuns === 'zero' && move.position === 0) &&
    !isTwin &&
    !(
      move.use.operation.lacksHead &&
      meaning.verb === 'take' &&
      items.length < 2 &&
      !contract.linked?.dummies
    ) &&
    (adds.length === 0 || isPlain || load <= (contract.capacity ?? Infinity))
  );
}

/** Without the moves that the model knows to be improper. */
export function allowedIn(contract: Contract, script: Script): Script {
  let [items, used, isOver] = [contract.initial, contract.initial.length, false];
  return script.filter((move) => {
    const state = stateOf(contract, items);
    if (isOver || !isAllowed(contract, state, move, used)) return false;
    const { meaning } = contract.bounds.get(move.use)!;
    const isFull = meaning.verb === 'insert' && items.length >= (contract.capacity ?? Infinity);
    if (!isFull) items = meaning.next?.(state, move) ?? items;
    if (meaning.verb === 'insert') used += addsOf(move).length;
    isOver = meaning.verb === 'free';
    return true;
  });
}

/** There a program may refuse, in words, by an exception or by ending itself. */
function isAtEdge(contract: Contract, { items }: State, move: Move, used: number): boolean {
  const { meaning } = contract.bounds.get(move.use)!;
  const { takes, base = 0, verb } = meaning;
  if (verb === 'insert' && (contract.spendsPlaces ? used : items.length) >= (contract.capacity ?? Infinity))
    return true;
  if (takes.includes('position')) return move.position === base || move.position - base >= items.length - 1;
  if (takes.includes('value') && items.includes(move.value)) return true;
  return items.length === 0 || (takes.includes('member') && !items.includes(move.member));
}

/** The moves before `from` are taken on trust. `judged` is how many moves passed. */
export function judge(contract: Contract, outcome: Outcome, from = 0): { failure?: Failure; judged: number } {
  const { script, effects, run } = outcome;
  let state = stateOf(contract, contract.initial, contentsOf(contract, outcome.start)?.tree);
  let used = contract.initial.length;
  for (const [at, move] of script.entries()) {
    const bound = contract.bounds.get(move.use)!;
    const effect = effects.at(at);
    const failing = (mismatch: Mismatch): ReturnType<typeof judge> => ({
      failure: { kind: kindOf(mismatch, outcome), script: script.slice(0, at + 1), outcome, mismatch, state },
      judged: at,
    });
    if (at >= from && !isAllowed(contract, state, move, used)) return { judged: at };
    const isEdge = isAtEdge(contract, state, move, used);
    if (!effect) {
      const isFault = hasDeclined(run)
        ? !isEdge && run.ending === 'crashed'
        : run.ending === 'crashed' || isOverrun(run);
      return outcome.isStopped && isFault ? failing({ is: 'stop' }) : { judged: at };
    }
    if (bound.meaning.verb === 'free') return { judged: at + 1 };
    if (effect.answer.threw && !isEdge && at >= from) return failing({ is: 'stop' });

    const contents = contentsOf(contract, effect.graph);
    const next = nextOf(contract, state, move, effect, { isEdge, used });
    const found = contents?.items ?? heldOf(contract, next, move, effect);
    const isRefusal = isEdge && next === state.items;
    if (at >= from) {
      const isAccepted = areEqual(found, next) || (contents && bound.meaning.accepts?.(state, move, found));
      if (!isAccepted) return failing({ is: 'contents', expected: next, found });
      const expected = isRefusal && bound.meaning.next ? undefined : bound.meaning.answer?.(state, move);
      const isExcused = effect.answer.threw && expected?.kind !== 'truth';
      if (expected && !isExcused && !isRight(expected, effect, bound.voice, contract.session.values))
        return failing({ is: 'answer', expected });
    }
    if (bound.meaning.verb === 'insert' && !isRefusal) used += addsOf(move).length;
    state = stateOf(contract, found, contents?.tree);
  }
  return { judged: script.length };
}

/** What it should hold after a move: the very same items, if it had a reason to refuse and did. */
function nextOf(
  contract: Contract,
  state: State,
  move: Move,
  effect: Effect,
  { isEdge, used }: { isEdge: boolean; used: number },
): readonly number[] {
  const { session, capacity = Infinity } = contract;
  const { meaning, usually } = contract.bounds.get(move.use)!;
  const { items } = state;
  const next = meaning.next?.(state, move) ?? items;
  if (!isEdge || !meaning.next) return next;
  if (effect.answer.threw) return items;
  const contents = contentsOf(contract, effect.graph);
  const isAdd = meaning.verb === 'insert';
  const isUnchanged = contents
    ? areEqual(contents.items, items)
    : isAdd &&
      effect.graph !== undefined &&
      addsOf(move).every((value) => !session.holds(effect.graph!, value));
  if (isAdd && (contract.spendsPlaces ? used : items.length) >= capacity) return isUnchanged ? items : next;
  // One past the last position is not every list's idea of a position.
  if (isAdd && meaning.base !== undefined && move.position - meaning.base === items.length && isUnchanged)
    return items;
  const hasOtherWords =
    usually !== undefined && gistOf(effect, { in: 'output', as: 'all' }, session.values) !== usually;
  const hasOtherWay = [...contract.bounds.values()].some(
    (other) =>
      other.use.operation !== move.use.operation && other.meaning.verb === (isAdd ? 'insert' : 'take'),
  );
  return isUnchanged && hasOtherWords && hasOtherWay && (isAdd || meaning.base !== undefined) ? items : next;
}

/** Where the order cannot be read, it can still be seen whether an insert has left each value in memory. */
function heldOf(
  { view, session, bounds }: Contract,
  items: readonly number[],
  move: Move,
  { graph }: Effect,
): readonly number[] {
  const isInsert = bounds.get(move.use)!.meaning.verb === 'insert';
  return view === 'unread' && graph && isInsert ? items.filter((item) => session.holds(graph, item)) : items;
}

function kindOf(mismatch: Mismatch, { run }: Outcome): string {
  if (mismatch.is === 'stop') return isOverrun(run) ? 'endless-loop' : 'crash';
  if (mismatch.is === 'answer') return `wrong ${mismatch.expected.kind}`;
  if (without(mismatch.expected, mismatch.found).length > 0) return 'lost-key';
  return mismatch.found.length > mismatch.expected.length ? 'phantom-key' : 'wrong-order';
}
