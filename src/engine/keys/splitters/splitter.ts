import type { Block } from '../block';
import type { TokenBatch } from '../token-batch';

/** Receives each token with its place `[start, end)` in the block. */
export interface TokenSink {
  add(block: Block, start: number, end: number): void;
  /** For a token that is not spelled as it reads, such as one with escapes. */
  addText(text: string, block: Block, start: number, end: number): void;
  /** Faster than adding each in turn. Returns false, having done nothing, if they must be added that way. */
  addAll?(block: Block, batch: TokenBatch): boolean;
  /** Counts a token that was added before. A sink without this is given every token in its place. */
  addRepeats?(block: Block, start: number, end: number, times: number): void;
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
