// Tries small changes on a copy of the code, and keeps one only if the failure goes with it.

import type { Location } from '../program/program';
import type { Recording } from '../recording/recording';
import { USUAL_MISTAKES, type Change, type Mistake, type StudiedTarget } from '../target/study';
import type { Target } from '../target/target';
import type { Case, Cause } from './case';
import { resultsOf, targetsFor, type Result } from './experiment';
import { firstRound, secondRound } from './missing/rounds';
import { proposalsFor, type Proposal } from './missing/proposals';
import { causeOf } from './sayings';

/** Each is a whole check. */
const MOST_RECHECKS = 2;

const isUsual = (mistake: Mistake): boolean => (USUAL_MISTAKES as readonly string[]).includes(mistake);

export interface Suspicion {
  /** Those that ran, the likeliest first. */
  lines: Location[];
  /** With it, statements that may be missing are tried too. */
  recording?: Recording;
  /** The line that the recording points at. */
  likeliest?: Location;
  /** Memory has shown which function is at fault, so only a usual mistake is looked for elsewhere. */
  isConfined?: boolean;
  /** An index or an address was outside its array. */
  isOverrun: boolean;
  /** The recording has shown the mistake, in a run that does not fail. A change then only must not make it fail. */
  isSeen?: boolean;
}

interface Round {
  /** Those with which the failing run goes well, the best first. */
  passing: Change[];
  confirmed?: Change;
  results: Result[];
}

export async function mend(
  target: StudiedTarget,
  found: Case,
  suspicion: Suspicion,
): Promise<Cause | undefined> {
  const { recording, likeliest } = suspicion;
  const proposals = recording && found.others ? proposalsFor(target, recording) : undefined;
  const tried = proposals ? firstRound(proposals, target.code, suspicion.lines) : [];
  const first = await tryRound(target, found, suspicion, tried);
  const near = first.confirmed
    ? []
    : first.passing.flatMap(({ addition }) => tried.find((each) => each === addition) ?? []);
  const more = proposals && near.length > 0 ? secondRound(proposals, tried, near) : [];
  const second =
    more.length > 0 ? await tryRound(target, found, { ...suspicion, lines: [] }, more) : undefined;
  const confirmed = first.confirmed ?? second?.confirmed;
  if (confirmed) return causeOf(target.code, confirmed, true);

  // A program may have a second fault, and then no one change makes it sound.
  const results = [...first.results, ...(second?.results ?? [])];
  const usual = results.find(({ change, isHarmless }) => isUsual(change.mistake) && isHarmless);
  if (usual) return causeOf(target.code, usual.change, true);
  const isNear = ({ location }: Change): boolean =>
    !suspicion.isConfined || target.code.functionAt(location) === target.code.functionAt(likeliest!);
  const [best] = results
    .filter(({ change, helps }) => helps && isNear(change) && change.mistake !== 'extra-statement')
    .sort((one, other) => one.left - other.left) as (Result | undefined)[];
  return best && { ...causeOf(target.code, best.change, false), isVague: true };
}

async function tryRound(
  target: StudiedTarget,
  found: Case,
  { lines, likeliest, isOverrun, isConfined, isSeen }: Suspicion,
  proposals: readonly Proposal[],
): Promise<Round> {
  const round: Round = { passing: [], results: [] };
  // Turning any test round avoids some crash, so that proves nothing where no answer can be checked.
  const accepts = ({ mistake, location }: Pick<Change, 'mistake' | 'location'>): boolean => {
    if (isUsual(mistake)) return true;
    if (isConfined && target.code.functionAt(location) !== target.code.functionAt(likeliest!)) return false;
    return found.others !== undefined || (isOverrun && mistake === 'operator');
  };
  const built = await target.study.withChanges(lines, accepts, proposals);
  if (!built) return round;
  const changed = targetsFor(target, built.run);
  const isTighter = ({ before, after }: Change): boolean => before.replace(/([<>])=/, '$1') === after;
  const possible = built.changes.filter(
    (change) => found.others ?? (isUsual(change.mistake) || isTighter(change)),
  );
  const [isGoneAnyway, ...passes] = await Promise.all(
    [0, ...possible.map(({ id }) => id)].map((id) => found.passes(changed(id))),
  );
  if (isGoneAnyway && !isSeen) return round;

  const isElsewhere = ({ location, addition }: Change): number =>
    Number(!addition && location.line !== likeliest?.line);
  round.passing = possible
    .filter((_, at) => passes[at])
    .sort((one, other) => rankOf(one) - rankOf(other) || isElsewhere(one) - isElsewhere(other));
  let rechecks = 0;
  for await (const result of resultsOf(found, round.passing, changed)) {
    const { change, left } = result;
    round.results.push(result);
    if (left > 0) continue;
    if (await isConfirmed(found, change, changed(change.id))) return { ...round, confirmed: change };
    if (++rechecks === MOST_RECHECKS) break;
  }
  return round;
}

/** A line that is there and is wrong comes before one that is missing, and taking a line away comes last. */
function rankOf({ mistake }: Change): number {
  if (isUsual(mistake)) return 0;
  return 2 + ['missing-statement', 'extra-statement'].indexOf(mistake);
}

async function isConfirmed({ recheck }: Case, { mistake }: Change, changed: Target): Promise<boolean> {
  if (isUsual(mistake) || !recheck) return true;
  // Leaving out a statement, such as the call that grows a table, must not be paid for in speed.
  const isMinor = (code: string): boolean =>
    code === 'leak' ||
    code === 'undefined-behaviour' ||
    (code.startsWith('slow-') && mistake !== 'extra-statement');
  return (await recheck(changed))?.every(isMinor) ?? false;
}
