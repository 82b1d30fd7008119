// A node is a struct that points at its own type, or one that holds a handle which does:
//
//   struct item { char *name; struct link { struct link *next; } link; };
//                             ▲ anchor: the links point here, not at the item

import type { Memory } from '../graph/memory';
import { isSameStruct, membersOf, type Field, type Type } from '../graph/types';
import { isUnlikely, KEY } from '../names';
import { isText, readKey } from '../shape/keys';
import type { Link } from '../shape/layout';
import { range } from '../util/arrays';
import { allocationAt } from './allocation';
import type { Debuggee } from './debuggee';
import { isPrintable, keyFieldsOf, resolveKeys, type KeyField } from './key-fields';

const SAMPLED_NODES = 24;
const MOST_CHILDREN = 256;
export const TRAILING_KEY = 'text after the node';

export interface NodeType {
  type: Type;
  /** The offset in it that links point at. A node is known by the address of that. */
  anchor: number;
  /** The fields that are links, or arrays of them. */
  links: Field[];
  /** In the order that types and memory give. */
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
function isHandle({ keys }: NodeType): boolean {
  const own = keys.filter(({ isVoid, isFlag, via }) => !isVoid && !isFlag && via === undefined);
  // Numbers beside a `void *` may only describe what it points at, as in uthash.
  const hasVoid = keys.some(({ isVoid, via }) => isVoid && via === undefined);
  return own.every((key) => (hasVoid && !isText(key)) || isUnlikely(key.path, KEY));
}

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
      const trailing = keys.some(isText) ? [] : trailingKey(memory, node, sample);
      return { ...node, keys: [...trailing, ...keys] };
    });
  }

  /** Of the structs that hold such a handle, the one that memory bears out; else the handle itself. */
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
    const chosen = candidates.find(({ links }) => links.some(({ name }) => name === this.link));
    if (chosen) return chosen;
    return memory.settle(() => {
      const all = sampleNodes(memory, handle, starts);
      // A start may be a sentinel, with no struct around it.
      const others = all.filter((address) => !starts.includes(address));
      return borneOut(memory, candidates, others.length > 0 ? others : all);
    });
  }
}

/** Some programs allocate the key with its node, just after it, and declare no field for it. */
function trailingKey(
  memory: Memory,
  { type: { size }, links }: NodeType,
  nodes: readonly number[],
): KeyField[] {
  const key: KeyField = { path: TRAILING_KEY, offset: size, size: 0, form: 'chars' };
  const isFollowed = (node: number): boolean =>
    (allocationAt(memory, node)?.bytes ?? 0) > size && isPrintable(readKey(memory, node, key).key);
  return links.length > 0 && nodes.length > 1 && nodes.every(isFollowed) ? [key] : [];
}

/** Each observation narrows the candidates down, unless it would leave none. The handle itself is the first. */
function borneOut(memory: Memory, candidates: NodeType[], sample: readonly number[]): NodeType {
  const mostly = (node: NodeType, holds: (start: number) => boolean | undefined): boolean =>
    2 * sample.filter((address) => holds(address - node.anchor)).length > sample.length;
  const readsAsText = ({ keys }: NodeType, start: number): boolean | undefined => {
    const key = resolveKeys(memory, keys, [start]).find(isText);
    return key && isPrintable(readKey(memory, start, key).key);
  };
  const observations: ((node: NodeType) => boolean)[] = [
    (node) => mostly(node, (start) => allocationAt(memory, start)?.fits(node.type.size)),
    (node) => mostly(node, (start) => readsAsText(node, start)),
    (node) => !mostly(node, (start) => readsAsText(node, start) === false),
    (node) => !isHandle(node),
    (node) => node.keys.length > 0,
  ];
  let left = candidates;
  for (const holds of observations) if (left.some(holds)) left = left.filter(holds);
  return left[0];
}
