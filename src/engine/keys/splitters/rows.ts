// Keys that take more than one value from a row: records, and keys that come with their hash codes.

import { InputError } from '../../util/errors';
import { quote } from '../../util/format';
import type { Block } from '../block';
import { ByteBuffer } from '../byte-buffer';
import { CELL_MARK, formatRecord } from '../kinds/record';
import { decodeText, encodeText } from '../utf8';
import { CsvSplitter } from './column';
import { findColumn, type Header } from './csv-header';
import { beginsAsJson, JsonSplitter } from './json';
import { normalisePath } from './json-paths';
import { tokenText, type Spelling } from './json-scanner';
import type { Splitter, TokenSink } from './splitter';

export interface RowPlan {
  /** By default, every column but that of the hash. */
  columns?: string[];
  /** Otherwise the key is text, or one number. */
  isRecord: boolean;
  hashColumn?: string;
}

/** Gathers the cells of one row, and hands them to the sink. */
class Row {
  private readonly token = new ByteBuffer();
  private readonly hash?: ByteBuffer;
  private cells = 0;

  constructor(
    private readonly plan: RowPlan,
    private readonly sink: TokenSink,
  ) {
    if (plan.hashColumn !== undefined) this.hash = new ByteBuffer();
  }

  addCell(bytes: Uint8Array, start: number, end: number): void {
    const { token, plan } = this;
    token.reserve(token.length + end - start + 1);
    if (plan.isRecord || this.cells > 0) token.bytes[token.length++] = plan.isRecord ? CELL_MARK : 0x2c;
    for (let at = start; at < end; at++) token.bytes[token.length++] = bytes[at];
    this.cells++;
  }

  setHash(bytes: Uint8Array): void {
    this.hash!.length = 0;
    this.hash!.append(bytes);
  }

  finish(block: Block, start: number, end: number): void {
    const { token, sink, plan } = this;
    const isEmpty = token.length <= this.cells - Number(!plan.isRecord);
    if (isEmpty) sink.skip?.();
    else if (sink.addRow) sink.addRow(token, block, start, this.hash);
    else {
      const text = decodeText(token.bytes, 0, token.length);
      sink.addText(plan.isRecord ? formatRecord(text.slice(1).split('\0')) : text, block, start, end);
    }
    token.length = this.cells = 0;
  }
}

type RowHeader = Header & { columns: number[]; hash?: number };

class CsvRows extends CsvSplitter<RowHeader> {
  private readonly row: Row;

  constructor(
    private readonly plan: RowPlan,
    sink: TokenSink,
    header?: RowHeader,
  ) {
    super(header);
    this.row = new Row(plan, sink);
  }

  protected findHeader(block: Block): RowHeader {
    const { columns: names, hashColumn } = this.plan;
    const found = [...(names ?? []), ...(hashColumn === undefined ? [] : [hashColumn])].map((name) =>
      findColumn(block, name),
    );
    const [header] = found;
    if (found.some(({ bodyStart }) => bodyStart !== header.bodyStart))
      throw new InputError(`${block.sourceName} has no one header row that names all the columns.`);
    const hash = hashColumn === undefined ? undefined : found.pop()!.column;
    const columns = names
      ? found.map(({ column }) => column)
      : [...header.names.keys()].filter((at) => at !== hash);
    if (columns.length === 0)
      throw new InputError(`${block.sourceName} has only the hash codes. Print each key beside its code.`);
    return { ...header, columns, hash };
  }

  protected acceptRow(block: Block, { columns, hash }: RowHeader): void {
    const { record, row } = this;
    let start = record.next;
    let end = 0;
    for (const column of columns) {
      if (column >= record.cells) {
        row.addCell(block.bytes, 0, 0);
        continue;
      }
      const unescaped = record.hasEscapes[column] && encodeText(record.text(block, column));
      if (unescaped) row.addCell(unescaped, 0, unescaped.length);
      else row.addCell(block.bytes, record.starts[column], record.ends[column]);
      start = Math.min(start, record.starts[column]);
      end = Math.max(end, record.ends[column]);
    }
    if (hash !== undefined)
      row.setHash(
        hash < record.cells ? block.bytes.subarray(record.starts[hash], record.ends[hash]) : new Uint8Array(),
      );
    row.finish(block, start, end);
  }

