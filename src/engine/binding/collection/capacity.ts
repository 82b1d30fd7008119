// How many values a structure takes, found by adding until it turns one away.

import type { Contract } from '../../contract/collection/model';
import { moveOf, type Stage, type Use } from '../../contract/collection/operation';
import { filling, type Attempt } from './filler';
import { SIZE } from './offer';

/** An array of 100 is the usual one, and a list that has a limit has a small one. */
const [MOST_IN_ARRAY, MOST_IN_NODES] = [132, 22];

export interface Room {
  capacity?: number;
  /** It does not turn one more away, but fails. */
  overflows?: boolean;
  /** How many it is worth adding to see it fill or grow. */
  most: number;
}

export async function roomOf({ session, filler, outcome, result }: Attempt, initial: number): Promise<Room> {
  const graph = outcome.effects.at(-1)?.graph;
  if (result !== 'kept' || !graph || filler.use.parts.includes('batch')) return { most: MOST_IN_NODES };
  const length = session.lengthAround(graph, outcome.script[0].value);
  const most = length === undefined ? MOST_IN_NODES : Math.min(MOST_IN_ARRAY, 2 * length + 2);
  const values = session.values.many(most);
  const { effects } = await session.runOne(filling(filler, values));
  const kept = effects.findIndex(({ graph: after }, at) => after && !session.holds(after, values[at]));
  const capacity = initial + (kept < 0 ? effects.length : kept);
  const limits = [length, SIZE, ...numbersTyped(session.stage)];
  // A limit has a reason: the array's length, or a number that the program has or was given.
  const isLimit = (number: number): boolean =>
    limits.includes(number) || (number > 2 && session.target.code.literals.has(String(number)));
  const hasStopped = kept >= 0 || effects.length < values.length;
  return {
    capacity: hasStopped && [capacity, capacity + 1].some(isLimit) ? capacity : undefined,
    overflows: kept < 0 && hasStopped,
    most,
  };
}

const numbersTyped = ({ start }: Stage): number[] =>
  start.flatMap(({ replies = [] }) => replies.map(({ text }) => Number(text)));

/** Whether a full queue is still full when a value has been taken out, as one is that never wraps round. */
export async function spendsPlaces(contract: Contract, { filler }: Attempt, taker: Use): Promise<boolean> {
  const { session, capacity, initial } = contract;
  const values = session.values.many(capacity! - initial.length + 1);
  const script = [
    ...filling(filler, values.slice(1)),
    moveOf(taker),
    ...filling(filler, values.slice(0, 1), capacity! - 1),
  ];
  const { effects, run } = await session.runOne(script, { unseen: [script.length] });
  const graph = effects.at(script.length - 1)?.graph;
  return graph ? !session.holds(graph, values[0]) : run.ending === 'exited';
}
