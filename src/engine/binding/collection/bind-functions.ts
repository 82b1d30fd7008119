// Learns what each function of a list, a tree or a queue does.

import { Session } from '../../contract/collection/session';
import { Values } from '../../contract/collection/values';
import { likeliestFirst } from '../../names';
import type { Callable } from '../../target/functions';
import type { Target } from '../../target/target';
import type { Picks } from '../binding';
import { isNodeType, isPlain, operationsOf, withPrompts } from './calls';
import { callersIn, driversIn } from './callers';
import { roomOf } from './capacity';
import { attempts, type Attempt } from './filler';
import { linkedReadings, unreadReading } from './readings';
import type { Offer } from './offer';
import { offersFor } from './stages';
import { bindWith, filledBy, guideFor, isToBlame, isWorking, type Bindings } from './bind';

const MOST_OFFERS = 30;
/** A dummy node holds 0, a negative number, or a run of nines. */
const LEAST_MARKER = 999;

/** An attempt to fill the structure, with the way in which it was made ready. */
interface Trial {
  offer: Offer;
  attempt: Attempt;
}

/** `mayPresume`: nothing else has been taken for the structure. */
export async function bindFunctions(
  target: Target,
  picks: Picks,
  mayPresume: boolean,
  mayInsert = target.functions,
): Promise<Bindings | undefined> {
  const drivers = driversIn(target);
  const callersOf = callersIn(target, drivers);
  const isInner = (func: Callable): boolean => callersOf(func).length > 0;
  const isReachable = (func: Callable): boolean =>
    !func.isHidden || (!target.code.functionAt(func.location)?.owner && !isInner(func));
  const usable = target.functions.filter((func) => !drivers.includes(func) && isReachable(func));

  const offers = await offersFor(
    target,
    possibleInserts(
      usable.filter((func) => mayInsert.includes(func)),
      picks,
    ),
  );
  const lateness = ({ func, isLastResort = false }: Offer): number =>
    2 * Number(isInner(func)) + Number(isLastResort);
  offers.sort((first, second) => lateness(first) - lateness(second));
  const trials = await tryOffers(target, offers.slice(0, MOST_OFFERS));
  const working = trials.find(isPlainWay) ?? trials.find(({ attempt }) => isWorking(attempt));
  const chosen = working
    ? (trials.find((trial) => isSpoiltByMaker(trial, working)) ?? working)
    : trials.find((trial) => mayPresume && !isInner(trial.offer.func) && isBrokenInsert(trial, picks));
  if (!chosen) return undefined;

  const { offer, attempt } = chosen;
  const room = await roomOf(attempt, 0);
  const others = isWorking(attempt) ? usable.filter((func) => func !== offer.maker) : [];
  const operations = await withPrompts(
    guideFor(attempt.session),
    offer.stage,
    others.flatMap((func) => operationsOf(func, offer.stage.held)),
    filledBy(attempt, room),
  );
  return bindWith(attempt, room, operations, picks, ({ functions: [func] }) => callersOf(func));
}

function possibleInserts(functions: readonly Callable[], { insert }: Picks): Callable[] {
  return likeliestFirst(functions, 'insert').filter(
    ({ name, kind, readsInput, parameters }) =>
      (!insert || name === insert) &&
      (kind === 'function' || kind === 'method') &&
      (readsInput || parameters.some(isPlain) || parameters.length > 1),
  );
}

/** Until one plainly works. None, if the structure turns out to be a hash table. */
async function tryOffers(target: Target, offers: readonly Offer[]): Promise<Trial[]> {
  const values = new Values('numbers', target.code.literals);
  const trials: Trial[] = [];
  for (const offer of offers) {
    if (!isWorthTrying(offer, trials)) continue;
    const made = await attemptsAt(target, offer, values);
    trials.push(...made.map((attempt) => ({ offer, attempt })));
    const worksAsInMain = offer.origin === 'main' && offer.stage.held.length > 1 && made.some(isWorking);
    if (worksAsInMain || trials.some(isPlainWay)) break;
    if (made.some(({ result }) => result === 'hashed')) return [];
  }
  return trials;
}

function isWorthTrying({ func, isOwn, isLastResort }: Offer, earlier: readonly Trial[]): boolean {
  // A start of ours could hide a fault in the program's own.
  const hasFailedAsMeant = earlier.some(
    ({ offer, attempt }) => offer.func === func && offer.isOwn && isToBlame(attempt, false),
  );
  if (hasFailedAsMeant && !isOwn) return false;
  return !isLastResort || !earlier.some(({ attempt }) => isWorking(attempt));
}

async function attemptsAt(target: Target, { stage, func }: Offer, values: Values): Promise<Attempt[]> {
  const guide = guideFor(new Session(target, stage, values));
  const operations = await withPrompts(guide, stage, operationsOf(func, stage.held));
  const made = await attempts(target, stage, operations, values);
  return made.sort((first, second) => Number(second.result === 'trie') - Number(first.result === 'trie'));
}

const isPlainWay = ({ attempt }: Trial): boolean =>
  isWorking(attempt) && isEmptyAtFirst(attempt) && !attempt.filler.use.parts.includes('batch');

/** A first node with a likely value in it may be no dummy. */
function isEmptyAtFirst(attempt: Attempt): boolean {
  const linked = linkedReadings(attempt);
  const readings =
    linked.length > 0
      ? linked.filter((reading) => reading.linked!.way === linked[0].linked!.way)
      : [unreadReading(attempt) ?? []].flat();
  const isNoMarker = (value: number): boolean => value > 0 && value < LEAST_MARKER;
  return (
    readings.some(({ initial }) => initial.length === 0) &&
    !readings.some(({ initial }) => initial.some(isNoMarker))
  );
}

/** The insert works on a handle that we zeroed, and fails on the one that the program's own function returns. */
function isSpoiltByMaker({ offer, attempt }: Trial, working: Trial): boolean {
  const { func, isOwn, maker, stage } = offer;
  return (
    func === working.offer.func &&
    working.offer.origin === 'room' &&
    isOwn === true &&
    maker !== undefined &&
    // A function that returns a node may be meant to make one for a value.
    !stage.held.some(({ like }) => isNodeType(like)) &&
    attempt.result === 'failed' &&
    attempt.outcome.run.fault?.kind !== 'null' &&
    attempt.filler.use.parts.join() === working.attempt.filler.use.parts.join()
  );
}

function isBrokenInsert({ offer: { origin, stage }, attempt }: Trial, picks: Picks): boolean {
  if (stage.held.some(({ like }) => like.holds !== 'object')) return false;
  if (picks.insert !== undefined) return true;
  const { run, effects } = attempt.outcome;
  // A handle that we only zeroed may lack something that its maker would have allocated.
  const mayLackSetUp =
    origin === 'room' &&
    !stage.held.some(({ like }) => isNodeType(like)) &&
    run.fault?.kind === 'null' &&
    effects.length === 0;
  return isToBlame(attempt, false) && !mayLackSetUp;
}
