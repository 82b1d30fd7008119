// A program that never turns a value away was learnt to have no limit. Its mended form has one.

import { itemsAfter, type Contract, type Failure } from '../contract/collection/model';

/** The contract in which the failing script's last insert is refused, if its array was seen to have no room left. */
export function brimIn(
  contract: Contract,
  { script, outcome, mismatch }: Failure,
): { contract: Contract; at: number } | undefined {
  const { session, bounds, initial } = contract;
  const isInsert = ({ use }: (typeof script)[number]): boolean => bounds.get(use)!.meaning.verb === 'insert';
  const at = script.findLastIndex(isInsert);
  const earlier = script.slice(0, Math.max(0, at));
  const items = earlier.reduce((held, move) => itemsAfter(contract, held, move), initial);
  const graph = outcome.effects.at(at - 1)?.graph;
  if (contract.linked || !graph || items.length === 0) return undefined;
  // A ring may keep one place free.
  const least = (session.lengthAround(graph, items.at(-1)!) ?? Infinity) - 1;
  const used = initial.length + earlier.filter(isInsert).length;
  if (used < least) return undefined;
  const spendsPlaces = items.length < least;
  // It has found room for every value, so turning one away would only hide the wrong answer.
  if (spendsPlaces && mismatch.is === 'answer') return undefined;
  return { at, contract: { ...contract, spendsPlaces, capacity: spendsPlaces ? used : items.length } };
}
