// Gives each operation the meaning that fits it. A name counts only where none does.

import { gistOf, outputOf } from '../../contract/collection/channel';
import { areEqual, type CollectionVerb, type Meaning } from '../../contract/collection/meaning';
import { contentsOf, judge, type Bound, type Contract } from '../../contract/collection/model';
import { moveOf, usesOf, type Operation, type Script, type Use } from '../../contract/collection/operation';
import { storedIn } from '../../contract/collection/session';
import { hints, verbsNamed } from '../../names';
import { isBlank } from '../../shape/snapshot';
import { Sight } from '../../shape/sight';
import { hasDeclined, isOverrun, isOwnFault } from '../../target/target';
import type { Picks } from '../binding';
import { fitsOf, graphBefore, mostCommon, withBound, type Fit } from './fit';
import { probe, type Probe, type Sample } from './probes';

/** One function may be called in several ways, and is still one operation. */
export interface Subject {
  name: string;
  uses: Use[];
  /** It is called by other functions, and not by `main`, so it may be only a part of them. */
  callers: string[];
}

export interface Verdict {
  subject: Subject;
  fit?: Fit;
  /** What it might be meant for, if nothing fits it well. */
  suspected?: CollectionVerb;
  /** It stopped the program, and nothing that it was given can be to blame. */
  crash?: Probe;
  probes: Probe[];
}

export interface Lesson {
  contract: Contract;
  verdicts: Verdict[];
}

export function subjectsOf(
  operations: readonly Operation[],
  callersOf: (operation: Operation) => string[],
): Subject[] {
  const groups = new Map<string, Operation[]>();
  for (const operation of operations) {
    const id = `${operation.name} ${operation.location.line} ${operation.functions[0]?.id}`;
    groups.set(id, [...(groups.get(id) ?? []), operation]);
  }
  return [...groups.values()].map((group) => ({
    name: group[0].name,
    uses: group.flatMap(usesOf),
    callers: callersOf(group[0]),
  }));
}

/** `readings` differ only in how memory is read. The one that explains the most is kept. */
export async function learn(
  readings: readonly Contract[],
  samples: readonly Sample[],
  subjects: readonly Subject[],
  picks: Picks,
  hasValues: boolean,
): Promise<Lesson> {
  const [first] = readings;
  const uses = subjects.flatMap((subject) => subject.uses);
  const probes = await probe(first, samples, uses);
  const possible = readings.filter((contract) =>
    isBelievable(contract, samples, [...probes.values()].flat()),
  );
  const lessons = (possible.length > 0 ? possible : [first]).map((contract) => ({
    contract,
    verdicts: subjects.map((subject) => verdictOn(contract, subject, probes)),
  }));
  const merit = ({ verdicts }: Lesson): number =>
    verdicts.reduce((sum, { fit }) => sum + (fit ? fit.share * (fit.bound.meaning.isLoose ? 0.5 : 1) : 0), 0);
  let [{ contract, verdicts }] = lessons.sort((one, other) => merit(other) - merit(one));
  let seen = probes;
  const witnesses = contract.linked ? [] : witnessesIn(verdicts);
  if (witnesses.length > 0) {
    // A witness has a use of its own, so that it stays what it is while its operation is asked about again.
    const copies = witnesses.map((bound) => ({ ...bound, use: { ...bound.use } }));
    contract = copies.reduce(withBound, contract);
    seen = await probe(contract, samples, uses, (items, member) => showing(copies, items, member));
    verdicts = verdicts.map((earlier) => {
      const later = verdictOn(contract, earlier.subject, seen);
      return later.fit && (later.fit.bound.meaning.next || !earlier.fit)
        ? later
        : earlier.fit
          ? earlier
          : { ...later, crash: earlier.crash };
    });
  }
  const canSee = contract.linked !== undefined || witnesses.length > 0;
  if (!hasValues)
    return {
      contract,
      verdicts: verdicts.map((verdict) => ({ ...verdict, fit: undefined, suspected: undefined })),
    };
  return {
    contract,
    verdicts: verdicts.map((verdict) =>
      withName(contract, verdict, { probes: seen, picks, canSee, verdicts }),
    ),
  };
}

