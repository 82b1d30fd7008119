import { isBlank, type Block } from '../block';
import { findColumn, type Header } from './csv-header';
import { CsvRecord } from './csv-record';
import type { Splitter, TokenSink } from './splitter';

/** Enough of a file to tell its header from a title and its delimiter from punctuation. */
const SAMPLE_BYTES = 2 ** 18;

/** Goes through the rows of a CSV or TSV file. */
export abstract class CsvSplitter<Found extends Header> implements Splitter {
  protected readonly record = new CsvRecord();

  constructor(protected header?: Found) {}

  protected abstract findHeader(block: Block): Found;
  /** The row is in `record`. */
  protected abstract acceptRow(block: Block, header: Found): void;

  split(block: Block): number {
    let at = 0;
    if (!this.header) {
      if (block.length < SAMPLE_BYTES && !block.isLast) return 0;
      this.header = this.findHeader(block);
      at = this.header.bodyStart;
    }
    const { record } = this;
    const { dialect, names } = this.header;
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
      if (record.cells > 1 ? record.hasText() : !isBlank(block, at, record.ends[0]))
        this.acceptRow(block, this.header);
    }
    return block.length;
  }
}

type ColumnHeader = ReturnType<typeof findColumn>;

/** The cells of one named column. Empty cells are not keys. */
export class ColumnSplitter extends CsvSplitter<ColumnHeader> {
  constructor(
    private readonly name: string,
    private readonly sink: TokenSink,
    header?: ColumnHeader,
  ) {
    super(header);
  }

  protected findHeader(block: Block): ColumnHeader {
    return findColumn(block, this.name);
  }

  protected acceptRow(block: Block, { column }: ColumnHeader): void {
    const { record } = this;
    if (column >= record.cells || record.starts[column] === record.ends[column]) return this.sink.skip?.();
    if (!record.hasEscapes[column]) this.sink.add(block, record.starts[column], record.ends[column]);
    else this.sink.addText(record.text(block, column), block, record.starts[column], record.ends[column]);
  }

  forLine(sink: TokenSink): Splitter {
    return new ColumnSplitter(this.name, sink, this.header);
  }
}
