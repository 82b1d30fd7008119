// Follows every field and pointer from the roots, and lists the values that it meets, each with the way to it.
//
//   table ─▶ .buckets ─▶ [3] ─▶ .next ─▶ .key ─▶ "dog"
//   root     field      element  field   field    leaf
//
// Each place is visited once, so a cycle ends the walk; and it stops at a limit, so a huge graph does too.

import { addNew } from '../util/arrays';
import { VOID, beginsWith, type DataType } from './data-type';
import { realIn } from './memory';
import { occupiedElements } from './occupied';
import { blockAt, NEVER_SET, type Block, type ObjectGraph, type Root } from './object-graph';

const MOST_VISITS = 4_000_000;
const LONGEST_TEXT = 1024;
/** A shallow walk enters only arrays as short as a pair of tables, and follows only a few pointers. */
const [SHORT_ARRAY, SHALLOW_DEPTH] = [2, 4];
const decoder = new TextDecoder();

export interface SeenArray {
  /** The same for the same array in another look, wherever it has moved and however long it is. */
  id: number;
  name: string;
  root: Root;
  address: number;
  length: number;
  stride: number;
}

/** The way from a root to a place. */
export interface Trail {
  root: Root;
  /** The last field or variable on it. */
  name: string;
  /** Equal for equal ways, and `kind` for ways that differ only in their indexes. */
  hash: number;
  kind: number;
  depth: number;
  /** Where each pointer that was followed has led, the last first. */
  hop?: { address: number; before?: Trail['hop'] };
  /** The last element of an array on it. */
  element?: { array: SeenArray; index: number; before?: Trail['element'] };
}

/** A value other than zero, NULL or empty text. */
export interface Leaf {
  trail: Trail;
  address: number;
  /** A number is in decimal. */
  value: string;
  /** `chars` are in place, and `text` is behind the pointer at the address. */
  form: 'integer' | 'chars' | 'text' | 'string' | 'pointer' | 'freed' | 'never-set';
  type: DataType;
}

export interface Walk {
  leaves: Leaf[];
  arrays: SeenArray[];
  /** It reached no limit. */
  isWhole: boolean;
}

export function mix(hash: number, part: string | number): number {
  const text = String(part);
  for (let at = 0; at < text.length; at++) hash = Math.imul(hash ^ text.charCodeAt(at), 0x01000193);
  return Math.imul(hash ^ (hash >>> 15), 0x85ebca6b);
}

const isLetter = (byte: number): boolean =>
  byte >= 0x20 && byte !== 0x7f && byte !== NEVER_SET && byte < 0xf8;

export function walk(graph: ObjectGraph, isShallow = false): Walk {
  return new Walker(graph, isShallow).run();
}

class Walker {
  private readonly found: Walk = { leaves: [], arrays: [], isWhole: true };
  private readonly pending: [address: number, type: DataType, trail: Trail][] = [];
  private readonly followed = new Set<number>();
  private readonly listed = new Set<number>();
  private visits = 0;

  constructor(
    private readonly graph: ObjectGraph,
    private readonly isShallow: boolean,
  ) {}

  run(): Walk {
    for (const root of this.graph.roots) {
      const hash = mix(0, root.name);
      const [trail, block] = [
        { root, name: root.name, hash, kind: hash, depth: 0 },
        blockAt(this.graph, root.address),
      ];
      if (block?.state === 'lent') this.enter(root.address, root.type, block, trail);
      else this.visit(root.address, root.type, trail);
      if (root.type.kind === 'array' || root.type.kind === 'record') this.followed.add(root.address);
    }
    // Pointers wait their turn, so that a long list does not use up the stack.
    for (const [address, type, trail] of this.pending) this.follow(address, type, trail);
    return this.found;
  }

  private add(address: number, type: DataType, trail: Trail, form: Leaf['form'], value = ''): void {
    if (addNew(this.listed, address)) this.found.leaves.push({ trail, address, value, form, type });
  }

