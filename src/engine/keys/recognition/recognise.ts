// Finds the keys of files for which no option says where they are.

import { InputError, unlessRefused } from '../../util/errors';
import { Block } from '../block';
import { NotTextError } from '../decoding';
import { kindOf } from '../kinds/registry';
import { createSplitter, selectsKeys, type KeyOptions } from '../options';
import { readKeys, readSample } from '../read';
import { textSource, type Source } from '../source';
import { decodeText } from '../utf8';
import type { Column } from './column';
import { byLikeness, distinctShare } from './likeliest';
import { logFields } from './log';
import { shapeOf, type Shape } from './shape';

export const SAMPLE_BYTES = 2 ** 17;
/** More files than this are a body of text. */
export const MOST_SOURCES_RECOGNISED = 20;
const [SAMPLE_KEYS, SAMPLE_WORD_BYTES] = [3, 4096];
/** In a table with no header, a column with more repeats than this is only a part of the key. */
const UNIQUE = 0.95;

export type Selector = Pick<KeyOptions, 'split' | 'column' | 'field' | 'pattern'>;

const [WORDS, LINES, ENTRIES] = ['words', 'lines', 'entries'].map((split): Selector => ({ split }));
/** As words, −5 would lose its sign, and 2.5 would be two keys. */
const NUMBER = String.raw`-?\d+(?:\.\d+)?`;

export interface Recognition {
  selector: Selector;
  /** The first keys. There are none if the choice goes without saying: a list of plain words. */
  samples: string[];
  /** The next likeliest. */
  others: Selector[];
  /** They are read as text, but a program may well hold them as integers, which hash otherwise. */
  mayBeIntegers?: boolean;
  /** Why the choice is only a guess. */
  doubt?: 'log' | 'not-prose' | 'mixed-files';
  /** What each pattern finds: "IP addresses". */
  patternNames?: Record<string, string>;
}

/** A leading zero shows that a number is really a code. */
export const lookLikeIntegers = (keys: readonly string[]): boolean =>
  keys.length > 0 && keys.every((key) => /^(0|-?[1-9]\d{0,18})$/.test(key));

export async function sourceShape(source: Source, encoding?: string): Promise<Shape> {
  return shapeOf(await readSample(source, SAMPLE_BYTES, encoding));
}

/** The columns or JSON paths of the first source, which may fill the fields of a user's type. */
export async function columnsOffered([source]: readonly Source[], options: KeyOptions): Promise<string[]> {
  if (!source || selectsKeys(options)) return [];
  // Reading the keys will say what is wrong with it, or leave it out.
  const shape = await unlessRefused(() => sourceShape(source, options.encoding));
  return shape && 'columns' in shape ? shape.columns.map(({ name }) => name) : [];
}

/** Undefined for prose, whose keys are its words. Of many sources, only the first are looked at. */
export async function recognise(
  sources: readonly Source[],
  options: KeyOptions,
): Promise<Recognition | undefined> {
  if (selectsKeys(options)) return undefined;
  const found: (Recognition | undefined)[] = [];
  let words: string[] = [];
  for (const source of sources.slice(0, MOST_SOURCES_RECOGNISED)) {
    try {
      const sample = await readSample(source, SAMPLE_BYTES, options.encoding);
      const shape = shapeOf(sample);
      if (shape.format === 'prose') {
        found.push(undefined);
        continue;
      }
      const asWords: Recognition = {
        selector: WORDS,
        samples: firstWords(sample),
        others: [LINES],
        doubt: 'not-prose',
      };
      const recognition =
        (await recogniseShape(shape, options, asWords)) ??
        (kindOf(options).isSpelledOut ? asWords : undefined);
      found.push(recognition);
      if (words.length === 0 && recognition?.samples.length) words = asWords.samples;
    } catch (error) {
      // Reading the keys will say what is wrong with it, or leave it out.
      if (!(error instanceof NotTextError || (error instanceof InputError && sources.length > 1)))
        throw error;
    }
  }
  const agreed = sources.length <= MOST_SOURCES_RECOGNISED ? agreedAmong(found) : undefined;
  if (agreed || words.length === 0 || !kindOf(options).isSpelledOut) return agreed;
  return { selector: WORDS, samples: words, others: [LINES], doubt: 'mixed-files' };
}

