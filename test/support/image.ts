// A paused program made by hand: C's types, a heap laid out as glibc's, a stack and globals. No debugger is involved.

import { expect } from 'vitest';
import { Memory, PAGE } from '../../src/engine/graph/memory';
import { makeType } from '../../src/engine/graph/types';
import type { Debuggee } from '../../src/engine/inspection/debuggee';
import { guessShape } from '../../src/engine/inspection/guess';
import { checkLifetimes } from '../../src/engine/inspection/lifetimes';
import { Reader } from '../../src/engine/shape/reader';
import { unlessRefused } from '../../src/engine/util/errors';
import { roundUp } from '../../src/engine/util/numbers';
import { InspectionPresenter } from '../../src/worker/inspection/inspection-presenter';
import { judgementOf, randomNames } from '../programs/rename';

const later = (type) => async () => (typeof type === 'function' ? type() : type);
const alignmentOf = (type) => type.alignment ?? Math.min(type.size, 8);

export const char = makeType({ name: 'char', size: 1, kind: 'char' });
export const int = makeType({ name: 'int', size: 4, kind: 'integer', isSigned: true });
export const long = makeType({ name: 'long', size: 8, kind: 'integer', isSigned: true });
/** `target` may be a function, for a struct that points at itself. */
export const pointer = (target) => makeType({ name: '*', size: 8, kind: 'pointer', target: later(target) });
export const text = pointer(char);
export const opaque = pointer(makeType({ name: 'void', size: 0, kind: 'void' }));

export function array(element, length) {
  const type = makeType({
    name: '[]',
    size: element.size * length,
    kind: 'array',
    length,
    target: later(element),
  });
  return { ...type, element, alignment: alignmentOf(element) };
}

export function struct(members) {
  let size = 0;
  const layout = Object.entries(members).map(([name, type]) => {
    const offset = roundUp(size, alignmentOf(type));
    size = offset + type.size;
    return { name, offset, type };
  });
  const alignment = Math.max(...Object.values(members).map(alignmentOf));
  const type = makeType({
    name: 'struct',
    size: roundUp(size, alignment),
    kind: 'struct',
    fields: later(layout),
  });
  return { ...type, layout, alignment };
}

const [GLOBALS, HEAP, LIBRARY, STACK] = [
  0x5555_0000_0000, 0x5555_1000_0000, 0x7fff_0000_0000, 0x7fff_ff00_0000,
];
const [CACHE_BLOCK, CACHE_LISTS, TOP_POINTER] = [0x290, HEAP + 16 + 128, LIBRARY + 0x200];
const STACK_SIZE = 4 * PAGE;

/** The same program, with other names for its variables and fields. */
function renamedIn(image, rename) {
  const types = new Map();
  const typeOf = (type) => {
    const fields = async () => (await type.fields()).map(named);
    if (!types.has(type))
      types.set(type, { ...type, fields, target: async () => typeOf(await type.target()) });
    return types.get(type);
  };
  const named = (part) => ({ ...part, name: rename(part.name), type: typeOf(part.type) });
  return {
    ...image,
    place: async (name) => image.places.map(named).find((place) => place.name === name),
    variables: async () =>
      (await image.variables()).map((variable) => ({ ...variable, name: rename(variable.name) })),
    structs: async () => (await image.structs()).map(typeOf),
  };
}

export class Image implements Debuggee {
  memory;
  /** Set it to hide the symbols by which the allocator is recognised. */
  hasOtherAllocator = false;
  threadCount = 1;
  requests = 0;
  readonly regions;
  readonly places = [];
  private readonly next = { global: GLOBALS, heap: HEAP + CACHE_BLOCK, stack: STACK + STACK_SIZE - 64 };

  /** `knownStructs` are those that its source would define. */
  constructor({ heapSize = 16 * PAGE, knownStructs = [] } = {}) {
    const sizes = [
      [GLOBALS, 2 * PAGE],
      [HEAP, heapSize],
      [LIBRARY, PAGE],
      [STACK, STACK_SIZE],
    ];
    this.regions = sizes.map(([start, size]) => ({ start, bytes: Buffer.alloc(size) }));
    this.structs = async () => knownStructs;
    this.write(long, HEAP + 8, CACHE_BLOCK + 1);
    this.write(long, LIBRARY, HEAP + heapSize);
    this.moveTop(0);
  }

  /** A string for a pointer is copied to the heap first. Fields and elements that are left out keep their bytes. */
  write(type, address, value) {
    if (value === undefined) return address;
    const [bytes, at] = this.bytesAt(address);
    if (type.layout)
      for (const field of type.layout) this.write(field.type, address + field.offset, value[field.name]);
    else if (type.element && typeof value === 'string') bytes.write(`${value}\0`, at);
    else if (type.element)
      value.forEach((item, index) => this.write(type.element, address + index * type.element.size, item));
    else if (typeof value === 'string')
      this.write(type, address, this.make(array(char, value.length + 1), value));
    else
      for (let byte = 0; byte < type.size; byte++)
        bytes[at + byte] = Number((BigInt(value) >> BigInt(8 * byte)) & 255n);
    return address;
  }

  /** `malloc`, of `size` bytes. */
  make(type, value, size = type.size) {
    const [block, chunk] = [this.next.heap + 16, Math.max(32, roundUp(size + 8, 16))];
    this.write(long, block - 8, chunk + 1);
    this.moveTop(chunk);
    return this.write(type, block, value);
  }

