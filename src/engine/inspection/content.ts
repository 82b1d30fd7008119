// What one variable or field leads to: buckets of chains, an array of slots, or the first of some nodes.

import type { Memory } from '../graph/memory';
import { lastName, membersOf, type Field, type Place, type Type } from '../graph/types';
import { STATE_NAME } from '../shape/slots';
import { range } from '../util/arrays';
import { bucketCounts, type BucketCount, type Integer } from './bucket-count';
import type { Debuggee } from './debuggee';
import { NodeTypes, type NodeType } from './node-type';

/** So many buckets are searched for some that are in use. */
const SAMPLED_BUCKETS = 4096;
export const TABLE_NAME = /tab|bucket|hash|slot|bins|entries/i;
export const START_NAME = /head|first|front|root|top|start|list/i;
export const END_NAME = /tail|last|rear|back|end|cur|iter|free|nil/i;

/** The way from a bucket, or from a variable, to its first node. */
export interface Start {
  name: string;
  offset: number;
  /** An `embedded` node is in place. So is a `sentinel`, which is only links. A `vector` holds all of a bucket's nodes. */
  form: 'pointer' | 'embedded' | 'sentinel' | 'vector';
  /** From where it points to the node's anchor. */
  shift: number;
  node: NodeType;
  /** Some first nodes, to learn from. */
  firsts: number[];
}

/** Of several fields, the one with the highest rank is the structure. */
export interface Content {
  holds: 'chains' | 'nodes' | 'slots';
  rank: number;
  place: Place;
  /** The likeliest first. */
  starts: Start[];
  /** Its `length` is absent if only `counts` tell it. */
  array?: { address: number; element: Type; length?: number; counts: BucketCount[] };
}

