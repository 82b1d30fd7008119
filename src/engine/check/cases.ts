// Each contract's failures, in the one form that the search for a cause takes.

import { hashOf } from '../binding/homes';
import type { Case, Watch } from '../cause/case';
import { gistOf } from '../contract/collection/channel';
import { without } from '../contract/collection/meaning';
import { contentsOf, judge, type Contract, type Failure } from '../contract/collection/model';
import type { Script } from '../contract/collection/operation';
import { Session, type Effect } from '../contract/collection/session';
import { failureOf, type Failure as MapFailure } from '../contract/map/model';
import type { Script as MapScript } from '../contract/map/script';
import type { Subject } from '../contract/map/subject';
import type { ObjectGraph } from '../graph/object-graph';
import { examine } from '../shape/examine';
import { Sight } from '../shape/sight';
import type { Run, Target, Trial } from '../target/target';
import { quote } from '../util/format';
import type { CheckFinding } from './report';

export const LINK_FAULTS: Record<string, string> = {
  cycle: 'the links go round in a circle',
  'wrong-tail': 'the tail no longer points at the last node',
  'broken-back-link': 'a back link no longer matches the link forwards',
};

/** The trials that some work would run, without running them. */
export async function trialsOf(target: Target, work: (target: Target) => Promise<unknown>): Promise<Trial[]> {
  const seen: Trial[] = [];
  const run = (trials: readonly Trial[]): Promise<Run[]> => {
    seen.push(...trials);
    return Promise.resolve([]);
  };
  await work({ ...target, run });
  return seen;
}

export function onTarget(contract: Contract, target: Target): Contract {
  return { ...contract, session: new Session(target, contract.session.stage, contract.session.values) };
}

/** `others` are scripts that a mended structure should pass too. */
export async function collectionCase(
  contract: Contract,
  { script, mismatch, outcome }: Failure,
  others: readonly Script[],
): Promise<Case> {
  const { session, linked } = contract;
  const [trial] = await trialsOf(session.target, (target) =>
    onTarget(contract, target).session.run([script]),
  );
  const lost = mismatch.is === 'contents' ? without(mismatch.expected, mismatch.found).slice(0, 1) : [];
  const keeping = lost.map((value): Watch => ({
    holds: (graph) =>
      linked ? contentsOf(contract, graph)!.items.includes(value) : session.holds(graph, value),
    consequence: `${session.values.text(value)} ${linked ? 'can no longer be reached' : 'is gone'}`,
    value: session.values.spelling === 'words' ? quote(session.values.text(value)) : String(value),
  }));
  const faultsIn = (graph?: ObjectGraph): string[] => {
    const contents = contentsOf(contract, graph);
    return contents?.items.length ? examine(contents.snapshot).faults.findings.map(({ code }) => code) : [];
  };
  // Only a link that an earlier operation left wrong explains this one.
  const before = script.length > 1 ? faultsIn(outcome.effects.at(script.length - 2)?.graph) : [];
  const linking = Object.entries(LINK_FAULTS)
    .filter(([code]) => before.includes(code))
    .map(([code, consequence]): Watch => ({
      holds: (graph) => !faultsIn(graph).includes(code),
      consequence,
      isOfEarlier: true,
      isMendedLast: code === 'wrong-tail',
    }));
  return {
    trial,
    async passes(target) {
      const changed = onTarget(contract, target);
      const result = await changed.session.runOne(script);
      if (judge(changed, result).judged < script.length) return false;
      // A structure that now turns everything away has no failure either.
      const isRefusal = ({ answer, graph }: Effect, at: number): boolean => {
        const [{ value }, earlier] = [script[at], outcome.effects.at(at)];
        const wasStored = value > 0 && earlier?.graph !== undefined && session.holds(earlier.graph, value);
        return (
          (answer.threw && !earlier?.answer.threw) ||
          (wasStored && graph !== undefined && !session.holds(graph, value))
        );
      };
      if (result.effects.some(isRefusal)) return false;
      if (mismatch.is !== 'answer' || mismatch.expected.kind !== 'truth') return true;
      // The search lets any third answer pass, which a change could give without mending anything.
      const { channel, yes, no } = contract.bounds.get(script.at(-1)!.use)!.voice;
      return (
        yes === no ||
        gistOf(result.effects.at(-1)!, channel, session.values) === (mismatch.expected.truth ? yes : no)
      );
    },
    others: others.map((other) => async (target) => {
      const changed = onTarget(contract, target);
      const { failure, judged } = judge(changed, await changed.session.runOne(other));
      return failure ? other.length - judged : 0;
    }),
    watches: [...linking, ...keeping],
    isAnswer: mismatch.is === 'answer',
  };
}

export async function tableCase(
  subject: Subject,
  { script, kind }: MapFailure,
  others: readonly MapScript[],
  { location, replay = [] }: CheckFinding,
): Promise<Case> {
  const [trial] = await trialsOf(subject.target, (target) =>
    subject.on(target).run([script], { looksFrom: script.length, keepsTable: kind !== 'crash' }),
  );
  const stepsLeft = async (target: Target, steps: MapScript): Promise<number> => {
    const [outcome] = await subject.on(target).run([steps]);
    const failure = failureOf(subject, outcome);
    return failure ? steps.length + 1 - failure.script.length : Number(outcome.run.ending !== 'done');
  };
  const key = script.at(-1)?.key ?? '';
  const isOfEarlier =
    kind === 'wrong-count' ||
    replay.some(
      ({ yours }) =>
        yours.keys?.includes(key) && (kind === 'lost-key' || script.some(({ verb }) => verb === 'delete')),
    );
  const keeping: Watch = {
    holds: (graph) => new Sight(graph).holds(key),
    consequence: `${quote(key)} can no longer be reached`,
    value: Number.isNaN(Number(key)) ? quote(key) : key,
  };
  return {
    trial,
    passes: async (target) => (await stepsLeft(target, script)) === 0,
    others: others.map((other) => (target) => stepsLeft(target, other)),
    watches: kind === 'lost-key' && subject.binding.storesKeys ? [keeping] : [],
    isSettled: kind === 'lost-key' && location === hashOf(subject.target, subject.binding)?.location,
    isAnswer: !isOfEarlier,
    isOfEarlier,
  };
}

export function mainCase(trial: Trial): Case {
  const short = {
    ...trial,
    steps: trial.steps.map((step) => ({ ...step, limit: Math.min(step.limit, 2_000_000) })),
  };
  return { trial, passes: async (target) => (await target.run([short]))[0].ending === 'exited' };
}
