// The experiments that show what an operation does. They keep away from the edges, where its faults are likeliest.

import type { Given } from '../../contract/collection/meaning';
import { contentsOf, type Contract } from '../../contract/collection/model';
import { moveOf, type Script, type Use } from '../../contract/collection/operation';
import type { Outcome } from '../../contract/collection/session';
import type { ObjectGraph } from '../../graph/object-graph';
import { filling, type Filler } from './filler';

/** Places among the usual values. No two of the ends, the least and the greatest agree in most of them. */
const STATES = [
  { places: [12, 4, 18, 8], absent: [3, 19] },
  { places: [9, 20, 2, 15, 6], absent: [21, 0] },
  { places: [16, 22, 5, 13, 1, 10], absent: [] },
  { places: [5, 9, 14, 20], absent: [], isSorted: true },
  { places: [20, 14, 9, 5], absent: [], isSorted: true },
];
/** In none of those: a middling one, a low one and a high one. */
const FRESH = [11, 0, 24, 7];

export interface Sample {
  script: Script;
  items: readonly number[];
  absent: number[];
  isSorted?: boolean;
  isFull?: boolean;
  graph?: ObjectGraph;
}

export interface Probe {
  sample: Sample;
  outcome: Outcome;
  /** The place in the script of the move that is asked about. */
  at: number;
}

/** By the reading that shows the most of our values. */
function fullest(contracts: readonly Contract[], graph?: ObjectGraph): number[] | undefined {
  const { usual } = contracts[0].session.values;
  const ours = (items: readonly number[]): number => items.filter((item) => usual.includes(item)).length;
  const all = contracts.flatMap((contract) => contentsOf(contract, graph) ?? []).map(({ items }) => items);
  return all.sort((first, second) => ours(second) - ours(first)).at(0);
}

/** The last is as empty as the program starts. */
export async function samplesOf(
  contracts: readonly Contract[],
  filler: Filler | undefined,
): Promise<Sample[]> {
  const [{ session, initial, capacity = Infinity }] = contracts;
  const usual = (places: number[]): number[] => places.map((at) => session.values.usual[at]);
  const room = Math.max(1, capacity - initial.length - 1);
  const scripts = STATES.map(({ places }) =>
    filler ? filling(filler, usual(places).slice(0, room), initial.length) : [],
  );
  const outcomes = await session.run(scripts);
  const samples = outcomes.flatMap(({ script, effects, start }, at): Sample | [] => {
    const added = script.flatMap(({ value, batch }) => (batch.length > 0 ? batch : value));
    const graph = effects.at(-1)?.graph ?? start;
    const items = fullest(contracts, graph) ?? [...initial, ...added];
    return effects.length < script.length
      ? []
      : { script, items, graph, absent: usual(STATES[at].absent), isSorted: STATES[at].isSorted };
  });
  const all = filler && capacity < Infinity ? session.values.many(capacity - initial.length) : [];
  const full =
    all.length > 0
      ? [
          {
            script: filling(filler!, all, initial.length),
            items: [...initial, ...all],
            absent: [],
            isFull: true,
          },
        ]
      : [];
  return [...samples, ...full, { script: [], items: initial, absent: [] }];
}

function givenFor(
  { parts }: Use,
  { items, absent, isSorted, isFull }: Sample,
  fresh: number[],
): Partial<Given>[] {
  if (isFull && parts.length > 0) return [];
  const [value] = fresh;
  if (parts.includes('position')) {
    const positions = [2, 3].filter((position) => position < items.length);
    return isSorted || items.length === 0
      ? []
      : (positions.length > 0 ? positions : [1]).map((position) => ({ value, position }));
  }
  if (parts.includes('member')) {
    const members = parts.includes('value') ? items.slice(1, 3) : [...items, ...absent];
    return absent.length > 0 ? members.map((member) => ({ value, member })) : [];
  }
  if (parts.includes('batch')) return [{ batch: fresh }];
  return parts.length > 0 && isSorted ? fresh.slice(0, 3).map((each) => ({ value: each })) : [{ value }];
}

/** `after` gives the moves that show what the structure then holds, where its memory does not. */
export async function probe(
  { session, linked }: Contract,
  samples: readonly Sample[],
  uses: readonly Use[],
  after: (items: readonly number[], member: number) => Script = () => [],
): Promise<Map<Use, Probe[]>> {
  const fresh = FRESH.map((at) => session.values.usual[at]);
  const plans = uses.flatMap((use) =>
    samples.flatMap((sample) =>
      givenFor(use, sample, fresh).map((given) => {
        const move = moveOf(use, given);
        // Only a second call tells one that takes a value from one that shows it.
        const again = !linked && use.parts.length === 0 && sample.items.length > 2 ? [move] : [];
        const left = sample.items.slice(again.length + 1);
        return {
          use,
          sample,
          script: [
            ...sample.script,
            move,
            ...again,
            ...(left.length > 0 && !sample.isFull ? after(left, move.member) : []),
          ],
        };
      }),
    ),
  );
  const outcomes = await session.run(
    plans.map(({ script }) => script),
    { unseen: plans.map(({ sample }) => sample.script.length) },
  );
  const probes = new Map(uses.map((use) => [use, [] as Probe[]]));
  plans.forEach(({ use, sample }, at) =>
    probes.get(use)!.push({ sample, outcome: outcomes[at], at: sample.script.length }),
  );
  return probes;
}
