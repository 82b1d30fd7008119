import { SPACE, type Block } from '../block';
import { findColumn } from './csv-header';
import { CsvRecord } from './csv-record';
import type { Splitter, TokenSink } from './splitter';

/** Enough of a file to tell its header from a title and its delimiter from punctuation. */
const SAMPLE_BYTES = 2 ** 18;

/** The cells of one named column of a CSV or TSV file. Empty cells are not keys. */
export class ColumnSplitter implements Splitter {
  private readonly record = new CsvRecord();

  constructor(
    private readonly name: string,
    private readonly sink: TokenSink,
    private header?: ReturnType<typeof findColumn>,
  ) {}

  split(block: Block): number {
    let at = 0;
    if (!this.header) {
      if (block.length < SAMPLE_BYTES && !block.isLast) return 0;
      this.header = findColumn(block, this.name);
      at = this.header.bodyStart;
    }
    const { record } = this;
    const { dialect, column, names } = this.header;
    for (; at < block.length; at = record.next) {
      const status = record.read(block, at, dialect);
      if (status === 'incomplete') return at;
      if (status === 'unclosed-quote') throw block.errorAt(at, 'a quoted cell is never closed.');
      if (status === 'text-after-quote') throw block.errorAt(at, 'text follows the closing quote of a cell.');
      for (let cell = names.length; cell < record.cells; cell++) {
        if (record.ends[cell] === record.starts[cell]) continue;
        const counts = `${record.cells} cells and the header has ${names.length}`;
        throw block.errorAt(at, `this row has ${counts}. Put quotes around a cell that holds the delimiter.`);
      }
      if (column >= record.cells || record.starts[column] === record.ends[column]) continue;
      if (record.cells === 1 && isBlank(block, at, record.ends[0])) continue;
      if (!record.hasEscapes[column]) this.sink.add(block, record.starts[column], record.ends[column]);
      else this.sink.addText(record.text(block, column), block, record.starts[column], record.ends[column]);
    }
    return block.length;
  }

  forLine(sink: TokenSink): Splitter {
    return new ColumnSplitter(this.name, sink, this.header);
  }
}

function isBlank({ bytes }: Block, start: number, end: number): boolean {
  while (start < end && bytes[start] <= SPACE) start++;
  return start === end;
}
