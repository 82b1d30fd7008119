// Reads the memory that runtime/check/look.c has written out.

import { Memory, PAGE, type MemoryImage } from '../../../../engine/graph/memory';
import type { Block } from '../../../../engine/graph/object-graph';
import type { Location } from '../../../../engine/program/program';

const [READABLE, BYTES, REPEATED, BLOCKS] = [0, 1, 2, 3];
const [ADDRESS, SIZE, HEADER] = [8, 16, 24];
const PATTERN = 8;
/** Of the runtime's `Block`. */
const FIELDS = { size: 8, madeAt: 16, maker: 20, isFreed: 21 };
const BY_US = 3;
const ZEROS = new Uint8Array(PAGE);

export function readImage(
  bytes: Buffer,
  word: number,
  placeOfSite: (site: number) => Location | undefined,
): { memory: Memory; blocks: Block[] } {
  const image = new Pages(bytes, word);
  const blocks: Block[] = [];
  for (let at = 0; at < bytes.length; at += HEADER + lengthAt(bytes, at)) {
    const kind = bytes.readDoubleLE(at);
    const address = bytes.readDoubleLE(at + ADDRESS);
    const size = bytes.readDoubleLE(at + SIZE);
    if (kind === READABLE) image.ranges.push([Math.floor(address / PAGE), (address + size) / PAGE]);
    else if (kind === BYTES || kind === REPEATED) image.note(Math.floor(address / PAGE), at);
    // The header of the table of blocks has the size of one in place of an address.
    else if (kind === BLOCKS)
      for (let start = 0; start < size; start += address)
        blocks.push(blockIn(bytes, at + HEADER + start, placeOfSite));
    else blocks.push({ address, size, state: 'variable' });
  }
  return {
    memory: new Memory(image),
    blocks: blocks.sort((first, second) => first.address - second.address),
  };
}

/** Of the body that follows a header. */
function lengthAt(bytes: Buffer, at: number): number {
  const kind = bytes.readDoubleLE(at);
  if (kind === REPEATED) return PATTERN;
  return kind === BYTES || kind === BLOCKS ? bytes.readDoubleLE(at + SIZE) : 0;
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

/** A page is put together only when it is read. A check takes thousands of looks, and reads little of each. */
class Pages implements MemoryImage {
  /** The pages that can be read, as from and to. Those that were not written out hold zeros. */
  readonly ranges: [number, number][] = [];
  /** For each page, where the headers of its pieces are. */
  private readonly pieces = new Map<number, number[]>();
  private readonly pages = new Map<number, Uint8Array>();

  constructor(
    private readonly bytes: Buffer,
    readonly word: number,
  ) {}

  note(page: number, header: number): void {
    if (!this.pieces.get(page)?.push(header)) this.pieces.set(page, [header]);
  }

  page(number: number): Uint8Array | undefined {
    const pieces = this.pieces.get(number);
    if (!pieces) return this.ranges.some(([from, to]) => from <= number && number < to) ? ZEROS : undefined;
    if (!this.pages.has(number)) this.pages.set(number, this.joined(pieces));
    return this.pages.get(number);
  }

  private joined(pieces: readonly number[]): Uint8Array {
    const { bytes } = this;
    const bodyAt = (at: number): Buffer => bytes.subarray(at + HEADER, at + HEADER + lengthAt(bytes, at));
    if (pieces.length === 1 && lengthAt(bytes, pieces[0]) === PAGE) return bodyAt(pieces[0]);
    const page = Buffer.alloc(PAGE);
    for (const at of pieces) {
      if (bytes.readDoubleLE(at) === REPEATED) page.fill(bodyAt(at));
      else page.set(bodyAt(at), bytes.readDoubleLE(at + ADDRESS) % PAGE);
    }
    return page;
  }
}
