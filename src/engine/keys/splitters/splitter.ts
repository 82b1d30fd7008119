import type { Block } from '../block';
import type { ByteBuffer } from '../byte-buffer';

/** The most tokens that a sink is given at once. */
export const BATCH_TOKENS = 1024;

/** Token i is `[edges[2i], edges[2i + 1])` of a block. They are in order. */
export interface Tokens {
  readonly count: number;
  readonly edges: Int32Array;
}

/** Receives each token with its place `[start, end)` in the block. */
export interface TokenSink {
  add(block: Block, start: number, end: number): void;
  /** For a token that is not spelled as it reads, such as one with escapes. */
  addText(text: string, block: Block, start: number, end: number): void;
  /** For a token that was put together from the cells of a row, with the hash that the row gives it. */
  addRow?(token: ByteBuffer, block: Block, start: number, hash?: ByteBuffer): void;
  /** Counts a row that has no key. */
  skip?(): void;
  /** Faster than adding each in turn. Returns false, having done nothing, if they must be added that way. */
  addAll?(block: Block, tokens: Tokens): boolean;
  /** Counts token i, which was added before, `times[i]` more times. A sink without this is given every token in its place. */
  addRepeats?(block: Block, tokens: Tokens, times: Uint32Array): void;
}

/** Finds the tokens of one source. */
export interface Splitter {
  /** It is defined on bytes, so they need not be valid UTF-8. */
  readonly readsRawBytes?: boolean;
  /** Returns how many bytes it is done with. The rest starts the next block. */
  split(block: Block): number;
  /** A splitter for one line of the same source out of context, if this one needs context. */
  forLine?(sink: TokenSink): Splitter;
}
