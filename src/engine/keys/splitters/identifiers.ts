import type { Block } from '../block';
import { codePointAt, sequenceLength } from '../utf8';
import { classifier } from './characters';
import type { Splitter, TokenSink } from './splitter';

const START = 1;

/** Identifiers as most programming languages define them. A number such as `0x1F` is skipped whole. */
export class IdentifierSplitter implements Splitter {
  private static classOf?: (point: number) => number;

  constructor(private readonly sink: TokenSink) {}

  split(block: Block): number {
    const classOf = (IdentifierSplitter.classOf ??= classifier([/[\p{ID_Start}_$]/u, /\p{ID_Continue}/u]));
    const { bytes, length } = block;
    let at = 0;
    while (at < length) {
      const start = at;
      while (at < length && classOf(codePointAt(bytes, at)) !== 0) at += sequenceLength(bytes[at]);
      if (at >= length && !block.isLast) return start;
      if (at === start) at += sequenceLength(bytes[at]);
      else if (classOf(codePointAt(bytes, start)) === START) this.sink.add(block, start, at);
    }
    return length;
  }
}
