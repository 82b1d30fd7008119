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
const PAGES_AT_ONCE = 64;
const ZEROS = new Uint8Array(PAGE);

export function readImage(
  bytes: Buffer,
  word: number,
  placeOfSite: (site: number) => Location | undefined,
): { memory: Memory; blocks: Block[] } {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const image = new Pages(bytes, view, word);
  const blocks: Block[] = [];
  for (let at = 0; at < bytes.length; at += HEADER + lengthAt(view, at)) {
    const kind = view.getFloat64(at, true);
    const address = view.getFloat64(at + ADDRESS, true);
    const size = view.getFloat64(at + SIZE, true);
    if (kind === READABLE) image.allow(Math.floor(address / PAGE), (address + size) / PAGE);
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
function lengthAt(view: DataView, at: number): number {
  const kind = view.getFloat64(at, true);
  if (kind === REPEATED) return PATTERN;
  return kind === BYTES || kind === BLOCKS ? view.getFloat64(at + SIZE, true) : 0;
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
  private readonly ranges: [number, number][] = [];
  /** For each page, where the headers of its pieces are. */
  private readonly pieces = new Map<number, number[]>();
  private readonly pages = new Map<number, Uint8Array>();

  constructor(
    private readonly bytes: Buffer,
    private readonly view: DataView,
    readonly word: number,
  ) {}

  /** Most globals share a page with the one before. */
  allow(from: number, to: number): void {
    const last = this.ranges.at(-1);
    if (last?.[0] === from) last[1] = Math.max(last[1], to);
    else this.ranges.push([from, to]);
  }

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
    const { bytes, view } = this;
    const bodyAt = (at: number): Uint8Array =>
      new Uint8Array(bytes.buffer, bytes.byteOffset + at + HEADER, lengthAt(view, at));
    if (pieces.length === 1 && lengthAt(view, pieces[0]) === PAGE) return bodyAt(pieces[0]);
    const page = emptyPage();
    for (const at of pieces) {
      if (view.getFloat64(at, true) === REPEATED) page.fill(bodyAt(at));
      else page.set(bodyAt(at), view.getFloat64(at + ADDRESS, true) % PAGE);
    }
    return page;
  }
}

let spare = Buffer.alloc(0);

/** Allocating each by itself costs more than filling it. */
function emptyPage(): Buffer {
  if (spare.length === 0) spare = Buffer.alloc(PAGES_AT_ONCE * PAGE);
  const page = spare.subarray(0, PAGE);
  spare = spare.subarray(PAGE);
  return page;
}
