// Some tables keep which slots are in use in an array of its own, beside the keys.

import type { Memory } from '../graph/memory';
import { isScalar, type Place, type Type } from '../graph/types';
import { MAX_INSPECTED_NODES } from '../limits';
import { COUNT, DEAD, isLikely, STATE, VACANT } from '../names';
import { useNamed } from '../shape/slot-states';
import type { Integer, Use } from '../shape/snapshot';

const MOST_STATES = 4;

interface Flags {
  uses: Use[];
  /** The array is worth reading as flags. */
  isLikely: boolean;
  /** Faults may rest on this reading of it. */
  isCertain: boolean;
}

/** How to read a slot's value, which has so many bits, or is a whole element. */
interface Encoding {
  bits?: number;
  useOf: (value: number) => Use;
}

function liveAt(live: number): Encoding {
  const useOf = (value: number): Use => {
    if (value === live) return 'live';
    return value === 0 || live === 0 ? 'empty' : 'dead';
  };
  return { useOf };
}

function ofSwissTable(value: number): Use {
  if (value < 0x80) return 'live';
  return value === 0xfe ? 'dead' : 'empty';
}

const KHASH: Use[] = ['live', 'dead', 'empty', 'empty'];
const ifSet = (value: number): Use => (value ? 'live' : 'empty');
const PACKED: Encoding[] = [
  { bits: 2, useOf: (value) => KHASH[value] },
  { bits: 1, useOf: ifSet },
  { useOf: ofSwissTable },
  { useOf: ifSet },
];

export const isNamedAsFlags = (name: string): boolean => isLikely(name, STATE) || isLikely(name, VACANT);

export async function scalarArrays(places: readonly Place[]): Promise<Place[]> {
  const arrays: Place[] = [];
  for (const place of places)
    if (['pointer', 'array', 'vector'].includes(place.type.kind) && isScalar(await place.type.target()))
      arrays.push(place);
  return arrays;
}

/** Tries the usual encodings. The right one gives as many keys as an integer of the table says. */
export async function readFlags(
  memory: Memory,
  { name, address, type }: Place,
  slots: number,
  integers: readonly Integer[],
  isChosen: boolean,
): Promise<Flags | undefined> {
  if (slots > MAX_INSPECTED_NODES) return undefined;
  const element = await type.target();
  const start =
    type.kind === 'array' ? address : ((await memory.settle(() => memory.unsigned(address))) ?? 0);
  const values = await valuesOf(memory, start, slots, 8 * element.size);
  const states = [...new Set(values)];
  const isFew = states.length <= MOST_STATES && states.every((state) => state < MOST_STATES || element.print);
  const named = isFew && (await byEnumerators(values, element, start));
  if (named && named.length === slots) return { uses: named, isLikely: true, isCertain: true };

  const plain = (isLikely(name, VACANT) ? [0, 1, 2] : [1, 2, 0]).map(liveAt);
  const readings = await readingsOf(memory, start, values, slots, isFew ? [...plain, ...PACKED] : PACKED);
  const counted = readings.find((uses) => isCounted(uses, integers));
  const isFlags = isChosen || isNamedAsFlags(name) || (element.kind === 'flag' && !isLikely(name, DEAD));
  if (counted) return { uses: counted, isLikely: isFlags || (isFew && element.size === 1), isCertain: true };
  const isCertain = isNamedAsFlags(name) && states.every((state) => state <= 1);
  return readings.length > 0 && (isFlags || isFew)
    ? { uses: readings[0], isLikely: isFlags, isCertain }
    : undefined;
}

async function readingsOf(
  memory: Memory,
  start: number,
  elements: number[],
  slots: number,
  encodings: Encoding[],
): Promise<Use[][]> {
  const readings: Use[][] = [];
  for (const { bits, useOf } of encodings) {
    const values = bits ? await valuesOf(memory, start, slots, bits) : elements;
    if (values.length === slots) readings.push(values.map(useOf));
  }
  return readings;
}

function isCounted(uses: Use[], integers: readonly Integer[]): boolean {
  const live = uses.filter((use) => use === 'live').length;
  return integers.some(([name, value]) => value === live && (live > 0 || isLikely(name, COUNT)));
}

/** As many as can be read. */
async function valuesOf(memory: Memory, start: number, slots: number, bits: number): Promise<number[]> {
  const values: number[] = [];
  await memory.settle(() => {
    for (let bit = values.length * bits; values.length < slots; bit += bits) {
      const value = memory.unsigned(start + Math.floor(bit / 8), Math.ceil(bits / 8));
      if (value === undefined) return;
      values.push(bits < 8 ? (value >> (bit % 8)) & (2 ** bits - 1) : value);
    }
  });
  return values;
}

async function byEnumerators(
  values: number[],
  { print, size }: Type,
  start: number,
): Promise<Use[] | undefined> {
  const uses = new Map<number, Use | undefined>();
  for (const state of new Set(values))
    uses.set(state, useNamed((await print?.(start + values.indexOf(state) * size)) ?? ''));
  return [...uses.values()].some(Boolean) ? values.map((value) => uses.get(value) ?? 'live') : undefined;
}
