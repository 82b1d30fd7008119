// What one variable or field leads to: buckets of chains, an array of slots, or the first of some nodes.

import type { Memory } from '../graph/memory';
import { lastName, membersOf, type Field, type Place, type Type } from '../graph/types';
import { ENTRY, isLikely, OWN_KEY, TABLE } from '../names';
import { isText } from '../shape/keys';
import type { Start as Way } from '../shape/layout';
import type { Integer } from '../shape/snapshot';
import { range } from '../util/arrays';
import { sizeOf, type Neighbours, type Sizing } from './bucket-count';
import { integersInScope, type Debuggee } from './debuggee';
import { NodeTypes, TRAILING_KEY, type NodeType } from './node-type';

/** So many buckets are searched for some that are in use. */
const SAMPLED_BUCKETS = 4096;
const SAMPLED_ENTRIES = 16;

/**
 * Of several fields, the structure is the one that comes first here. A `link` is read as buckets, but may as well be
 * the address of one link, as the tail of a queue is. The last three are slots, by what is in them.
 */
export const SORTS = ['table', 'nodes', 'link', 'entries', 'pointers', 'integers'] as const;
const SORTS_OF_SLOTS: Partial<Record<Type['kind'], Content['sort']>> = {
  struct: 'entries',
  integer: 'integers',
};

/** With the field that it goes through, and what it leads to. */
export interface Start extends Way {
  name: string;
  node: NodeType;
  /** Some first nodes, to learn from. */
  firsts: number[];
}

export interface Content {
  holds: 'chains' | 'nodes' | 'slots';
  sort: (typeof SORTS)[number];
  place: Place;
  starts: Start[];
  /** It has a `length` if its type gives one, and otherwise a `sizing`. */
  array?: { address: number; element: Type; length?: number; sizing?: Sizing };
}

type Buckets = NonNullable<Content['array']>;

export const lengthOf = (array?: Buckets): number | undefined =>
  array?.length ?? array?.sizing?.counts.at(0)?.buckets;

/** The address of the first node, or 0. */
export function firstNode(memory: Memory, holder: number, { form, offset, shift }: Way): number {
  const address =
    form === 'pointer' || form === 'vector' ? (memory.unsigned(holder + offset) ?? 0) : holder + offset;
  return address && address + shift;
}

/** A struct that ends in a flexible member is larger than its type, and is never an element. */
async function isOpenEnded(type: Type): Promise<boolean> {
  const last = (await type.fields()).at(-1)?.type;
  return last?.kind === 'array' && last.length! <= 1;
}

export class Contents {
  private readonly memory: Memory;
  private readonly nodeTypes: NodeTypes;

  constructor(
    private readonly debuggee: Debuggee,
    link?: string,
  ) {
    this.memory = debuggee.memory;
    this.nodeTypes = new NodeTypes(debuggee, link);
  }

  /** `fields` are the integers of its header, if it has one. With `isArray`, the user has given a length. */
  async of(place: Place, fields: Integer[] | undefined, isArray: boolean): Promise<Content | undefined> {
    const { memory } = this;
    const { type, address } = place;
    const element = await type.target();
    if (type.kind === 'array' && type.length! > 0)
      return this.inArray(place, { address, element, length: type.length });
    if (type.kind === 'vector') {
      const [start, end] = await memory.settle(() => this.ends(address));
      const length = Math.max(0, Math.floor((end - start) / element.size));
      return this.inArray(place, { address: start, element, length });
    }
    const start = await this.startAt({ name: '', offset: 0, type }, [address]);
    const asNodes: Content | undefined = start && { holds: 'nodes', sort: 'nodes', place, starts: [start] };
    const array = await this.behind(place, element, fields);
    if (!array) return asNodes;
    if (isArray) return this.inArray(place, array);
    if (start) return (await this.isArrayOfHeads(place, start, array)) ? this.inArray(place, array) : asNodes;
    return this.ifArray(place, array);
  }

