// Finds the delimiter and the header of a table that may have a title, comments or blank rows above it.

import { InputError } from '../../util/errors';
import { listSome, quote } from '../../util/format';
import type { Block } from '../block';
import { commentHeader } from './comments';
import { CsvRecord, type Dialect } from './csv-record';

const DELIMITERS = [',', '\t', ';', '|'].map((character) => character.charCodeAt(0));
const LIST_SEPARATORS = DELIMITERS.slice(2);
const USUAL_NAME = /(^|[ _])(id|key|(first|last|sur|user)?name)$/i;
const SAMPLE_ROWS = 60;
const PREAMBLE_ROWS = 30;

export interface Header {
  dialect: Dialect;
  names: string[];
  /** Where the first data row begins. */
  bodyStart: number;
}

interface Row {
  cells: string[];
  filled: number;
  start: number;
  next: number;
}

interface Candidate extends Header {
  /** The share of the following rows that have as many cells. */
  agreement: number;
  filled: number;
}

export interface SampledTable extends Header {
  /** Otherwise its columns are named by their numbers, from 1. */
  hasHeader: boolean;
  /** The first rows of data. */
  rows: string[][];
  /** The share of them that have as many cells as the first. */
  agreement: number;
  /** It has one column, whose cells are lists such as `a;b;c`. */
  holdsLists?: boolean;
}

/** The likeliest reading of a block as a table, with up to `most` rows. */
export function sampleTable(block: Block, most = SAMPLE_ROWS): SampledTable | undefined {
  const table = widestTable(block, most);
  return table && (columnOfLists(block, table, most) ?? table);
}

/** One name, right above rows such as `a;b;c` that have no header of their own, is their header and no title. */
function columnOfLists(block: Block, table: SampledTable, most: number): SampledTable | undefined {
  const { dialect, names, rows, hasHeader } = table;
  if (!LIST_SEPARATORS.includes(dialect.delimiter) || (hasHeader && isSurelyHeader(names, rows)))
    return undefined;
  const [delimiter] = DELIMITERS;
  const [first, ...rest] = sampleRows(block, delimiter, most);
  const isNamed = /^[\p{L}\w-]+( [\p{L}\w-]+)?$/u.test(first.cells.join()) && rest[0]?.filled === 1;
  if (!isNamed || rest.some(({ cells }) => cells.length > 1)) return undefined;
  return {
    dialect: { delimiter, padded: false },
    names: first.cells,
    bodyStart: first.next,
    hasHeader: true,
    rows: rest.map(({ cells }) => cells),
    agreement: 1,
    holdsLists: true,
  };
}

/** Something sets the first row apart: a usual name, or no digit or capital where every cell below has one. */
export function isSurelyHeader(names: string[], rows: string[][]): boolean {
  const standsOut = (name: string, column: number, mark: RegExp): boolean =>
    !mark.test(name) && rows.length > 0 && rows.every((row) => !row[column] || mark.test(row[column]));
  return names.some(
    (name, column) =>
      USUAL_NAME.test(name) || standsOut(name, column, /\d/) || standsOut(name, column, /\p{Lu}/u),
  );
}

function widestTable(block: Block, most: number): SampledTable | undefined {
  const all = candidates(block);
  if (all.length === 0) return undefined;
  const [{ dialect, names: likeliest }] = all;
  const rows = sampleRows(block, dialect.delimiter, most).filter(({ filled }) => filled > 0);
  const from = ({ bodyStart }: Header): Row[] => rows.filter(({ next }) => next >= bodyStart);
  const cellsOf = (some: Row[]): string[][] => some.map((row) => row.cells.map((cell) => cell.trim()));
  // A header with an unnamed column, as pandas writes it, has fewer filled cells than the data under it.
  const header = all
    .filter(
      (other) => other.dialect.delimiter === dialect.delimiter && other.names.length === likeliest.length,
    )
    .find((other) => !looksLikeData(other.names, cellsOf(from(other).slice(1))));
  if (header) return { ...header, hasHeader: true, rows: cellsOf(from(header).slice(1)) };
  const data = from(all[0]);
  const names = likeliest.map((_, column) => String(column + 1));
  return { ...all[0], names, bodyStart: data[0].start, hasHeader: false, rows: cellsOf(data) };
}

/** A name is no number, and differs from what stands under it: there are digits below, and none or few in it. */
function looksLikeData(first: string[], below: string[][]): boolean {
  const digitsIn = (text = ''): number => text.replace(/\D/g, '').length;
  const coded = [...first.keys()].filter(
    (column) => below.length > 0 && below.every((row) => digitsIn(row[column]) > 0),
  );
  const isLikeBelow = (column: number): boolean =>
    /^[-+.\d]+$/.test(first[column]) || digitsIn(first[column]) >= Math.min(3, digitsIn(below[0][column]));
  return coded.length > 0 && coded.every(isLikeBelow);
}

