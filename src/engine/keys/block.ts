import { InputError } from '../util/errors';
import { formatCount } from '../util/format';
import { ByteBuffer } from './byte-buffer';

export const TAB = 0x09;
export const LINE_FEED = 0x0a;
export const CARRIAGE_RETURN = 0x0d;
export const SPACE = 0x20;

/** The part of a source that has been read and not yet split. */
export class Block extends ByteBuffer {
  /** Where `bytes[0]` lies in the source. */
  offset = 0;
  /** Nothing follows, so a token that reaches the end is complete. */
  isLast = false;
  private linesBefore = 0;

  constructor(readonly sourceName: string) {
    super();
  }

  /** A block that holds all of `text`. */
  static of(text: string): Block {
    const block = new Block('text');
    block.setText(text);
    block.isLast = true;
    return block;
  }

  dropFront(count: number): void {
    this.linesBefore += this.lineFeedsBefore(count);
    this.bytes.copyWithin(0, count, this.length);
    this.length -= count;
    this.offset += count;
  }

  errorAt(index: number, problem: string): InputError {
    const line = this.linesBefore + this.lineFeedsBefore(index) + 1;
    return new InputError(`${this.sourceName}, line ${formatCount(line)}: ${problem}`);
  }

  private lineFeedsBefore(end: number): number {
    const { bytes } = this;
    const words = new Int32Array(bytes.buffer, 0, end >> 2);
    let count = bytes.subarray(end & ~3, end).filter((byte) => byte === LINE_FEED).length;
    // Four bytes at a time: after the XOR a line feed is a zero byte, and only those keep their top bit.
    for (let index = 0; index < words.length; index++) {
      const word = words[index] ^ 0x0a0a0a0a;
      const zeros = ~(((word & 0x7f7f7f7f) + 0x7f7f7f7f) | word) & 0x80808080;
      count = (count + (Math.imul(zeros >>> 7, 0x01010101) >>> 24)) | 0;
    }

    return count;
  }
}
