// Which proposals go into a build. Each is compiled and run, so there is room for only so many.

import type { Location, SourceFunction } from '../../program/program';
import type { Code } from '../../target/code';
import type { Proposal } from './proposals';

const [MOST_AT_FIRST, MOST_LATER, MOST_NARROWED] = [220, 220, 8];

type Proposals = ReadonlyMap<SourceFunction, readonly Proposal[]>;

/** The functions of `lines` take turns, and the first of them takes two. */
export function firstRound(proposals: Proposals, code: Code, lines: readonly Location[]): Proposal[] {
  const lists = [...new Set(lines.map((line) => code.functionAt(line)))].map(
    (func) => (func && proposals.get(func)) ?? [],
  );
  const turns = lists.flatMap((list, rank) =>
    list.map((proposal, at) => ({ proposal, rank, turn: rank === 0 ? at / 2 : at })),
  );
  return turns
    .sort((first, second) => first.turn - second.turn)
    .slice(0, MOST_AT_FIRST)
    .sort((first, second) => first.rank - second.rank)
    .map(({ proposal }) => proposal);
}

/** Those that are `near` mend the failing run and spoil another. They may be right in other words, or under a test. */
export function secondRound(
  proposals: Proposals,
  tried: readonly Proposal[],
  near: readonly Proposal[],
): Proposal[] {
  const effects = new Set(near.map(({ effect }) => effect));
  const reworded = [...proposals.values()]
    .flat()
    .filter((each) => effects.has(each.effect) && !tried.includes(each));
  const narrowed = near
    .slice(0, MOST_NARROWED)
    .flatMap((proposal) =>
      proposal.conditions().map(({ term }, turn) => ({ proposal: { ...proposal, condition: term }, turn })),
    );
  return [
    ...reworded.slice(0, MOST_LATER / 4),
    ...narrowed.sort((first, second) => first.turn - second.turn).map(({ proposal }) => proposal),
  ].slice(0, MOST_LATER);
}
