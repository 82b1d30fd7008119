// Looks for the shortest script that breaks a structure.

import { shrink } from '../../check/shrink';
import { range } from '../../util/arrays';
import { isRight } from './channel';
import { allowedIn, judge, type Contract, type Failure } from './model';
import { moveOf, type Move, type Script } from './operation';
import type { Outcome } from './session';

/** Starting the program costs more than a short script, and an endless loop is soon given up. */
const BATCH = 48;
/** A failure that needs more moves than this does not hang on a position. */
const MOST_MOVES_SHIFTED = 12;

export interface Searched {
  failure?: Failure;
  /** Those in which nothing went wrong. */
  passed: Outcome[];
  /** A move was stopped at a limit, and came to its end when it was given longer. */
  isSlow: boolean;
}

export async function search(contract: Contract, scripts: readonly Script[]): Promise<Searched> {
  const searched: Searched = { passed: [], isSlow: false };
  const pending = scripts.filter(({ length }) => length > 0);
  while (pending.length > 0 && !searched.isSlow) {
    const outcomes = await contract.session.run(pending.splice(0, BATCH));
    const failures = outcomes.map((outcome) => judge(contract, outcome).failure);
    searched.passed.push(...outcomes.filter((_, at) => !failures[at]));
    const first = shortestOf(failures);
    if (!first) continue;
    const shrunk = await shortest(contract, first, (outcome) => judge(contract, outcome).failure);
    const failure = await confirmed(
      contract,
      await withoutTwins(contract, await withLowerPositions(contract, shrunk)),
    );
    if (failure) return { ...searched, failure };
    searched.isSlow = true;
  }
  return searched;
}

export const shortestOf = <Found extends { script: Script }>(
  all: readonly (Found | undefined)[],
): Found | undefined =>
  all
    .filter((found) => found !== undefined)
    .sort((one, other) => one.script.length - other.script.length)
    .at(0);

/** `faultIn` finds the first fault of the kind that is wanted, with the script up to there. */
export function shortest<Found extends { kind: string; script: Script }>(
  contract: Contract,
  found: Found,
  faultIn: (outcome: Outcome) => Found | undefined,
): Promise<Found> {
  return shrink<Move, Found>(
    {
      allowed: (script) => allowedIn(contract, script),
      isQuestion: ({ use }) => !contract.bounds.get(use)!.meaning.next,
      idOf: (move) => `${move.use.operation.name} ${contract.session.textsOf(move).join()}`,
      failuresOf: async (scripts) => (await contract.session.run(scripts)).map(faultIn),
    },
    found,
  );
}

/** A value may be needed only to make a later position exist, and can go if that moves up. */
async function withLowerPositions(contract: Contract, failure: Failure): Promise<Failure> {
  const { script, kind } = failure;
  const last = script.findLastIndex(({ position }) => position > 0);
  if (last < 0 || script.length > MOST_MOVES_SHIFTED) return failure;
  const lowered = (move: Move): Move => ({ ...move, position: Math.max(0, move.position - 1) });
  const scripts = range(0, last).map((gone) =>
    allowedIn(contract, [...script.slice(0, gone), ...script.slice(gone + 1).map(lowered)]),
  );
  const failures = (await contract.session.run(scripts)).map((outcome) => judge(contract, outcome).failure);
  const shorter = shortestOf(failures.filter((other) => other?.kind === kind));
  return shorter ? withLowerPositions(contract, shorter) : failure;
}

/** A value that is added twice is hard to follow, and seldom what the failure needs. */
async function withoutTwins(contract: Contract, failure: Failure): Promise<Failure> {
  const { script, kind } = failure;
  const spare = contract.session.values.usual.filter((value) =>
    script.every((move) => move.value !== value && move.member !== value),
  );
  const isTwin = ({ value }: Move, at: number): boolean =>
    value > 0 && script.slice(0, at).some((other) => other.value === value);
  if (!script.some(isTwin) || spare.length < script.length) return failure;
  const distinct = script.map((move, at) => (isTwin(move, at) ? { ...move, value: spare[at] } : move));
  const other = judge(contract, await contract.session.runOne(distinct)).failure;
  return other?.kind === kind ? other : failure;
}

/** A loop that ends when it is given time was only slow. */
async function confirmed(contract: Contract, failure: Failure): Promise<Failure | undefined> {
  if (failure.kind !== 'endless-loop') return failure;
  return judge(contract, await contract.session.runOne(failure.script, { isPatient: true })).failure;
}

/**
 * What was seen in memory alone is put to the program's own printer. If that crashes, the crash is the plainer fault;
 * and if it prints what it should, then we have misread the memory.
 */
export async function secondOpinion(contract: Contract, failure: Failure): Promise<Failure | 'misread'> {
  const { mismatch, script, state } = failure;
  const printer = [...contract.bounds.values()].find(({ meaning }) => meaning.id === 'print in order');
  if (mismatch.is !== 'contents' || !contract.linked || !printer) return failure;
  const longer = [...script, moveOf(printer.use)];
  const outcome = await contract.session.runOne(longer);
  const effect = outcome.effects.at(script.length);
  if (!effect)
    return outcome.run.fault?.kind === 'freed'
      ? { ...failure, kind: 'crash', script: longer, outcome, mismatch: { is: 'stop' } }
      : failure;
  const expected = printer.meaning.answer!({ ...state, items: mismatch.expected }, longer.at(-1)!)!;
  const isExact = printer.voice.channel.in === 'output' && printer.voice.channel.as === 'all';
  return isExact && isRight(expected, effect, printer.voice, contract.session.values) ? 'misread' : failure;
}
