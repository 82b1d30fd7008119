import type { Block } from './block';
import type { TokenSink } from './splitters/splitter';

export const BATCH_TOKENS = 1024;

/** Hands tokens to a sink many at a time, so that each stage of reading is a tight loop of its own. */
export class TokenBatch {
  count = 0;
  /** Token i is `[edges[2i], edges[2i + 1])` of the block. */
  readonly edges: number[] = [];

  constructor(private readonly sink: Pick<TokenSink, 'add' | 'addAll'>) {}

  add(block: Block, start: number, end: number): void {
    this.edges[2 * this.count] = start;
    this.edges[2 * this.count + 1] = end;
    if (++this.count === BATCH_TOKENS) this.flush(block);
  }

  /** Call before the block changes. */
  flush(block: Block): void {
    const { sink, edges, count } = this;
    const isTaken = count > 0 && sink.addAll?.(block, this);
    for (let token = 0; token < count && !isTaken; token++)
      sink.add(block, edges[2 * token], edges[2 * token + 1]);
    this.count = 0;
  }
}