  private visit(address: number, type: DataType, trail: Trail): void {
    const { memory } = this.graph;
    if (++this.visits > MOST_VISITS) return void (this.found.isWhole = false);
    switch (type.kind) {
      case 'record':
        for (const { name, offset, type: inner } of type.members)
          this.visit(address + offset, inner, name ? withField(trail, name) : trail);
        return;
      case 'array':
        return this.visitArray(address, type, trail);
      case 'vector': {
        const [start = 0, end = 0] = [memory.unsigned(address), memory.unsigned(address + memory.word)];
        const isLive = blockAt(this.graph, start)?.state === 'allocated';
        return isLive
          ? this.visitElements(start, type.target!, end - start, withHop(trail, start))
          : undefined;
      }
      case 'string':
        return this.visitString(address, type, trail);
      case 'function':
      case 'void':
      case 'other':
        return;
      default:
        return this.visitScalar(address, type, trail);
    }
  }

  private visitScalar(address: number, type: DataType, trail: Trail): void {
    const { memory } = this.graph;
    if (!memory.unsigned(address, type.size)) return;
    const bytes = memory.bytes(address, type.size)!;
    if (bytes.every((byte) => byte === NEVER_SET)) this.add(address, type, trail, 'never-set');
    else if (type.kind === 'pointer') this.pending.push([address, type, trail]);
    else if (type.kind === 'real') this.add(address, type, trail, 'integer', realIn(bytes));
    else this.add(address, type, trail, 'integer', memory.integer(address, type.size, type.isSigned));
  }

  private visitArray(address: number, type: DataType, trail: Trail): void {
    const block = blockAt(this.graph, address);
    // An array of one at the end of a struct is the old way to write one of any length.
    const size = type.length! > 1 || !block ? type.size : block.address + block.size - address;
    const text = type.target!.kind === 'char' && this.textAt(address, size);
    if (text) this.add(address, type, trail, 'chars', text);
    else this.visitElements(address, type.target!, type.length === 1 ? type.size : size, trail);
  }

  /** Each library has its own layout, so this takes the pointer that leads to text, or else the text in place. */
  private visitString(address: number, type: DataType, trail: Trail): void {
    const { memory } = this.graph;
    const pointers = [0, 2].map((word) => memory.unsigned(address + word * memory.word) ?? 0);
    const pointer = pointers.find((target) => blockAt(this.graph, target));
    const isInPlace = pointer === undefined && type.size === 3 * memory.word;
    const text = isInPlace ? this.textAt(address) || this.textAt(address + 1) : this.textAt(pointer ?? 0);
    if (text) this.add(address, type, trail, 'string', text);
  }

  private visitElements(address: number, type: DataType, bytes: number, trail: Trail): void {
    const { memory } = this.graph;
    const [stride, length] = [type.size, Math.floor(bytes / type.size)];
    if (!(stride > 0 && length > 0) || !memory.isReadable(address, length * stride)) return;
    const array: SeenArray = { id: trail.kind, name: trail.name, root: trail.root, address, length, stride };
    this.found.arrays.push(array);
    if (this.isShallow && length > SHORT_ARRAY) return;
    const kind = mix(trail.kind, '[]');
    for (const index of occupiedElements(memory, array)) {
      if (!this.found.isWhole) return;
      const element = { array, index, before: trail.element };
      this.visit(address + index * stride, type, { ...trail, hash: mix(trail.hash, index), kind, element });
    }
  }

  private follow(address: number, type: DataType, trail: Trail): void {
    const { memory } = this.graph;
    const target = memory.unsigned(address)!;
    const block = blockAt(this.graph, target);
    // A small number may be kept in a pointer.
    if (!block)
      return target < 2 ** 32 ? this.add(address, type, trail, 'integer', String(target)) : undefined;
    if (block.state === 'freed') return this.add(address, type, trail, 'freed');
    const rest = block.address + block.size - target;
    const mayBeText =
      ['char', 'void'].includes(type.target!.kind) && (block.state !== 'allocated' || rest < 256);
    const text = mayBeText ? this.textAt(target, rest) : '';
    const isText = text.length > (type.target!.kind === 'char' ? 0 : 1) && !this.isPointer(target);
    this.add(address, type, trail, isText ? 'text' : 'pointer', isText ? text : '');
    const isDone = isText && type.target!.kind === 'char';
    if (!isDone && !(this.isShallow && trail.depth >= SHALLOW_DEPTH) && addNew(this.followed, target))
      this.enter(target, type.target!, block, withHop(trail, target));
  }