/** The address of the first node, or 0. */
export function firstNode(
  memory: Memory,
  holder: number,
  { form, offset, shift }: Omit<Start, 'node' | 'firsts'>,
): number {
  const address =
    form === 'pointer' || form === 'vector' ? (memory.unsigned(holder + offset) ?? 0) : holder + offset;
  return address && address + shift;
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

  /** `integers` may hold its length. With `isArray`, the user has given one. */
  async of(place: Place, integers: () => Promise<Integer[]>, isArray = false): Promise<Content | undefined> {
    const { memory } = this;
    const { type, address, name } = place;
    if (type.kind === 'array' && type.length! > 0) return this.inArray(place, address, type.length);
    if (type.kind === 'vector') {
      const [start, end] = await memory.settle(() => this.ends(address));
      return this.inArray(place, start, Math.max(0, Math.floor((end - start) / (await type.target()).size)));
    }
    const start = await this.startAt({ name: '', offset: 0, type }, [address]);
    const asNodes: Content | undefined = start && { holds: 'nodes', rank: 3, place, starts: [start] };
    const element = await type.target();
    if ((type.kind !== 'pointer' && type.kind !== 'array') || element.size === 0) return asNodes;
    if (element.kind === 'char' || element.kind === 'void') return undefined;

    const first =
      type.kind === 'array' ? address : ((await memory.settle(() => memory.unsigned(address))) ?? 0);
    const counts = await bucketCounts(this.debuggee, first, element, await integers());
    const best = counts.at(0);
    const isNamedTable = TABLE_NAME.test(lastName(name));
    // A pointer to a node is an array of dummy heads only if memory, or its name, says so.
    const isMany =
      best?.evidence === 'allocation'
        ? !START_NAME.test(lastName(name)) || isNamedTable
        : best?.evidence && isNamedTable && (best.room ?? Infinity) > 1;
    if (start && !isArray && (!isMany || (await this.isPool(start, best!.buckets * element.size))))
      return asNodes;
    const content = await this.inArray(place, first, undefined, counts);
    const isBorneOut =
      (best?.evidence === 'name' || counts.some(({ isTooFew }) => isTooFew)) && (best!.room ?? Infinity) > 1;
    if (isArray || isNamedTable || best?.evidence === 'allocation') return content;
    // It may as well be the address of one link, as the tail of a queue is.
    if (content?.holds === 'chains')
      return best?.evidence === 'measured' ? content : { ...content, rank: 2.5 };
    return isBorneOut ? content : undefined;
  }

  private ends(vector: number): [number, number] {
    return [this.memory.unsigned(vector) ?? 0, this.memory.unsigned(vector + this.memory.word) ?? 0];
  }

  /** Nodes that point into their own allocation are a pool, not buckets. */
  private isPool({ node, firsts: [first] }: Start, bytes: number): Promise<boolean> {
    return this.memory.settle(() =>
      node.links.some(({ offset }) => {
        const distance = (this.memory.unsigned(first - node.anchor + offset) ?? 0) - first;
        return distance > 0 && distance < bytes;
      }),
    );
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
    const form = isPointer ? 'pointer' : isWhole ? 'embedded' : 'sentinel';
    return { name, offset, form, shift, node, firsts: addresses.map((address) => address + shift) };
  }

  private async vectorAt(field: Field, holders: readonly number[]): Promise<Start | undefined> {
    if (field.type.kind !== 'vector') return undefined;
    const firsts = await this.pointees(field, holders);
    const node = await this.nodeTypes.entry(await field.type.target(), firsts);
    return { name: field.name, offset: field.offset, form: 'vector', shift: 0, node, firsts };
  }

  private async inArray(
    place: Place,
    address: number,
    length?: number,
    counts: BucketCount[] = [],
  ): Promise<Content | undefined> {
    const element = await place.type.target();
    if (element.size === 0 || element.kind === 'char' || element.kind === 'flag') return undefined;
    const sampled = Math.min(
      length ?? counts.at(0)?.buckets ?? 1,
      counts.at(0)?.room ?? Infinity,
      SAMPLED_BUCKETS,
    );
    const buckets = address === 0 ? [] : range(0, sampled).map((index) => address + index * element.size);
    const content = (holds: Content['holds'], rank: number, starts: Start[]): Content => ({
      holds,
      rank,
      place,
      starts,
      array: { address, element, length, counts },
    });
    const whole: Field = { name: '', offset: 0, type: element };
    const direct = (await this.startAt(whole, buckets)) ?? (await this.vectorAt(whole, buckets));
    const bytes = (length ?? counts.at(0)?.buckets ?? 1) * element.size;
    if (direct?.form === 'embedded' && (await this.linksStayInside(direct, address, bytes)))
      return content('slots', 4, [{ ...direct, shift: 0, node: { ...direct.node, links: [], anchor: 0 } }]);
    if (direct) return content('chains', 4, [direct]);

    const target = await element.target();
    const isIndirect = element.kind === 'pointer' && (target.kind === 'struct' || target.kind === 'list');
    const [entry, entries] = isIndirect ? [target, await this.pointees(whole, buckets)] : [element, buckets];
    const some = entries.slice(0, isIndirect ? 16 : undefined);
    const members = entry.kind === 'list' ? [{ ...whole, type: entry }] : await membersOf(entry);
    const node = await this.nodeTypes.entry(entry, await this.inUse(some, entry));
    const heads: Start[] = [];
    for (const field of members) {
      if (heads.some(({ name }) => field.name.startsWith(`${name}.`))) continue;
      const head =
        (await this.startAt(field, some)) ?? (members.length <= 2 && (await this.vectorAt(field, some)));
      if (head) heads.push(head);
    }
    // An entry with a key of its own may have a list as its value.
    const hasOwnKey = node.keys.some(
      ({ path, score }) => score > 5 && !heads.some(({ name }) => path.startsWith(name)),
    );
    if (heads.length > 0 && !hasOwnKey)
      return content(
        'chains',
        4,
        heads.sort((one, other) => Number(END_NAME.test(one.name)) - Number(END_NAME.test(other.name))),
      );

    if (node.keys.length === 0) return undefined;
    const name = lastName(place.name);
    const byName = /key/i.test(name) ? 0.4 : STATE_NAME.test(name) || /val|hash/i.test(name) ? -0.6 : 0;
    const rank = entry.kind === 'struct' ? 2 : entry.kind === 'integer' ? 1 : 1.5;
    const form = isIndirect ? 'pointer' : 'embedded';
    return content('slots', rank + 3 * byName, [{ name: '', offset: 0, form, shift: 0, node, firsts: [] }]);
  }

  private inUse(entries: readonly number[], { size }: Type): Promise<number[]> {
    const { memory } = this;
    return memory.settle(() =>
      entries.filter((entry) => memory.bytes(entry, Math.min(size, 64))?.some(Boolean)),
    );
  }
}
