// Some tables keep the first entry of each bucket in an array of its own, and chain only those that collide:
//
//   items[2]    → "cat"
//   overflow[2] → { item → "act" } → { item → "tac" } → NULL

import type { Memory } from '../graph/memory';
import { isSameStruct, membersOf, type Field, type Type } from '../graph/types';
import { range } from '../util/arrays';
import { lengthOf, type Start } from './content';
import type { KeyField } from './key-fields';
import type { Located } from './locate';

const SAMPLED_BUCKETS = 256;

export interface FirstEntries {
  name: string;
  address: number;
  entrySize: number;
  /** As a chain's node reaches them, through its pointer to an entry. */
  keys: KeyField[];
}

/** The array beside `chains` that holds them, if its type, its length and its memory all agree. */
export async function findFirstEntries(
  memory: Memory,
  chains: Located,
  start: Start,
  others: readonly Located[],
): Promise<FirstEntries | undefined> {
  const buckets = lengthOf(chains.array);
  if (
    chains.holds !== 'chains' ||
    start.form !== 'pointer' ||
    start.name ||
    start.node.links.length > 1 ||
    !buckets
  )
    return undefined;
  for (const other of others) {
    const { form, node: entry } = other.starts[0];
    if (
      other.holds !== 'slots' ||
      form !== 'pointer' ||
      other.header !== chains.header ||
      lengthOf(other.array) !== buckets
    )
      continue;
    const pointer = await pointerTo(entry.type, start.node.type);
    const { address } = other.array!;
    if (
      !pointer ||
      !(await memory.settle(() => comeFirst(memory, address, chains.array!.address, buckets, pointer)))
    )
      continue;
    const keys = entry.keys
      .filter(({ via }) => via === undefined)
      .map((key) => ({ ...key, via: pointer.offset }));
    return { name: other.place.name, address, entrySize: entry.type.size, keys };
  }
  return undefined;
}

/** A chain's node holds nothing but its link and this. */
async function pointerTo(entry: Type, node: Type): Promise<Field | undefined> {
  const members = await membersOf(node);
  for (const field of members.length === 2 ? members : []) {
    const target = await field.type.target();
    if (field.type.kind === 'pointer' && (target.kind === 'void' || (await isSameStruct(target, entry))))
      return field;
  }
  return undefined;
}

/** No chain is without a first entry, and none holds one again, as it would if the array were only an index. */
function comeFirst(memory: Memory, entries: number, heads: number, buckets: number, pointer: Field): boolean {
  const wordsAt = (array: number): number[] =>
    range(0, Math.min(buckets, SAMPLED_BUCKETS)).map(
      (bucket) => memory.unsigned(array + bucket * memory.word) ?? 0,
    );
  const firsts = wordsAt(entries);
  return wordsAt(heads).every((head, bucket) => {
    const entry = head && memory.unsigned(head + pointer.offset);
    return !head || (firsts[bucket] !== 0 && !firsts.includes(entry || NaN));
  });
}
