// The main heap of glibc's malloc, on 64 bits. It needs none of the library's debug symbols.
//
//   start                                                      break
//   │ tcache │ size│ block │ size│ block │ … │ size│ top, unused │
//
// Each size leads to the next. A free block is told by a flag in the next size, or, if it is small, by being in a
// list of the thread's cache or of the arena's fast bins.

import { PAGE, type Memory } from '../graph/memory';
import { roundUp } from '../util/numbers';
import { CHUNK_ALIGNMENT, LEAST_CHUNK, WORD } from './allocation';
import type { Debuggee } from './debuggee';

const HEADER = 2 * WORD;
/** By the size of the cache, which is the first block: where its lists begin. */
const CACHE_LISTS = new Map([
  [0x251, 64],
  [0x291, 128],
]);
const [CACHE_BINS, FAST_BINS] = [64, 10];
/** A heap has this size until it first grows. */
const FIRST_SIZE = 33 * PAGE;
/** The arena lies within this distance of stdin's FILE. */
const ARENA_RANGE = 2 * PAGE;
/** The heap is read whole, so one that is far larger than the structure is left alone. */
const MOST_EXTRA_BYTES = 2 ** 25;

export interface HeapBlock {
  address: number;
  /** What the program may use of it. */
  size: number;
  isFree: boolean;
}

export class Heap {
  /** The address of each block, in order, and then that at which the next would be. */
  readonly addresses: number[] = [];
  readonly free = new Set<number>();
  /** Every block was reached, and every free one is known. */
  isWhole = false;

  get end(): number {
    return this.addresses.at(-1)! - WORD;
  }

  /** Of the block that holds the address, or -1. */
  indexAt(address: number): number {
    const { addresses } = this;
    let low = 0;
    let high = addresses.length - 1;
    if (!(address >= addresses[0] && address < addresses[high] - WORD)) return -1;
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if (addresses[middle] <= address) low = middle;
      else high = middle;
    }
    return low;
  }

  blockAt(address: number): HeapBlock | undefined {
    const index = this.indexAt(address);
    return index < 0 ? undefined : this.block(index);
  }

  block(index: number): HeapBlock {
    const address = this.addresses[index];
    return { address, size: this.addresses[index + 1] - address - WORD, isFree: this.free.has(address) };
  }
}

/** Gives the reason if it cannot. `checkpoint` is called between pages, and may throw. */
export async function readHeap(debuggee: Debuggee, checkpoint: () => void): Promise<Heap | string> {
  const { memory } = debuggee;
  const [unknown, tooLarge] = [
    'no heap of glibc’s malloc was recognised',
    'the heap is too large to read at every stop',
  ];
  const symbol = memory.word === WORD ? await debuggee.symbol('__curbrk') : undefined;
  const programBreak = symbol && (await memory.settle(() => memory.unsigned(symbol)));
  if (!programBreak) return unknown;
  memory.expect([programBreak - 1, programBreak]);
  const mostFetched = MOST_EXTRA_BYTES + 3 * memory.bytesFetched;
  const goesOn = (): boolean => {
    checkpoint();
    return memory.bytesFetched < mostFetched;
  };

  // The C library's symbol holds the heap's end. The loader has one of the same name, which holds its start.
  let start = programBreak - FIRST_SIZE;
  if (!(await memory.settle(() => cacheAt(memory, start)))) start = roundUp(programBreak, PAGE);
  const cached = await memory.settle(() => {
    for (; goesOn() && (start >= programBreak || memory.isReadable(start)); start -= PAGE) {
      const lists = cacheAt(memory, start);
      if (lists) return lists;
    }
    return undefined;
  });
  if (!cached) return goesOn() ? unknown : tooLarge;

  const heap = new Heap();
  heap.addresses.push(start + HEADER);
  const top = await memory.settle(() => (goesOn() ? walk(memory, heap) : undefined));
  if (!goesOn()) return tooLarge;
  const bins = top === undefined ? undefined : await fastBins(debuggee, top);
  const listed = await memory.settle(() => [
    ...cached.flatMap((head) => listFrom(memory, heap, head, 0)),
    ...(bins ?? []).flatMap((head) => listFrom(memory, heap, head, HEADER)),
  ]);
  for (const block of listed) heap.free.add(block);
  heap.isWhole = bins !== undefined;
  return heap;
}

const words = (memory: Memory, address: number, count: number): number[] =>
  Array.from({ length: count }, (_, index) => memory.unsigned(address + index * WORD) ?? 0);

/** The heads of the cache's lists, if a heap begins here. */
function cacheAt(memory: Memory, start: number): number[] | undefined {
  const lists = memory.unsigned(start) === 0 ? CACHE_LISTS.get(memory.unsigned(start + WORD)!) : undefined;
  const heads = lists === undefined ? undefined : words(memory, start + HEADER + lists, CACHE_BINS);
  return heads?.every((head) => head === 0 || (head > start && head < start + 2 ** 40)) ? heads : undefined;
}

/** Goes on from the last block that is known. Returns the top's header, unless a size has been overwritten. */
function walk(memory: Memory, { addresses, free }: Heap): number | undefined {
  for (;;) {
    const block = addresses.at(-1)!;
    const header = memory.unsigned(block - WORD) ?? 0;
    const size = header - (header % CHUNK_ALIGNMENT);
    const end = block - HEADER + size;
    if (size < LEAST_CHUNK || header % CHUNK_ALIGNMENT > 1 || !memory.isReadable(end - 1)) return undefined;
    const next = memory.unsigned(end + WORD);
    const isTop = !next && end % PAGE === 0;
    // A free block leaves its size just before the next header.
    if (isTop || (next! % 2 === 0 && memory.unsigned(end) === size)) free.add(block);
    addresses.push(isTop ? end + WORD : end + HEADER);
    if (isTop) return block - HEADER;
  }
}

/** Since glibc 2.32, each link is stored XORed with the number of its page. */
function listFrom(memory: Memory, heap: Heap, head: number, toBlock: number): number[] {
  const isBlock = (address: number): boolean => heap.blockAt(address)?.address === address;
  const blocks = new Set<number>();
  for (let block = head + toBlock; isBlock(block) && !blocks.has(block);) {
    blocks.add(block);
    const stored = memory.unsigned(block)!;
    const revealed = Number(BigInt(stored) ^ BigInt(Math.floor(block / PAGE)));
    block = (isBlock(revealed + toBlock) ? revealed : stored) + toBlock;
  }
  return [...blocks];
}

/** They come just before the arena's pointer to the top. */
async function fastBins(debuggee: Debuggee, top: number): Promise<number[] | undefined> {
  const { memory } = debuggee;
  const near = await debuggee.symbol('_IO_2_1_stdin_');
  if (near === undefined) return undefined;
  return memory.settle(() => {
    for (let distance = 0; distance < ARENA_RANGE; distance += WORD)
      for (const at of [near + distance, near - distance])
        if (memory.unsigned(at) === top) return words(memory, at - FAST_BINS * WORD, FAST_BINS);
    return undefined;
  });
}