  /** The array that a pointer or a flexible member would be. */
  private async behind(
    { name, address, type }: Place,
    element: Type,
    fields?: Integer[],
  ): Promise<Buckets | undefined> {
    const { debuggee, memory } = this;
    const isSized = element.size > 0 && element.kind !== 'char' && element.kind !== 'void';
    if (!isSized || (type.kind !== 'pointer' && type.kind !== 'array')) return undefined;
    const first =
      type.kind === 'array' ? address : ((await memory.settle(() => memory.unsigned(address))) ?? 0);
    // Most fields that point at a struct point at one, which is not worth a list of all variables.
    const isOne = element.kind === 'struct' && !isLikely(lastName(name), TABLE);
    const neighbours: Neighbours =
      fields && (fields.length > 0 || isOne)
        ? { integers: fields, areOwn: true }
        : { integers: await integersInScope(debuggee), areOwn: false };
    return { address: first, element, sizing: await sizeOf(debuggee, first, element, neighbours) };
  }

  /** A pointer to a node may be an array of dummy heads. Where the allocation does not settle that, faults are asked about. */
  private async isArrayOfHeads({ name }: Place, start: Start, array: Buckets): Promise<boolean> {
    const { evidence, certainty, room = Infinity } = array.sizing!;
    const isNamed = evidence !== undefined && room > 1 && isLikely(lastName(name), TABLE);
    const isMany =
      evidence === 'allocation' || (evidence === 'measured' && certainty === 'settled') || isNamed;
    if (!isMany || start.node.keys.at(0)?.path === TRAILING_KEY || (await isOpenEnded(array.element)))
      return false;
    const { address, element } = array;
    const length = lengthOf(array)!;
    const linksOf = (index: number): number[] =>
      start.node.links.map(
        ({ offset }) => this.memory.unsigned(address + index * element.size + offset) ?? 0,
      );
    return this.memory.settle(() => {
      // Nodes that point into their own allocation are a pool.
      if (linksOf(0).some((target) => target > address && target < address + length * element.size))
        return false;
      // A list's first node may have been given the room of many, which then lead nowhere.
      const others = range(1, Math.min(length, SAMPLED_BUCKETS));
      const hasChain = (index: number): boolean =>
        linksOf(index).some((target) => this.memory.isReadable(target));
      return isNamed || !isLikely(lastName(name), ENTRY) || others.some(hasChain);
    });
  }

  private async ifArray(place: Place, array: Buckets): Promise<Content | undefined> {
    const { evidence, room = Infinity } = array.sizing!;
    const content = await this.inArray(place, array);
    if (evidence === 'allocation' || isLikely(lastName(place.name), TABLE)) return content;
    if (content?.holds === 'chains') return evidence === 'measured' ? content : { ...content, sort: 'link' };
    return evidence && room > 1 && !(await isOpenEnded(array.element)) ? content : undefined;
  }

  private ends(vector: number): [number, number] {
    return [this.memory.unsigned(vector) ?? 0, this.memory.unsigned(vector + this.memory.word) ?? 0];
  }

  /** Entries that are linked to each other, as in their order of insertion, are slots and not the heads of chains. */
  private linksStayInside({ node, firsts }: Start, array: number, bytes: number): Promise<boolean> {
    return this.memory.settle(() => {
      const targets = firsts.flatMap((first) =>
        node.links
          .map(({ offset }) => this.memory.unsigned(first - node.anchor + offset) ?? 0)
          .filter((target) => target && target !== first),
      );
      const inside = targets.filter((target) => target >= array && target < array + bytes);
      // The first and the last of them may lead to the header.
      return inside.length > 0 && targets.length - inside.length <= Math.min(2, inside.length - 1);
    });
  }

  private pointees(field: Field, holders: readonly number[]): Promise<number[]> {
    this.memory.expect(holders.map((holder) => holder + field.offset));
    return this.memory.settle(() =>
      holders.flatMap((holder) => this.memory.unsigned(holder + field.offset) || []),
    );
  }

  /** If the field of these holders is a node or points at one. */
  private async startAt(field: Field, holders: readonly number[]): Promise<Start | undefined> {
    const { name, offset, type } = field;
    const isPointer = type.kind === 'pointer';
    const struct = isPointer || type.kind === 'list' ? await type.target() : type;
    if (struct.kind !== 'struct') return undefined;
    const addresses = isPointer
      ? await this.pointees(field, holders)
      : holders.map((holder) => holder + offset);
    const node = await this.nodeTypes.of(struct, addresses);
    if (!node) return undefined;
    const isWhole = node.type === struct && type.kind !== 'list';
    const shift = isWhole ? node.anchor : 0;
    const inPlace = isWhole ? 'embedded' : 'sentinel';
    const form = isPointer ? 'pointer' : inPlace;
    return { name, offset, form, shift, node, firsts: addresses.map((address) => address + shift) };
  }

