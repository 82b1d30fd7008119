// Some tables keep which slots are in use in an array of its own, beside the keys.

import type { Memory } from '../graph/memory';
import { isScalar, lastName, type Place } from '../graph/types';
import { MAX_INSPECTED_NODES } from '../limits';
import { DEAD, STATE_NAME, VACANT } from '../shape/slots';
import type { Use } from '../shape/snapshot';
import type { Integer } from './bucket-count';

const FLAGS_NAME = /ctrl|control|meta|bitmap|bits|tags|info|present|exist|mark/i;
const MOST_STATES = 4;

export const isNamedAsFlags = (name: string): boolean =>
  STATE_NAME.test(lastName(name)) || FLAGS_NAME.test(lastName(name));

/** Those of `places` that are arrays of small values, and named or typed as flags. */
export async function flagArrays(places: readonly Place[]): Promise<Place[]> {
  const arrays: Place[] = [];
  for (const place of places) {
    if (!['pointer', 'array', 'vector'].includes(place.type.kind)) continue;
    const element = await place.type.target();
    if (isScalar(element) && (element.kind === 'flag' || isNamedAsFlags(place.name))) arrays.push(place);
  }
  return arrays;
}

/** Tries the usual encodings. `isCertain` if one gives as many keys as an integer of the table says, or names do. */
export async function readFlags(
  memory: Memory,
  { name, address, type }: Place,
  slots: number,
  integers: readonly Integer[],
): Promise<{ uses: Use[]; isCertain: boolean } | undefined> {
  if (slots > MAX_INSPECTED_NODES) return undefined;
  const element = await type.target();
  const start =
    type.kind === 'array' ? address : ((await memory.settle(() => memory.unsigned(address))) ?? 0);
  const each = async (decode: (slot: number) => number | undefined): Promise<number[]> => {
    const values: number[] = [];
    await memory.settle(() => {
      for (let value; values.length < slots && (value = decode(values.length)) !== undefined;)
        values.push(value);
    });
    return values;
  };
  const packed = (bits: number): Promise<number[]> =>
    each((slot) => {
      const byte = memory.unsigned(start + Math.floor((slot * bits) / 8), 1);
      return byte && (byte >> ((slot * bits) % 8)) & (2 ** bits - 1);
    });
  const values = await each((slot) => memory.unsigned(start + slot * element.size, element.size));
  const states = [...new Set(values)];
  const isWhole = values.length === slots;
  const isFew =
    isWhole && states.length <= MOST_STATES && states.every((state) => state < MOST_STATES || element.print);

  if (isFew && element.print) {
    const names = await Promise.all(
      states.map((state) => element.print!(start + values.indexOf(state) * element.size)),
    );
    const uses = names.map((text = ''): Use =>
      DEAD.test(text) ? 'dead' : VACANT.test(text) ? 'empty' : 'live',
    );
    if (uses.some((use) => use !== 'live'))
      return { uses: values.map((value) => uses[states.indexOf(value)]), isCertain: true };
  }
  const isInverted = VACANT.test(lastName(name));
  const liveIf = (live: number): Use[] =>
    values.map((value) => (value === live ? 'live' : value === 0 || live === 0 ? 'empty' : 'dead'));
  const readings: Use[][] = [
    ...(isFew ? [isInverted ? 0 : 1, 2].map(liveIf) : []),
    // khash: two bits, for empty and deleted.
    (await packed(2)).map((bits) => (bits & 2 ? 'empty' : bits & 1 ? 'dead' : 'live')),
    (await packed(1)).map((bit) => (bit ? 'live' : 'empty')),
    // Swiss tables: the top bit is set in a slot without a key.
    values.map((value) => (value < 0x80 ? 'live' : value === 0xfe ? 'dead' : 'empty')),
    values.map((value) => (value ? 'live' : 'empty')),
  ];
  const whole = readings.filter((uses) => uses.length === slots);
  const counted = whole.find((uses) => {
    const live = uses.filter((use) => use === 'live').length;
    return integers.some(
      ([field, value]) => value === live && (live > 0 || /size|count|len|num/i.test(field)),
    );
  });
  const uses = counted ?? whole.at(0);
  return uses && { uses, isCertain: counted !== undefined || (isFew && states.every((state) => state <= 1)) };
}
