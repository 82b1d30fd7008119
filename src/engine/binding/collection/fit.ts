// How well a meaning accounts for what an operation was seen to do.

import { CHANGES } from '../../contract/collection/changes';
import {
  channelsFor,
  gistOf,
  isRight,
  outputOf,
  SILENT,
  type Channel,
  type Voice,
} from '../../contract/collection/channel';
import { areEqual, type Expected, type Meaning, type State } from '../../contract/collection/meaning';
import {
  contentsOf,
  isAllowed,
  judge,
  stateOf,
  type Bound,
  type Contract,
} from '../../contract/collection/model';
import type { Use } from '../../contract/collection/operation';
import { QUESTIONS } from '../../contract/collection/questions';
import type { Effect } from '../../contract/collection/session';
import { lostBlocks, type ObjectGraph } from '../../graph/object-graph';
import { readKey } from '../../shape/keys';
import type { Probe } from './probes';

export interface Fit {
  bound: Bound;
  /** Of the probes in which the meaning foretells something, the share in which that happened. */
  share: number;
  /** It went wrong in a way that only this kind of operation does. */
  isNear: boolean;
  /** The probes that it has to answer for. */
  probes: Probe[];
}

/** What is assumed of an operation that has no meaning yet. */
export const NOTHING: Meaning = { id: 'nothing', verb: 'peek', does: 'does nothing', takes: [], views: [] };

interface Case {
  probe: Probe;
  state: State;
  effect?: Effect;
  expected?: Expected;
}

export function mostCommon<T>(items: readonly T[]): T | undefined {
  const times = (item: T): number => items.filter((other) => other === item).length;
  return items.toSorted((first, second) => times(second) - times(first)).at(0);
}

export const withBound = (contract: Contract, bound: Bound): Contract => ({
  ...contract,
  bounds: new Map(contract.bounds).set(bound.use, bound),
});

const passes = (contract: Contract, { outcome, at }: Probe): boolean =>
  judge(contract, outcome, at).judged === outcome.script.length;

export function graphBefore({ outcome, at }: Probe): Effect['graph'] {
  return at > 0 ? outcome.effects.at(at - 1)?.graph : outcome.start;
}

function stateBefore(contract: Contract, probe: Probe): State {
  const contents = contentsOf(contract, graphBefore(probe));
  return stateOf(contract, contents?.items ?? probe.sample.items, contents?.tree);
}

/** Of every meaning that takes what the use gives. `isHeld`: it is meant to answer, even if it never does. */
export function fitsOf(contract: Contract, use: Use, probes: readonly Probe[], isHeld = false): Fit[] {
  const parts = new Set(use.parts);
  const idle = withBound(contract, { use, meaning: NOTHING, voice: SILENT, from: 'effect' });
  const seen = probes
    .filter((probe) => probe.outcome.effects.length >= probe.at)
    .map((probe) => ({
      ...{ probe, state: stateBefore(contract, probe), effect: probe.outcome.effects.at(probe.at) },
      seemsIdle: passes(idle, probe),
    }));
  return [...CHANGES, ...QUESTIONS]
    .filter(
      ({ takes, views }) =>
        views.includes(contract.view) &&
        takes.length === parts.size &&
        takes.every((part) => parts.has(part)),
    )
    .flatMap((meaning) => {
      const silent: Bound = { use, meaning, voice: SILENT, from: 'effect' };
      const trying = withBound(contract, silent);
      const cases = seen
        .filter(({ probe, state }) => isAllowed(trying, state, probe.outcome.script[probe.at]))
        // The edge of an empty structure is for the search, but for the one question that is about it.
        .filter(({ probe, state }) => meaning.verb === 'empty' || probe.at > 0 || state.items.length > 0)
        .filter(({ probe }) => !probe.sample.isFull || meaning.id === 'is full')
        .map((each) => ({
          ...each,
          expected: meaning.answer?.(each.state, each.probe.outcome.script[each.probe.at]),
        }));
      const isChange = ({ probe, state }: Case): boolean =>
        !areEqual(meaning.next!(state, probe.outcome.script[probe.at]), state.items);
      const telling = cases.filter((each) =>
        meaning.next
          ? isChange(each)
          : each.expected &&
            !(meaning.verb === 'find' && each.expected.kind === 'truth' && !each.expected.truth),
      );
      const changesAbsent =
        !meaning.next &&
        cases.some(
          ({ probe, state, effect }) =>
            effect &&
            !areEqual(contentsOf(contract, effect.graph)?.items ?? state.items, state.items) &&
            !state.items.includes(probe.outcome.script[probe.at].member),
        );
      const isOrdered =
        meaning.verb === 'insert' && meaning.allows !== undefined && parts.has('value') && parts.size === 1;
      if (telling.length < (isOrdered ? 3 : 1) || (changesAbsent && meaning.verb === 'find')) return [];
      const isFree = meaning.verb === 'free';
      const sound = telling.filter(({ probe, effect }) =>
        isFree ? hasFreed(contract, probe, effect) : passes(trying, probe),
      );
      const wrongOnAbsent = (bound: Bound): number =>
        cases.filter((each) => !telling.includes(each) && !passes(withBound(contract, bound), each.probe))
          .length;
      const fit = (bound: Bound, right: number): Fit => ({
        bound,
        share: right / (telling.length + (meaning.verb === 'find' ? wrongOnAbsent(bound) : 0)),
        isNear: telling.filter((each) => isNear(contract, meaning, each)).length > telling.length / 2,
        probes: cases.map(({ probe }) => probe),
      });
      const seenSilently = meaning.next ? sound.filter(({ seemsIdle }) => isFree || !seemsIdle).length : 0;
      if (!meaning.answer) return fit(silent, seenSilently);
      const spoken = channelsFor(cases.flatMap(({ effect }) => effect ?? [])).flatMap((channel) => {
        const voice = voiceOf(contract, channel, cases);
        const isPossible = ({ expected, effect }: Case): boolean =>
          isRight(expected!, effect!, voice, contract.session.values);
        const speaking = withBound(contract, { ...silent, voice });
        const right = sound.filter((each) => isPossible(each) && passes(speaking, each.probe));
        // Without a second look, a value that is given back does not show that it was taken.
        const isProof = !meaning.next || use.parts.length === 0 || seenSilently > 0;
        return isProof &&
          (suits(channel, meaning, telling[0].expected!, cases) ||
            (isHeld && isOnlyChannel(channel, meaning, cases)))
          ? fit({ ...silent, voice }, right.length)
          : [];
      });
      const [best] = spoken.sort((first, second) => second.share - first.share) as (Fit | undefined)[];
      if (!meaning.next) return best ?? [];
      const quiet = fit(silent, seenSilently);
      const givesValue = telling.every(({ effect }) =>
        contract.session.values.isKnown(effect?.facts[0] ?? NaN),
      );
      if (best && best.share > 0 && best.share >= quiet.share / 2)
        return { ...best, share: Math.max(best.share, quiet.share) };
      // One value that it prints is the one that went, or else the one that is next to go.
      const printsOther =
        meaning.end &&
        telling.every(({ effect, state, probe }) => {
          const printed = effect ? outputOf(effect, contract.session.values).values : [];
          const following = meaning.answer!(
            { ...state, items: meaning.next!(state, probe.outcome.script[probe.at]) },
            probe.outcome.script[probe.at],
          );
          return printed.length === 1 && following?.kind === 'value' && printed[0] !== following.value;
        });
      if (printsOther)
        return { ...quiet, bound: { ...silent, voice: { channel: { in: 'output', as: 'all' } } } };
      return givesValue
        ? { ...quiet, bound: { ...silent, voice: { channel: { in: 'result', at: 0 } } } }
        : quiet;
    });
}

