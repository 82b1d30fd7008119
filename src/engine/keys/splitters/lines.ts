import { CARRIAGE_RETURN, LINE_FEED, type Block } from '../block';
import type { Splitter, TokenSink } from './splitter';

/** Each line that is not empty, exactly as written. LF, CRLF and CR all end a line. */
export class LineSplitter implements Splitter {
  constructor(private readonly sink: Pick<TokenSink, 'add'>) {}

  split(block: Block): number {
    const { bytes, length } = block;
    let start = 0;
    for (let at = 0; at < length; at++) {
      const byte = bytes[at];
      if (byte > CARRIAGE_RETURN || (byte !== LINE_FEED && byte !== CARRIAGE_RETURN)) continue;
      if (at > start) this.sink.add(block, start, at);
      start = at + 1;
    }
    if (!block.isLast) return start;
    if (length > start) this.sink.add(block, start, length);
    return length;
  }
}
