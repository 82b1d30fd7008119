import { MAX_PATTERN_SECONDS, MAX_RECORD_BYTES } from '../limits';
import { InputError } from '../util/errors';
import { formatBytes } from '../util/format';
import { Block } from './block';
import { Corpus } from './corpus';
import { NotTextError, utf8Chunks } from './decoding';
import { generate } from './generators';
import { checkKeyOptions, createSplitter, type KeyOptions } from './options';
import { scan } from './scan';
import type { Source } from './source';
import type { Splitter } from './splitters/splitter';
import { decodeText, lastBoundary, unitsOf } from './utf8';

/** A token of one line, placed in UTF-16 units. */
export interface LineToken {
  text: string;
  start: number;
  end: number;
}

export interface Reading {
  corpus: Corpus;
  /** Splits one line of a source as that source was split, for hovers and decorations. */
  tokensOf: (source: number, line: string) => LineToken[];
}

interface ReadHooks {
  onProgress?: (bytes: number) => void;
  /** If given, a source that is not text is reported here and left out. */
  onRefused?: (source: Source, error: NotTextError) => void;
  /** Does some work, unless it takes too long. A pattern can backtrack for ever. */
  withinSeconds?: <T>(seconds: number, work: () => T) => T | undefined;
}

export async function readKeys(
  sources: readonly Source[],
  options: KeyOptions,
  { onProgress, onRefused, withinSeconds }: ReadHooks = {},
): Promise<Reading> {
  checkKeyOptions(options);
  const corpus = new Corpus(options);
  const used: Splitter[] = [];
  if (options.generate !== undefined) {
    if (sources.length > 0)
      throw new InputError('Generated keys take the place of a file. Give one or the other.');
    await scan(generate(options.generate, corpus.keys.kind).source(), createSplitter(options, corpus));
  }
  for (const source of sources) {
    const splitter = createSplitter(options, corpus);
    used.push(splitter);
    corpus.beginSource();
    const { tokens } = corpus;
    const guarded =
      options.pattern !== undefined && withinSeconds ? limited(splitter, withinSeconds) : splitter;
    await scan(source, guarded, options.encoding, onProgress).catch((error: unknown) => {
      if (!onRefused || !(error instanceof NotTextError) || corpus.tokens > tokens) throw error;
      onRefused(source, error);
    });
  }

  return { corpus, tokensOf: (source, line) => splitLine(line, options, used[source]) };
}

function limited(splitter: Splitter, withinSeconds: Required<ReadHooks>['withinSeconds']): Splitter {
  return {
    split(block) {
      const consumed = withinSeconds(MAX_PATTERN_SECONDS, () => splitter.split(block));
      if (consumed !== undefined) return consumed;
      throw new InputError(
        `The pattern was stopped at the limit of ${MAX_PATTERN_SECONDS} seconds on one part of ${block.sourceName}. ` +
          'It backtracks too much: look for a repeat inside a repeat, such as (a+)+.',
      );
    },
  };
}

function splitLine(line: string, options: KeyOptions, whole?: Splitter): LineToken[] {
  const block = Block.of(line);
  const unitsBefore = new Uint32Array(block.length + 1);
  for (let at = 0; at < block.length; at++) unitsBefore[at + 1] = unitsBefore[at] + unitsOf(block.bytes[at]);

  const tokens: LineToken[] = [];
  const addText = (text: string, _: Block, start: number, end: number): void => {
    tokens.push({ text, start: unitsBefore[start], end: unitsBefore[end] });
  };
  const add = (_: Block, start: number, end: number): void =>
    addText(decodeText(block.bytes, start, end), block, start, end);
  try {
    (whole?.forLine?.({ add, addText }) ?? createSplitter(options, { add, addText })).split(block);
  } catch (error) {
    // Part of a multi-line cell is not a row; it simply has no tokens.
    if (!(error instanceof InputError)) throw error;
  }
  return tokens;
}

/** The beginning of a source, or all of it if it is no longer than `most` bytes. */
export async function readSample(source: Source, most: number, encoding?: string): Promise<Block> {
  const block = new Block(source.name);
  for await (const chunk of utf8Chunks(source, encoding)) {
    block.append(chunk.subarray(0, most + 1 - block.length));
    if (block.length <= most) continue;
    block.length = lastBoundary(block.bytes, most);
    return block;
  }
  block.isLast = true;
  return block;
}

/** A whole source as a string, checked like any other. */
export async function readText(source: Source, encoding?: string): Promise<string> {
  let text = '';
  const split = (block: Block): number => {
    if (block.length > MAX_RECORD_BYTES)
      throw new InputError(
        `${source.name} has to be held whole, and is over the limit of ${formatBytes(MAX_RECORD_BYTES)}. Give a part of it.`,
      );
    if (block.isLast) text = decodeText(block.bytes, 0, block.length);
    return block.isLast ? block.length : 0;
  };
  await scan(source, { split }, encoding);
  return text;
}
