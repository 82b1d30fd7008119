// A pointer into a doubly linked list need not point at its first node.

import type { Memory } from '../graph/memory';
import type { Field } from '../graph/types';
import { START_NAME, type Start } from './content';
import type { Located } from './locate';

const MOST_STEPS_BACK = 100_000;

export async function startOfList(
  memory: Memory,
  { place, header }: Located,
  start: Start,
  link: Field,
  back: Field,
): Promise<Start> {
  const {
    node,
    firsts: [first],
  } = start;
  const follow = (address: number, { offset }: Field): number =>
    memory.unsigned(address - node.anchor + offset) ?? 0;
  if (!first || !(await memory.settle(() => follow(first, back)))) return start;

  // A pointer to a bare handle, which has another before it, leads to the head of a ring.
  const isHandle = (await place.type.target()) !== node.type;
  if (isHandle) return { ...start, form: 'sentinel', offset: first - place.address };
  if (header || START_NAME.test(place.name)) return start;

  let [earliest, steps] = [first, 0];
  const hasBeginning = await memory.settle(() => {
    for (; steps < MOST_STEPS_BACK; steps++) {
      const before = follow(earliest, back);
      if (before === 0) return true;
      if (before === first || follow(before, link) !== earliest) break;
      earliest = before;
    }
    return false;
  });
  return hasBeginning ? { ...start, shift: start.shift + earliest - first } : start;
}
