// A table with tags compares a key only where seven bits of its hash match. Bits that never change match always.

import { HashbrownTable } from '../../tables/designs/hashbrown';
import { spreadSample } from '../../util/arrays';
import { formatCost, formatCount } from '../../util/format';
import type { Cause } from './cause';
import { isTelling, savingWith } from './experiments';
import type { Placement } from './placement';

/** Two random tags match once in 128 times. */
const TELLING_MATCH = 1 / 16;
const SAMPLE_KEYS = 8192;

/** Confirmed by giving each hash a random tag, and leaving every home as it is. */
export async function constantTag(placement: Placement): Promise<Cause | undefined> {
  const { table, hashes, storedKeys } = placement;
  if (!('tags' in table) || !(table.tags instanceof Uint8Array)) return undefined;
  const counts = new Int32Array(128);
  for (let slot = 0; slot < table.buckets; slot++) counts[table.tags[slot]] += table.lengthOf(slot);
  const match = counts.reduce((sum, count) => sum + count * (count - 1), 0) / (table.size * (table.size - 1));
  if (!(match >= TELLING_MATCH)) return undefined;
  const saving = await savingWith(placement, () => undefined);
  if (!isTelling(placement, saving)) return undefined;

  const tags = counts.filter((count) => count > 0).length;
  const bits = `The ${table.reduction.usesTopBits ? 'low' : 'top'} 7 bits of the hash, the tag that spares a lookup most comparisons,`;
  const fault =
    tags === 1
      ? 'are the same for every key'
      : `match for 1 in ${formatCount(1 / match)} pairs of keys, not 1 in 128`;
  const advice =
    hashes.width === 64
      ? 'Let the hash fill all 64 bits: multiply it by a large odd number, such as 0x9e3779b97f4a7c15. A 32-bit hash does not help.'
      : 'Let the hash fill all its bits: multiply it by a large odd number, such as 0x9e3779b1.';
  return {
    code: 'constant-tag',
    message: `${bits} ${fault}.${table instanceof HashbrownTable ? callsOfEq(table, storedKeys) : ''}`,
    keys: placement.names(placement.keysWhere(() => true)),
    advice,
    mixing: advice,
    saving,
    blamesHash: true,
  };
}

function callsOfEq(table: HashbrownTable, keys: Int32Array): string {
  const sample = spreadSample(keys, SAMPLE_KEYS);
  let [hits, misses] = [0, 0];
  for (const key of sample) {
    const slot = table.find(key);
    hits += table.comparisons;
    table.missWithout(slot);
    misses += table.comparisons;
  }
  return ` So eq is called ${formatCost(hits / sample.length)} times for a hit, and ${formatCost(misses / sample.length)} for a miss.`;
}
