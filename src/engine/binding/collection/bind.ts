// From a built program to a contract: find its menu or its functions, fill the structure, and learn each operation.

import { ADD_ANYWHERE, ADD_BACK, ADD_WORD, CHANGES } from '../../contract/collection/changes';
import { SILENT } from '../../contract/collection/channel';
import { areSameValues, type Meaning } from '../../contract/collection/meaning';
import type { Bound, Contract } from '../../contract/collection/model';
import type { Operation } from '../../contract/collection/operation';
import { Session, storedIn } from '../../contract/collection/session';
import { Values } from '../../contract/collection/values';
import { likeliestFirst, verbsNamed } from '../../names';
import { calledName } from '../../program/syntax';
import { linksOf, waysToNodes } from '../../shape/node-types';
import type { Callable } from '../../target/functions';
import type { Step, Target } from '../../target/target';
import type { Picks } from '../binding';
import { isNodeType, isPlain, operationsOf, withPrompts } from './calls';
import { roomOf, spendsPlaces, type Room } from './capacity';
import { attempts, filling, linkedReadings, unreadReading, type Attempt, type Filler } from './filler';
import { learn, subjectsOf, withHabits, type Verdict } from './learn';
import { findMenu, functionsOn, readMenu } from './menu';
import { samplesOf, type Sample } from './probes';
import type { Guide } from './routes';
import { offersFor, type Offer } from './stages';

const MOST_OFFERS = 30;
/** Enough values that positions 3, 4 and 5 are all inside a list. */
const FILLED = [9, 20, 2, 15, 6, 12];

export interface Bindings {
  contract: Contract;
  /** The operations that the search may use. */
  bounds: Bound[];
  verdicts: Verdict[];
  samples: Sample[];
  filler?: Filler;
  /** No insert was seen to work, so one was taken at its word. */
  isPresumed: boolean;
  room: Room;
  /** The functions that ran before the first operation. */
  opened: Callable[];
}

const isWorking = ({ result }: Attempt): boolean => result === 'kept' || result === 'trie';

function guideFor({ target, stage, values }: Session): Guide {
  const [absent, present] = [values.usual[11], values.usual[FILLED[2]]];
  return {
    target,
    promptDepth: stage.promptDepth,
    valuesFor: ({ asks }) =>
      asks === 'letter' || asks === 'key'
        ? ['L', 'C']
        : [values.text(absent, asks), values.text(present, asks)],
  };
}

function filledBy({ session, filler }: Attempt, { capacity = Infinity }: Room): Step[] {
  const values = FILLED.slice(0, capacity - 1).map((at) => session.values.usual[at]);
  return filling(filler, values).map((move) => session.stepOf(move));
}

/** Nothing, for a program with no menu, or one that keeps a hash table. */
export async function bindMenu(target: Target, picks: Picks): Promise<Bindings | undefined> {
  const values = new Values('numbers', target.code.literals);
  const found = await findMenu(target, values);
  if (!found) return undefined;
  const empty = await readMenu(guideFor(new Session(target, found, values)), found);
  if (empty.operations.length < 2) return undefined;
  let tried = await attempts(target, empty.stage, empty.operations, values);
  const opener = tried.find(
    ({ result, filler }) => result === 'forgotten' && !filler.use.parts.includes('batch'),
  );
  if (opener && !tried.some(isWorking))
    tried = [...tried, ...(await attempts(target, empty.stage, empty.operations, values, opener.filler.use))];
  if (tried.some(({ result }) => result === 'hashed') && !tried.some(({ result }) => result === 'trie'))
    return undefined;

  const working = tried.find(({ result }) => result === 'trie') ?? tried.find(isWorking);
  const attempt =
    working ??
    [...tried.filter(({ result }) => result !== 'dropped'), ...tried].find((each) => isToBlame(each, true));
  if (!attempt) return bindUnfilled(new Session(target, empty.stage, values), empty.operations, picks);
  const room = await roomOf(attempt, unreadReading(attempt)?.initial.length ?? 0);
  const full =
    working &&
    (await readMenu(guideFor(attempt.session), empty.stage, filledBy(attempt, room), empty.routes));
  const stage = {
    ...empty.stage,
    menu: { ...empty.stage.menu!, quit: full?.stage.menu!.quit ?? empty.stage.menu!.quit },
  };
  const session = new Session(target, stage, attempt.session.values);
  return bindWith({ ...attempt, session }, room, full ? full.operations : [], picks, () => []);
}

/** It has only what was read before its menu, if anything. */
async function bindUnfilled(
  session: Session,
  operations: readonly Operation[],
  picks: Picks,
): Promise<Bindings | undefined> {
  const outcome = await session.runOne([]);
  if (!outcome.start) return undefined;
  const attempt = { session, outcome, result: 'nothing' } as const;
  const unread = unreadReading(attempt) ?? { view: 'unread', initial: [] };
  const linked = unread.initial.length > 0 ? linkedReadings(attempt, unread.initial) : [];
  const contracts = (linked.length > 0 ? linked : [unread]).map((reading): Contract => ({
    ...reading,
    session,
    bounds: new Map(),
  }));
  const samples = await samplesOf(contracts, undefined);
  const { contract, verdicts } = await learn(
    contracts,
    samples,
    subjectsOf(operations, () => []),
    picks,
    unread.initial.length > 0,
  );
  const bounds = await withHabits(contract, verdicts, samples);
  return {
    contract: including(contract, bounds),
    bounds,
    verdicts,
    samples,
    isPresumed: false,
    room: { most: 0 },
    opened: await openedBy(session),
  };
}