  /** A pointer says too little of what it points at: it may be one of many, or the start of something larger. */
  private enter(address: number, type: DataType, block: Block, trail: Trail): void {
    const [offset, rest] = [address - block.address, block.address + block.size - address];
    const isUntyped = type.size === 0 || type.kind === 'char';
    if (block.state === 'variable' && type.kind === 'record' && rest % type.size !== 0)
      return this.visit(address, type, trail);
    const isPart = isUntyped || (type.kind === 'record' && type.size < block.size);
    const whole =
      isPart && block.state !== 'variable' ? this.recordAround(offset, type, block, trail) : undefined;
    if (whole) return this.visit(block.address, whole, trail);
    if (isUntyped) return this.visitBytes(address, rest, trail);
    // `new[]` keeps the length before the elements.
    const isFirst =
      offset === 0 || this.graph.memory.unsigned(address - this.graph.memory.word) === rest / type.size;
    if (isFirst && rest >= 2 * type.size && type.members.at(-1)?.type.length !== 0)
      return this.visitElements(address, type, rest, trail);
    this.visit(address, type, trail);
    if (offset === 0 && block.state === 'allocated')
      this.visitBytes(address + type.size, rest - type.size, trail);
  }

  private recordAround(offset: number, part: DataType, block: Block, { root }: Trail): DataType | undefined {
    const holdsPart = (record: DataType): boolean =>
      offset === 0
        ? part.size === 0 || beginsWith(record, part.name)
        : record.members.some((member) => member.offset === offset && member.type.name === part.name);
    // Of the standard library's records, only a container's nodes are of interest.
    const records = this.graph
      .recordsOfSize(block.size)
      .filter((record) => holdsPart(record) && (part.size > 0 || !record.name.includes('std::')));
    if (part.size === 0) return records.length === 1 ? records[0] : undefined;
    const argumentsOf = ({ name }: DataType): string => name.slice(name.indexOf('<') + 1, -1);
    return records.find((record) => root.type.name.includes(argumentsOf(record))) ?? records.at(0);
  }

  /** Memory of no known type: each word may be a pointer, and anything else is text or a number. */
  private visitBytes(address: number, size: number, trail: Trail): void {
    const { word } = this.graph.memory;
    if (size >= word && size % word === 0 && !this.textAt(address, size).slice(word - 2))
      return this.visitElements(address, untypedWord(word), size, trail);
    const text = this.textAt(address, size);
    if (text.length > 2 || (text && size !== 4)) this.add(address, BYTE, trail, 'chars', text);
    else this.visitElements(address, size % 4 === 0 ? INTEGER : BYTE, size, trail);
  }

  private isPointer(address: number): boolean {
    return blockAt(this.graph, this.graph.memory.unsigned(address) ?? 0) !== undefined;
  }

  private textAt(address: number, most = LONGEST_TEXT): string {
    const bytes = this.graph.memory.string(address, Math.min(most, LONGEST_TEXT)) ?? new Uint8Array();
    const end = bytes.findIndex((byte) => !isLetter(byte));
    return decoder.decode(end < 0 ? bytes : bytes.subarray(0, end));
  }
}

const BYTE: DataType = { kind: 'char', name: 'char', size: 1, members: [] };
const INTEGER: DataType = { kind: 'integer', name: 'int', size: 4, isSigned: true, members: [] };
const untypedWord = (size: number): DataType => ({
  kind: 'pointer',
  name: 'void*',
  size,
  target: VOID,
  members: [],
});

function withField(trail: Trail, name: string): Trail {
  return { ...trail, name, hash: mix(trail.hash, name), kind: mix(trail.kind, name) };
}

function withHop(trail: Trail, address: number): Trail {
  return {
    ...withField(trail, '*'),
    name: trail.name,
    depth: trail.depth + 1,
    hop: { address, before: trail.hop },
  };
}
