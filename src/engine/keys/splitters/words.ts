// A word is a run of letters, digits and combining marks, with apostrophes and joiners allowed between
// them. Scripts written without spaces are divided by the dictionaries behind `Intl.Segmenter`.

import type { Block } from '../block';
import { codePointAt, decodeText, sequenceLength, skipUnits } from '../utf8';
import { asciiTable, classifier } from './characters';
import type { Splitter, TokenSink } from './splitter';

const IS_ASCII_WORD = asciiTable(/[a-z\d]/i);
const APOSTROPHE = 0x27;

const [JOINER, MARK, UNSPACED, LETTER] = [1, 2, 3, 4];
let classOf: ((point: number) => number) | undefined;
let segmenter: Intl.Segmenter | undefined;

/** Built on first use: compiling these patterns takes longer than reading a short ASCII file. */
function classAt(bytes: Uint8Array, at: number): number {
  classOf ??= classifier([
    /['’\u00ad\u2060]|\u200c|\u200d/u,
    /\p{M}/u,
    /(?=[\p{L}\p{Nl}])[\p{sc=Han}\p{scx=Hira}\p{scx=Kana}\p{sc=Thai}\p{sc=Laoo}\p{sc=Khmr}\p{sc=Mymr}]/u,
    /[\p{L}\p{Nd}\p{Nl}]/u,
  ]);
  return classOf(codePointAt(bytes, at));
}

/** The segmenter slows down with the square of its input, so long runs go to it in pieces. */
const SEGMENT_WINDOW = 512;

export class WordSplitter implements Splitter {
  constructor(private readonly sink: TokenSink) {}

  split(block: Block): number {
    const { bytes, length } = block;
    let at = 0;
    while (at < length) {
      const start = at;
      while (at < length && IS_ASCII_WORD[bytes[at]] === 1) at++;
      if (at < length && bytes[at] < 0x80 && bytes[at] !== APOSTROPHE) {
        if (at > start) this.sink.add(block, start, at);
        at++;
      } else {
        at = this.splitAnyScript(block, start);
        if (at < 0) return start;
      }
    }
    return length;
  }

  /** Handles what begins at `start`. Returns where to go on, or -1 if the word may continue in the next block. */
  private splitAnyScript(block: Block, start: number): number {
    const { bytes, length } = block;
    const script = classAt(bytes, start);
    if (script !== LETTER && script !== UNSPACED) return start + sequenceLength(bytes[start]);

    let end = start;
    let at = start;
    while (at < length) {
      const kind = classAt(bytes, at);
      const isLoneJoiner = kind === JOINER && at === end && script === LETTER;
      if (kind !== script && kind !== MARK && !isLoneJoiner) break;
      at += sequenceLength(bytes[at]);
      if (!isLoneJoiner) end = at;
    }
    if (at >= length && !block.isLast) return -1;
    if (script === UNSPACED) this.segment(block, start, end);
    else this.sink.add(block, start, end);
    return end;
  }

  private segment(block: Block, start: number, end: number): void {
    segmenter ??= new Intl.Segmenter('und', { granularity: 'word' });
    const text = decodeText(block.bytes, start, end);
    let done = 0;
    while (done < text.length) {
      const window = text.slice(done, done + SEGMENT_WINDOW).replace(/[\ud800-\udbff]$/, '');
      const words = Array.from(segmenter.segment(window), ({ segment }) => segment);
      // The window may have cut its last word short.
      if (done + window.length < text.length && words.length > 1) words.pop();
      for (const word of words) {
        const wordEnd = skipUnits(block.bytes, start, word.length);
        this.sink.add(block, start, wordEnd);
        start = wordEnd;
        done += word.length;
      }
    }
  }
}
