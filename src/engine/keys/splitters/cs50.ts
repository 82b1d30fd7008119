import type { Block } from '../block';
import { asciiTable } from './characters';
import type { Splitter, TokenSink } from './splitter';

const IS_LETTER = asciiTable(/[a-z]/i);
const IS_LETTER_OR_DIGIT = asciiTable(/[a-z\d]/i);
const APOSTROPHE = 0x27;
const LONGEST_WORD = 45;

/**
 * Words as the CS50 speller reads them, quirks included: a word that is too long or meets a digit is dropped
 * with the rest of its run and one more byte, and a word that runs into the end of the file is not counted.
 */
export class Cs50Splitter implements Splitter {
  readonly readsRawBytes = true;

  constructor(
    private readonly sink: TokenSink,
    private readonly endsInLineBreak = false,
  ) {}

  split(block: Block): number {
    const { bytes, length } = block;
    let start = 0;
    for (let at = 0; at < length; at++) {
      const byte = bytes[at];
      const isWordByte = IS_LETTER[byte] === 1 || (byte === APOSTROPHE && at > start);
      if (isWordByte && at - start < LONGEST_WORD) continue;
      if (isWordByte || IS_LETTER_OR_DIGIT[byte]) {
        const dropped = isWordByte ? IS_LETTER : IS_LETTER_OR_DIGIT;
        do at++;
        while (at < length && dropped[bytes[at]]);
        if (at === length) return block.isLast ? length : start;
      } else if (at > start) {
        this.sink.add(block, start, at);
      }
      start = at + 1;
    }
    if (this.endsInLineBreak && length > start) this.sink.add(block, start, length);
    return block.isLast ? length : start;
  }

  forLine(sink: TokenSink): Splitter {
    return new Cs50Splitter(sink, true);
  }
}
