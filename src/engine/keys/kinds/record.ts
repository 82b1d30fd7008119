// A key of several fields. It is written `(3, 4, "a, b")`; a record of one field is written as that field.

import { InputError } from '../../util/errors';
import { plural, quote } from '../../util/format';
import { NumberSplitter } from '../splitters/numbers';
import { decodeText, encodeText } from '../utf8';
import { cellsOf, cellText, cellType, cellValue, isTextual, storeCell } from './cells';
import { compareFloats } from './float';
import type { CellType, Field, KeyKind, KeyList, KeyParser, KindOptions } from './kind';
import { textKeys } from './text';

/** A splitter that has a row's cells apart hands them over with this byte before each. */
export const CELL_MARK = 0;

const TRIAL_NUMBERS = [3, 12, 58, 97, 64, 101, 41, 7, 26, 83, 119, 35];
const WRITTEN_CELL = /\s*(?:("(?:[^"\\]|\\.)*")|([^,]*?))\s*(,|$)/y;

/** Reads `from=start,to`. A backslash keeps a comma or an equals sign in a name. */
export function parseColumns(columns: string): { name?: string; column: string }[] {
  const plain = (text: string): string => text.trim().replace(/\\([,=])/g, '$1');
  return columns.split(/(?<!\\),/).map((item) => {
    const [, name, column] = /^(?:\s*([\w$.#]+)\s*=)?(.*)$/s.exec(item)!;
    if (plain(column) === '')
      throw new InputError('Name the columns with commas between, such as --columns x,y.');
    return { name, column: plain(column) };
  });
}

export function formatColumns(fields: readonly { name?: string; column: string }[]): string {
  const escaped = (column: string): string => column.replace(/[,=]/g, '\\$&');
  return fields
    .map(({ name, column }) => (name && name !== column ? `${name}=` : '') + escaped(column))
    .join();
}

export function formatRecord(cells: readonly string[]): string {
  if (cells.length === 1) return cells[0];
  return `(${cells.map((cell) => (/^$|^\s|\s$|[,()"\\\p{Cc}]/u.test(cell) ? JSON.stringify(cell) : cell)).join(', ')})`;
}

function parseRecord(written: string): string[] {
  const text = written.trim().replace(/^[([](.*)[)\]]$/s, '$1');
  const cells: string[] = [];
  WRITTEN_CELL.lastIndex = 0;
  for (let match = WRITTEN_CELL.exec(text); match; match = match[3] ? WRITTEN_CELL.exec(text) : null) {
    try {
      cells.push(match[1] ? (JSON.parse(match[1]) as string) : match[2]);
    } catch {
      cells.push(match[1].slice(1, -1));
    }
  }
  return cells;
}

function storeFolded(...[type, bytes, start, end, target]: Parameters<typeof storeCell>): boolean {
  if (!isTextual(type)) return storeCell(type, bytes, start, end, target);
  const folded = encodeText(decodeText(bytes, start, end).toLowerCase());
  return storeCell(type, folded, 0, folded.length, target);
}

function recordParser(fields: readonly Field[], store: typeof storeCell): KeyParser {
  const parse: KeyParser = (bytes, start, end, target) => {
    if (start === end || bytes[start] !== CELL_MARK) {
      const text = decodeText(bytes, start, end);
      if (text.trim() === '') return 'blank';
      const cells = fields.length === 1 ? [text] : parseRecord(text);
      const marked = encodeText(cells.map((cell) => `\0${cell}`).join(''));
      return parse(marked, 0, marked.length, target);
    }
    target.length = 0;
    // Some letters grow by half when they are lower-cased.
    const room = 2 * (end - start) + 8 * fields.length;
    let at = start;
    for (let field = 0; field < fields.length && at <= end; field++) {
      target.reserve(target.length + room);
      const first = ++at;
      while (at < end && bytes[at] !== CELL_MARK) at++;
      if (first > end || store(fields[field].type, bytes, first, at, target)) continue;
      const { name, column, type } = fields[field];
      const problem = `in the column ${quote(column)} does not fit the field ${name}, which is ${type.noun}`;
      return { problem, subject: decodeText(bytes, first, at) };
    }
    if (at === end) return 'key';
    return {
      problem: `is not a record of ${plural(fields.length, 'field')}: (${fields.map(({ name }) => name).join(', ')})`,
      subject: formatRecord(decodeText(bytes, start + 1, end).split('\0')),
    };
  };
  return parse;
}

function trialCell({ form, size, choices, item }: CellType, at: number): string {
  if (item) return trialCell(item, at);
  if (choices) return choices[at % choices.length];
  const number = TRIAL_NUMBERS[at % TRIAL_NUMBERS.length];
  if (form === 'text') return textKeys.trial[at % textKeys.trial.length].slice(0, size);
  if (form === 'char') return String.fromCharCode(0x61 + (number % 26));
  return String(form === 'bool' ? number % 2 : number);
}

function createKind(fields: readonly Field[], options: KindOptions): KeyKind {
  const types = fields.map(({ type }) => type);
  const cells = ({ arena, offsets }: KeyList, id: number): Uint8Array[] =>
    cellsOf(types, arena.bytes.subarray(offsets[id], offsets[id + 1]));
  const isNumber = types.length === 1 && /signed|float/.test(types[0].form);
  return {
    id: 'record',
    noun: 'records',
    options,
    fields,
    isChosenBy: (other) => other.columns !== undefined,
    isSpelledOut: false,
    hashedAs: 'record',
    splitters: isNumber ? { usable: ['words', 'lines', 'entries'], words: NumberSplitter } : undefined,
    trial: TRIAL_NUMBERS.map((_, row) =>
      formatRecord(types.map((type, at) => trialCell(type, row + 5 * at))),
    ),
    parser: ({ ignoreCase }) => recordParser(fields, ignoreCase ? storeFolded : storeCell),
    text: (keys, id) => formatRecord(cells(keys, id).map((cell, at) => cellText(types[at], cell))),
    name: (text) => (types.length === 1 && isTextual(types[0]) ? quote(text) : quote(text).slice(1, -1)),
    compare(keys, first, second) {
      const [own, others] = [first, second].map((id) =>
        cells(keys, id).map((cell, at) => cellValue(types[at], cell)),
      );
      const at = own.findIndex((value, field) => !Object.is(value, others[field]));
      if (at < 0) return 0;
      if (types[at].form === 'float') return compareFloats(Number(own[at]), Number(others[at]));
      return own[at] < others[at] ? -1 : 1;
    },
    allocatedBytes: (length) => length,
    isFlippable(byte, bit, key, position) {
      let at = position;
      let field = 0;
      for (const cells = cellsOf(types, key); at >= cells[field].length; field++) at -= cells[field].length;
      const { form, size, choices, item } = types[field];
      if (choices || item) return false;
      if (form === 'text') return byte !== 0 && textKeys.isFlippable(byte, bit, key, at);
      if (form === 'auto') return byte >= 0x32 && byte <= 0x39 && bit === 0;
      if (form === 'float') return at > (size === 32 ? 3 : -1) && at < 6;
      return 8 * at + bit < (form === 'char' ? 4 : form === 'signed' ? size - 1 : size);
    },
  };
}

const kinds = new Map<string, KeyKind>();

/** The same fields give the same object, so that kinds can be compared. */
export function recordKeys({ columns = '', fieldTypes }: KindOptions): KeyKind {
  const name = JSON.stringify([columns, fieldTypes]);
  if (!kinds.has(name)) {
    const [named, ids] = [parseColumns(columns), fieldTypes?.split(',')];
    if (ids && ids.length !== named.length)
      throw new InputError(
        `There are ${plural(named.length, 'column')}, but ${plural(ids.length, 'field type')}.`,
      );
    const fields = named.map(({ name: field, column }, at) => ({
      name: field ?? column,
      column,
      type: cellType(ids?.[at].trim() ?? 'text'),
    }));
    kinds.set(name, createKind(fields, { columns, fieldTypes }));
  }
  return kinds.get(name)!;
}
