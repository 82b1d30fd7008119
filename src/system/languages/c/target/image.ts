// Reads the memory that runtime/check/look.c has written out.

import { Memory, PAGE, type MemoryImage } from '../../../../engine/graph/memory';
import type { Block } from '../../../../engine/graph/object-graph';
import type { Location } from '../../../../engine/program/program';

const [READABLE, BYTES, REPEATED, BLOCKS] = [0, 1, 2, 3];
const HEADER = 24;
/** Of the runtime's `Block`. */
const FIELDS = { size: 8, madeAt: 16, maker: 20, isFreed: 21 };
const BY_US = 3;
const ZEROS = new Uint8Array(PAGE);

export function readImage(
  bytes: Buffer,
  word: number,
  placeOfSite: (site: number) => Location | undefined,
): { memory: Memory; blocks: Block[] } {
  const image = new Pages(word);
  const blocks: Block[] = [];
  for (let at = 0; at < bytes.length;) {
    const [kind, address, size] = [0, 8, 16].map((offset) => bytes.readDoubleLE(at + offset));
    const length = { [BYTES]: size, [BLOCKS]: size, [REPEATED]: 8 }[kind] ?? 0;
    const body = bytes.subarray(at + HEADER, at + HEADER + length);
    at += HEADER + length;
    if (kind === READABLE) image.ranges.push([Math.floor(address / PAGE), (address + size) / PAGE]);
    else if (kind === BYTES) image.put(address, body);
    else if (kind === REPEATED) image.repeat(address, body);
    // The header of the table of blocks has the size of one in place of an address.
    else if (kind === BLOCKS)
      for (let start = 0; start < size; start += address) blocks.push(blockIn(body, start, placeOfSite));
    else blocks.push({ address, size, state: 'variable' });
  }
  return {
    memory: new Memory(image),
    blocks: blocks.sort((first, second) => first.address - second.address),
  };
}

function blockIn(table: Buffer, at: number, placeOfSite: (site: number) => Location | undefined): Block {
  const site = table.readUInt16LE(at + FIELDS.madeAt);
  const whileLive = table[at + FIELDS.maker] === BY_US ? 'lent' : 'allocated';
  return {
    address: table.readUInt32LE(at) + 2 ** 32 * table.readUInt32LE(at + 4),
    size: table.readUInt32LE(at + FIELDS.size),
    state: table[at + FIELDS.isFreed] ? 'freed' : whileLive,
    madeAt: () => placeOfSite(site),
  };
}

class Pages implements MemoryImage {
  /** The pages that can be read, as from and to. Those that were not written out hold zeros. */
  readonly ranges: [number, number][] = [];
  private readonly pages = new Map<number, Uint8Array>();
  private readonly patterns = new Map<string, Uint8Array>();

  constructor(readonly word: number) {}

  page(number: number): Uint8Array | undefined {
    return (
      this.pages.get(number) ??
      (this.ranges.some(([from, to]) => from <= number && number < to) ? ZEROS : undefined)
    );
  }

  put(address: number, bytes: Uint8Array): void {
    const number = Math.floor(address / PAGE);
    if (bytes.length === PAGE) return void this.pages.set(number, bytes);
    if (!this.pages.has(number)) this.pages.set(number, new Uint8Array(PAGE));
    this.pages.get(number)!.set(bytes, address % PAGE);
  }

  repeat(address: number, word: Buffer): void {
    const pattern = word.toString('hex');
    if (!this.patterns.has(pattern)) this.patterns.set(pattern, Buffer.alloc(PAGE, word));
    this.pages.set(address / PAGE, this.patterns.get(pattern)!);
  }
}
