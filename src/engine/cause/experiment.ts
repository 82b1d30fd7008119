// Runs the changes of one build, and tells those that mend a failure from those that only move it.

import type { Change } from '../target/study';
import type { Run, Target, Trial } from '../target/target';
import type { Case } from './case';

/** So many are put to one other script after another, until so few are left. */
const [MOST_SIFTED, MOST_FINALISTS] = [48, 2];

export interface Result {
  change: Change;
  /** How many steps of the other scripts are still not reached. */
  left: number;
  /** Some other script gets further with it, and none less far. */
  helps: boolean;
  /** No other script gets less far with it. */
  isHarmless: boolean;
}

/** A target for each change. Their runs go to the program together, since starting it costs more than a short script. */
export function targetsFor(target: Target, run: Target['run']): (change: number) => Target {
  let waiting: { trials: Trial[]; resolve: (runs: Run[]) => void; reject: (error: unknown) => void }[] = [];
  let queue = Promise.resolve();
  const flush = async (): Promise<void> => {
    const batch = waiting;
    waiting = [];
    try {
      const runs = await run(batch.flatMap(({ trials }) => trials));
      for (const { trials, resolve } of batch) resolve(runs.splice(0, trials.length));
    } catch (error) {
      for (const { reject } of batch) reject(error);
    }
  };
  return (change) => ({
    ...target,
    run: (trials) =>
      new Promise((resolve, reject) => {
        if (waiting.push({ trials: trials.map((trial) => ({ ...trial, change })), resolve, reject }) === 1)
          queue = queue.then(flush);
      }),
  });
}

/** The changes in their order of merit, each put to the other scripts only when the one before has not been taken. */
export async function* resultsOf(
  { others = [] }: Case,
  changes: readonly Change[],
  changed: (id: number) => Target,
): AsyncGenerator<Result> {
  if (changes.length === 0) return;
  const leftWith = (id: number, scripts = others): Promise<number[]> =>
    Promise.all(scripts.map((script) => script(changed(id))));
  let before: number[] | undefined;
  const resultOf = async (change: Change): Promise<Result> => {
    const counts = await leftWith(change.id);
    const left = counts.reduce((sum, count) => sum + count, 0);
    if (left === 0) return { change, left, helps: true, isHarmless: true };
    before ??= await leftWith(0);
    const isHarmless = counts.every((count, at) => count <= before![at]);
    return { change, left, isHarmless, helps: isHarmless && counts.some((count, at) => count < before![at]) };
  };
  yield await resultOf(changes[0]);

  // The script that fails soonest tells the most for its cost. Only those that get furthest in it go on to the next.
  before ??= await leftWith(0);
  const hardest = [...others.keys()].sort((first, second) => before![second] - before![first]);
  let rest = changes.slice(1, MOST_SIFTED);
  for (const at of hardest) {
    if (rest.length <= MOST_FINALISTS) break;
    const counts = await Promise.all(rest.map(({ id }) => others[at](changed(id))));
    const best = rest.filter((_, place) => counts[place] === Math.min(...counts));
    const isTelling = best.length < rest.length;
    rest = best;
    if (!isTelling && counts[0] === 0) break;
  }
  for (const change of rest.slice(0, 2 * MOST_FINALISTS)) yield await resultOf(change);
}
