// Where no meaning fits an operation, the user's word or its name says what it is for. Otherwise the user is asked.

import { outputOf } from '../../contract/collection/channel';
import { areEqual, type CollectionVerb } from '../../contract/collection/meaning';
import { contentsOf, type Bound, type Contract } from '../../contract/collection/model';
import { type Operation, type Use } from '../../contract/collection/operation';
import { storedIn } from '../../contract/collection/session';
import { verbsNamed } from '../../names';
import type { Picks } from '../binding';
import { fitsOf, graphBefore, type Fit } from './fit';
import type { Verdict } from './verdict';
import { type Probe } from './probes';

interface Surroundings {
  probes: ReadonlyMap<Use, Probe[]>;
  picks: Picks;
  /** Its memory can be read, or an operation shows what it holds. */
  canSee: boolean;
  verdicts: readonly Verdict[];
}

/** Holds an operation to what the user, or else its name, says that it is for. */
export function withName(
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

function hasChanged(contract: Contract, each: Probe): boolean {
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