/** A variable that only happened to reach every node once is no head, and a node whose value is used is no dummy. */
function isBelievable(contract: Contract, samples: readonly Sample[], probes: readonly Probe[]): boolean {
  const {
    linked,
    session: { values },
  } = contract;
  const reachesAll = samples.every(({ script, graph }) => {
    const items = contentsOf(contract, graph)?.items;
    return (
      !items ||
      script.every(({ value, batch }) =>
        (batch.length > 0 ? batch : [value]).every((each) => items.includes(each)),
      )
    );
  });
  if (!linked?.dummies || !reachesAll) return reachesAll;
  const { chain, nodes } = contentsOf(contract, samples[0].graph)!;
  const keys = chain!.all
    .filter((node) => !nodes.includes(node) && !isBlank(node))
    .map(({ key }) => values.parse(key));
  return !probes.some(({ outcome, at }) => {
    const effect = outcome.effects.at(at);
    const after = contentsOf(contract, effect?.graph);
    const isDisplaced = keys.some((key) => values.own.has(key) && after?.items.includes(key));
    const printed = effect ? outputOf(effect, values).values : [];
    return isDisplaced || (printed.length > 2 && keys.some((key) => printed.includes(key)));
  });
}

/** The operations that show most of what a structure holds. */
function witnessesIn(verdicts: readonly Verdict[]): Bound[] {
  const leavesAlone = ({ probes }: Fit): boolean =>
    probes.every((each) => {
      const [before, after] = [graphBefore(each), each.outcome.effects.at(each.at)?.graph];
      return before && after && storedIn(before).length === storedIn(after).length;
    });
  const fits = verdicts.flatMap(({ fit, subject }) =>
    fit?.share === 1 && (subject.callers.length === 0 || !fit.bound.meaning.next) ? fit : [],
  );
  const doing = (test: (meaning: Meaning) => boolean): Fit[] =>
    fits.filter(({ bound }) => test(bound.meaning));
  const [printer] = doing(({ verb }) => verb === 'print');
  const others = [
    ...doing(({ verb, end }) => verb === 'peek' && end !== undefined),
    ...doing(({ verb }) => verb === 'take').slice(0, 1),
  ];
  const finders = doing(({ verb }) => verb === 'find')
    .filter(leavesAlone)
    .slice(0, 1);
  return (printer ? [printer] : [...finders, ...others]).map(({ bound }) => bound);
}

/** `items` are sure to be no more than there are. */
function showing(witnesses: readonly Bound[], items: readonly number[], member: number): Script {
  return witnesses.flatMap(({ use, meaning }) => {
    if (meaning.verb === 'find')
      return [...new Set([...items, member || items[0]])].map((each) => moveOf(use, { member: each }));
    return (meaning.verb === 'take' ? items : [0]).map(() => moveOf(use));
  });
}

function isEnough({ share, isNear, bound: { meaning, use } }: Fit, { callers }: Subject): boolean {
  if (callers.length > 0 || use.operation.isDoubtful)
    return share === 1 && (!meaning.isLoose || meaning.verb === 'insert');
  if (meaning.next) return share >= 0.5 || isNear;
  // Another question may agree with this one on most structures, so a few misses need the word of its name.
  const isNamed = hints(use.operation.functions[0]?.name ?? '', meaning.verb);
  return (
    share === 1 ||
    isNear ||
    (share > 0 && meaning.id === 'find' && (isNamed || share >= 0.5)) ||
    (share >= 0.5 && isNamed && meaning.verb === 'count')
  );
}

/** The closest first: one that is not loose, that uses more of its holes, that fits better. */
function byMerit(fits: readonly Fit[]): Fit[] {
  const merits = ({ share, bound: { meaning, use, voice } }: Fit): number[] => [
    Number(share >= 0.5 && !meaning.isLoose && meaning.verb !== 'empty'),
    Number(share >= 0.5 || meaning.verb === 'insert') * meaning.takes.length,
    share,
    Number(meaning.verb === 'free'),
    Number(voice.channel.in !== 'nothing' && meaning.next !== undefined),
    use.operation.givesHead ? (meaning.next ? 1 : -1) : 0,
  ];
  return fits.toSorted((first, second) => {
    const [one, other] = [merits(first), merits(second)];
    const at = one.findIndex((merit, place) => merit !== other[place]);
    return at < 0 ? 0 : other[at] - one[at];
  });
}

