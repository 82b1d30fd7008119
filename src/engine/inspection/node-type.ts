// A node is a struct that points at its own type, or one that holds a handle which does:
//
//   struct item { char *name; struct link { struct link *next; } link; };
//                             ▲ anchor: the links point here, not at the item
//
// Names of fields only ever break ties.

import type { Memory } from '../graph/memory';
import { isSameStruct, membersOf, type Field, type Type } from '../graph/types';
import { isText, readKey } from '../shape/keys';
import type { Link } from '../shape/layout';
import { range } from '../util/arrays';
import { allocationAt } from './allocation';
import type { Debuggee } from './debuggee';
import { isPrintable, keyFieldsOf, resolveKeys, type KeyField } from './key-fields';

const SAMPLED_NODES = 24;
const MOST_CHILDREN = 256;

export interface NodeType {
  type: Type;
  /** The offset in it that links point at. A node is known by the address of that. */
  anchor: number;
  /** The fields that are links, or arrays of them. */
  links: Field[];
  /** The likeliest first. */
  keys: KeyField[];
}

/** The offset of each pointer in a link, by the name that it is shown under. */
export function pointersOf({ name, offset, type }: Field, word: number): Link[] {
  if (type.kind !== 'array') return [{ name, offset }];
  return range(0, Math.min(type.length!, MOST_CHILDREN)).map((index) => ({
    name: `[${index}]`,
    offset: offset + index * word,
  }));
}

/** Some readable nodes near `starts`, those first. */
export function sampleNodes(
  memory: Memory,
  { anchor, links }: NodeType,
  starts: readonly number[],
): number[] {
  const offsets = links.flatMap((link) => pointersOf(link, memory.word).map(({ offset }) => offset - anchor));
  const [queue, sample] = [new Set(starts.slice(0, SAMPLED_NODES / 2)), [] as number[]];
  let failures = 0;
  for (const node of queue) {
    if (sample.length >= SAMPLED_NODES || failures > 3) break;
    memory.expect([...queue].slice(0, SAMPLED_NODES));
    if (memory.isReadable(node)) {
      sample.push(node);
      for (const offset of offsets) queue.add(memory.unsigned(node + offset) || node);
    } else failures++;
  }
  return sample;
}

async function ownLinks(type: Type): Promise<Field[]> {
  const members = await membersOf(type);
  const isLink = async (field: Field): Promise<boolean> => {
    const pointer = field.type.kind === 'array' ? await field.type.target() : field.type;
    return pointer.kind === 'pointer' && isSameStruct(await pointer.target(), type);
  };
  const verdicts = await Promise.all(members.map(isLink));
  return members.filter((_, index) => verdicts[index]);
}

async function plainNode(type: Type): Promise<NodeType | undefined> {
  const links = await ownLinks(type);
  return links.length > 0 ? { type, anchor: 0, links, keys: await keyFieldsOf(type, links) } : undefined;
}

/** It has links, but nothing of its own that is plainly a key. */
const isHandle = ({ keys }: NodeType): boolean =>
  keys.every(({ isVoid, via, score }) => isVoid || via !== undefined || score < 0);

/** Finds out what the structs of a type are, from some of them. `link` is one that the user has chosen. */
export class NodeTypes {
  /** Structs that were met on the way here, any of which may be the one around a handle. */
  private readonly met = new Set<Type>();

  constructor(
    private readonly debuggee: Debuggee,
    private readonly link?: string,
  ) {}

  /** The result's `type` is another if `type` is only the handle in it. */
  async of(type: Type, addresses: readonly number[]): Promise<NodeType | undefined> {
    if (type.kind !== 'struct') return undefined;
    this.met.add(type);
    const plain = await plainNode(type);
    if (plain) return this.resolved(isHandle(plain) ? await this.around(plain, addresses) : plain, addresses);
    for (const field of await membersOf(type)) {
      const handle = await plainNode(field.type);
      if (!handle || !isHandle(handle)) continue;
      const starts = addresses.map((address) => address + field.offset);
      const node = await this.around(handle, starts);
      // Otherwise this struct is a header, and the handle in it a sentinel.
      if (node.anchor === field.offset && (await isSameStruct(node.type, type)))
        return this.resolved({ ...node, type }, starts);
    }
    return undefined;
  }

  /** An entry of an array, which has no links. */
  async entry(type: Type, addresses: readonly number[]): Promise<NodeType> {
    return this.resolved({ type, anchor: 0, links: [], keys: await keyFieldsOf(type) }, addresses);
  }

  private resolved(node: NodeType, starts: readonly number[]): Promise<NodeType> {
    const { memory } = this.debuggee;
    return memory.settle(() => {
      const sample = sampleNodes(memory, node, starts).map((address) => address - node.anchor);
      const keys = resolveKeys(memory, node.keys, sample);
      return {
        ...node,
        keys: (keys.at(0)?.score ?? -1) < 0 ? [...trailingKey(memory, node, sample), ...keys] : keys,
      };
    });
  }

  /** Of the structs that hold such a handle, the one that memory bears out best; else the handle itself. */
  private async around(handle: NodeType, starts: readonly number[]): Promise<NodeType> {
    const { memory } = this.debuggee;
    const candidates = [handle];
    for (const type of new Set([...this.met, ...(await this.debuggee.structs())])) {
      for (const { name, offset, type: inner } of type.size > handle.type.size ? await membersOf(type) : []) {
        if (!(await isSameStruct(inner, handle.type))) continue;
        const links = handle.links.map((link) => ({
          type: link.type,
          name: `${name}.${link.name}`,
          offset: offset + link.offset,
        }));
        const keys = (await keyFieldsOf(type, links)).filter(
          (key) => key.via === undefined || key.via < offset || key.via >= offset + inner.size,
        );
        candidates.push({ type, anchor: offset, links, keys });
      }
    }
    if (candidates.length === 1) return handle;
    const isBare = handle.keys.length === 0;
    const scores = await memory.settle(() => {
      const all = sampleNodes(memory, handle, starts);
      // A start may be a sentinel, with no struct around it.
      const others = all.filter((address) => !starts.includes(address));
      const sample = others.length > 0 ? others : all;
      return candidates.map(
        (node) =>
          sample.reduce((sum, address) => sum + likeness(memory, node, address), 0) /
            Math.max(1, sample.length) +
          (node === handle ? (isBare ? -1 : 0.1) : (node.keys.at(0)?.score ?? -3) / 20) +
          (node.links.some(({ name }) => name === this.link) ? 100 : 0),
      );
    });
    return candidates[scores.indexOf(Math.max(...scores))];
  }
}

/** Some programs allocate the key with its node, just after it, and declare no field for it. */
function trailingKey(
  memory: Memory,
  { type: { size }, links }: NodeType,
  nodes: readonly number[],
): KeyField[] {
  const key: KeyField = { path: 'text after the node', offset: size, size: 0, form: 'chars', score: 1 };
  const isFollowed = (node: number): boolean =>
    (allocationAt(memory, node)?.bytes ?? 0) > size && isPrintable(readKey(memory, node, key).key);
  return links.length > 0 && nodes.length > 1 && nodes.every(isFollowed) ? [key] : [];
}

/** How much the memory at a handle looks like such a node. */
function likeness(memory: Memory, { type, anchor, keys }: NodeType, address: number): number {
  const start = address - anchor;
  const key = resolveKeys(memory, keys, [start]).at(0);
  const byKey = key && isText(key) ? (isPrintable(readKey(memory, start, key).key) ? 1 : -2) : 0;
  return byKey + (allocationAt(memory, start)?.fits(type.size) ? 2 : 0);
}
