// glibc's malloc keeps the size of each block in the word before it. This reads that word alone, which is enough to
// choose between guesses. Findings rest on heap.ts, which walks the whole heap.

import { PAGE, type Memory } from '../graph/memory';
import { roundUp } from '../util/numbers';

export const [WORD, CHUNK_ALIGNMENT, LEAST_CHUNK] = [8, 16, 32];
const IS_MAPPED = 2;

export interface Allocation {
  /** What the program may use of it. */
  bytes: number;
  /** Asking for this much gives a block of its size. */
  fits(bytes: number): boolean;
  /** It was rounded up to whole pages, so its size says little. */
  isMapped: boolean;
}

export const chunkFor = (bytes: number): number =>
  Math.max(LEAST_CHUNK, roundUp(bytes + WORD, CHUNK_ALIGNMENT));

export function allocationAt(memory: Memory, address: number): Allocation | undefined {
  if (memory.word !== WORD || address % CHUNK_ALIGNMENT !== 0) return undefined;
  const header = memory.unsigned(address - WORD) ?? 0;
  const flags = header % CHUNK_ALIGNMENT;
  const chunk = header - flags;
  if (!(chunk >= LEAST_CHUNK && chunk < 2 ** 36 && flags < WORD)) return undefined;
  if (flags & IS_MAPPED) {
    const fits = (bytes: number): boolean => roundUp(chunkFor(bytes) + WORD, PAGE) === chunk;
    return chunk % PAGE ? undefined : { bytes: chunk - 2 * WORD, fits, isMapped: true };
  }
  // The next block's header says that this one is in use.
  const next = memory.unsigned(address + chunk - WORD) ?? 0;
  if (next < LEAST_CHUNK || next >= 2 ** 36 || next % 2 === 0 || next % CHUNK_ALIGNMENT >= WORD)
    return undefined;
  return { bytes: chunk - WORD, fits: (bytes) => bytes > 0 && chunkFor(bytes) === chunk, isMapped: false };
}

/** Also of one that `new[]` made for a class with a destructor: that keeps its exact length in the word before it. */
export function arrayAt(memory: Memory, address: number, elementSize: number): Allocation | undefined {
  if (address % CHUNK_ALIGNMENT !== WORD) return allocationAt(memory, address);
  const bytes = (memory.unsigned(address - WORD) ?? 0) * elementSize;
  return bytes > 0 && allocationAt(memory, address - WORD)?.fits(WORD + bytes)
    ? { bytes, fits: (asked) => asked === bytes, isMapped: false }
    : undefined;
}
