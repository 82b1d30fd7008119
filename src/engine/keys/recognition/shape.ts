// What the start of a source is: a table, JSON, a log, a list of keys, prose, or some other text.

import { InputError } from '../../util/errors';
import type { Block } from '../block';
import { isComment } from '../splitters/comments';
import { isSurelyHeader, sampleTable } from '../splitters/csv-header';
import { beginsAsJson } from '../splitters/json';
import { decodeText } from '../utf8';
import { nearlyAll, NEARLY_ALL, type Column } from './column';
import { jsonColumns } from './json-columns';
import { isLog, isLogLine } from './log';

const MOST_ROWS = 2000;
const MOST_COLUMNS = 200;
/** An address or a name has no more words than this. */
const LONGEST_ENTRY = 10;
/** In a script that has no spaces, a longer line is a sentence. */
const UNSPACED_PROSE =
  /[\p{sc=Han}\p{sc=Hira}\p{sc=Kana}\p{sc=Thai}\p{sc=Lao}\p{sc=Khmer}\p{sc=Mymr}]{9}|[。，、！？]/u;

/** Words, with whatever punctuation stands around them or joins them. */
const PROSE_WORD = /^[\p{P}]*\p{L}[\p{L}\p{M}]*([-‐–—'’….]+[\p{L}\p{M}]+)*\p{P}*$/u;
/** Prose has some dates, amounts and dashes too. */
const SHARE_OF_WORDS = 0.8;
const MOST_PIECES = 5000;
const [FEWEST_PATTERNED_LINES, SHARE_PATTERNED] = [8, 0.6];

export type Shape =
  | { format: 'table'; columns: Column[]; hasHeader: boolean; lines: string[]; hasComments: boolean }
  | { format: 'json'; columns: Column[]; ids?: Column }
  | { format: 'list'; lines: string[]; hasComments: boolean }
  | { format: 'log'; lines: string[] }
  | { format: 'numbers'; numbers: string[] }
  | { format: 'prose' | 'text' };

export function shapeOf(sample: Block): Shape {
  const text = decodeText(sample.bytes, 0, sample.length);
  const all = text.split(/\r\n?|\n/, MOST_ROWS + 1);
  const whole = all.length > 1 && (!sample.isLast || all.length > MOST_ROWS) ? all.slice(0, -1) : all;
  const json = beginsAsJson(sample) ? asJson(sample) : undefined;
  if (json) return json;

  const body = withoutComments(whole);
  const lines = body.filter((line) => line.trim() !== '');
  const hasComments = body !== whole;
  const table = asTable(sample, lines, hasComments);
  const isTable =
    isNamed(sample, /[ct]sv/) || (table?.format === 'table' && table.hasHeader && !isLogLine(lines[0] ?? ''));
  if (!isTable && isLog(lines)) return { format: 'log', lines };
  if (table) return table;
  // Comments head the sections of a list, and blank lines part those.
  if (isList(lines, hasComments ? lines.length : body.length)) return { format: 'list', lines, hasComments };
  return asText(text, lines, sample.isLast);
}

function isNamed({ sourceName }: Block, extension: RegExp): boolean {
  return new RegExp(`\\.(${extension.source})(\\.gz)?$`, 'i').test(sourceName);
}

/** The same lines, unless some are plainly comments: `#ff0000` or `#tag`, among other keys, is a key. */
function withoutComments(lines: string[]): string[] {
  const entries = lines.filter((line) => !isComment(line));
  const isSentence = (line: string): boolean => isComment(line) && /\S\s+\S|^\W+$/.test(line);
  if (!lines.some(isSentence) || entries.every((line) => line.trim() === '')) return lines;
  return entries.map((line) => line.replace(/\s+[#;]\s.*/, ''));
}

/** Statements and messages are made of words too, but their lines begin alike, or end as code does. */
function followsPattern(lines: string[]): boolean {
  if (lines.length < FEWEST_PATTERNED_LINES) return false;
  const firstWord = (line: string): string => line.trim().split(' ', 1)[0];
  const typical = firstWord(lines[lines.length >> 1]);
  return (
    nearlyAll(lines, (line) => firstWord(line) === typical, SHARE_PATTERNED) ||
    nearlyAll(lines, (line) => /[;{})]\s*$/.test(line), SHARE_PATTERNED)
  );
}

function asText(text: string, lines: string[], isWhole: boolean): Shape {
  const pieces = text.split(/\s+/, MOST_PIECES).filter(Boolean);
  const isWord = (piece: string): boolean => PROSE_WORD.test(piece) || UNSPACED_PROSE.test(piece);
  if (nearlyAll(pieces, isWord, SHARE_OF_WORDS)) return { format: followsPattern(lines) ? 'text' : 'prose' };
  const areNumbers = pieces.every((piece) => /^[[({]?-?\d+(\.\d+)?[\])}]?[,;]?$/.test(piece));
  // Several lines of whole numbers may be records.
  const isSeries = /[-.]/.test(text) || (isWhole && lines.length === 1);
  if (!areNumbers || !isSeries) return { format: 'text' };
  return { format: 'numbers', numbers: pieces.map((piece) => piece.replace(/[^-.\d]/g, '')) };
}

function asJson(sample: Block): Shape | undefined {
  try {
    return { format: 'json', ...jsonColumns(sample, MOST_ROWS) };
  } catch (error) {
    // Text may begin with a bracket without being JSON.
    if (error instanceof InputError && !isNamed(sample, /jsonl?|ndjson/)) return undefined;
    throw error;
  }
}

function asTable(sample: Block, lines: string[], hasComments: boolean): Shape | undefined {
  const table = sampleTable(sample, MOST_ROWS);
  if (!table || (table.rows.length === 0 && table.names.length === 1)) return undefined;
  const { names, rows, hasHeader, dialect, agreement } = table;
  // `Smith, John` is one name, and the first of a list of those is no header.
  const isName = (name: string): boolean =>
    /^[^.!?(){}=]{0,40}$|^\S+$/.test(name) && name.split(' ').length <= 4;
  const areNames =
    dialect.padded &&
    agreement >= NEARLY_ALL &&
    rows.length > 0 &&
    nearlyAll(rows, (row) =>
      row.every((cell) => /^\P{Ll}|^\S+ \p{Lu}/u.test(cell) && isName(cell.replaceAll('.', ''))),
    );
  if (areNames && hasHeader && !isSurelyHeader(names, rows)) return { format: 'list', lines, hasComments };
  // One column has no delimiter to give it away, but its name can.
  const isNamedSo =
    isNamed(sample, /[ct]sv/) ||
    table.holdsLists === true ||
    (hasHeader && /^(\w+_)?(id|uuid|guid|key)$/i.test(names.join()) && /\d/.test(rows[0]?.[0] ?? ''));
  // Prose and postal addresses put a space after each comma, and code ends its lines with a semicolon.
  const isPlain =
    names.length > 1 && names.at(-1) !== '' && !(dialect.padded && names.some((name) => name.includes(' ')));
  const isEvident =
    isPlain &&
    agreement >= NEARLY_ALL &&
    rows.length > 1 &&
    (hasHeader ? names.every(isName) : !dialect.padded);
  if (!isNamedSo && !isEvident) return undefined;
  const columns = names.slice(0, MOST_COLUMNS).map((name, at) => ({
    name: name === '' || names.indexOf(name) !== names.lastIndexOf(name) ? String(at + 1) : name,
    values: rows.map((row) => row[at] ?? '').filter(Boolean),
  }));
  return names.length === 1 && !hasHeader
    ? undefined
    : { format: 'table', columns, hasHeader, lines, hasComments };
}

function isList(lines: string[], withBlanks: number): boolean {
  if (lines.length < 2 || !nearlyAll(lines, (line) => !UNSPACED_PROSE.test(line))) return false;
  const entries = lines.map((line) => line.trim().split(/\s+/));
  if (nearlyAll(entries, (words) => words.length === 1)) return true;
  // With spaces in them, entries must look unlike verse or wrapped prose: numbered like addresses, or all names.
  const isEntry = (words: string[]): boolean =>
    words.length <= LONGEST_ENTRY &&
    !/[.!?;:,{}]$/.test(words.at(-1)!.replace(/^\p{Lu}\p{L}{0,3}\.$/u, 'Inc')) &&
    words.some((word) => /\p{L}/u.test(word)) &&
    (words.some((word) => /\d/.test(word)) || words.every((word) => /^\P{Ll}/u.test(word)));
  return lines.length >= NEARLY_ALL * (withBlanks - 1) && nearlyAll(entries, isEntry);
}
