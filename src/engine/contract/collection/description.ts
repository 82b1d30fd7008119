// What a structure was taken for, from how it is linked and from what its operations do.

import { NOUNS, type Structure } from '../../binding/binding';
import { formatCount } from '../../util/format';
import { CHANGES } from './changes';
import { titleOf } from './explain';
import type { Meaning } from './meaning';
import type { Bound, Contract } from './model';

const addsInOrder = ({ id, takes }: Meaning): boolean =>
  id === 'add ascending' || id === 'add descending' || (takes.includes('batch') && id.endsWith('in order'));

/** Nothing, for a tree that is in no order, or where too little was learnt. */
export function structureOf({ view }: Contract, bounds: readonly Bound[]): Structure | undefined {
  const meanings = bounds.map(({ meaning }) => meaning);
  const endsOf = (verb: string): Set<string | undefined> =>
    new Set(
      meanings
        .filter((each) => each.verb === verb && each.id !== 'start' && !each.takes.includes('batch'))
        .map(({ end }) => end),
    );
  if (view === 'trie') return 'trie';
  if (view === 'tree') return meanings.some(addsInOrder) ? 'search-tree' : undefined;
  const [adds, takes] = [endsOf('insert'), endsOf('take')];
  const byRank = meanings.some(
    ({ verb, end }) => (verb === 'take' || verb === 'print') && (end === 'least' || end === 'greatest'),
  );
  if (view === 'unread' && byRank) return 'heap';
  const reachesInside = meanings.some(({ verb }) => ['delete', 'sort'].includes(verb));
  const isOneEnd = (ends: Set<string | undefined>): boolean => ends.size === 1 && !ends.has(undefined);
  if (isOneEnd(adds) && isOneEnd(takes) && !reachesInside) return adds.has([...takes][0]) ? 'stack' : 'queue';
  return view === 'list' || meanings.length > 1 ? 'list' : undefined;
}

/** What an operation has to do in a structure of this kind, if that is settled by the kind. */
export function meaningIn(
  structure: Structure,
  { verb, id }: Meaning,
  bounds: readonly Bound[],
): Meaning | undefined {
  const added = bounds.find(({ meaning }) => meaning.verb === 'insert' && meaning.end)?.meaning.end;
  const ranked = bounds.find(({ meaning }) => meaning.end === 'least' || meaning.end === 'greatest')?.meaning
    .end;
  const ends: Partial<Record<Structure, string>> = {
    stack: added,
    queue: added === 'back' ? 'front' : 'back',
    heap: ranked ?? 'least',
  };
  const named = (wanted: string): Meaning | undefined => CHANGES.find((meaning) => meaning.id === wanted);
  if (verb === 'take') return named(`take ${ends[structure]}`);
  return structure === 'search-tree' && id === 'add' ? named('add ascending') : undefined;
}

/** "a circular, doubly linked list with a dummy node" */
export function describeStructure(
  { linked, view }: Contract,
  structure: Structure | undefined,
  hasBackLinks: boolean,
  rotates: boolean,
): string {
  if (view === 'tree')
    return structure ? `a ${rotates ? 'self-balancing ' : ''}search tree` : 'a binary tree in no order';
  if (!linked) return structure ? `a ${NOUNS[structure]}` : 'a collection';
  const list = `${linked.isRing ? 'circular, ' : ''}${hasBackLinks ? 'doubly' : 'singly'} linked list`;
  const extras = [linked.dummies && 'a dummy node', linked.tail && 'a tail'].filter(Boolean).join(' and ');
  return `${structure === 'list' || !structure ? '' : `a ${NOUNS[structure]} in `}a ${list}${extras && ` with ${extras}`}`;
}

/** In the words that are usual for its kind. */
export function describeBound(
  { meaning }: Bound,
  structure: Structure | undefined,
  bounds: readonly Bound[],
): string {
  const { verb, end, does, takes } = meaning;
  if (structure === 'heap' && verb === 'insert') return 'adds a value';
  if (structure !== 'stack' || (end !== 'front' && end !== 'back') || takes.length > 1) return does;
  const isTop = bounds.some((other) => other.meaning.verb === 'take' && other.meaning.end === end);
  return (
    { insert: 'pushes a value', take: 'pops the top value' }[verb as string] ??
    `gives the ${isTop ? 'top' : 'bottom'} value`
  );
}

/** What it was seen to do by design, and is not blamed for. */
export function promisesOf(
  contract: Contract,
  bounds: readonly Bound[],
  keepsTwins: boolean | undefined,
): string[] {
  const { capacity, spendsPlaces, trustsCaller } = contract;
  const titles = (some: readonly Bound[]): string =>
    [...new Set(some.map(({ use }) => titleOf(use.operation)))].join(', ');
  const shunning = bounds.filter(({ shuns }) => shuns === 'empty');
  const bases = new Set(
    bounds.flatMap(({ meaning: { base }, shuns }) => {
      if (base === undefined) return [];
      return shuns === 'zero' ? 1 : Math.max(0, base);
    }),
  );
  return [
    capacity !== undefined && `it holds at most ${formatCount(capacity)} values`,
    spendsPlaces && 'it does not wrap round to use a place again',
    trustsCaller && 'its caller has to see that it is not full',
    shunning.length > 0 && `${titles(shunning)} must not be called when it is empty`,
    bases.size === 1 && `positions count from ${[...bases][0]}`,
    bounds.some(({ meaning }) => meaning.id === 'add descending') &&
      contract.view === 'tree' &&
      'greater values go to the left',
    keepsTwins !== undefined && (keepsTwins ? 'it keeps duplicates' : 'it keeps one of each value'),
  ].filter((promise) => typeof promise === 'string');
}
