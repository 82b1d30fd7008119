import { Corpus } from '../engine/keys/corpus';
import { KEY_OPTIONS, type KeyOptions } from '../engine/keys/options';
import { readKeys, readText } from '../engine/keys/read';
import type { Source } from '../engine/keys/source';
import { TableModel } from '../engine/tables/model';
import { pick } from '../engine/tables/options';
import { InputError } from '../engine/util/errors';
import { formatCount, plural } from '../engine/util/format';
import { fileSource } from '../system/files';
import { keyOptionsFor, prepare, type Prepared } from '../system/prepare';
import type { Flags } from './options';

/** No file, or `-`, is standard input. */
export function sourcesOf(files: readonly string[]): Source[] {
  if (files.length === 0 && process.stdin.isTTY) throw new InputError('Name a file, or pipe text in.');
  const stdin: Source = { name: 'standard input', open: () => process.stdin };
  return (files.length > 0 ? files : ['-']).map((file) => (file === '-' ? stdin : fileSource(file)));
}

function keyOptionsOf(flags: Flags): Promise<KeyOptions> {
  return keyOptionsFor(pick(flags, KEY_OPTIONS), flags);
}

export async function readCorpus(files: readonly string[], flags: Flags): Promise<Corpus> {
  const options = await keyOptionsOf(flags);
  // A script needs no keys to start from.
  return (await readKeys(files.length === 0 && flags.script ? [] : sourcesOf(files), options)).corpus;
}

export async function emptyCorpus(flags: Flags): Promise<Corpus> {
  return new Corpus(await keyOptionsOf(flags));
}

export async function buildModel(corpus: Corpus, flags: Flags): Promise<Prepared & { model: TableModel }> {
  const prepared = await prepare(corpus, flags, flags);
  const model = await TableModel.build(corpus, prepared.spec, prepared.hasher);
  if (model.unplaced > 0) {
    throw new InputError(
      `The table is full: ${formatCount(model.unplaced)} of ${plural(corpus.size, 'key')} found no free slot among ` +
        `${formatCount(model.table.buckets)}. Give it more buckets, or let it grow.`,
    );
  }
  if (flags.script) await model.run(await readScript(flags.script));
  return { ...prepared, model };
}

export function readScript(file = '-', encoding?: string): Promise<string> {
  return readText(sourcesOf([file])[0], encoding);
}