function verdictOn(contract: Contract, subject: Subject, all: ReadonlyMap<Use, Probe[]>): Verdict {
  const fits = subject.uses.flatMap((use) => fitsOf(contract, use, all.get(use)!));
  const fit = byMerit(fits.filter((each) => isEnough(each, subject))).at(0);
  const probes = subject.uses.flatMap((use) => all.get(use)!);
  return { subject, fit, probes, crash: fit ? undefined : crashOf(subject, all) };
}

function crashOf({ uses, callers }: Subject, all: ReadonlyMap<Use, Probe[]>): Probe | undefined {
  const stops = (use: Use): Probe[] =>
    all.get(use)!.filter(({ outcome: { isStopped, effects, run }, at, sample }) => {
      const isFault = (run.ending === 'crashed' && !hasDeclined(run)) || isOverrun(run);
      return (
        isStopped && effects.length === at && isFault && (sample.items.length > 0 || !use.operation.call)
      );
    });
  const proper = uses.filter(({ operation }) => !operation.isDoubtful && callers.length === 0);
  // A small number suits a value, a position and a count alike.
  const sure = proper.filter(
    ({ parts }) => !parts.includes('member') && (parts.includes('position') || !parts.includes('value')),
  );
  const everyWay = [...new Set(sure.map(({ operation }) => operation))].flatMap((operation) => {
    const own = sure.filter((use) => use.operation === operation).map(stops);
    return own.every(({ length }) => length > 0) ? own[0] : [];
  });
  return (
    everyWay.at(0) ??
    proper
      .flatMap(stops)
      .find(({ outcome: { run } }) => run.fault && isOwnFault(run.fault) && run.fault.kind !== 'outside')
  );
}

interface Surroundings {
  probes: ReadonlyMap<Use, Probe[]>;
  picks: Picks;
  /** Its memory can be read, or an operation shows what it holds. */
  canSee: boolean;
  verdicts: readonly Verdict[];
}

/** Holds an operation to what the user, or else its name, says that it is for. */
function withName(
  contract: Contract,
  verdict: Verdict,
  { probes, picks, canSee, verdicts }: Surroundings,
): Verdict {
  const { subject, fit, crash } = verdict;
  const { operation } = subject.uses[0];
  const name = operation.functions[0]?.name ?? '';
  const picked = Object.entries(picks).flatMap(([verb, pick]) =>
    pick === subject.name ? (verb as CollectionVerb) : [],
  );
  const meaning = fit?.bound.meaning;
  const mayBeNamed =
    subject.callers.every((caller) => verdicts.some((other) => other.subject.name === caller && other.fit)) &&
    !operation.isDoubtful;
  const named = mayBeNamed ? (verbsNamed(name) as CollectionVerb[]) : [];
  const isClearing =
    meaning?.verb === 'free' &&
    isMethod(operation) &&
    named.includes('clear') &&
    contract.linked !== undefined;
  // A function may print by taking the values out, and one of two that print may show only the top.
  const hasPrinter = verdicts.some((other) => other.fit?.bound.meaning.verb === 'print');
  const isExcused =
    named.includes('print') &&
    (meaning?.verb === 'peek'
      ? hasPrinter && named.length === 1
      : meaning?.verb === 'clear' && !named.includes('reverse'));
  const verbs: CollectionVerb[] =
    picked.length > 0 ? picked : isClearing ? ['clear'] : isExcused ? [] : named;
  // An integer may be an error code, where 0 is for found.
  const isTruth =
    picked.length > 0 || operation.functions[0]?.result?.holds === 'flag' || meaning?.verb === 'empty';
  if (fit && isInverted(fit.bound) && isTruth && verbs.includes(meaning!.verb)) {
    const voice = { ...fit.bound.voice, yes: '1', no: '0' };
    return {
      ...verdict,
      fit: { ...fit, bound: { ...fit.bound, voice, from: picked.length > 0 ? 'given' : 'name' } },
    };
  }
  const order =
    meaning?.isLoose && meaning.verb === 'print'
      ? ['preorder', 'postorder'].find((word) => name.toLowerCase().replaceAll('_', '').includes(word))
      : undefined;
  const isMet = meaning !== undefined && verbs.includes(meaning.verb) && meaning.id !== 'start' && !order;
  if (crash || isMet || verbs.length === 0)
    return { ...verdict, suspected: suspicionOf(contract, verdict, verdicts) };

  const isShown = ({
    bound: {
      meaning: { next, verb },
      voice,
    },
    probes: own,
  }: Fit): boolean => {
    const effects = own.flatMap(({ outcome, at }) => outcome.effects[at] ?? []);
    // It may print the values in a form that we cannot read, unless it always prints the same.
    if (verb === 'print')
      return (
        new Set(effects.map(({ printed }) => printed)).size < 2 ||
        effects.some((effect) => outputOf(effect, contract.session.values).values.length > 0)
      );
    return canSee || !next || voice.channel.in !== 'nothing';
  };
  const possible = subject.uses
    .flatMap((use) => fitsOf(contract, use, probes.get(use)!, true))
    .filter(
      ({ bound: { meaning: each } }) =>
        verbs.includes(each.verb) &&
        each.id !== 'start' &&
        each.verb !== 'free' &&
        each.id.includes(order ?? ''),
    )
    .filter((each) => isShown(each) && (picked.length > 0 || each.bound.meaning.base === undefined));
  const [best] = possible.sort(
    (first, second) => second.share - first.share || likeness(second, verdicts) - likeness(first, verdicts),
  ) as (Fit | undefined)[];
  if (!best) return { ...verdict, suspected: suspicionOf(contract, verdict, verdicts) };
  return {
    ...verdict,
    fit: { ...best, bound: { ...best.bound, from: picked.length > 0 ? 'given' : 'name' } },
  };
}

