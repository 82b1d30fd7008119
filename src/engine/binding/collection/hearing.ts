// Sets what a meaning foretells beside what an operation did in each probe.

import { SILENT } from '../../contract/collection/channel';
import { areEqual, type Expected, type Meaning, type State } from '../../contract/collection/meaning';
import {
  contentsOf,
  isAllowed,
  judge,
  stateOf,
  type Bound,
  type Contract,
} from '../../contract/collection/model';
import type { Move, Use } from '../../contract/collection/operation';
import type { Effect } from '../../contract/collection/session';
import { liveBlocks } from './filler';
import { effectIn, graphBefore, moveIn, type Probe } from './probes';

/** What is assumed of an operation that has no meaning yet. */
export const NOTHING: Meaning = { id: 'nothing', verb: 'peek', does: 'does nothing', takes: [], views: [] };

/** Fewer inserts than this may land in order by chance. */
const LEAST_TO_SHOW_ORDER = 3;

/** A probe, with the move that is asked about and the state before it. */
interface Sighting {
  probe: Probe;
  move: Move;
  state: State;
  effect?: Effect;
  /** It could not be told from an operation that does nothing. */
  seemsIdle: boolean;
}

export interface Case extends Sighting {
  expected?: Expected;
}

/** One meaning, set against all that an operation did. */
export interface Hearing {
  contract: Contract;
  /** With no answer. */
  silent: Bound;
  /** Those in which the meaning allows the move. */
  cases: Case[];
  /** Those of them in which it foretells a change or an answer. */
  telling: Case[];
  /** Those of the telling ones that left the structure as it foretells. */
  sound: Case[];
}

export const withBound = (contract: Contract, bound: Bound): Contract => ({
  ...contract,
  bounds: new Map(contract.bounds).set(bound.use, bound),
});

export const passes = (contract: Contract, { outcome, at }: Probe): boolean =>
  judge(contract, outcome, at).judged === outcome.script.length;

function stateBefore(contract: Contract, probe: Probe): State {
  const contents = contentsOf(contract, graphBefore(probe));
  return stateOf(contract, contents?.items ?? probe.sample.items, contents?.tree);
}

export function sightingsOf(contract: Contract, use: Use, probes: readonly Probe[]): Sighting[] {
  const idle = withBound(contract, { use, meaning: NOTHING, voice: SILENT, from: 'effect' });
  return probes
    .filter(({ outcome, at }) => outcome.effects.length >= at)
    .map((probe) => ({
      probe,
      move: moveIn(probe),
      state: stateBefore(contract, probe),
      effect: effectIn(probe),
      seemsIdle: passes(idle, probe),
    }));
}

/** Nothing, if the probes say too little about the meaning, or rule it out. */
export function hearingOf(
  contract: Contract,
  silent: Bound,
  sightings: readonly Sighting[],
): Hearing | undefined {
  const { meaning } = silent;
  const trying = withBound(contract, silent);
  const cases = sightings
    .filter((each) => isAllowed(trying, each.state, each.move) && bearsOn(meaning, each))
    .map((each) => ({ ...each, expected: meaning.answer?.(each.state, each.move) }));
  const telling = cases.filter((each) => isTelling(meaning, each));
  const isOrdered = meaning.verb === 'insert' && meaning.allows && meaning.takes.join() === 'value';
  if (telling.length < (isOrdered ? LEAST_TO_SHOW_ORDER : 1)) return undefined;
  if (meaning.verb === 'find' && cases.some((each) => changesOnAbsent(contract, each))) return undefined;
  const sound = telling.filter((each) =>
    meaning.verb === 'free' ? hasFreed(contract, each) : passes(trying, each.probe),
  );
  return { contract, silent, cases, telling, sound };
}

/** An empty or a full structure is left to the search, but for the one question that is about it. */
function bearsOn({ verb, id }: Meaning, { probe, state }: Sighting): boolean {
  if (probe.at === 0 && state.items.length === 0 && verb !== 'empty') return false;
  return !probe.sample.isFull || id === 'is full';
}

function isTelling({ verb, next }: Meaning, { state, move, expected }: Case): boolean {
  if (next) return !areEqual(next(state, move), state.items);
  const isMiss = verb === 'find' && expected?.kind === 'truth' && !expected.truth;
  return expected !== undefined && !isMiss;
}

function changesOnAbsent(contract: Contract, { state, move, effect }: Case): boolean {
  const after = contentsOf(contract, effect?.graph)?.items;
  return after !== undefined && !areEqual(after, state.items) && !state.items.includes(move.member);
}

function hasFreed(contract: Contract, { probe, move: { use }, effect }: Case): boolean {
  if (!effect?.graph || contract.session.stage.menu) return false;
  if (use.operation.functions[0].kind === 'destructor') return true;
  const contents = contentsOf(contract, effect.graph);
  const freed = liveBlocks(graphBefore(probe)!) - liveBlocks(effect.graph);
  if (contents) return contents.isGone && freed > 1;
  const { session } = contract;
  return (
    freed > Number(contract.view === 'trie') &&
    probe.sample.items.every((item) => !session.holds(effect.graph!, item))
  );
}
