// What an operation might be meant for, where nothing settles it. The user is asked.

import { outputOf } from '../../contract/collection/channel';
import { areEqual, type CollectionVerb } from '../../contract/collection/meaning';
import { contentsOf, type Bound, type Contract } from '../../contract/collection/model';
import type { Operation } from '../../contract/collection/operation';
import { storedIn, type Effect } from '../../contract/collection/session';
import { effectIn, effectsIn, graphBefore, type Probe } from './probes';
import type { Verdict } from './verdict';

/** It gives 0 for yes and 1 for no. */
export const isInverted = ({ voice: { yes, no, channel } }: Bound): boolean =>
  channel.in === 'result' && yes === '0' && no === '1';

/** It frees the nodes, but its object lives on and may be used again. */
export const mayOnlyClear = ({ linked }: Contract, { fit }: Verdict): boolean =>
  fit?.bound.meaning.verb === 'free' &&
  fit.bound.use.operation.functions[0].kind === 'method' &&
  linked !== undefined;

/** Nothing, for an operation that is understood, or that has nothing to do with the structure. */
export function suspicionOf(
  contract: Contract,
  verdict: Verdict,
  verdicts: readonly Verdict[],
): CollectionVerb | undefined {
  const { subject, fit, crash } = verdict;
  if (fit) return mayOnlyClear(contract, verdict) ? 'clear' : mistakenFor(contract, fit.bound, verdicts);
  return crash || subject.callers.length > 0 ? undefined : guessAt(contract, verdict);
}

/** A broken operation may fit another meaning, as a pop that removes nothing fits a peek. */
function mistakenFor(
  { view }: Contract,
  bound: Bound,
  verdicts: readonly Verdict[],
): CollectionVerb | undefined {
  const { id, verb, end } = bound.meaning;
  const lacks = (...verbs: CollectionVerb[]): boolean =>
    !verdicts.some(({ fit }) => fit && verbs.includes(fit.bound.meaning.verb));
  if (isInverted(bound)) return verb;
  if (id === 'prefix' && lacks('find')) return 'find';
  const showsEnd = verb === 'peek' && end && (view === 'unread' || end === 'front' || end === 'back');
  return showsEnd && lacks('take', 'delete') ? 'take' : undefined;
}

function guessAt(contract: Contract, { subject, probes }: Verdict): CollectionVerb | undefined {
  const { operation } = subject.uses[0];
  const hasHoles = operation.holes.length > 0;
  if (probes.some((each) => hasChanged(contract, each))) {
    if (hasHoles) return 'delete';
    return contract.view === 'list' ? 'reverse' : 'take';
  }
  const effects = effectsIn(probes);
  if (operation.isDoubtful || !mayBeQuestion(operation, effects)) return undefined;
  if (hasHoles) return 'find';
  const printsValues = effects.some((effect) => outputOf(effect, contract.session.values).values.length > 1);
  return printsValues ? 'print' : 'count';
}

/** It takes something, gives something, or does not always do the same. */
function mayBeQuestion({ holes, call, functions }: Operation, effects: readonly Effect[]): boolean {
  const courses = effects.map(({ answer, facts, printed }) => JSON.stringify([answer.steps, facts, printed]));
  return (
    holes.length > 0 ||
    (call !== undefined && functions[0].parameters.length > 0) ||
    effects.some(({ facts }) => facts.length > 0) ||
    new Set(courses).size > 1
  );
}

export function hasChanged(contract: Contract, probe: Probe): boolean {
  const [before, after] = [graphBefore(probe), effectIn(probe)?.graph];
  if (!before || !after) return false;
  if (contract.linked)
    return !areEqual(contentsOf(contract, before)!.items, contentsOf(contract, after)!.items);
  const [one, other] = [before, after].map((graph) => storedIn(graph).map(({ value }) => value));
  return one.join() !== other.join();
}
