import type { Corpus } from '../engine/keys/corpus';
import { keyLabel } from '../engine/trace/pictures';
import { topIndexes } from '../engine/util/arrays';
import type { Summary } from '../protocol/summary';

const FREQUENT_LISTED = 10;

/** None if every key occurs once. */
export function frequentKeys({ keys, size, tokens }: Corpus): Summary['frequent'] {
  if (tokens === size) return undefined;
  return topIndexes(keys.counts, FREQUENT_LISTED, size).map((key) => ({
    key: keyLabel(keys, key),
    count: keys.counts[key],
  }));
}
