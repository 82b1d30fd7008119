// What a function that takes only the table does with it: count its keys, empty it, free it, or none of these.

import { isNeverSet, type ObjectGraph } from '../graph/object-graph';
import { gives, type Argument, type Call, type Callable } from '../target/functions';
import { callWithoutKey } from './arguments';
import { calling, inserting, isLoader, looking, tableOf, type Move, type Probe } from './bench';
import type { Binding, Counter } from './binding';
import type { Keyed } from './keyed';

export interface Keyless {
  call: Call;
  /** A `doubtful count` follows the inserts only in part, or never moves. What `rearranges` keeps every key. */
  effect: 'none' | 'count' | 'doubtful count' | 'empties' | 'frees' | 'rearranges' | 'failed';
  /** Of a count: what it gives before our first key. */
  start: number;
  /** How many blocks it frees. */
  freed: number;
  tried: Probe;
}

type Known = Pick<Binding, 'find' | 'delete' | 'mates'>;

const liveIn = ({ blocks }: ObjectGraph): number =>
  blocks.filter(({ state }) => state === 'allocated').length;

/** It may take the table's size too, if the insert does, and a flag or a callback for how to free things. */
function needsOnlyTable(call: Call, insert: Call): boolean {
  const isHarmless = ({ give }: Argument, at: number): boolean => {
    const { holds } = call.func.parameters[at];
    return (
      give === 'held' ||
      holds === 'flag' ||
      holds === 'callback' ||
      (give === 'number' && gives(insert, 'number'))
    );
  };
  return (
    call.arguments.every(isHarmless) &&
    (gives(call, 'held') || !gives(insert, 'held') || call.arguments.length === 0)
  );
}

export async function tryWithoutKey(
  keyed: Keyed,
  functions: readonly Callable[],
  known: Known,
): Promise<Keyless[]> {
  const { opening } = keyed;
  const { setUp, style, insert } = opening;
  const around = { functions, setUp, kind: style.kind, stores: false, model: insert };
  const calls = functions
    .flatMap((func) => (func.kind === 'constructor' ? [] : (callWithoutKey(func, around) ?? [])))
    .filter((call) => needsOnlyTable(call, insert));
  const [keys, fresh] = [style.keys.slice(0, 3), style.keys[3]];
  const reuse = isLoader(opening)
    ? []
    : [...inserting(opening, [fresh]), keyed.asking(known.find, fresh, 'fresh')];
  const probes = await keyed.probe(
    calls.map((call) => [
      ...[
        ...tableOf(opening, keys),
        looking(setUp, 'before'),
        calling(call, 'call'),
        looking(setUp, 'after'),
      ],
      ...[...keys.map((key) => keyed.asking(known.find, key, key)), ...reuse],
    ]),
  );
  const results: Keyless[] = [];
  for (const [at, call] of calls.entries()) {
    const tried = probes[at];
    const [before, after] = [tried.sight('before'), tried.sight('after')];
    const freed = before && after ? liveIn(before.graph) - liveIn(after.graph) : 0;
    const effect = effectOf(keyed, tried, known, freed);
    const mayCount =
      effect === 'none' && call.func.result?.holds === 'integer' && call.func.result.stars === 0;
    results.push({
      call,
      effect,
      start: 0,
      freed,
      tried,
      ...(mayCount && (await counting(keyed, call, known))),
    });
  }
  return results;
}

function effectOf(keyed: Keyed, tried: Probe, { find }: Known, freed: number): Keyless['effect'] {
  const { keys } = keyed.opening.style;
  const [before, after] = [tried.sight('before'), tried.sight('after')];
  if (tried.wantedInput('call')) return 'none';
  if (!before || !after) return tried.stoppedIn === 'call' && tried.run.fault ? 'failed' : 'none';
  if (before.contents === after.contents && freed <= 0) return 'none';
  const gone = keys
    .slice(0, 3)
    .filter((key) => !after.holds(key) || keyed.holds(find, tried, key, key) === false);
  const isAbsent = keys.slice(0, 3).every((key) => keyed.holds(find, tried, key, key) === false);
  if (tried.isDone && isAbsent && keyed.holds(find, tried, keys[3], 'fresh')) return 'empties';
  return freed > 0 && gone.length > 1 ? 'frees' : 'rearranges';
}

/** A count follows each insert, of keys that share a bucket too, and falls with a delete. */
async function counting(keyed: Keyed, call: Call, known: Known): Promise<Pick<Keyless, 'effect' | 'start'>> {
  const { opening } = keyed;
  const { keys } = opening.style;
  const asking = calling(call, 'count');
  const mates = known.mates.slice(0, 3);
  const deleting = known.delete ? [calling(known.delete, '', keys[1])] : [];
  const cases: [Move[], number][] = [
    ...[0, 1, 2, 3].map((count): [Move[], number] => [tableOf(opening, keys.slice(0, count)), count]),
    [tableOf(opening, mates), mates.length],
    [[...tableOf(opening, keys.slice(0, 2)), ...deleting], 2 - deleting.length],
  ];
  const counts = (await keyed.probe(cases.map(([moves]) => [...moves, asking]))).map(
    (tried) => tried.answer('count')?.facts[0],
  );
  // Only `main` may have put keys of its own into the table.
  const start = opening.setUp.origin === 'main' ? (counts[0] ?? 0) : 0;
  if (cases.every(([, count], at) => counts[at] === start + count)) return { effect: 'count', start };
  const [none, one, , three] = counts.map((count) => count ?? 0);
  const rises = three !== one && one - none >= 1 && one - none <= 2;
  const isStuck = counts.slice(0, -1).every((count) => count === 0) || isNeverSet(none);
  return { effect: rises || isStuck ? 'doubtful count' : 'none', start };
}

export const asCounter = ({ call, start }: Keyless): Counter => ({ ...call, start });
