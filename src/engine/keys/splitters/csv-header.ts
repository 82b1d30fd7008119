// Finds the delimiter and the header of a table that may have a title, comments or blank rows above it.

import { InputError } from '../../util/errors';
import { listSome, quote } from '../../util/format';
import type { Block } from '../block';
import { CsvRecord, type Dialect } from './csv-record';

const DELIMITERS = [',', '\t', ';', '|'].map((character) => character.charCodeAt(0));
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
  next: number;
}

interface Candidate extends Header {
  /** The share of the following rows that have as many cells. */
  agreement: number;
  filled: number;
}

/** The names in the likeliest header, to offer as choices. */
export function columnNames(block: Block): string[] {
  return candidates(block)[0]?.names.filter((name) => name !== '') ?? [];
}

export function findColumn(block: Block, wanted: string): Header & { column: number } {
  const headers = candidates(block);
  const exactly = (name: string): string => name.trim();
  const loosely = (name: string): string => name.trim().normalize().toLowerCase();
  const has = (header: Header): boolean => header.names.some((name) => loosely(name) === loosely(wanted));
  const header = headers.find(has);
  if (!header) {
    const names = columnNames(block).map(quote);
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
  return all.filter((header) => !isTitle(header)).sort((a, b) => rank(b) - rank(a) || b.filled - a.filled);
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

function sampleRows(block: Block, delimiter: number): Row[] {
  const record = new CsvRecord();
  const rows: Row[] = [];
  for (let at = 0; at < block.length && rows.length < SAMPLE_ROWS; at = record.next) {
    const status = record.read(block, at, { delimiter, padded: false });
    if (status === 'incomplete' || status === 'unclosed-quote') break;
    const cells = Array.from({ length: record.cells }, (_, cell) => record.text(block, cell));
    const filled = status === 'complete' ? cells.filter((cell) => cell.trim() !== '').length : 0;
    rows.push({ cells, filled, next: record.next });
  }
  return rows;
}
