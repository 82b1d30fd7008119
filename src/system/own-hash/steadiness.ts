import type { HashColumn } from '../../engine/hashes/column';
import type { Hasher } from '../../engine/hashes/hasher';
import { keyBytes, keyListOf, keyText, type KeyList } from '../../engine/keys/key-list';
import { CodeError } from '../../engine/own-hash/code-error';
import { range } from '../../engine/util/arrays';
import { quote } from '../../engine/util/format';

const SAMPLE_KEYS = 16;

/**
 * Hashes a few of the first keys again: no figure would mean anything if their hashes could change. If they do
 * and `findFaults` can say why, its finding is the more useful answer. A table lives in one process, so a seed that
 * each process draws is no fault. In C and C++, the languages with `findFaults`, an unset variable looks the same.
 */
export function checkedForSteadiness(
  name: string,
  hash: Hasher['hash'],
  findFaults?: Hasher['findFaults'],
): Hasher['hash'] {
  let isChecked = false;
  return async (keys: KeyList, buckets: number): Promise<HashColumn> => {
    const column = await hash(keys, buckets);
    if (isChecked || keys.size === 0) return column;
    const some = range(0, Math.min(keys.size, SAMPLE_KEYS));
    const sample = [...some.toReversed(), ...some];
    const again = await hash(
      keyListOf(
        keys,
        sample.map((key) => keyBytes(keys, key)),
      ),
      buckets,
    );
    const unsteady = sample.find((key, index) =>
      findFaults ? !column.equals(key, again, index) : !again.equals(index, again, sample.length - 1 - index),
    );
    if (unsteady !== undefined && !(await findFaults?.(keys, buckets))?.length) {
      throw new CodeError(
        `${name} gave two different results for the key ${quote(keyText(keys, unsteady))}. ` +
          'Look for a variable that is never initialised, a global that is never reset, or a random number. ' +
          'If it has a random seed on purpose, give it a fixed one for this test.',
      );
    }
    isChecked = true;
    return column;
  };
}
