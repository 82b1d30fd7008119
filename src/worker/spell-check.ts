import { checkSpelling, type Dictionary, type Spelling } from '../engine/analysis/speller';
import { utf8Chunks } from '../engine/keys/decoding';
import type { KeyOptions } from '../engine/keys/options';
import { readKeys, type Reading } from '../engine/keys/read';
import { positionsAt, textSource, type Source } from '../engine/keys/source';
import type { SpellingSummary } from '../protocol/summary';
import type { EditorLine, Marks } from '../protocol/worker';
import { spanOf } from './editor-marks';

const WORDS_LISTED = 300;

/** One document, checked against a dictionary. */
export class SpellCheck {
  private constructor(
    readonly summary: SpellingSummary,
    private readonly spelling: Spelling,
    private readonly misspelled: ReadonlyMap<string, unknown>,
    private readonly tokensOf: Reading['tokensOf'],
  ) {}

  static async run(dictionary: Dictionary, text: Source, options: KeyOptions): Promise<SpellCheck> {
    const spelling = await checkSpelling(dictionary, text, options);
    const distinct = new Map<string, { offset: number; count: number }>();
    for (const { word, offset } of spelling.misspellings) {
      if (!distinct.has(word)) distinct.set(word, { offset, count: 0 });
      distinct.get(word)!.count++;
    }
    const listed = [...distinct].slice(0, WORDS_LISTED);
    const positions = await positionsAt(
      utf8Chunks(text, options.encoding),
      listed.map(([, { offset }]) => offset),
    );
    const { wordsInText, comparisons, failedComparisons, misspellings } = spelling;
    const summary = {
      name: text.name,
      wordsInText,
      comparisons,
      failedComparisons,
      misspelled: misspellings.length,
      distinct: distinct.size,
      words: listed.map(([word, { count }], index) => ({ word, count, ...positions[index] })),
    };
    const { tokensOf } = await readKeys([textSource(text.name, '')], { split: options.split });
    return new SpellCheck(summary, spelling, distinct, tokensOf);
  }

  report(): object {
    return { ...this.spelling, misspellings: this.spelling.misspellings.map(({ word }) => word) };
  }

  marks(lines: EditorLine[]): Marks {
    const wrongIn = (line: EditorLine): ReturnType<Reading['tokensOf']> =>
      this.tokensOf(0, line.text).filter(({ text }) => this.misspelled.has(text));
    return { misspelled: lines.flatMap((line) => wrongIn(line).map((token) => spanOf(line, token))) };
  }
}
