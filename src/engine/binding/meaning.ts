// How a lookup tells a key that is there from one that is not: by a number that it gives, or by the words it prints.
// That is learnt from its answers where we know the truth.

import { IS_KEY } from '../target/functions';
import type { Answer } from '../target/target';

export interface Sample {
  answer: Answer;
  key: string;
  /** Absent if the key is. */
  value?: number;
  /** Nothing but a fault in the simplest case could make this answer wrong. */
  isSimple: boolean;
}

export interface Meaning {
  /** Which of the answer's facts tells. With `presence`, it answers only for a key that is there. */
  signal: number | 'said' | 'presence';
  /** That fact is the key itself, or its value. */
  echoes?: 'key' | 'value';
  present: ReadonlySet<number | null>;
  absent: ReadonlySet<number | null>;
  /** Which fact is the key's value. */
  valueAt?: number;
}

export const [LEAST_VALUE, VALUE_COUNT] = [41, 59];

function signalOf(
  { signal, echoes }: Pick<Meaning, 'signal' | 'echoes'>,
  answer: Answer,
  key: string,
): number | null {
  if (typeof signal !== 'number') return signal === 'said' ? answer.said : 1;
  const fact = answer.facts[signal] ?? null;
  if (echoes === 'key') return fact === Number(key) ? IS_KEY : fact;
  const isValue = fact !== null && fact >= LEAST_VALUE && fact < LEAST_VALUE + VALUE_COUNT;
  return echoes === 'value' && isValue ? LEAST_VALUE : fact;
}

/** Nothing, for an answer unlike any that was seen. */
export function isFound(meaning: Meaning, answer: Answer, key: string): boolean | undefined {
  if (answer.threw) return false;
  const signal = signalOf(meaning, answer, key);
  if (meaning.present.has(signal) || meaning.absent.has(signal)) return meaning.present.has(signal);
  if (meaning.signal === 'said') return undefined;
  if (meaning.absent.size === 1) return true;
  return meaning.echoes ? false : undefined;
}

export const isRight = (meaning: Meaning, { answer, key, value }: Sample): boolean =>
  isFound(meaning, answer, key) === (value !== undefined);

/** The reading that gets every simple answer right, and most of the others. `unusable` is a mark that may move. */
export function meaningOf(samples: readonly Sample[], unusable?: number): Meaning | undefined {
  const present = samples.filter(({ value, isSimple }) => value !== undefined && isSimple);
  if (present.length < 2) return undefined;
  const places = present[0].answer.facts.map((_, at) => at);
  const valueAt = places.find((at) => present.every(({ answer, value }) => answer.facts[at] === value));
  const isKeyAt = (at: number): boolean =>
    present.every(({ answer, key }) => answer.facts[at] === Number(key) || answer.facts[at] === IS_KEY);
  const isValueAt = (at: number): boolean => present.every(({ answer, value }) => answer.facts[at] === value);
  const readings: Pick<Meaning, 'signal' | 'echoes'>[] = [
    ...places.map((signal) => ({
      signal,
      echoes: isKeyAt(signal) ? ('key' as const) : isValueAt(signal) ? ('value' as const) : undefined,
    })),
    { signal: 'said' },
    { signal: 'presence' },
  ];
  const meanings = readings
    .map((reading) => ({ ...reading, valueAt, ...signalsSeen(reading, samples) }))
    .filter(({ absent }) => unusable === undefined || !absent.has(unusable))
    .filter((meaning) => samples.every((sample) => !sample.isSimple || isRight(meaning, sample)));
  const score = (meaning: Meaning): number => samples.filter((sample) => isRight(meaning, sample)).length;
  const isTelling = (meaning: Meaning): boolean => meaning.absent.size > 0 || meaning.signal === 'presence';
  return meanings.filter(isTelling).sort((first, second) => score(second) - score(first))[0];
}

/** A harder case adds to what the simple ones show only where it does not contradict them. */
function signalsSeen(
  reading: Pick<Meaning, 'signal' | 'echoes'>,
  samples: readonly Sample[],
): Pick<Meaning, 'present' | 'absent'> {
  const [present, absent] = [new Set<number | null>(), new Set<number | null>()];
  const simplestFirst = samples.toSorted((first, second) => Number(second.isSimple) - Number(first.isSimple));
  for (const { answer, key, value } of simplestFirst.filter((sample) => !sample.answer.threw)) {
    const signal = signalOf(reading, answer, key);
    const [own, other] = value === undefined ? [absent, present] : [present, absent];
    // An index that is given for an absent key is a wrong answer, and no new way to say “absent”.
    const isLikePresent =
      value === undefined &&
      !reading.echoes &&
      present.size > 1 &&
      absent.size > 0 &&
      typeof reading.signal === 'number' &&
      (signal ?? -1) >= 0;
    if (!other.has(signal) && !isLikePresent) own.add(signal);
  }
  return { present, absent };
}

/** For a lookup that was not seen to work: it says “absent” as it does in an empty table, or by a zero. */
export function presumedMeaning(inEmptyTable: Answer | undefined, isTruth: boolean): Meaning {
  if (inEmptyTable?.threw) return { signal: 'presence', present: new Set([1]), absent: new Set() };
  const signal = inEmptyTable?.facts.length === 0 ? 'said' : 0;
  const mark = inEmptyTable && !isTruth ? signalOf({ signal }, inEmptyTable, '') : 0;
  return { signal, present: new Set(), absent: new Set([mark]) };
}
