// Which proposals go into a build. Each is compiled and run, so there is room for only so many.

import type { Location } from '../../program/program';
import type { Code } from '../../target/code';
import { offsetOf } from './gaps';
import type { Proposal, Proposals } from './proposals';

const [MOST_AT_FIRST, MOST_LATER, MOST_NARROWED, MOST_WORDINGS] = [220, 220, 8, 12];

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
  const untried = [...proposals.values()].flat().filter((each) => !tried.includes(each));
  const reworded = [...new Set(near.map(({ effect }) => effect))].flatMap((effect) =>
    untried.filter((each) => each.effect === effect).slice(0, MOST_WORDINGS),
  );
  return [...reworded.slice(0, MOST_LATER / 4), ...narrowed(near.slice(0, MOST_NARROWED))].slice(
    0,
    MOST_LATER,
  );
}

/** Each under each of its tests, the likeliest test first. Of guards with one test, the earliest comes first. */
function narrowed(proposals: readonly Proposal[]): Proposal[] {
  const turns = new Map<string, number>();
  const all = proposals.flatMap((proposal) =>
    proposal.conditions().map(({ term, key }, turn) => {
      turns.set(key, Math.min(turn, turns.get(key) ?? turn));
      return { key, proposal: { ...proposal, condition: term } };
    }),
  );
  const startOf = ({ statement, gap }: Proposal): number => (statement.does === 'return' ? offsetOf(gap) : 0);
  return all
    .sort(
      (one, other) =>
        turns.get(one.key)! - turns.get(other.key)! || startOf(one.proposal) - startOf(other.proposal),
    )
    .map(({ proposal }) => proposal);
}
