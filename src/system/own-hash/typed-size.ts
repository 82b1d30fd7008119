// Some programs take their table's size as input or as an argument, and their hash cannot run without it.

import type { KeyList } from '../../engine/keys/key-list';
import { unlessRefused } from '../../engine/util/errors';
import { runBatch, type AnswerPlace } from './batch';
import { observe, trialKeys } from './observe';
import type { OwnHash } from './opened';

/** So small that a table of any other size would put some key beyond them. */
const [SMALL, LARGE] = [3, 29];

/** The function with one number typed in, if that number is seen to be the size. */
export async function withTypedSize(
  hash: OwnHash,
  keys: KeyList,
  place: AnswerPlace,
): Promise<OwnHash | undefined> {
  const typed: OwnHash = {
    ...hash,
    harness: { ...hash.harness, asksForSize: true },
    batch: { ...hash.batch, answers: { count: 1, place } },
  };
  const trial = hash.own.plan ? keys : trialKeys(keys.kind);
  const largestIndex = async (size: number): Promise<number | undefined> => {
    const results = await unlessRefused(() =>
      runBatch({ ...typed.batch, routine: 'index', keys: trial, size }),
    );
    const isInside =
      results?.indexes.every((index) => Math.abs(index) < size) &&
      (results.notes.divisor ?? []).every((divisor) => Number(divisor) === size);
    return isInside ? Math.max(...results!.indexes.map(Math.abs)) : undefined;
  };
  if ((await largestIndex(SMALL)) === undefined) return undefined;
  if (((await largestIndex(LARGE)) ?? 0) < SMALL) return undefined;
  const observed = await unlessRefused(() => observe(typed, keys));
  return observed && { ...typed, observed };
}
