import { Corpus } from '../engine/keys/corpus';
import { generatorsFor } from '../engine/keys/generators';
import { keyName } from '../engine/keys/key-list';
import { kindOf } from '../engine/keys/kinds/registry';
import { lookAhead } from '../engine/keys/look-ahead';
import { KEY_OPTIONS, selectsKeys, type KeyOptions } from '../engine/keys/options';
import { readKeys, readText } from '../engine/keys/read';
import { columnsOffered, MOST_SOURCES_RECOGNISED, recognise } from '../engine/keys/recognition/recognise';
import { describeRecognition } from '../engine/keys/recognition/remark';
import type { Source } from '../engine/keys/source';
import { TableModel } from '../engine/tables/model';
import { pick } from '../engine/tables/options';
import { InputError } from '../engine/util/errors';
import { formatCount, listSome, plural } from '../engine/util/format';
import { fileSource } from '../system/files';
import { unpacking } from '../system/gzip';
import { planKeys, prepare, type KeyPlan, type Prepared } from '../system/prepare';
import { withinSeconds } from '../system/time-limit';
import type { Flags } from './options';
import { printNote } from './output';

const KEYS_NAMED = 5;

/** No file, or `-`, is standard input. */
export function sourcesOf(files: readonly string[]): Source[] {
  if (files.length === 0 && process.stdin.isTTY) throw new InputError('Name a file, or pipe text in.');
  const stdin = unpacking({ name: 'standard input', open: () => process.stdin });
  return (files.length > 0 ? files : ['-']).map((file) => telling(file === '-' ? stdin : fileSource(file)));
}

function telling(source: Source): Source {
  let hasTold = false;
  const onAssumed = (encoding: string): void => {
    if (!hasTold)
      printNote(`${source.name} is not UTF-8, so it was read as ${encoding}. For another, give --encoding.`);
    hasTold = true;
  };
  return { ...source, onAssumed };
}

/** Reads keys where the options say or, if they do not, where the files seem to have them. */
export async function readCorpus(sources: Source[], options: KeyOptions): Promise<Corpus> {
  const looks = selectsKeys(options) ? [] : sources.slice(0, MOST_SOURCES_RECOGNISED).map(lookAhead);
  const recognition = await recognise(
    sources.map((source, at) => looks[at]?.head ?? source),
    options,
  );
  const wholes = sources.map((source, at) => looks[at]?.whole ?? source);
  const { corpus } = await readKeys(wholes, { ...options, ...recognition?.selector }, { withinSeconds });
  const note = recognition && describeRecognition(recognition);
  if (note) printNote(note);
  return corpus;
}

/** Keys, and how they came to be read so. */
export interface Input {
  corpus: Corpus;
  plan: KeyPlan;
}

export async function readInput(
  files: readonly string[],
  flags: Flags,
  given: KeyOptions = pick(flags, KEY_OPTIONS),
): Promise<Input> {
  // A script needs no keys to start from.
  const needsKeys = given.generate === undefined && !flags.script;
  if (files.length === 0 && needsKeys && process.stdin.isTTY) {
    const offers = generatorsFor(kindOf((await planKeys(given, flags, flags)).keys)).map(({ id }) => id);
    throw new InputError(
      `Name a file, or pipe text in. With no keys at hand, --generate makes some: ${offers.join(', ')}.`,
    );
  }
  const sources = files.length > 0 || needsKeys ? sourcesOf(files) : [];
  const look = flags.hashSource !== undefined && sources.length > 0 ? lookAhead(sources[0]) : undefined;
  const plan = await planKeys(given, flags, flags, look && (await columnsOffered([look.head], given)));
  return { plan, corpus: await readCorpus(look ? sources.with(0, look.whole) : sources, plan.keys) };
}

export async function emptyInput(flags: Flags): Promise<Input> {
  const plan = await planKeys(pick(flags, KEY_OPTIONS), flags, flags);
  return { plan, corpus: new Corpus(plan.keys) };
}

/**
 * With `mayOverflow`, a size that was read from the user's code may be too small: that is then the verdict. Without
 * `runsTable`, only the user's hash is run, and not their table. `show` is given even a table that refused some keys.
 */
export async function buildModel(
  { corpus, plan }: Input,
  flags: Flags,
  { mayOverflow = false, runsTable = true, show }: BuildChoices = {},
): Promise<Prepared & { model: TableModel }> {
  const prepared = await prepare(corpus, plan, flags, flags, undefined, runsTable);
  const model = await TableModel.build(corpus, prepared.spec, prepared.hasher, { hashes: prepared.hashes });
  const isRefused =
    model.unplaced > 0 && !(mayOverflow && prepared.spec.program && flags.buckets === undefined);
  if (flags.script && !isRefused) await model.run(await readScript(flags.script));
  await show?.(model);
  if (isRefused) throw new InputError(noRoom(model));
  return { ...prepared, model };
}

interface BuildChoices {
  mayOverflow?: boolean;
  runsTable?: boolean;
  show?: (model: TableModel) => Promise<void>;
}

function noRoom({ table, keys, corpus, unplaced, spec }: TableModel): string {
  const names: string[] = [];
  for (let key = 0; key < corpus.size && names.length < KEYS_NAMED; key++)
    if (!table.stored[key]) names.push(keyName(keys, key));
  const free = table.buckets - table.size;
  const why =
    free > 0 && !spec.options.memoryBudget
      ? ` Their probes never reach the ${plural(free, 'free slot')}.`
      : '';
  return (
    `The table is full: ${formatCount(unplaced)} of ${plural(corpus.size, 'key')} found no free slot among ` +
    `${formatCount(table.buckets)}: ${listSome(names, KEYS_NAMED, unplaced)}.${why} Give it more buckets, or let it grow.`
  );
}

export function readScript(file = '-', encoding?: string): Promise<string> {
  return readText(sourcesOf([file])[0], encoding);
}
