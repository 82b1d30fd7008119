import { findWrongAnswers } from '../engine/analysis/analyse';
import { checkSpelling, DICTIONARY_KEYS, tableDictionary } from '../engine/analysis/speller';
import { checkKeyOptions, KEY_OPTIONS, KEY_SELECTORS } from '../engine/keys/options';
import { pick } from '../engine/tables/options';
import { refuseWithPartitions } from '../engine/tables/partitions';
import { buildStructureModel } from '../engine/structures/build';
import { trie } from '../engine/structures/trie/trie-model';
import { buildModel, readInput, sourcesOf } from './input';
import type { Flags } from './options';
import { printJson, printLines } from './output';
import { checkOffer } from './report-text';

/** Prints what the CS50 speller prints, with a count of comparisons in place of its timings. */
export async function spell(
  text: string | undefined,
  flags: Flags & { dictionary: string; cost?: boolean; trie?: boolean },
): Promise<void> {
  if (flags.partitions !== undefined)
    refuseWithPartitions('spelling', 'Give the table’s size with --buckets.');
  const isSplitChosen = KEY_SELECTORS.some((selector) => flags[selector] !== undefined);
  const textOptions = { ...(isSplitChosen ? {} : { split: 'cs50' }), ...pick(flags, KEY_OPTIONS) };
  checkKeyOptions(textOptions);
  const input = await readInput([flags.dictionary], flags, { ...DICTIONARY_KEYS, encoding: flags.encoding });
  const { corpus } = input;
  const model = flags.trie ? undefined : (await buildModel(input, flags, { runsTable: false })).model;
  const dictionary = model
    ? tableDictionary(model)
    : (await buildStructureModel(trie, corpus, [])).dictionary!();
  if (model?.hasher.isOwn)
    for (const { message } of await findWrongAnswers(model)) console.error(`hashscope: warning: ${message}`);
  if (model?.spec.program)
    console.error(
      `hashscope: note: only your hash was run, not your table’s own code${checkOffer(model.spec.program.files)}.`,
    );
  const spelling = await checkSpelling(dictionary, sourcesOf(text ? [text] : [])[0], textOptions);
  const misspelled = spelling.misspellings.map(({ word }) => word);
  if (flags.json) return printJson({ ...spelling, misspellings: misspelled });

  const total = (label: string, count: number): string => `${label}:`.padEnd(22) + String(count);
  printLines([
    '',
    'MISSPELLED WORDS',
    '',
    ...misspelled,
    '',
    total('WORDS MISSPELLED', misspelled.length),
    total('WORDS IN DICTIONARY', spelling.wordsInDictionary),
    total('WORDS IN TEXT', spelling.wordsInText),
    ...(flags.cost ? [total('COMPARISONS', spelling.comparisons)] : []),
  ]);
}
