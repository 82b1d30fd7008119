import { CARRIAGE_RETURN, LINE_FEED, SPACE, TAB, type Block } from '../block';
import { decodeText } from '../utf8';
import { asciiTable } from './characters';
import { LineSplitter } from './lines';
import type { Splitter, TokenSink } from './splitter';

/** As shells, C, INI files, SQL and TeX write them. */
const COMMENT = /^\s*(#|\/[/*]|;|(\*\/?|--+|%+)(\s|$))/;
const MAY_BEGIN_COMMENT = asciiTable(/[#/;*%-]/);
const MARK_BYTES = 100;
const [HASH_SIGN, SEMICOLON] = [0x23, 0x3b];

export const isComment = (line: string): boolean => COMMENT.test(line);

export function isCommentAt({ bytes }: Block, start: number, end: number): boolean {
  while (start < end && (bytes[start] === SPACE || bytes[start] === TAB)) start++;
  if (start === end || !MAY_BEGIN_COMMENT[bytes[start]]) return false;
  return isComment(decodeText(bytes, start, Math.min(end, start + MARK_BYTES)));
}

export function lineEnd({ bytes, length }: Block, at: number): number {
  while (at < length && bytes[at] !== LINE_FEED && bytes[at] !== CARRIAGE_RETURN) at++;
  return at;
}

/** Where the comments and blank lines at the start of a block end, and where the last of those comments begins. */
export function commentHeader(block: Block): { end: number; last?: number } {
  let last: number | undefined;
  for (let start = 0, at = 0; at < block.length; at++) {
    const byte = block.bytes[at];
    if (byte === LINE_FEED || byte === CARRIAGE_RETURN) start = at + 1;
    if (byte <= SPACE) continue;
    const end = lineEnd(block, at);
    if (!isCommentAt(block, at, end)) return { end: last === undefined ? 0 : start, last };
    [last, at] = [start, end - 1];
  }
  return { end: block.length, last };
}

/** Where an entry ends, if ` # ` or ` ; ` and a remark follow it. */
function entryEnd({ bytes }: Block, start: number, end: number): number {
  for (let at = start + 1; at + 1 < end; at++) {
    const isMark = bytes[at] === HASH_SIGN || bytes[at] === SEMICOLON;
    if (!isMark || bytes[at - 1] > SPACE || bytes[at + 1] > SPACE) continue;
    while (bytes[at - 1] <= SPACE) at--;
    return at;
  }
  return end;
}

/** The lines of a list, without its comments. */
export class EntrySplitter implements Splitter {
  private readonly lines: LineSplitter;

  constructor(sink: TokenSink) {
    this.lines = new LineSplitter({
      add(block, start, end) {
        if (!isCommentAt(block, start, end)) sink.add(block, start, entryEnd(block, start, end));
      },
    });
  }

  split(block: Block): number {
    return this.lines.split(block);
  }
}