/** By name or, if there is no such name, by number. */
export function findColumn(block: Block, wanted: string): Header & { column: number } {
  const headers = candidates(block);
  const exactly = (name: string): string => name.trim();
  const loosely = (name: string): string => name.trim().normalize().toLowerCase();
  const has = (header: Header): boolean => header.names.some((name) => loosely(name) === loosely(wanted));
  const header = headers.find(has);
  const table = /^[1-9]\d*$/.test(wanted) ? sampleTable(block) : undefined;
  if (table && !(header && table.hasHeader) && Number(wanted) <= table.names.length)
    return { ...table, column: Number(wanted) - 1 };
  if (!header) {
    const names = (headers[0]?.names ?? []).filter(Boolean).map(quote);
    const known = names.length > 0 ? `Its columns are ${listSome(names, 12)}.` : 'It has no header row.';
    throw new InputError(`${block.sourceName} has no column ${quote(wanted)}. ${known}`);
  }
  const matching = (normalise: typeof exactly): number[] =>
    header.names.flatMap((name, column) => (normalise(name) === normalise(wanted) ? [column] : []));
  const columns = matching(exactly).length > 0 ? matching(exactly) : matching(loosely);
  if (columns.length > 1) {
    const places = columns.map((column) => `${column + 1} (${quote(header.names[column])})`).join(' and ');
    throw new InputError(`${block.sourceName}: ${quote(wanted)} is ambiguous: it names columns ${places}.`);
  }
  return { ...header, column: columns[0] };
}

/** Rows that could be the header, likeliest first. */
function candidates(block: Block): Candidate[] {
  const all = DELIMITERS.flatMap((delimiter) => candidatesWith(block, delimiter));
  const tables = all.filter(({ names, agreement }) => names.length > 1 && agreement >= 0.5);
  const rank = ({ names, agreement }: Candidate): number => (agreement >= 0.5 ? names.length + agreement : 0);
  // A one-cell row is a title if a table follows it, unless no table has a header row of its own.
  const isTitle = ({ filled, bodyStart }: Candidate): boolean =>
    filled === 1 && tables.some((table) => table.bodyStart === bodyStart && table.filled > 1);
  // A row that fits the table above it is that table's data, however many of another delimiter it holds.
  const isData = ({ dialect, bodyStart }: Candidate): boolean =>
    tables.some(
      (table) =>
        table.agreement === 1 && table.bodyStart < bodyStart && table.dialect.delimiter !== dialect.delimiter,
    );
  return all
    .filter((header) => !isTitle(header) && !isData(header))
    .sort((a, b) => rank(b) - rank(a) || b.filled - a.filled);
}

function candidatesWith(block: Block, delimiter: number): Candidate[] {
  const rows = sampleRows(block, delimiter);
  const found: Candidate[] = [];
  let widestAbove = 0;
  rows.slice(0, PREAMBLE_ROWS).forEach((row, index) => {
    // What stands above a blank row is a title, however many cells it has.
    if (row.filled === 0) widestAbove = 0;
    else if (row.filled > widestAbove || (row.cells.length === 1 && widestAbove === 1 && index < 4)) {
      const body = rows.slice(index + 1).filter(({ filled }) => filled > 0);
      const agreeing = body.filter(({ cells }) => cells.length === row.cells.length).length;
      const padded = row.cells.length > 1 && row.cells.slice(1).every((cell) => cell.startsWith(' '));
      found.push({
        dialect: { delimiter, padded },
        names: row.cells.map((cell) => cell.trim().replace(/^"(.*)"$/, '$1')),
        bodyStart: row.next,
        agreement: body.length === 0 ? 0.5 : agreeing / body.length,
        filled: row.filled,
      });
      const isComment = /^(#|sep=)/.test(row.cells[0]);
      if (!isComment) widestAbove = row.filled;
    }
  });
  return found;
}

function sampleRows(block: Block, delimiter: number, most = SAMPLE_ROWS): Row[] {
  const record = new CsvRecord();
  const rows: Row[] = [];
  for (let at = firstRowAt(block, delimiter); at < block.length && rows.length < most; at = record.next) {
    const status = record.read(block, at, { delimiter, padded: false });
    if (status === 'incomplete' || status === 'unclosed-quote') break;
    const cells = Array.from({ length: record.cells }, (_, cell) => record.text(block, cell));
    const filled = status === 'complete' ? cells.filter((cell) => cell.trim() !== '').length : 0;
    rows.push({ cells, filled, start: at, next: record.next });
  }
  return rows;
}

/** After any comments, unless the last of them names the columns, as in `# id,name`. */
function firstRowAt(block: Block, delimiter: number): number {
  const { end, last } = commentHeader(block);
  if (last === undefined || end === block.length) return 0;
  const record = new CsvRecord();
  const cellsAt = (at: number): string[] => {
    record.read(block, at, { delimiter, padded: false });
    return Array.from({ length: record.cells }, (_, cell) => record.text(block, cell));
  };
  const [comment, first] = [cellsAt(last), cellsAt(end)];
  // A column may be called `#`, and a row whose first cell is empty may begin with `;`.
  const isRow = comment.length > 1 && comment.length === first.length;
  if (
    !isRow ||
    /\S\s+\S/.test(comment[0].replace(/^\W+/, '')) ||
    comment.slice(1).some((cell) => cell.startsWith(' '))
  )
    return end;
  return cellsAt(0).length === first.length ? 0 : last;
}