function agreedAmong(found: (Recognition | undefined)[]): Recognition | undefined {
  // A list with no comments reads the same either way.
  const first = found.find((other) => other?.selector === ENTRIES) ?? found[0];
  const agrees = (other?: Recognition): boolean =>
    (first?.selector === ENTRIES && other?.selector === LINES) ||
    [other?.selector, ...(other?.others ?? [])].some(
      (selector) => JSON.stringify(selector) === JSON.stringify(first?.selector),
    );
  return first && found.every(agrees) ? first : undefined;
}

function firstWords(sample: Block): string[] {
  const start = decodeText(sample.bytes, 0, Math.min(sample.length, SAMPLE_WORD_BYTES));
  const words: string[] = [];
  const block = Block.of(start);
  const add = (_: Block, from: number, to: number): void =>
    void words.push(decodeText(block.bytes, from, to));
  createSplitter(WORDS, { add, addText: (text) => words.push(text) }).split(block);
  return firstOf(words);
}

function asLog(lines: string[], asWords: Recognition): Recognition {
  const fields = logFields(lines);
  if (fields.length === 0) return { ...asWords, doubt: 'log' };
  const [selector, ...others] = fields.map(({ pattern }) => ({ pattern }));
  return {
    selector,
    samples: firstOf(fields[0].values),
    others: others.length > 0 ? others : [WORDS],
    doubt: 'log',
    patternNames: Object.fromEntries(fields.map(({ pattern, name }) => [pattern, name])),
  };
}

/** Undefined if it has no better keys than its words. */
async function recogniseShape(
  shape: Shape,
  options: KeyOptions,
  asWords: Recognition,
): Promise<Recognition | undefined> {
  const isText = kindOf(options).isSpelledOut;
  if (shape.format === 'list') {
    if (isText) return asList(shape.lines, shape.hasComments);
    return shape.hasComments ? { selector: ENTRIES, samples: firstOf(shape.lines), others: [] } : undefined;
  }
  if (shape.format === 'log') return isText ? asLog(shape.lines, asWords) : undefined;
  if (shape.format === 'numbers' && isText)
    return {
      selector: { pattern: NUMBER },
      samples: firstOf(shape.numbers),
      others: [WORDS],
      patternNames: { [NUMBER]: 'numbers' },
      mayBeIntegers: lookLikeIntegers(shape.numbers),
    };
  if (!('columns' in shape)) return undefined;

  const bareRows = shape.format === 'table' && !shape.hasHeader ? shape.lines : undefined;
  // Rows of bare numbers are so many keys.
  if (!isText && bareRows) return undefined;
  const ids = shape.format === 'json' ? shape.ids : undefined;
  const ranked = ids ? [ids, ...byLikeness(shape.columns.slice(1))] : byLikeness(shape.columns);
  const fits = await Promise.all(ranked.map(async (column) => isText || parses(column, options)));
  const [best, ...rest] = ranked.filter((_, at) => fits[at]);
  // A JSON file in which nothing repeats is a document, not a list of records.
  if (!best || (shape.format === 'json' && best.values.length < 2)) return undefined;
  const selectorOf = ({ name }: Column): Selector =>
    shape.format === 'json' ? { field: name } : { column: name };
  if (bareRows && distinctShare(best) < UNIQUE)
    return {
      selector: shape.format === 'table' && shape.hasComments ? ENTRIES : LINES,
      samples: firstOf(bareRows),
      others: ranked.map(selectorOf),
    };
  const mayBeIntegers = isText && lookLikeIntegers(best.values);
  return {
    selector: selectorOf(best),
    samples: firstOf(best.values),
    others: rest.map(selectorOf),
    mayBeIntegers,
  };
}

function firstOf(values: readonly string[]): string[] {
  return [...new Set(values)].slice(0, SAMPLE_KEYS);
}

function asList(lines: string[], hasComments: boolean): Recognition {
  const arePlainWords = lines.every((line) => /^\p{L}[\p{L}\p{M}]*(['’]\p{L}+)*$/u.test(line));
  return {
    selector: hasComments ? ENTRIES : LINES,
    samples: arePlainWords && !hasComments ? [] : firstOf(lines),
    others: [hasComments ? LINES : WORDS],
    mayBeIntegers: lookLikeIntegers(lines),
  };
}

async function parses({ name, values }: Column, options: KeyOptions): Promise<boolean> {
  const reading = readKeys([textSource(name, values.join('\n'))], { ...options, split: 'lines' });
  return (await unlessRefused(() => reading)) !== undefined;
}
