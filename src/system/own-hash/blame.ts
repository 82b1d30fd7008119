// Settles whose fault an exception is. One that a made-up value or missing input may have caused is not the user's.

import { keyBytes, keyListOf, type KeyList } from '../../engine/keys/key-list';
import type { CodeError } from '../../engine/own-hash/code-error';
import type { MadeUp } from '../../engine/program/made-up';
import { range } from '../../engine/util/arrays';
import { listSome } from '../../engine/util/format';
import { languageOf } from '../languages/registry';
import { ANSWER_PLACES, attempt, runBatch, type Batch } from './batch';
import { RunError } from './failure';
import { refusal } from './find';
import { TRIAL_SIZES } from './observe';
import type { OwnHash } from './opened';

const [USUAL_SIZE] = TRIAL_SIZES.prime;
/** Far to each side of the usual size, so that a value which is really a length or a limit fits one of them. */
const VARIATIONS = [
  { size: 2, seed: 1 },
  { size: 65_536, seed: 31 },
];
/** Enough for a program that asks several questions before it makes its table. */
const MOST_ANSWERS = 8;

export interface Failure {
  hash: OwnHash;
  error: RunError;
  /** Those of the run that failed. */
  keys: KeyList;
  size?: number;
}

const batchOf = ({ batch }: OwnHash, keys: KeyList, size = USUAL_SIZE): Batch => ({
  ...batch,
  routine: 'index',
  keys,
  size,
});

/** A refusal that marks no line, if the failure may be Hashscope's own doing. */
export async function excuseFor(failure: Failure): Promise<CodeError | undefined> {
  const { hash, error } = failure;
  if (!error.exception) return undefined;
  const refuse = (reason: string): CodeError =>
    refusal(`${error.exception!.summary} ${reason}`, languageOf(hash.file), hash.file, hash.own.hash);
  for (const place of hash.batch.answers ? [] : ANSWER_PLACES)
    if (!(await failsAlike(failure, { answers: { count: MOST_ANSWERS, place } })))
      return refuse(`It needs something from the program’s ${place}, and Hashscope gave it none.`);
  const { madeUp } = hash.harness;
  if (madeUp.length === 0 || (await isBeyondMadeUp(failure))) return undefined;
  return refuse(`That may be no fault of yours, since ${guessed(madeUp)}.`);
}

/** A refusal, if every key got one result and a made-up value may be why. JavaScript turns `undefined` into 0. */
export async function excuseForSameResult(hash: OwnHash, keys: KeyList): Promise<CodeError | undefined> {
  const madeUp = hash.harness.madeUp.filter(({ passed }) => passed !== 'unset');
  const isSize = ({ passed, isNumber }: MadeUp): boolean => passed === 'size' && isNumber;
  if (madeUp.every(isSize) || (await sizesTheArray(hash, keys))) return undefined;
  const message = `${hash.own.hash.name} gave every key the same result. That may be no fault of yours, since ${guessed(madeUp)}.`;
  return refusal(message, languageOf(hash.file), hash.file, hash.own.hash);
}

function guessed(madeUp: readonly MadeUp[]): string {
  const names = [...new Set(madeUp.map(({ name }) => name))];
  return `Hashscope had to make up ${names.length > 1 ? 'values' : 'a value'} for ${listSome(names)}`;
}

/** The made-up values are numbers where numbers belong, and other numbers fail in the same way. */
async function isBeyondMadeUp(failure: Failure): Promise<boolean> {
  const { hash, keys } = failure;
  const { madeUp } = hash.harness;
  if (!madeUp.every(({ passed }) => passed === 'size' || passed === 'seed')) return false;
  const takesNumbers = madeUp.every(({ isNumber }) => isNumber) || (await sizesTheArray(hash, keys));
  if (!takesNumbers) return false;
  for (const variation of VARIATIONS) if (!(await failsAlike(failure, variation))) return false;
  return true;
}

/** The only made-up value was seen to become the length of the table's array. */
async function sizesTheArray(hash: OwnHash, keys: KeyList): Promise<boolean> {
  if (hash.harness.madeUp.length !== 1 || hash.harness.madeUp[0].passed !== 'size') return false;
  if (!hash.runner.routines.includes('capacity')) return false;
  const { notes } = await attempt({ ...batchOf(hash, keys), routine: 'capacity' }, 0, 1);
  return notes.capacity?.[0] === String(USUAL_SIZE);
}

/** The key that failed is run again with some changes, and throws at the same line. */
async function failsAlike({ hash, keys, size, error }: Failure, changes: Partial<Batch>): Promise<boolean> {
  const { key, line, message } = error.exception!;
  // What fails on a key may depend on the keys before it, so those are run too.
  const upTo = key === undefined ? keys : keyListOf(keys, keysUpTo(keys, key));
  try {
    await runBatch({ ...batchOf(hash, upTo, size), ...changes });
    return false;
  } catch (thrown) {
    if (!(thrown instanceof RunError)) throw thrown;
    const again = thrown.exception;
    // A message may quote the size, so only a line that is missing leaves the message to go by.
    return again !== undefined && again.line === line && (line !== undefined || again.message === message);
  }
}

const keysUpTo = (keys: KeyList, last: number): Uint8Array[] =>
  range(0, Math.min(last + 1, keys.size)).map((key) => keyBytes(keys, key));
