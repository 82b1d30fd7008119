// Learns what each function of a list, a tree or a queue does.

import { Session } from '../../contract/collection/session';
import { Values } from '../../contract/collection/values';
import { likeliestFirst } from '../../names';
import { calledName } from '../../program/syntax';
import type { Callable } from '../../target/functions';
import type { Target } from '../../target/target';
import type { Picks } from '../binding';
import { isNodeType, isPlain, operationsOf, withPrompts } from './calls';
import { roomOf } from './capacity';
import { attempts, linkedReadings, unreadReading, type Attempt } from './filler';
import { offersFor, type Offer } from './stages';
import { bindWith, filledBy, guideFor, isToBlame, isWorking, type Bindings } from './bind';

const MOST_OFFERS = 30;

/** `mayPresume`: nothing else has been taken for the structure. */
export async function bindFunctions(
  target: Target,
  picks: Picks,
  mayPresume: boolean,
): Promise<Bindings | undefined> {
  const { functions, code, main } = target;
  const values = new Values('numbers', code.literals);
  const calledIn = ({ location }: Pick<Callable, 'location'>): string[] =>
    code.functionAt(location)?.body.ofKind('call').map(calledName) ?? [];
  // A demonstration, or a menu, that stands apart from main.
  const drivers = functions.filter(
    (func) =>
      func.kind === 'function' &&
      func.parameters.length === 0 &&
      functions.filter(({ name }) => calledIn(func).includes(name)).length > 3,
  );
  const inMain = new Set([...drivers, ...(main ? [main] : [])].flatMap(calledIn));
  const callersOf = (func: Callable): string[] =>
    functions.flatMap((other) => {
      const isFront = other.name === func.name || (!inMain.has(func.name) && !drivers.includes(other));
      return other !== func && other.reaches.has(func.id) && !func.reaches.has(other.id) && isFront
        ? other.name
        : [];
    });
  const usable = functions
    .filter((func) => !drivers.includes(func))
    .filter(
      (func) => !func.isHidden || (!code.functionAt(func.location)?.owner && callersOf(func).length === 0),
    );
  const candidates = likeliestFirst(usable, 'insert').filter(
    (func) =>
      (picks.insert || func.name) === func.name &&
      (func.kind === 'function' || func.kind === 'method') &&
      (func.readsInput || func.parameters.some(isPlain) || func.parameters.length > 1),
  );
  const offers = await offersFor(target, candidates);
  const isInner = ({ func }: Offer): number => Number(callersOf(func).length > 0);
  const lateness = (offer: Offer): number => 2 * isInner(offer) + Number(offer.isLastResort ?? false);

  const tried: { offer: Offer; attempt: Attempt }[] = [];
  // A first node with a likely value in it may be no dummy.
  const isEmptyAtFirst = (attempt: Attempt): boolean => {
    const linked = linkedReadings(attempt);
    const readings =
      linked.length > 0
        ? linked.filter(({ linked: own }) => own!.way === linked[0].linked!.way)
        : [unreadReading(attempt) ?? []].flat();
    return (
      readings.some(({ initial }) => initial.length === 0) &&
      readings.every(({ initial }) => initial.every((value) => !(value > 0 && value < 999)))
    );
  };
  const isPlainWay = ({ attempt }: (typeof tried)[number]): boolean =>
    isWorking(attempt) && isEmptyAtFirst(attempt) && !attempt.filler.use.parts.includes('batch');
  for (const offer of offers
    .sort((first, second) => lateness(first) - lateness(second))
    .slice(0, MOST_OFFERS)) {
    const { stage, func } = offer;
    // A start of ours could hide a fault in the program's own.
    const hasOwnStart = tried.some(
      (other) => other.offer.func === func && other.offer.isOwn && isToBlame(other.attempt, false),
    );
    if (
      (hasOwnStart && !offer.isOwn) ||
      (offer.isLastResort && tried.some(({ attempt }) => isWorking(attempt)))
    )
      continue;
    const own = await withPrompts(
      guideFor(new Session(target, stage, values)),
      stage,
      operationsOf(func, stage.held),
    );
    const all = await attempts(target, stage, own, values);
    tried.push(
      ...all
        .sort((first, second) => Number(second.result === 'trie') - Number(first.result === 'trie'))
        .map((attempt) => ({ offer, attempt })),
    );
    if (
      tried.some(isPlainWay) ||
      (offer.origin === 'main' && offer.stage.held.length > 1 && all.some(isWorking))
    )
      break;
    if (all.some(({ result }) => result === 'hashed')) return undefined;
  }
  const isBlamed = ({ offer, attempt }: (typeof tried)[number]): boolean =>
    mayPresume &&
    !isInner(offer) &&
    offer.stage.held.every(({ like }) => like.holds === 'object') &&
    (picks.insert !== undefined ||
      (isToBlame(attempt, false) &&
        (offer.origin !== 'room' ||
          offer.stage.held.some(({ like }) => isNodeType(like)) ||
          attempt.outcome.run.fault?.kind !== 'null' ||
          attempt.outcome.effects.length > 0)));
  const chosen =
    tried.find(isPlainWay) ?? tried.find(({ attempt }) => isWorking(attempt)) ?? tried.find(isBlamed);
  if (!chosen) return undefined;

  const { offer, attempt } = chosen;
  const room = await roomOf(attempt, 0);
  const plain = isWorking(attempt)
    ? usable.filter((func) => func !== offer.maker).flatMap((func) => operationsOf(func, offer.stage.held))
    : [];
  const operations = await withPrompts(
    guideFor(attempt.session),
    offer.stage,
    plain,
    filledBy(attempt, room),
  );
  const bindings = await bindWith(attempt, room, operations, picks, ({ functions: [func] }) =>
    callersOf(func),
  );
  return bindings;
}
