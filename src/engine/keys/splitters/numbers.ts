import { SPACE, type Block } from '../block';
import { asciiTable } from './characters';
import type { Splitter, TokenSink } from './splitter';

const IS_LIST_PUNCTUATION = asciiTable(/[,;[\](){}]/);

/**
 * The words of a list of integers, such as `[10, -22, 0x1f]`. Only white space separates them, so that
 * `1,000` is refused instead of being read as 1 and 0.
 */
export class NumberSplitter implements Splitter {
  constructor(private readonly sink: TokenSink) {}

  split(block: Block): number {
    const { bytes, length } = block;
    for (let at = 0; at < length; at++) {
      let start = at;
      while (at < length && bytes[at] > SPACE) at++;
      if (at === length && !block.isLast) return start;
      let end = at;
      while (start < end && IS_LIST_PUNCTUATION[bytes[start]]) start++;
      while (start < end && IS_LIST_PUNCTUATION[bytes[end - 1]]) end--;
      if (end > start) this.sink.add(block, start, end);
    }
    return length;
  }
}
