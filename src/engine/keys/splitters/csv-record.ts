// CSV libraries return strings. The key set needs byte ranges, to avoid a string per row and to find each
// key in the editor again, so rows are scanned here and checked against `csv-parse` in the tests.

import { CARRIAGE_RETURN, LINE_FEED, SPACE, type Block } from '../block';
import { decodeText } from '../utf8';

const QUOTE = 0x22;

export interface Dialect {
  delimiter: number;
  /** Cells are written `a, b`: spaces after a delimiter belong to it. */
  padded: boolean;
}

export type RecordStatus = 'complete' | 'incomplete' | 'unclosed-quote' | 'text-after-quote';

/** One row at a time, as ranges of the block without their enclosing quotes. */
export class CsvRecord {
  cells = 0;
  readonly starts: number[] = [];
  readonly ends: number[] = [];
  readonly hasEscapes: boolean[] = [];
  /** Where the following row begins. */
  next = 0;

  read(block: Block, at: number, { delimiter, padded }: Dialect): RecordStatus {
    const { bytes, length } = block;
    let status: RecordStatus = 'complete';
    for (this.cells = 0; ; at++) {
      while (padded && this.cells > 0 && at < length && bytes[at] === SPACE) at++;
      const cell = this.cells++;
      const quoted = at < length && bytes[at] === QUOTE;
      this.starts[cell] = quoted ? at + 1 : at;
      this.hasEscapes[cell] = false;
      if (quoted) {
        at = this.closingQuote(block, at + 1, cell);
        if (at === length) return block.isLast ? 'unclosed-quote' : 'incomplete';
        this.ends[cell] = at++;
      }
      for (; at < length; at++) {
        const byte = bytes[at];
        if (byte === delimiter || byte === LINE_FEED || byte === CARRIAGE_RETURN) break;
        if (quoted && byte !== SPACE) status = 'text-after-quote';
      }
      if (!quoted) this.ends[cell] = at;
      if (at === length && !block.isLast) return 'incomplete';
      if (at === length || bytes[at] !== delimiter) break;
    }
    this.next =
      at + (bytes[at] === CARRIAGE_RETURN && at + 1 < length && bytes[at + 1] === LINE_FEED ? 2 : 1);
    return status;
  }

  /** A spreadsheet writes a blank row as nothing but delimiters. */
  hasText(): boolean {
    for (let cell = 0; cell < this.cells; cell++) if (this.ends[cell] > this.starts[cell]) return true;
    return false;
  }

  text(block: Block, cell: number): string {
    const text = decodeText(block.bytes, this.starts[cell], this.ends[cell]);
    return this.hasEscapes[cell] ? text.replaceAll('""', '"') : text;
  }

  private closingQuote({ bytes, length }: Block, at: number, cell: number): number {
    for (; at < length; at++) {
      if (bytes[at] !== QUOTE) continue;
      if (at + 1 === length || bytes[at + 1] !== QUOTE) break;
      this.hasEscapes[cell] = true;
      at++;
    }
    return at;
  }
}