/** A list of values is never a result, and a plain yes or no is the same for every structure that it is true of. */
function suits(channel: Channel, { takes }: Meaning, { kind }: Expected, cases: readonly Case[]): boolean {
  const effects = cases.flatMap(({ effect }) => effect ?? []);
  const answers = effects.map(({ facts, printed }) =>
    channel.in === 'result' ? facts[channel.at] : printed,
  );
  if (kind === 'truth' && takes.length === 0 && new Set(answers).size > 2) return false;
  if (kind === 'number' && channel.in === 'output' && new Set(answers).size < 2) return false;
  if (channel.in === 'result') return kind !== 'values';
  return effects.some(({ printed }) => printed.trim());
}

function isOnlyChannel(channel: Channel, { verb, next }: Meaning, cases: readonly Case[]): boolean {
  const hasResult = verb !== 'print' && cases.some(({ effect }) => effect?.facts.length);
  return !next && (hasResult ? channel.in === 'result' : channel.in === 'output');
}

function voiceOf({ session }: Contract, channel: Channel, cases: readonly Case[]): Voice {
  const words = mostCommon(
    cases.flatMap(({ effect }) => (effect ? outputOf(effect, session.values).words.join() : [])),
  );
  if (!cases.some(({ expected }) => expected?.kind === 'truth')) return { channel, words };
  const gists = (truth: boolean): string[] =>
    cases.flatMap(({ effect, expected }) =>
      effect && expected && (expected.kind !== 'truth' || expected.truth) === truth
        ? gistOf(effect, channel, session.values)
        : [],
    );
  const no = mostCommon(gists(false));
  return { channel, no, yes: mostCommon(gists(true).filter((gist) => gist !== no)) ?? no };
}

function hasFreed(contract: Contract, probe: Probe, effect?: Effect): boolean {
  const { use } = probe.outcome.script[probe.at];
  if (!effect?.graph || contract.session.stage.menu) return false;
  if (use.operation.functions[0].kind === 'destructor') return true;
  const live = (graph: Effect['graph']): number =>
    graph!.blocks.filter(({ state }) => state === 'allocated').length;
  const contents = contentsOf(contract, effect.graph);
  const freed = live(graphBefore(probe)) - live(effect.graph);
  if (contents) return contents.isGone && freed > 1;
  const { session } = contract;
  return (
    freed > Number(contract.view === 'trie') &&
    probe.sample.items.every((item) => !session.holds(effect.graph!, item))
  );
}

function isInLostNode({ linked, session }: Contract, graph: ObjectGraph, value: number): boolean {
  return lostBlocks(graph).some(
    ({ address }) => session.values.parse(readKey(graph.memory, address, linked!.key!).key) === value,
  );
}

/** A new value that turns up, a given one that goes, or a list that is printed but for one end. */
function isNear(contract: Contract, meaning: Meaning, { probe, effect, expected }: Case): boolean {
  const { value, member } = probe.outcome.script[probe.at];
  const after = contentsOf(contract, effect?.graph)?.items;
  if (meaning.verb === 'insert' && meaning.isLoose)
    return after !== undefined && (after.includes(value) || isInLostNode(contract, effect!.graph!, value));
  if (meaning.id === 'delete') return after?.includes(member) === false;
  if (expected?.kind !== 'values' || !effect || expected.values.length < 3 || contract.view === 'tree')
    return false;
  const printed = outputOf(effect, contract.session.values).values;
  const changes = after !== undefined && !areEqual(after, stateBefore(contract, probe).items);
  return (
    !changes &&
    [expected.values.slice(1), expected.values.slice(0, -1)].some((most) => areEqual(most, printed))
  );
}