async function openedBy({ target, stage: { start, promptDepth } }: Session): Promise<Callable[]> {
  const [{ answers }] = await target.run([
    { promptDepth, steps: start.map((step) => ({ ...step, isProfiled: true })) },
  ]);
  return functionsOn(
    target,
    answers.flatMap(({ talk }) => talk?.path?.lines() ?? []),
  );
}

const including = (contract: Contract, bounds: readonly Bound[]): Contract => ({
  ...contract,
  bounds: new Map([...contract.bounds, ...bounds.map((bound) => [bound.use, bound] as const)]),
});

/** An insert that does not work is held to it only where nothing of our making can be the reason. */
function isToBlame({ filler: { use }, result, outcome, session }: Attempt, isMenu: boolean): boolean {
  const { isDoubtful, functions } = use.operation;
  const isNamed = verbsNamed(functions[0]?.name ?? '').includes('insert');
  if (isDoubtful || !outcome.start || ['kept', 'trie', 'hashed'].includes(result) || use.parts.length > 1)
    return false;
  if (result === 'forgotten' || result === 'dropped') return isNamed || isMenu;
  if (result === 'failed') return isNamed;
  const last = outcome.effects.at(-1)?.graph;
  if (!last || !isNamed || outcome.effects.length < outcome.script.length) return false;
  const hasNodes = waysToNodes(last).some(({ node }) => linksOf(node).length <= 4);
  const hasRemover = session.target.functions.some(({ name }) => verbsNamed(name).includes('take'));
  return hasNodes || (hasRemover && storedIn(last).length <= storedIn(outcome.start).length);
}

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

/** Where the order cannot be read, the filler is taken to add at the back, and the others are learnt from there. */
function meaningOf({ use, base }: Filler, { view }: Pick<Contract, 'view'>): Meaning {
  if (view === 'trie') return ADD_WORD;
  if (use.parts.includes('batch')) {
    const fresh = CHANGES.find(({ takes }) => takes.includes('batch'))!;
    const accepts: Meaning['accepts'] = (_, { batch }, after) => areSameValues(batch, after);
    return { ...fresh, does: 'fills it', allows: ({ items }) => items.length === 0, accepts };
  }
  if (view !== 'unread') return ADD_ANYWHERE;
  return use.parts.includes('position') ? CHANGES.find(({ id }) => id === `add at ${base}`)! : ADD_BACK;
}

async function bindWith(
  attempt: Attempt,
  room: Room,
  operations: readonly Operation[],
  picks: Picks,
  callersOf: (operation: Operation) => string[],
): Promise<Bindings | undefined> {
  const { session, filler } = attempt;
  const linked = attempt.result === 'kept' ? linkedReadings(attempt) : [];
  const readings = linked.length > 0 ? linked : [unreadReading(attempt) ?? []].flat();
  if (readings.length === 0) return undefined;
  for (const value of readings.flatMap(({ initial }) => initial))
    if (value > 0 && value < 1e6) session.values.own.add(value);
  const from: Bound['from'] = isWorking(attempt)
    ? 'effect'
    : picks.insert
      ? 'given'
      : session.stage.menu
        ? 'effect'
        : 'name';
  const contracts = readings.map((reading) => {
    const fillers = [filler.use, filler.opener ?? []]
      .flat()
      .map((use): Bound => ({ use, meaning: meaningOf(filler, reading), voice: SILENT, from }));
    return including({ ...reading, session, capacity: room.capacity, bounds: new Map() }, fillers);
  });
  const own = contracts[0].bounds.get(filler.use)!;
  const samples = await samplesOf(contracts, filler);
  const isSame = (operation: Operation): boolean =>
    operation.name === filler.use.operation.name &&
    operation.location.line === filler.use.operation.location.line;
  const others = linked.length > 0 ? operations : operations.filter((operation) => !isSame(operation));
  const { contract, verdicts } = await learn(contracts, samples, subjectsOf(others, callersOf), picks, true);

  const learnt = await withHabits(contract, verdicts, samples);
  // A function that another of its kind calls may be only half of the job.
  const isPart = ({ use, meaning }: Bound): boolean =>
    learnt.some(
      (other) =>
        callersOf(use.operation).includes(other.use.operation.name) &&
        other.meaning.verb === meaning.verb &&
        other.use !== use,
    );
  const whole = learnt.filter(
    (bound) =>
      !isPart(bound) ||
      (bound.meaning.verb === 'insert' && bound.meaning.takes.length === 1 && isSame(bound.use.operation)),
  );
  const bounds = whole.some(({ use }) => isSame(use.operation)) ? whole : [own, ...whole];
  const result = including(contract, bounds);
  const taker = bounds.find(({ meaning }) => meaning.verb === 'take');
  result.spendsPlaces =
    taker && room.capacity !== undefined && (await spendsPlaces(result, attempt, taker.use));
  const tester = bounds.find(({ meaning }) => meaning.id === 'is full')?.use.operation.functions[0];
  const isGivenArray = session.stage.held.some(({ like }) => like.holds !== 'object');
  result.trustsCaller =
    !session.stage.menu &&
    (isGivenArray || (tester !== undefined && !filler.use.operation.functions[0].reaches.has(tester.id))) &&
    room.overflows;
  const opened = await openedBy(session);
  const counts = ({ subject, fit }: Verdict): boolean => {
    const { operation } = subject.uses[0];
    // What made the structure is not meant to be called again.
    const isSetUp = operation.call !== undefined && opened.includes(operation.functions[0]) && !fit;
    return !isSetUp && (!isSame(operation) || whole === bounds);
  };
  return {
    contract: result,
    bounds,
    verdicts: verdicts.filter(counts),
    samples,
    filler,
    room,
    isPresumed: !isWorking(attempt),
    opened,
  };
}
