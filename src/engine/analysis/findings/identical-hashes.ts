import type { HashColumn } from '../../hashes/column';
import { topIndexes } from '../../util/arrays';
import { formatCount, plural } from '../../util/format';
import { powerOfTwoAtLeast, scramble } from '../../util/numbers';
import { collidingPairs, type Detector } from './evidence';

/** Identical hashes are named as a cause when they make up this share of all colliding pairs. */
const TELLING_SHARE = 0.2;

/** Keys with one hash collide in any table, whatever its size. */
export const identicalHashes: Detector = async (evidence) => {
  const { hashes, spec, hasher, table } = evidence.model;
  // A result that is already an index cannot tell identical hashes from ordinary collisions.
  if (!evidence.isHashWeak || spec.options.asIndex || hasher.needsBuckets) return undefined;
  const { members, sizes, distinct } = groupByHash(hashes, evidence.storedKeys);
  if (collidingPairs(sizes) <= TELLING_SHARE * collidingPairs(evidence.homeCounts)) return undefined;

  const [largest] = topIndexes(sizes, 1);
  const member = members[largest];
  const values =
    distinct === 1
      ? `All ${plural(table.size, 'key')} have the same hash, 0x${hashes.hex(member)}.`
      : `${plural(table.size, 'key')} have only ${formatCount(distinct)} different hashes; ` +
        `${formatCount(sizes[largest])} of them share 0x${hashes.hex(member)}.`;
  return {
    code: 'identical-hashes',
    message: `${values} Keys with the same hash collide in a table of any size.`,
    keys: evidence.names(evidence.keysWhere((key) => hashes.equals(key, hashes, member))),
    advice: 'Use a hash in which every byte, and its position, changes the result.',
    fix: await evidence.bestFix(evidence.strongHash),
  };
};

/** For each distinct hash, in no particular order: one key that has it, and how many do. */
function groupByHash(
  hashes: HashColumn,
  keys: Int32Array,
): { members: Int32Array; sizes: Int32Array; distinct: number } {
  const capacity = powerOfTwoAtLeast(keys.length * 1.25 + 1);
  const members = new Int32Array(capacity);
  const sizes = new Int32Array(capacity);
  let distinct = 0;
  for (let index = 0; index < keys.length; index++) {
    const key = keys[index];
    let slot = scramble(hashes.low[key] ^ scramble(hashes.highOf(key))) & (capacity - 1);
    while (sizes[slot] > 0 && !hashes.equals(key, hashes, members[slot])) slot = (slot + 1) & (capacity - 1);
    if (sizes[slot]++ > 0) continue;
    members[slot] = key;
    distinct++;
  }
  return { members, sizes, distinct };
}
