import type { Block } from '../block';
import { TokenBatch } from '../token-batch';
import { JsonSplitter } from './json';
import { ANY_NAME } from './json-paths';
import { tokenText, type Spelling } from './json-scanner';
import { patternSplitter } from './pattern';
import type { Splitter, TokenSink } from './splitter';

/** The values at one path. A number keeps its spelling, since a 64-bit id does not survive as a double. */
export class FieldSplitter extends JsonSplitter {
  private readonly batch: TokenBatch;

  constructor(
    field: string,
    private readonly sink: TokenSink,
  ) {
    super([field]);
    this.batch = new TokenBatch(sink);
  }

  override split(block: Block): number {
    const consumed = super.split(block);
    this.batch.flush(block);
    return consumed;
  }

  protected override acceptValue(_path: number, start: number, end: number, spelling: Spelling): void {
    const { block, batch, sink } = this;
    if (spelling === 'plain') return batch.add(block, start, end);
    if (spelling === 'null') return this.missed();
    // Keys get their ids in the order of the source.
    batch.flush(block);
    sink.addText(tokenText(block, start, end, spelling), block, start, end);
  }

  protected override missed(): void {
    this.sink.skip?.();
  }

  /** Out of context, the best sign of the field is its last name before the value. */
  forLine(sink: TokenSink): Splitter {
    const last = this.wanted[0].split('.').pop()!;
    if (last === ANY_NAME) return patternSplitter('"([^"\\\\]*)"\\s*:', sink);
    const name = last.replace(/[\\^$.*+?()[\]{}|/]/g, '\\$&');
    return patternSplitter(`(?:"${name}"\\s*:|^)\\s*(?:"([^"\\\\]*)"(?!\\s*:)|([-\\w.+]+))`, sink);
  }
}
