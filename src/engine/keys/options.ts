import { InputError, lookUp } from '../util/errors';
import { canonicalEncoding } from './decoding';
import type { KindOptions } from './kinds/kind';
import { kindOf } from './kinds/registry';
import { ColumnSplitter } from './splitters/column';
import { EntrySplitter } from './splitters/comments';
import { Cs50Splitter } from './splitters/cs50';
import { FieldSplitter } from './splitters/field';
import { IdentifierSplitter } from './splitters/identifiers';
import { LineSplitter } from './splitters/lines';
import { compilePattern, patternSplitter } from './splitters/pattern';
import { RowSplitter } from './splitters/rows';
import type { Splitter, TokenSink } from './splitters/splitter';
import { WordSplitter } from './splitters/words';

/** How text becomes keys. At most one of `split`, `column`, `field` and `pattern` is set. */
export interface KeyOptions extends KindOptions {
  split?: string;
  column?: string;
  field?: string;
  pattern?: string;
  encoding?: string;
  /** The column or JSON path that has each key's hash. */
  hashColumn?: string;
  /** Keys to make up, in place of any source: see generators.ts. */
  generate?: string;
}

export const KEY_SELECTORS = ['split', 'column', 'field', 'pattern'] as const;
export const KEY_OPTIONS = [
  ...KEY_SELECTORS,
  'integers',
  'floats',
  'columns',
  'fieldTypes',
  'ignoreCase',
  'encoding',
  'hashColumn',
  'generate',
] as const;

export const splitters = [
  { id: 'words', summary: 'Words, in any script', create: WordSplitter },
  { id: 'lines', summary: 'Each line, exactly as written', create: LineSplitter },
  { id: 'entries', summary: 'Each line, without comments', create: EntrySplitter },
  { id: 'identifiers', summary: 'Identifiers in source code', create: IdentifierSplitter },
  { id: 'cs50', summary: 'Words as the CS50 speller reads them', create: Cs50Splitter },
];

/** Whether the options say where in a source the keys are. */
export function selectsKeys(options: KeyOptions): boolean {
  return [...KEY_SELECTORS, 'columns' as const, 'hashColumn' as const, 'generate' as const].some(
    (name) => options[name] !== undefined,
  );
}

export function checkKeyOptions(options: KeyOptions): void {
  const chosen = KEY_SELECTORS.filter((selector) => options[selector] !== undefined);
  if (chosen.length > 1) throw new InputError(`Choose one way to find keys, not ${chosen.join(' and ')}.`);
  if (options.split !== undefined) lookUp(splitters, options.split, 'splitter');
  if (options.pattern !== undefined) compilePattern(options.pattern);
  if (options.encoding !== undefined) canonicalEncoding(options.encoding);
  const kind = kindOf(options);
  if (options.integers && options.floats) throw new InputError('Keys are integers or floats, not both.');
  if (kind.fields && (options.integers || options.floats))
    throw new InputError(
      'The fields of a record have types of their own. Give them with --field-types, such as i32,f64.',
    );
  if (!kind.fields && options.fieldTypes !== undefined)
    throw new InputError('--field-types describes the fields of a record: give --columns too.');
  if (
    options.hashColumn !== undefined &&
    (options.split ?? options.pattern ?? options.generate) !== undefined
  )
    throw new InputError(
      '--hash-column reads rows of CSV or JSON. Name the key with --column, --field or --columns.',
    );
  const usable = kind.splitters?.usable;
  if (options.split !== undefined && usable && !usable.includes(options.split))
    throw new InputError(
      `The ${options.split} splitter finds no numbers. Use ${usable.slice(0, 2).join(' or ')} for ${kind.noun}.`,
    );
}

export function createSplitter(options: KeyOptions, sink: TokenSink): Splitter {
  const { fields } = kindOf(options);
  const { hashColumn, generate } = options;
  if (generate !== undefined) return new LineSplitter(sink);
  // With a selector, each token that it finds is a whole record, as in `3, 4`.
  if (hashColumn !== undefined || (fields && KEY_SELECTORS.every((name) => options[name] === undefined))) {
    const single = options.column ?? options.field;
    const columns = fields?.map(({ column }) => column) ?? (single === undefined ? undefined : [single]);
    return new RowSplitter({ columns, isRecord: fields !== undefined, hashColumn }, sink);
  }
  if (options.column !== undefined) return new ColumnSplitter(options.column, sink);
  if (options.field !== undefined) return new FieldSplitter(options.field, sink);
  if (options.pattern !== undefined) return patternSplitter(options.pattern, sink);
  const split = options.split ?? 'words';
  const standIn = split === 'words' ? kindOf(options).splitters?.words : undefined;
  return new (standIn ?? lookUp(splitters, split, 'splitter').create)(sink);
}
