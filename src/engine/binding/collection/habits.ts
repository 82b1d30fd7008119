// What an operation usually says, and which edges it was seen not to be meant for.

import { ALL_OUTPUT, gistOf } from '../../contract/collection/channel';
import { areEqual } from '../../contract/collection/meaning';
import { contentsOf, judge, type Bound, type Contract } from '../../contract/collection/model';
import { moveOf } from '../../contract/collection/operation';
import { Sight } from '../../shape/sight';
import { withBound } from './hearing';
import { objectsAndCrashes } from './places';
import type { Verdict } from './verdict';
import { effectsIn, MIDDLING, type Probe, type Sample } from './probes';
import { mostCommon } from './voice';

/** Adds what each operation usually says, and what it was seen not to be meant for. */
export async function withHabits(
  contract: Contract,
  verdicts: readonly Verdict[],
  [sample]: readonly Sample[],
): Promise<Bound[]> {
  const fitted = verdicts.flatMap(({ fit, probes }) => (fit ? { fit, probes } : []));
  const fromZero = fitted.map(({ fit }) => fit.bound).filter(changesFromZero);
  const lacksZero = await lackPositionZero(contract, fromZero, sample);
  return fitted.map(({ fit: { bound, probes: own }, probes }): Bound => {
    const gists = effectsIn(own).map((effect) => gistOf(effect, ALL_OUTPUT, contract.session.values));
    const usual = { ...bound, usually: mostCommon(gists) };
    if (shunsEmpty(contract, bound, probes)) return { ...usual, shuns: 'empty' };
    return lacksZero && changesFromZero(bound) ? { ...usual, shuns: 'zero' } : usual;
  });
}

const changesFromZero = ({ meaning }: Bound): boolean => meaning.base === 0 && meaning.next !== undefined;

/** "After position 1" is the same as "at position 1 from 0", but has no position 0. */
async function lackPositionZero(
  contract: Contract,
  bounds: readonly Bound[],
  { script, items }: Sample,
): Promise<boolean> {
  const { session, linked } = contract;
  const value = session.values.usual[MIDDLING];
  const outcomes = await session.run(
    bounds.flatMap(({ use }) => [0, 1].map((position) => [...script, moveOf(use, { value, position })])),
  );
  return bounds.every((bound, at) => {
    const pair = outcomes.slice(2 * at, 2 * at + 2);
    const [zero, one] = pair.map(
      ({ effects }) => contentsOf(contract, effects.at(script.length)?.graph)?.items,
    );
    if (!zero) return !linked || pair[0].run.fault?.kind === 'null';
    const { failure } = judge(withBound(contract, bound), pair[0], script.length);
    return failure !== undefined && (areEqual(zero, items) || areEqual(zero, one ?? []));
  });
}

/** A function may leave that to its caller. A menu has no caller to leave it to. */
function shunsEmpty(contract: Contract, bound: Bound, probes: readonly Probe[]): boolean {
  const { use, meaning } = bound;
  if (!use.operation.call) return false;
  if (cannotStartList(contract, bound)) return true;
  if (!meaning.needsItems) return false;
  const empty = probes.find(
    ({ sample, outcome }) => sample.items.length === 0 && outcome.script[0].use === use,
  );
  // One that objects to an empty structure has tested for it.
  return !empty || (isUpset(contract, empty) && !objectsAndCrashes(contract.session.values, empty, probes));
}

/** An insert that is given the first node, and has no way to say that there is a new one. */
function cannotStartList({ linked, session }: Contract, { use: { operation }, meaning }: Bound): boolean {
  if (meaning.verb !== 'insert' || !operation.lacksHead || !linked || linked.dummies) return false;
  // A node's own method has a node to work on, even if that holds nothing yet.
  if (operation.functions[0].kind === 'method' && session.target.idiom) return false;
  const [head] = linked.way.root.split(' ');
  return !session.target.code.assigns(operation.location).includes(head);
}

/** It crashed, or moved an index, where it should have seen that there is nothing. */
function isUpset(contract: Contract, { outcome }: Probe): boolean {
  const after = outcome.effects.at(0)?.graph;
  if (!after) return outcome.run.ending !== 'exited';
  const digests = [outcome.start!, after].map((graph) => new Sight(graph).digest);
  return digests[0] !== digests[1] && !contract.linked;
}
