// Chooses keys that meet in a table, by where its own lookup goes for each.

import { isLoader, looking, probe, tableOf } from '../../binding/bench';
import { GROUP, homesOf } from '../../binding/homes';
import { arraysIn } from '../../shape/sight';
import type { Keys } from './keys';
import type { Aims } from './sequences';
import type { Subject } from './subject';

const LETTERS = [...'abcdefghijklmnopqrstuvwxyz'];
const [FEW, MANY] = [400, 12_000];

export async function aimsFor({ target, binding }: Subject, { list: keys, areGiven }: Keys): Promise<Aims> {
  const [made] = await probe(
    target,
    [[...tableOf(binding, keys.slice(0, 1)), looking(binding.setUp, 'look')]],
    binding.conditions,
  );
  const graph = made.answer('look')?.graph;
  const buckets = (graph && arraysIn(graph, binding.arrays).at(0)?.length) ?? 0;
  const guide = binding.find ?? (isLoader(binding) ? undefined : binding.insert);
  if (!guide || buckets === 0) return { keys, mates: [], lastMates: [], buckets, lastHome: -1 };
  const count = buckets * GROUP > FEW ? MANY : FEW;
  const homes = await homesOf(target, binding, guide, keys.slice(0, count));
  const groups = new Map<number, string[]>();
  for (const [key, home] of homes) if (!groups.get(home)?.push(key)) groups.set(home, [key]);
  const sized = [...groups.values()].map((group) => group.slice(0, GROUP));
  const mates = sized.reduce((best, group) => (group.length > best.length ? group : best), []);
  const lastHome = Math.max(-1, ...groups.keys());
  const lastMates = groups.get(lastHome)?.slice(0, GROUP) ?? [];
  const aims = { keys, mates: mates.length > 1 ? mates : [], lastMates, buckets, lastHome };
  if (areGiven || binding.style.kind !== 'text' || binding.style.id === 'digits' || !binding.find)
    return aims;

  // These are made up, so only where the keys are a sample.
  const longest = keys.reduce((most, { length }) => Math.max(most, length), 0);
  const extended = (words: string[]): string[] =>
    words.flatMap((word) => LETTERS.map((letter) => word + letter));
  const longer = [extended([keys[1]]), extended(extended([keys[1]]))].flat();
  const candidates = [...longer, ...(count === MANY ? extended(longer.slice(LETTERS.length)) : [])].filter(
    ({ length }) => length <= longest,
  );
  const homesOfLonger = await homesOf(target, binding, guide, [keys[1], ...candidates]);
  const mate = candidates.find((key) => homesOfLonger.get(key) === homesOfLonger.get(keys[1]));
  return { ...aims, prefixPair: mate && homesOfLonger.has(mate) ? [keys[1], mate] : undefined };
}
