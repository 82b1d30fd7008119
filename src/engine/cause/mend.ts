// Tries small changes on a copy of the code, and keeps one only if the failure goes with it.

import type { Location } from '../program/program';
import { USUAL_MISTAKES, type Change, type Mistake, type StudiedTarget } from '../target/study';
import type { Run, Target, Trial } from '../target/target';
import type { Case, Cause } from './case';
import { code } from './words';

/** Each is put to every other script. */
const MOST_FINALISTS = 10;

const SAYINGS: Record<Mistake, (change: Change) => string> = {
  'dropped-result': ({ before }) => `drops the result of ${code(before)}`,
  'missing-ampersand': ({ before }) =>
    `passes ${code(before)} where its address, ${code(`&${before}`)}, is needed`,
  'pointer-size': ({ before }) =>
    `allocates ${code(before)}, which is the size of a pointer and not of what it points at`,
  'no-terminator': ({ before }) =>
    `allocates ${code(before)} bytes, with no room for the zero that ends the text`,
  'shared-buffer': ({ before }) => `keeps the pointer ${code(before)}, and not a copy of its text`,
  'read-after-free': () => 'frees a node before its link has been read',
  assigns: ({ before }) => `assigns with ${code(before)}, where == would compare`,
  compares: ({ before }) => `compares with ${code(before)}, where = would assign`,
  'compares-addresses': ({ before }) => `compares two addresses with ${code(before)}, and not the texts`,
  'kept-newline': () => 'reads with fgets, which keeps the newline at the end of each word',
  feof: () => 'tests feof before it reads, so the last word is handled twice',
  'if-for-while': () => 'has an `if`, which moves on once, where a `while` would go on',
  'extra-statement': ({ before }) =>
    `runs ${code(before.replace(/;$/, ''))}, and without it the failure goes`,
  'wrong-order': () => 'comes too early: after the next statement, the failure goes',
  'goes-on': () => 'does not end the function, and with a `return` after it the failure goes',
  operator: instead,
  'off-by-one': instead,
  condition: instead,
  'wrong-name': instead,
};

const ADVICE: Partial<Record<Mistake, string>> = {
  'dropped-result':
    'The function returns the new first node. Assign it, or the caller goes on with the old one.',
  'missing-ampersand': 'The function changes the variable, so it has to be given the variable’s address.',
  assigns: 'One = assigns, and two compare.',
  compares: 'One = assigns, and two compare.',
  'read-after-free': 'Keep the link in a variable first, and then free the node.',
  'kept-newline': 'Cut the newline off with word[strcspn(word, "\\r\\n")] = 0.',
  feof: 'feof is true only after a read has failed. Loop on the result of the read itself.',
  'shared-buffer': 'Give each node a copy of its text, with strdup or strcpy.',
  'compares-addresses': 'Compare texts with strcmp(a, b) == 0.',
};

function instead({ before, after }: Change): string {
  return `has ${code(before)}, and with ${code(after)} the failure goes`;
}

const isUsual = (mistake: Mistake): boolean => (USUAL_MISTAKES as readonly string[]).includes(mistake);

/** A target for each change. Their runs go to the program together, since starting it costs more than a short script. */
function targetsFor(target: Target, run: Target['run']): (change: number) => Target {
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

export interface Suspicion {
  /** Those that ran, the likeliest first. */
  lines: Location[];
  /** The line that the recording points at. */
  likeliest?: Location;
  /** Memory has shown which function is at fault, so only a usual mistake is looked for elsewhere. */
  isConfined?: boolean;
  /** An index or an address was outside its array. */
  isOverrun: boolean;
  /** The recording has shown the mistake, in a run that does not fail. A change then only must not make it fail. */
  isSeen?: boolean;
}

export async function mend(
  target: StudiedTarget,
  found: Case,
  { lines, likeliest, isOverrun, isConfined, isSeen }: Suspicion,
): Promise<Cause | undefined> {
  // Turning any test round avoids some crash, so that proves nothing where no answer can be checked.
  const accepts = ({ mistake, location }: Pick<Change, 'mistake' | 'location'>): boolean => {
    if (isUsual(mistake)) return true;
    if (isConfined && target.code.functionAt(location) !== target.code.functionAt(likeliest!)) return false;
    return found.failuresIn !== undefined || (isOverrun && mistake === 'operator');
  };
  const built = await target.study.withChanges(lines, accepts);
  if (!built) return undefined;
  const changed = targetsFor(target, built.run);
  const isTighter = ({ before, after }: Change): boolean => before.replace(/([<>])=/, '$1') === after;
  const possible = built.changes.filter(
    (change) => found.failuresIn ?? (isUsual(change.mistake) || isTighter(change)),
  );
  const [isGoneAnyway, ...results] = await Promise.all(
    [0, ...possible.map(({ id }) => id)].map((id) => found.passes(changed(id))),
  );
  if (isGoneAnyway && !isSeen) return undefined;

  const isHere = ({ location }: Change): boolean => location.line === likeliest?.line;
  const merit = (change: Change): number =>
    4 * Number(isUsual(change.mistake)) +
    2 * Number(change.mistake !== 'extra-statement') +
    Number(isHere(change));
  const finalists = possible
    .filter((_, at) => results[at])
    .sort((first, second) => merit(second) - merit(first))
    .slice(0, MOST_FINALISTS);
  const best = found.failuresIn
    ? await bestOf(finalists, (id) => found.failuresIn!(changed(id)))
    : finalists.at(0);
  if (!best) return undefined;
  const { location, mistake } = best;
  if (!isUsual(mistake) && found.recheck && !isSound(await found.recheck(changed(best.id)), mistake))
    return undefined;
  return {
    location,
    text: `Line ${location.line} ${SAYINGS[mistake](best)}.`,
    advice: ADVICE[mistake],
    edit: best.edit(),
    isCertain: isUsual(mistake),
  };
}

/** Leaving out a statement, such as the call that grows a table, must not be paid for in speed. */
function isSound(codes: string[] | undefined, mistake: Mistake): boolean {
  const isMinor = (code: string): boolean =>
    code === 'leak' ||
    code === 'undefined-behaviour' ||
    (code.startsWith('slow-') && mistake !== 'extra-statement');
  return codes?.every(isMinor) ?? false;
}

/** One that leaves other scripts failing may have mended this one by luck, unless it undoes a usual mistake. */
async function bestOf(
  finalists: readonly Change[],
  failuresWith: (id: number) => Promise<number>,
): Promise<Change | undefined> {
  const left = new Map<Change, number>();
  for (let at = 0; at < finalists.length; at += at === 0 ? 1 : 3) {
    const some = finalists.slice(at, at === 0 ? 1 : at + 3);
    for (const [place, count] of (await Promise.all(some.map(({ id }) => failuresWith(id)))).entries())
      left.set(some[place], count);
    const whole = some.find((change) => left.get(change) === 0);
    if (whole) return whole;
  }
  const before = finalists.some(({ mistake }) => isUsual(mistake)) ? await failuresWith(0) : 0;
  return finalists.find((change) => isUsual(change.mistake) && left.get(change)! <= before);
}
