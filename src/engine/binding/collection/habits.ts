// What an operation usually says, and which edges it was seen not to be meant for.

import { gistOf } from '../../contract/collection/channel';
import { areEqual } from '../../contract/collection/meaning';
import { contentsOf, judge, type Bound, type Contract } from '../../contract/collection/model';
import { moveOf } from '../../contract/collection/operation';
import { Sight } from '../../shape/sight';
import { mostCommon, withBound } from './fit';
import type { Verdict } from './verdict';
import { type Probe, type Sample } from './probes';

/** Adds what each operation usually says, and what it was seen not to be meant for. */
export async function withHabits(
  contract: Contract,
  verdicts: readonly Verdict[],
  [sample]: readonly Sample[],
): Promise<Bound[]> {
  const { session, linked } = contract;
  const fitted = verdicts.flatMap(({ fit, probes }) => (fit ? { ...fit, all: probes } : []));
  const fromZero = fitted.filter(({ bound }) => bound.meaning.base === 0 && bound.meaning.next);
  const value = session.values.usual[11];
  const scripts = fromZero.flatMap(({ bound }) =>
    [0, 1].map((position) => [...sample.script, moveOf(bound.use, { value, position })]),
  );
  const outcomes = await session.run(scripts);
  // "After position 1" is the same as "at position 1 from 0", but has no position 0.
  const lacksZero = fromZero.map(({ bound }, at) => {
    const [zero, one] = outcomes
      .slice(2 * at)
      .map(({ effects }) => contentsOf(contract, effects.at(sample.script.length)?.graph)?.items);
    const { failure } = judge(withBound(contract, bound), outcomes[2 * at], sample.script.length);
    return zero
      ? failure !== undefined && (areEqual(zero, sample.items) || areEqual(zero, one ?? []))
      : !linked || outcomes[2 * at].run.fault?.kind === 'null';
  });
  return fitted.map(({ bound, probes, all }): Bound => {
    const { meaning, use } = bound;
    const gists = probes.flatMap(({ outcome, at }) =>
      outcome.effects[at] ? gistOf(outcome.effects[at], { in: 'output', as: 'all' }, session.values) : [],
    );
    const empty = all.find(
      ({ sample: { items }, outcome }) => items.length === 0 && outcome.script[0].use === use,
    );
    const isBare =
      use.operation.lacksHead &&
      linked &&
      !linked.dummies &&
      meaning.verb === 'insert' &&
      !session.target.code.assigns(use.operation.location).includes(linked.way.root.split(' ')[0]);
    const mayShun = use.operation.call && (meaning.needsItems || isBare);
    const shunsEmpty = mayShun && (!empty || isBare || isUpset(contract, empty));
    const shunsZero = meaning.base === 0 && meaning.next && lacksZero.every(Boolean);
    return {
      ...bound,
      usually: mostCommon(gists),
      shuns: shunsEmpty ? 'empty' : shunsZero ? 'zero' : undefined,
    };
  });
}

/** It crashed, or moved an index, where it should have seen that there is nothing. */
function isUpset(contract: Contract, { outcome }: Probe): boolean {
  const after = outcome.effects.at(0)?.graph;
  if (!after) return outcome.run.ending !== 'exited';
  const digests = [outcome.start!, after].map((graph) => new Sight(graph).digest);
  return digests[0] !== digests[1] && !contract.linked;
}