const isInverted = ({ voice: { yes, no, channel } }: Bound): boolean =>
  channel.in === 'result' && yes === '0' && no === '1';

const isMethod = ({ functions }: Operation): boolean => functions[0].kind === 'method';

/** Of meanings that fit equally badly, the plainest, at the end that the other operations use. */
function likeness({ bound: { meaning, use } }: Fit, verdicts: readonly Verdict[]): number {
  const isAtSameEnd = verdicts.some(
    ({ fit }) => fit?.bound.meaning.verb === 'peek' && fit.bound.meaning.end === meaning.end,
  );
  return (
    Number(['find', 'delete', 'add', 'take'].includes(meaning.id)) +
    Number(isAtSameEnd) +
    Number(use.operation.givesHead ?? false)
  );
}

/** Nothing, for an operation that is understood, or that has nothing to do with the structure. */
function suspicionOf(
  contract: Contract,
  { subject, fit, probes, crash }: Verdict,
  verdicts: readonly Verdict[],
): CollectionVerb | undefined {
  const { operation } = subject.uses[0];
  const hasVerb = (...verbs: CollectionVerb[]): boolean =>
    verdicts.some((other) => verbs.includes(other.fit?.bound.meaning.verb as CollectionVerb));
  if (fit) {
    const { id, verb, end } = fit.bound.meaning;
    if (isInverted(fit.bound)) return verb;
    if (id === 'prefix' && !hasVerb('find')) return 'find';
    // Its object lives on, and may be used again.
    if (verb === 'free' && isMethod(operation) && contract.linked) return 'clear';
    return verb === 'peek' &&
      end &&
      (contract.view === 'unread' || end === 'front' || end === 'back') &&
      !hasVerb('take', 'delete')
      ? 'take'
      : undefined;
  }
  if (crash || subject.callers.length > 0) return undefined;
  const effects = probes.flatMap(({ outcome, at }) => outcome.effects[at] ?? []);
  const changes = probes.some((each) => hasChanged(contract, each));
  const varies =
    new Set(effects.map(({ answer, facts, printed }) => JSON.stringify([answer.steps, facts, printed])))
      .size > 1;
  if (
    !changes &&
    (operation.isDoubtful ||
      !(
        varies ||
        operation.holes.length > 0 ||
        (operation.call && operation.functions[0].parameters.length > 0) ||
        effects.some(({ facts }) => facts.length > 0)
      ))
  )
    return undefined;
  if (operation.holes.length > 0) return changes ? 'delete' : 'find';
  if (changes) return contract.view === 'list' ? 'reverse' : 'take';
  return effects.some((effect) => outputOf(effect, contract.session.values).values.length > 1)
    ? 'print'
    : 'count';
}

export function hasChanged(contract: Contract, each: Probe): boolean {
  const [before, after] = [graphBefore(each), each.outcome.effects.at(each.at)?.graph];
  if (!before || !after) return false;
  if (contract.linked)
    return !areEqual(contentsOf(contract, before)!.items, contentsOf(contract, after)!.items);
  const [one, other] = [before, after].map((graph) =>
    storedIn(graph)
      .map(({ value }) => value)
      .join(),
  );
  return one !== other;
}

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