  private async vectorAt(field: Field, holders: readonly number[]): Promise<Start | undefined> {
    if (field.type.kind !== 'vector') return undefined;
    const firsts = await this.pointees(field, holders);
    const node = await this.nodeTypes.entry(await field.type.target(), firsts);
    return { name: field.name, offset: field.offset, form: 'vector', shift: 0, node, firsts };
  }

  private async inArray(place: Place, array: Buckets): Promise<Content | undefined> {
    const { address, element, sizing } = array;
    if (element.size === 0 || element.kind === 'char' || element.kind === 'flag') return undefined;
    const length = lengthOf(array) ?? 1;
    const sampled = address === 0 ? 0 : Math.min(length, sizing?.room ?? Infinity, SAMPLED_BUCKETS);
    const buckets = range(0, sampled).map((index) => address + index * element.size);
    const whole: Field = { name: '', offset: 0, type: element };
    const direct = (await this.startAt(whole, buckets)) ?? (await this.vectorAt(whole, buckets));
    if (!direct) {
      const found = await this.inElements(whole, buckets);
      return found && { ...found, place, array };
    }
    if (direct.form !== 'embedded' || !(await this.linksStayInside(direct, address, length * element.size)))
      return { holds: 'chains', sort: 'table', place, starts: [direct], array };
    const slot = { ...direct, shift: 0, node: { ...direct.node, links: [], anchor: 0 } };
    return { holds: 'slots', sort: 'table', place, starts: [slot], array };
  }

  /** Elements that are no nodes either wrap the head of a chain, or are slots. */
  private async inElements(element: Field, buckets: number[]): Promise<Omit<Content, 'place'> | undefined> {
    const target = await element.type.target();
    const isIndirect =
      element.type.kind === 'pointer' && (target.kind === 'struct' || target.kind === 'list');
    const entry = isIndirect ? target : element.type;
    const entries = isIndirect ? (await this.pointees(element, buckets)).slice(0, SAMPLED_ENTRIES) : buckets;
    const node = await this.nodeTypes.entry(entry, await this.inUse(entries, entry));
    const heads = await this.headsIn(entry, entries);
    const keys = node.keys.filter(
      ({ path }) => !heads.some(({ name }) => name === '' || path.startsWith(`${name}.`)),
    );
    // An entry with a key of its own may have a list as its value.
    const hasOwnKey = keys.some(
      (key) => (isText(key) && key.via === undefined) || isLikely(key.path, OWN_KEY),
    );
    if (heads.length > 0 && !hasOwnKey) return { holds: 'chains', sort: 'table', starts: heads };
    if (keys.length === 0) return undefined;
    const form = isIndirect ? 'pointer' : 'embedded';
    const sort = SORTS_OF_SLOTS[entry.kind] ?? 'pointers';
    return {
      holds: 'slots',
      sort,
      starts: [{ name: '', offset: 0, form, shift: 0, node: { ...node, keys }, firsts: [] }],
    };
  }

  private async headsIn(bucket: Type, buckets: number[]): Promise<Start[]> {
    const members =
      bucket.kind === 'list' ? [{ name: '', offset: 0, type: bucket }] : await membersOf(bucket);
    const heads: Start[] = [];
    for (const field of members) {
      if (heads.some(({ name }) => field.name.startsWith(`${name}.`))) continue;
      const head =
        (await this.startAt(field, buckets)) ??
        (members.length <= 2 && (await this.vectorAt(field, buckets)));
      if (head) heads.push(head);
    }
    return heads;
  }

  private inUse(entries: readonly number[], { size }: Type): Promise<number[]> {
    const { memory } = this;
    return memory.settle(() =>
      entries.filter((entry) => memory.bytes(entry, Math.min(size, 64))?.some(Boolean)),
    );
  }
}
