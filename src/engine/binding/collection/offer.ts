// One way to make a structure ready for a function that may add to it.

import { PROMPT_DEPTH, type Stage } from '../../contract/collection/operation';
import { wordsOf } from '../../names';
import type { Callable, Held, Parameter } from '../../target/functions';
import type { Reply } from '../../target/talk';
import type { Action, Step } from '../../target/target';
import { isSameType } from '../arguments';
import { isPlain } from './calls';

/** For a function that makes room for some values, and for a `main` that asks how many. */
export const SIZE = 7;
const [MOST_PAUSES, MOST_READS] = [20, 40];
/** The answers to whatever is asked while the structure is made. */
export const SIZES: Reply[] = [
  ...Array<Reply>(MOST_PAUSES).fill({ to: 'key', text: '' }),
  ...Array<Reply>(MOST_READS).fill({ text: String(SIZE) }),
];
const MOST_STEPS_OF_MAIN = 4_000_000;

export interface Offer {
  func: Callable;
  stage: Stage;
  /** `main` did it; or the program's functions, called by us; or we only made room, or nothing at all. */
  origin: 'main' | 'functions' | 'room';
  /** Nothing of it is left to us: `main` makes it, or a function that returns it. */
  isOwn?: boolean;
  /** The function that makes it. */
  maker?: Callable;
  /** Its maker is only thought to set it up, and has to be seen to. */
  isInit?: boolean;
  /** It is a dummy node of our making. */
  isLastResort?: boolean;
}

export const stepOf = (action: Action, replies?: Reply[]): Step => ({
  action,
  replies,
  limit: MOST_STEPS_OF_MAIN,
});

export const stageOf = (start: Step[], held: Held[]): Stage => ({ start, held, promptDepth: PROMPT_DEPTH });

export function heldLike(like: Parameter, stars: number, slot = 0): Held {
  const { name, types } = like;
  const madeUp = `my_${wordsOf(types[0].split('<')[0]).at(-1)}`;
  return { slot, types, stars, like, name: name && name !== 'this' ? name : madeUp };
}

/** The parameters that may be the structure: the objects before any that could be a value, and arrays. */
export function handlesOf({ parameters }: Callable): Parameter[] {
  const pointers = parameters.filter(
    (parameter) => !isPlain(parameter) && ['object', 'integer', 'real'].includes(parameter.holds),
  );
  const [first] = pointers;
  const hasOtherValue = parameters.some(isPlain);
  const isPartner = (other: Parameter): boolean =>
    other.holds !== 'object' ||
    hasOtherValue ||
    (other.stars === first.stars && isSameType(other, first) && other.stars > 1);
  const handles = pointers.filter((other) => other === first || isPartner(other));
  // A record that is passed by value, and not given back, can only be a value.
  return handles.filter(({ stars, isWritable }) => stars > 0 || isWritable);
}
