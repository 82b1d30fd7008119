// Finds keys that share a bucket without knowing the hash: a key's home is the first bucket that its lookup touches.

import { likelyHashes } from '../program/signature';
import { arraysIn } from '../shape/sight';
import type { Call, Callable } from '../target/functions';
import type { Target } from '../target/target';
import { calling, isLoader, looking, probe, tableOf, watching } from './bench';
import type { Opening } from './binding';

export const GROUP = 5;
/** First among few keys, which is enough for a small table. */
const SEARCHES = [300, 12_000];

/** For each key that could be tried, in order. `call` is a lookup, or else the insert. */
export async function homesOf(
  target: Target,
  opening: Opening,
  call: Call,
  keys: readonly string[],
): Promise<Map<string, number>> {
  // Some tables have no buckets until they have a key.
  const start = tableOf(opening, opening.style.keys.slice(-1));
  const [made] = await probe(target, [[...start, looking(opening.setUp, 'look')]], opening.conditions);
  const graph = made.answer('look')?.graph;
  // A table that is nearly full takes long over each insert.
  const most =
    call === opening.insert && graph
      ? Math.max(SEARCHES[0], (arraysIn(graph, opening.arrays).at(0)?.length ?? 0) / 2)
      : Infinity;
  const moves = [
    ...start,
    watching(graph, opening.arrays),
    ...keys.slice(0, most).map((key) => calling(call, '', key)),
  ];
  const [{ run }] = await probe(target, [moves], opening.conditions);
  const answers = run.answers.slice(start.length + 1);
  // Once an insert has moved the buckets, the old ones tell nothing.
  const isKnown = ({ touches }: { touches: number[] }): boolean => touches.length > 0;
  return new Map(
    answers.flatMap((answer, at) => (isKnown(answer) ? [[keys[at], answer.touches[0]] as const] : [])),
  );
}

/** The keys that stand earliest, of the first bucket that gets enough of them. */
export async function findMates(
  target: Target,
  opening: Opening,
  lookup: Call | undefined,
  keys: readonly string[],
): Promise<string[]> {
  let mates: string[] = [];
  for (const count of lookup || !isLoader(opening) ? SEARCHES : []) {
    const homes = await homesOf(target, opening, lookup ?? opening.insert, keys.slice(0, count));
    const groups = new Map<number, string[]>();
    for (const [key, home] of homes) {
      const group = [...(groups.get(home) ?? []), key];
      groups.set(home, group);
      if (group.length > mates.length) mates = group;
      if (mates.length === GROUP) return mates;
    }
    if (homes.size < count) break;
  }
  return mates.length > 1 ? mates : [];
}

/** The function that the insert is likely to take its home from. */
export function hashOf({ code, functions }: Target, { insert }: Opening): Callable | undefined {
  const names = code.units.flatMap(({ program }) => likelyHashes(program)).map(({ shortName }) => shortName);
  return names
    .flatMap((name) => functions.filter((func) => func.name === name && insert.func.reaches.has(func.id)))
    .at(0);
}
