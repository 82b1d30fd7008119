// The tests that held at a gap, and so could make a statement there run in that case alone.

import type { Operator, Term } from '../../target/addition';
import type { Habits } from './habits';
import { isNumber, isPointer, type InSight, type Place } from './places';

export interface Condition {
  term: Term;
  key: string;
}

type Side = Pick<Place, 'term' | 'key' | 'name' | 'size'>;

const NOTHING: Side = { term: { is: 'nothing' }, key: 'nothing', name: '', size: 0 };
const numberSide = (value: number): Side => ({
  term: { is: 'number', value },
  ...{ key: String(value), name: String(value), size: 0 },
});

function compared(left: Side, operator: Operator, right: Side): Condition {
  return {
    term: { is: 'binary', operator, left: left.term, right: right.term },
    key: `${left.key}${operator}${right.key}`,
  };
}

export const isThere = (pointer: Place): Condition => compared(pointer, '!=', NOTHING);

/** The likeliest first: those between names that the program brings together elsewhere, and then the shortest. */
export function conditionsAt({ places, arrays }: InSight, habits: Habits): Condition[] {
  // A pointer to a link stands for the link, so following it is no step along the list.
  const isNear = ({ bases }: Place): boolean =>
    bases.filter(({ type }) => type.target!.kind !== 'pointer').length < 2;
  const known = places.filter((each) => each.value !== undefined && isNear(each) && each.key !== 'this');
  const found: (Condition & { isUsual: boolean; size: number })[] = [];
  const add = (left: Place, operator: Operator, right: Side, isUsual: boolean): void => {
    found.push({ ...compared(left, operator, right), isUsual, size: left.size + right.size });
  };
  const ends = [...new Set([0, -1, ...arrays.flatMap(({ value = 0 }) => [value - 1, value])])];
  for (const [at, place] of known.entries()) {
    const { name, value } = place;
    if (isPointer(place)) add(place, value === 0 ? '==' : '!=', NOTHING, value === 0);
    const isCounter = isNumber(place) && (habits.indices.has(name) || habits.relates(name, String(value)));
    if (isNumber(place) && ends.includes(value!)) add(place, '==', numberSide(value!), isCounter);
    for (const other of known.slice(at + 1).filter(({ address }) => address !== place.address)) {
      const isAkin = habits.relates(name, other.name);
      const areNumbers = isNumber(place) && isNumber(other);
      if (!areNumbers && !(isPointer(place) && place.type.name === other.type.name)) continue;
      if (value === other.value) add(place, '==', other, isAkin || isPointer(place));
      else if (isAkin) add(place, '!=', other, areNumbers);
      if (!areNumbers || !isAkin) continue;
      const [larger, smaller] = value! >= other.value! ? [place, other] : [other, place];
      add(larger, value === other.value ? '>=' : '>', smaller, false);
    }
  }
  return found.sort(
    (first, second) => Number(second.isUsual) - Number(first.isUsual) || first.size - second.size,
  );
}

/** The program's own tests that have a meaning here. Whether they hold is not known. */
export function borrowedConditions({ knows }: InSight, habits: Habits): Condition[] {
  return habits.tests.filter(knows).map((node) => ({ term: { is: 'written', node }, key: node.text }));
}
