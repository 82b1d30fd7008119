// A pointer into a doubly linked list need not point at its first node.

import type { Memory } from '../graph/memory';
import type { Field } from '../graph/types';
import { ENTRY, isLikely } from '../names';
import { quote } from '../util/format';
import type { Choices } from './choices';
import type { Start } from './content';
import type { Located } from './locate';

const MOST_STEPS_BACK = 100_000;
const FIRST = 'the first node';

export async function startOfList(
  memory: Memory,
  { place, header }: Located,
  start: Start,
  link: Field,
  back: Field,
  choices: Choices,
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
  if (header) return start;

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
  if (!hasBeginning) return start;
  // A node that was taken off the front may still be linked both ways.
  const entry = choices.choose(
    'entry',
    [FIRST, place.name],
    isLikely(place.name, ENTRY) ? place.name : FIRST,
  );
  if (entry !== FIRST) return start;
  choices.doubt('entry', `Do the nodes before ${quote(place.name)} belong to the list?`);
  return { ...start, shift: start.shift + earliest - first };
}