  /** Into the thread's cache, whose link and mark overwrite the block's first two words. */
  free(block) {
    const list = CACHE_LISTS + ((this.word(block - 8) - 33) / 16) * 8;
    this.write(array(long, 2), block, [
      BigInt(this.word(list)) ^ BigInt(Math.floor(block / PAGE)),
      0x1234_5678_9abc_def0n,
    ]);
    this.write(long, list, block);
  }

  global(name, type, value) {
    const address = this.next.global;
    this.next.global += roundUp(type.size, 8);
    this.places.push({ name, type, address });
    return this.write(type, address, value);
  }

  local(name, type, value) {
    const address = (this.next.stack -= roundUp(type.size, 8));
    this.places.push({ name, type, address });
    return this.write(type, address, value);
  }

  /** What a function that has returned left below the stack pointer. */
  returned(type, value) {
    return this.write(type, STACK + PAGE, value);
  }

  /**
   * `homes` stand for the program's own hash. Every image is also read with random names for its variables and fields,
   * which may bring a question but no other verdict.
   */
  async inspect(name = 'it', options = {}) {
    const report = await this.readAs((same) => same, name, options);
    const { requests } = this;
    for (const seed of [1, 2]) {
      const renamed = await unlessRefused(() => this.readAs(randomNames(seed), name, options));
      const allowed = [judgementOf(report), 'uncertain'];
      if (report.condition !== 'uncertain')
        expect(allowed, 'with random names').toContain(renamed && judgementOf(renamed));
    }
    this.requests = requests;
    return report;
  }

  private async readAs(rename, name, { shape = {}, crash, homes }) {
    this.memory = new Memory({ word: 8, read: async (address, length) => this.read(address, length) });
    const debuggee = renamedIn(this, rename);
    const fixed = Object.entries(shape).map(([role, value]) => [
      role,
      ['kind', 'dummy', 'circular'].includes(role) ? value : value.replace(/[a-z_]\w*/gi, rename),
    ]);
    const plan = await guessShape(debuggee, await debuggee.place(rename(name)), Object.fromEntries(fixed));
    const reader = new Reader(this.memory, plan.layout);
    await reader.read(() => true);
    await checkLifetimes(debuggee, plan, reader.snapshot, () => {});
    const presenter = new InspectionPresenter(reader.snapshot, undefined, crash);
    const report = { verdict: 'good', summary: 'Good: as measured.', findings: [], hash: 'hash' };
    if (homes) await presenter.checkWith({ check: async () => ({ homes, report }) });
    presenter.isChecked = true;
    const { verdict } = presenter.summarise();
    const held = presenter.keyListing().text.split('\n').slice(0, -1).sort();
    return {
      ...presenter.report(),
      held,
      isGreen: verdict.grade === 'good' && !verdict.isNeutral,
      limit: reader.limit,
    };
  }

  place = async (name) => this.places.find((place) => place.name === name);
  number = async () => undefined;
  constants = async () => [];
  registers = async () => [];
  threads = async () => this.threadCount;
  stackPointer = async () => this.next.stack;
  lowestLocal = async () => this.next.stack;

  variables = async () =>
    this.places.map(({ name, type, address }) => {
      const [bytes, at] = this.bytesAt(address);
      return { name, type: type.name, value: type === int ? bytes.readInt32LE(at) : undefined };
    });

  symbol = async (name) =>
    this.hasOtherAllocator
      ? undefined
      : {
          __curbrk: LIBRARY,
          _IO_2_1_stdin_: LIBRARY + 0x100,
          __data_start: GLOBALS,
          _end: GLOBALS + 2 * PAGE,
        }[name];

  private read(address, length) {
    this.requests++;
    const [bytes, at] = this.bytesAt(address);
    return bytes?.subarray(at, at + length);
  }

  private bytesAt(address) {
    const region = this.regions.find(
      ({ start, bytes }) => address >= start && address < start + bytes.length,
    );
    return region ? [region.bytes, address - region.start] : [];
  }

  private word(address) {
    const [bytes, at] = this.bytesAt(address);
    return Number(bytes.readBigUInt64LE(at));
  }

  private moveTop(by) {
    const top = (this.next.heap += by);
    this.write(long, top + 8, this.word(LIBRARY) - top + 1);
    this.write(long, TOP_POINTER, top);
  }
}

export const node = struct({ key: text, next: pointer(() => node) });
export const table = struct({ buckets: pointer(pointer(node)), capacity: int, count: int });

/** Returns the nodes' addresses, first to last. */
export function chain(image, keys, type = node) {
  const nodes = [];
  for (const key of keys.toReversed()) nodes.unshift(image.make(type, { key, next: nodes[0] ?? 0 }));
  return nodes;
}

/** A table on the heap, which `it` points at, with these keys in its buckets. */
export function chained(buckets, header = {}, image = new Image()) {
  const nodes = buckets.map((keys) => chain(image, keys));
  const heads = image.make(
    array(pointer(node), buckets.length),
    nodes.map(([first]) => first ?? 0),
  );
  const address = image.make(table, {
    buckets: heads,
    capacity: buckets.length,
    count: nodes.flat().length,
    ...header,
  });
  image.local('it', pointer(table), address);
  return { image, nodes, heads, address };
}
