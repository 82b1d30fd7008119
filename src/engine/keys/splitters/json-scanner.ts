// JSON libraries make a string of every name and value, which takes several times as long as the rest of a build. The
// key set needs only byte ranges, so JSON is scanned here, and checked against `JSON.parse` in the tests.
//
// Several values may follow each other, as in JSON Lines, with lines of comments between them.

import { MAX_JSON_DEPTH } from '../../limits';
import { quote } from '../../util/format';
import { SPACE, type Block } from '../block';
import { decodeText, sequenceLength } from '../utf8';
import { asciiTable } from './characters';
import { isCommentAt, lineEnd } from './comments';

const [QUOTE, BACKSLASH, COMMA, COLON] = [0x22, 0x5c, 0x2c, 0x3a];
const [OPEN_OBJECT, CLOSE_OBJECT, OPEN_ARRAY, CLOSE_ARRAY] = [0x7b, 0x7d, 0x5b, 0x5d];
const [MINUS, ZERO, NINE] = [0x2d, 0x30, 0x39];
const IS_IN_WORD = asciiTable(/[\w.+-]/);
const WORD = /^(true|false|null|-?(0|[1-9]\d*)(\.\d+)?([eE][-+]?\d+)?)$/;
const ESCAPE = /^\\(["\\/bfnrt]|u[\da-fA-F]{4})/;
const LONGEST_ESCAPE = 6;
/** In place of the end of a token that the block has only a part of. */
const INCOMPLETE = -1;

/** What may come next. */
const [VALUE, VALUE_OR_END, NAME, NAME_OR_END, A_COLON, COMMA_OR_END] = [0, 1, 2, 3, 4, 5];

/** How a token is written. A plain one can be taken as it stands. */
export type Spelling = 'plain' | 'escaped' | 'null';

/** The range of a string is without its quotes. */
export interface JsonHandler {
  open(isArray: boolean): void;
  close(): void;
  name(start: number, end: number, spelling: Spelling): void;
  value(start: number, end: number, spelling: Spelling): void;
}

export function tokenText({ bytes }: Block, start: number, end: number, spelling: Spelling): string {
  const text = decodeText(bytes, start, end);
  return spelling === 'escaped' ? (JSON.parse(`"${text}"`) as string) : text;
}

export class JsonScanner {
  /** The bracket that will close each open object or array. */
  private readonly closers = new Uint8Array(MAX_JSON_DEPTH + 1);
  private depth = 0;
  private expected = VALUE;
  private spelling: Spelling = 'plain';

  constructor(private readonly handler: JsonHandler) {}

  /** Returns where the first token begins that is not wholly in the block. */
  scan(block: Block): number {
    const { bytes, length } = block;
    let at = 0;
    while (at < length) {
      const byte = bytes[at];
      const next = byte <= SPACE ? at + 1 : this.token(block, at, byte);
      if (next === INCOMPLETE) break;
      at = next;
    }
    if (block.isLast && (at < length || this.depth > 0))
      throw block.errorAt(Math.min(at, Math.max(0, length - 1)), 'not valid JSON: it ends too soon.');
    return at;
  }

  private token(block: Block, at: number, byte: number): number {
    const { expected, closers, depth } = this;
    if (expected === A_COLON) {
      if (byte !== COLON) throw unexpected(block, at);
      this.expected = VALUE;
    } else if (byte === COMMA && expected === COMMA_OR_END) {
      this.expected = closers[depth] === CLOSE_OBJECT ? NAME : VALUE;
    } else if (byte === closers[depth] && expected !== NAME && expected !== VALUE) {
      this.expected = --this.depth === 0 ? VALUE : COMMA_OR_END;
      this.handler.close();
    } else if (expected === COMMA_OR_END) {
      throw unexpected(block, at);
    } else {
      return expected === NAME || expected === NAME_OR_END
        ? this.name(block, at)
        : this.value(block, at, byte);
    }
    return at + 1;
  }

  private name(block: Block, at: number): number {
    if (block.bytes[at] !== QUOTE) throw unexpected(block, at);
    const end = this.stringEnd(block, at + 1);
    if (end === INCOMPLETE) return end;
    this.expected = A_COLON;
    this.handler.name(at + 1, end, this.spelling);
    return end + 1;
  }

  private value(block: Block, at: number, byte: number): number {
    if (byte === OPEN_OBJECT || byte === OPEN_ARRAY) {
      if (this.depth === MAX_JSON_DEPTH)
        throw block.errorAt(at, `the JSON is nested deeper than the limit of ${MAX_JSON_DEPTH}.`);
      this.closers[++this.depth] = byte === OPEN_ARRAY ? CLOSE_ARRAY : CLOSE_OBJECT;
      this.expected = byte === OPEN_ARRAY ? VALUE_OR_END : NAME_OR_END;
      this.handler.open(byte === OPEN_ARRAY);
      return at + 1;
    }
    if (this.depth === 0 && isCommentAt(block, at, Math.min(at + 3, block.length))) {
      const end = lineEnd(block, at);
      return end === block.length && !block.isLast ? INCOMPLETE : end;
    }
    const quotes = Number(byte === QUOTE);
    const end = quotes ? this.stringEnd(block, at + 1) : this.wordEnd(block, at);
    if (end === INCOMPLETE) return end;
    this.expected = this.depth === 0 ? VALUE : COMMA_OR_END;
    this.handler.value(at + quotes, end, this.spelling);
    return end + quotes;
  }

  private stringEnd(block: Block, at: number): number {
    const { bytes, length } = block;
    this.spelling = 'plain';
    for (; at < length; at++) {
      const byte = bytes[at];
      if (byte === QUOTE) return at;
      if (byte < SPACE) throw unexpected(block, at);
      if (byte !== BACKSLASH) continue;
      const end = Math.min(at + LONGEST_ESCAPE, length);
      if (end === length && !block.isLast) break;
      if (!ESCAPE.test(String.fromCharCode(...bytes.subarray(at, end)))) throw unexpected(block, at);
      this.spelling = 'escaped';
      at++;
    }
    return INCOMPLETE;
  }

  /** A number, `true`, `false` or `null`. */
  private wordEnd(block: Block, start: number): number {
    const { bytes, length } = block;
    let at = start;
    while (at < length && IS_IN_WORD[bytes[at]]) at++;
    if (at + 1 >= length && !block.isLast) return INCOMPLETE;
    this.spelling = 'plain';
    if (isPlainNumber(bytes, start, at)) return at;
    let word = '';
    for (let letter = start; letter < at; letter++) word += String.fromCharCode(bytes[letter]);
    if (!WORD.test(word)) throw unexpected(block, start, at);
    if (word === 'null') this.spelling = 'null';
    return at;
  }
}

/** One with no exponent, as most are. */
function isPlainNumber(bytes: Uint8Array, start: number, end: number): boolean {
  const first = bytes[start] === MINUS ? start + 1 : start;
  const point = digitsEnd(bytes, first, end);
  if (point === first || (bytes[first] === ZERO && point > first + 1)) return false;
  return (
    point === end || (bytes[point] === 0x2e && point + 1 < end && digitsEnd(bytes, point + 1, end) === end)
  );
}

function digitsEnd(bytes: Uint8Array, at: number, end: number): number {
  while (at < end && bytes[at] >= ZERO && bytes[at] <= NINE) at++;
  return at;
}

function unexpected(block: Block, start: number, end = start): Error {
  const text = decodeText(block.bytes, start, Math.max(end, start + sequenceLength(block.bytes[start])));
  return block.errorAt(start, `not valid JSON: unexpected ${quote(text)}.`);
}
