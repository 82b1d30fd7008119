import type { Block } from '../keys/block';
import { ABSENT } from '../keys/key-set';
import { createSplitter, type KeyOptions } from '../keys/options';
import { scan } from '../keys/scan';
import type { Source } from '../keys/source';
import { decodeText } from '../keys/utf8';
import type { TableModel } from '../tables/model';

/** A dictionary is one word per line, and checking ignores case. */
export const DICTIONARY_KEYS: KeyOptions = { split: 'lines', ignoreCase: true };

/** What the speller needs of a structure. */
export interface Dictionary {
  readonly size: number;
  has(word: string): boolean;
  /** The comparisons that looking up each word makes. */
  costsOf(words: readonly string[]): Promise<number[]>;
}

export interface Spelling {
  wordsInDictionary: number;
  wordsInText: number;
  /** As typed, in order, with repeats. `offset` is in bytes of UTF-8. */
  misspellings: { word: string; offset: number }[];
  /** What looking up every word of the text costs, and the part of that spent on misspellings. */
  comparisons: number;
  failedComparisons: number;
}

export function tableDictionary(model: TableModel): Dictionary {
  const { table, corpus } = model;
  return {
    size: table.size,
    has(word) {
      const key = corpus.knownId(word);
      return key !== ABSENT && table.stored[key] === 1;
    },
    async costsOf(words) {
      await model.admit(words.map((key) => ({ key })));
      return words.map((word) => {
        table.find(corpus.knownId(word));
        return table.cost;
      });
    },
  };
}

export async function checkSpelling(
  dictionary: Dictionary,
  text: Source,
  options: KeyOptions,
): Promise<Spelling> {
  const seen = new Map<string, { count: number; isKnown: boolean }>();
  const misspellings: Spelling['misspellings'] = [];
  const addText = (word: string, block: Block, start: number): void => {
    // A table that keeps the case of its keys still knows a word that begins a sentence.
    if (!seen.has(word))
      seen.set(word, { count: 0, isKnown: dictionary.has(word) || dictionary.has(word.toLowerCase()) });
    const entry = seen.get(word)!;
    entry.count++;
    if (!entry.isKnown) misspellings.push({ word, offset: block.offset + start });
  };
  const add = (block: Block, start: number, end: number): void =>
    addText(decodeText(block.bytes, start, end), block, start);
  await scan(text, createSplitter(options, { add, addText }), options.encoding);

  const costs = await dictionary.costsOf([...seen.keys()]);
  const spelling = {
    wordsInDictionary: dictionary.size,
    wordsInText: 0,
    misspellings,
    comparisons: 0,
    failedComparisons: 0,
  };
  [...seen.values()].forEach(({ count, isKnown }, index) => {
    spelling.wordsInText += count;
    spelling.comparisons += count * costs[index];
    if (!isKnown) spelling.failedComparisons += count * costs[index];
  });
  return spelling;
}
