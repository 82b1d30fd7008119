// Hands keys to a program that runs a harness, and collects what it finds. Both go through files, so nothing that
// the user's code prints can be mistaken for a result. The program runs in the folder of those files, and is given
// their bare names, since C on Windows cannot open every path.
//
//   PROGRAM ROUTINE KEYS RESULTS KIND FIRST FLUSH_EVERY SIZE OWN_SIZE SEED SECONDS [ARGUMENT…]
//
// ROUTINE is one of the harness's, or `time`. KIND is a kind of key, or `signed`, or for a record `record:` and a
// letter for each cell: i, u, f, b and c for a signed or unsigned integer, a double, a truth value and a character,
// each in eight bytes; t for text, which ends in NUL; I and F for text that is to be passed as a number. SIZE takes the place of a size that
// is missing and, unless OWN_SIZE is −1, of the program's own. A script has any ARGUMENT as its own.
//
// What is still unread of standard input at the first key is there again for each key, since an adapter may make a
// table for each, and the table may ask for its size.
//
//   KEYS            int32 count, int32 offsets[count + 1], the keys' bytes
//   RESULTS         four bytes once the code is loaded, then for each key from FIRST a uint64 result and an int64 index
//   RESULTS.notes   lines of a name and a value; `error` is JSON with message, line, key and isFatal

import { statSync } from 'node:fs';
import { readFile, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { HashColumn } from '../../engine/hashes/column';
import type { KeyList } from '../../engine/keys/key-list';
import { ABORT_REASON, failure, type Attempt } from './failure';
import { cellLetters } from './passing';
import { run, type Command } from './process';

const [HEADER_BYTES, RECORD_BYTES] = [4, 16];
const FLUSH_EVERY = 4096;
const STALL_MS = 1500;
const START_MS = 10_000;

export const ANSWER_PLACES = ['input', 'arguments'] as const;
export type AnswerPlace = (typeof ANSWER_PLACES)[number];

export interface Batch {
  command: Command;
  routine: string;
  /** The function and its file, for messages. */
  name: string;
  file: string;
  folder: string;
  keys: KeyList;
  size: number;
  /** The program's own size, if `size` is to take its place. */
  ownSize?: number;
  seed: number;
  /** For records whose types depend on all the keys, not only on these. */
  letters?: string;
  /** How many times `size` is given to a program that asks, and where. */
  answers?: { count: number; place: AnswerPlace };
}

export interface Results {
  hashes: HashColumn;
  indexes: Float64Array;
  notes: Attempt['notes'];
}

let batches = 0;

/** One run of the program, which may fail part-way. */
export async function attempt(
  batch: Batch,
  first: number,
  flushEvery: number,
  keep = ABORT_REASON,
): Promise<Attempt> {
  const { command, routine, folder, keys, size, ownSize = -1, seed } = batch;
  const names = [`keys-${++batches}`, `results-${batches}`, `results-${batches}.notes`];
  const [keysPath, resultsPath, notesPath] = names.map((name) => join(folder, name));
  const offsets = new Uint8Array(keys.offsets.buffer, keys.offsets.byteOffset, 4 * (keys.size + 1));
  await writeFile(keysPath, [
    new Uint8Array(Int32Array.of(keys.size).buffer),
    offsets,
    keys.arena.bytes.subarray(0, keys.arena.length),
  ]);

  let [written, changedAt] = [0, Date.now()];
  const hasStalled = (): boolean => {
    const now = statSync(resultsPath, { throwIfNoEntry: false })?.size ?? 0;
    if (now !== written) [written, changedAt] = [now, Date.now()];
    return Date.now() - changedAt > (written === 0 || routine === 'time' ? START_MS : STALL_MS);
  };
  const seconds = 30 + Math.ceil(keys.size / 20_000);
  const numbers = [first, flushEvery, size, ownSize, seed, seconds + 5].map(String);
  const answersIn = (place: AnswerPlace): string[] =>
    batch.answers?.place === place ? new Array<string>(batch.answers.count).fill(String(size)) : [];
  const args = [
    ...command.args,
    routine,
    names[0],
    names[1],
    keys.kind.fields
      ? `record:${batch.letters ?? cellLetters(keys)}`
      : keys.isSigned
        ? 'signed'
        : keys.kind.id,
    ...numbers,
    ...answersIn('arguments'),
  ];
  const input =
    batch.answers &&
    answersIn('input')
      .map((answer) => `${answer}\n`)
      .join('');
  const exit = await run(
    { ...command, args },
    { cwd: folder, timeoutMs: seconds * 1000, input, hasStalled, keep },
  );

  const read = (path: string): Promise<Buffer> => readFile(path).catch(() => Buffer.alloc(0));
  const [results, noted] = await Promise.all([read(resultsPath), read(notesPath)]);
  await Promise.all([keysPath, resultsPath, notesPath].map((path) => rm(path, { force: true })));
  const notes: Attempt['notes'] = {};
  for (const [, name, value] of noted.toString().matchAll(/^(\w+) (.*)/gm)) (notes[name] ??= []).push(value);
  const done = Math.max(0, Math.floor((results.length - HEADER_BYTES) / RECORD_BYTES));
  return { exit, results, notes, done, seconds };
}

export async function runBatch(batch: Batch): Promise<Results> {
  const { size } = batch.keys;
  const flushEvery = size <= FLUSH_EVERY ? 1 : FLUSH_EVERY;
  const quick = await attempt(batch, 0, flushEvery);
  const isComplete = ({ results, done, notes }: Attempt, from: number): boolean =>
    results.length > 0 && from + done === size && !notes.missed;
  if (isComplete(quick, 0)) return resultsOf(quick.results, size, quick.notes);
  const isExplained =
    flushEvery === 1 || quick.notes.error || quick.notes.missed || quick.results.length === 0;
  if (isExplained || /timed-out|flooded/.test(quick.exit.ending)) throw failure(batch, quick, 0);

  // Results were lost with the process. Going on with each one written at once shows which key is to blame.
  const careful = await attempt(batch, quick.done, 1);
  if (!isComplete(careful, quick.done)) throw failure(batch, careful, quick.done);
  const parts = [
    quick.results.subarray(0, HEADER_BYTES + RECORD_BYTES * quick.done),
    careful.results.subarray(HEADER_BYTES),
  ];
  return resultsOf(Buffer.concat(parts), size, careful.notes);
}

function resultsOf(results: Buffer, count: number, notes: Attempt['notes']): Results {
  const view = new DataView(results.buffer, results.byteOffset + HEADER_BYTES);
  // Without a declared width, the values decide.
  const width = Number(notes.width?.[0] ?? 0);
  let isWide = width > 4;
  for (let key = 0; width === 0 && key < count && !isWide; key++)
    isWide = view.getInt32(RECORD_BYTES * key + 4) !== 0;
  const hashes = new HashColumn(count, isWide ? 64 : 32);
  hashes.isSigned = notes.signed !== undefined;
  const indexes = new Float64Array(count);
  for (let key = 0, at = 0; key < count; key++, at += RECORD_BYTES) {
    hashes.low[key] = view.getInt32(at, true);
    if (isWide) hashes.high[key] = view.getInt32(at + 4, true);
    else hashes.isSigned ||= view.getInt32(at + 4, true) < 0;
    indexes[key] = view.getInt32(at + 12, true) * 2 ** 32 + view.getUint32(at + 8, true);
  }
  return { hashes, indexes, notes };
}
