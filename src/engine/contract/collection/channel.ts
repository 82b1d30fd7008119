// Where an operation gives its answer: in its result, or in what it prints. No word is understood, only compared.

import { addNew } from '../../util/arrays';
import { areEqual, type Expected } from './meaning';
import type { Effect } from './session';
import type { Values } from './values';

export type Channel =
  /** One of the facts of its result. */
  | { in: 'result'; at: number }
  /** The values that it prints: all of them; each at its first mention; a run among them; or only the first. */
  | { in: 'output'; as: 'all' | 'first mentions' | 'among' | 'first' }
  | { in: 'nothing' };

/** How it answers, with what it was seen to say for yes and for no. */
export interface Voice {
  channel: Channel;
  yes?: string;
  no?: string;
  /** Those that it prints around a number. */
  words?: string;
}

export const ALL_OUTPUT: Channel = { in: 'output', as: 'all' };
export const SILENT: Voice = { channel: { in: 'nothing' } };

export function channelsFor(effects: readonly Effect[]): Channel[] {
  const facts = Math.max(0, ...effects.map((effect) => effect.facts.length));
  return [
    ...Array.from({ length: facts }, (_, at): Channel => ({ in: 'result', at })),
    ...(['all', 'first mentions', 'among'] as const).map((as): Channel => ({ in: 'output', as })),
  ];
}

const readings = new WeakMap<Effect, ReturnType<Values['read']>>();

export function outputOf(effect: Effect, values: Values): ReturnType<Values['read']> {
  if (!readings.has(effect)) readings.set(effect, values.read(effect.printed));
  return readings.get(effect)!;
}

/** Equal for two answers that say the same thing, about whichever value. */
export function gistOf(effect: Effect, channel: Channel, values: Values): string {
  if (effect.answer.threw) return 'threw';
  if (channel.in === 'result') return String(Math.sign(effect.facts[channel.at] ?? NaN));
  const { words, numbers } = outputOf(effect, values);
  const signs = numbers
    .filter((number) => !values.isKnown(number))
    .map((number) => String(Math.sign(number)));
  return [...new Set([...words, ...signs, ...(effect.printed.includes('-1') ? ['-'] : [])])].join(' ');
}

export function printedValues(effect: Effect, channel: Channel, values: Values): number[] {
  const [all, seen] = [outputOf(effect, values).values, new Set<number>()];
  if (channel.in === 'output' && channel.as === 'first') return all.slice(0, 1);
  return channel.in === 'output' && channel.as === 'first mentions'
    ? all.filter((value) => addNew(seen, value))
    : all;
}

export function isRight(
  expected: Expected,
  effect: Effect,
  { channel, yes, no, words }: Voice,
  values: Values,
): boolean {
  if (channel.in === 'nothing') return true;
  // Anything but the opposite will do, since a program may have other words for an empty list.
  if (expected.kind === 'truth') return gistOf(effect, channel, values) !== (expected.truth ? no : yes);
  if (channel.in === 'result') {
    const fact = effect.facts[channel.at];
    return (
      expected.kind !== 'values' && fact === (expected.kind === 'value' ? expected.value : expected.number)
    );
  }
  if (expected.kind === 'number') {
    const output = outputOf(effect, values);
    const saysNone = output.numbers.length === 0 || output.words.join() !== words;
    return output.numbers.includes(expected.number) || (expected.number === 0 && saysNone);
  }
  // With nothing between them, values of different widths cannot be told apart again.
  const joined = expected.kind === 'values' && values.own.size > 0 ? expected.values.join('') : '';
  if (joined && effect.printed.match(/\d+/g)?.join() === joined) return true;
  return showsValues(expected, printedValues(effect, channel, values), channel.as);
}

function showsValues(
  expected: Extract<Expected, { kind: 'value' | 'values' }>,
  found: readonly number[],
  as: Extract<Channel, { in: 'output' }>['as'],
): boolean {
  const all = expected.kind === 'value' ? [expected.value] : expected.values;
  const wanted = as === 'first mentions' ? [...new Set(all)] : all;
  const isAlso = expected.kind === 'values' ? expected.isAlso : undefined;
  const matches = (run: readonly number[]): boolean =>
    isAlso
      ? isAlso(run) || (wanted.length < all.length && run.length === wanted.length)
      : areEqual(run, wanted);
  if (as !== 'among' || wanted.length === 0) return matches(found);
  return (
    found.some((_, at) => matches(found.slice(at, at + wanted.length))) &&
    (all.length > 1 || expected.kind === 'values' || new Set(found).size <= 2)
  );
}