  forLine(sink: TokenSink): Splitter {
    return new CsvRows(this.plan, sink, this.header);
  }
}

/** A row is the innermost object or array that holds all the paths. */
class JsonRows extends JsonSplitter {
  private readonly row: Row;
  private readonly paths: string[];
  private readonly holder: string;
  /** A record may span blocks, so its values are copied. */
  private readonly values: ByteBuffer[];
  private readonly isFound: boolean[];
  private found = 0;
  /** In the source. */
  private readonly span = [0, 0];

  constructor(
    private readonly plan: RowPlan,
    private readonly sink: TokenSink,
  ) {
    const names = [...(plan.columns ?? []), ...(plan.hashColumn === undefined ? [] : [plan.hashColumn])];
    super(names);
    this.row = new Row(plan, sink);
    this.paths = names.map(normalisePath);
    this.values = names.map(() => new ByteBuffer());
    this.isFound = names.map(() => false);
    const [first, ...others] = this.paths.map((path) => path.split('.').slice(0, -1));
    const differing = first.findIndex((step, at) => others.some((other) => other[at] !== step));
    this.holder = (differing < 0 ? first : first.slice(0, differing)).join('.');
  }

  protected override acceptValue(path: number, start: number, end: number, spelling: Spelling): void {
    const { block, span } = this;
    if (spelling === 'null') return this.paths.length === 1 ? this.missed() : undefined;
    if (this.isFound[path])
      throw block.errorAt(start, `${quote(this.paths[path])} has several values in one record.`);
    if (this.found++ === 0) span[0] = block.offset + start;
    span[1] = block.offset + end;
    this.isFound[path] = true;
    const value = this.values[path];
    if (spelling === 'escaped') value.setText(tokenText(block, start, end, spelling));
    else {
      value.reserve(end - start);
      value.length = end - start;
      for (let at = start; at < end; at++) value.bytes[at - start] = block.bytes[at];
    }
    // A record of one field may be an item of a plain list.
    if (this.paths.length === 1) this.closed(this.holder);
  }

  protected override missed(): void {
    this.sink.skip?.();
  }

  protected override closed(path: string): void {
    const { values, row, block, paths, span } = this;
    if (this.found === 0 || path !== this.holder) return;
    const start = span[0] - block.offset;
    for (let at = 0; at < paths.length; at++) {
      if (!this.isFound[at])
        throw block.errorAt(Math.max(0, start), `this record has no ${quote(paths[at])}.`);
      const { bytes, length } = values[at];
      if (at < this.plan.columns!.length) row.addCell(bytes, 0, length);
      else row.setHash(bytes.subarray(0, length));
      this.isFound[at] = false;
    }
    row.finish(block, start, span[1] - block.offset);
    this.found = 0;
  }

  forLine(sink: TokenSink): Splitter {
    return new JsonRows(this.plan, sink);
  }
}

/** Reads CSV or JSON, as the source begins. */
export class RowSplitter implements Splitter {
  private rows?: CsvRows | JsonRows;

  constructor(
    private readonly plan: RowPlan,
    private readonly sink: TokenSink,
  ) {}

  split(block: Block): number {
    if (!this.rows) {
      const isJson = beginsAsJson(block);
      if (isJson === undefined && !block.isLast) return 0;
      if (isJson && !this.plan.columns)
        throw new InputError(`${block.sourceName} is JSON, so name the key too, with --field or --columns.`);
      this.rows = new (isJson ? JsonRows : CsvRows)(this.plan, this.sink);
    }
    return this.rows.split(block);
  }

  forLine(sink: TokenSink): Splitter {
    return this.rows?.forLine(sink) ?? new RowSplitter(this.plan, sink);
  }
}
