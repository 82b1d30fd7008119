import { topIndexes } from '../../util/arrays';
import { formatPercent, plural } from '../../util/format';
import { keyName } from '../../keys/key-list';
import { TELLING_SHARE, type Cause } from '../findings/cause';
import type { Placement } from '../findings/placement';
import { LOOKUP_SCALE } from '../grades';
import { formatSkew, spreadOf, type Spread } from './spread';

/** A hot key has this much of a partition's share by itself, and this many times the rows of the keys after it. */
const [LEAST_SHARE, TIMES_THE_OTHERS] = [0.1, 4];
/** With this much of a share, it is hot whatever else is in its partition. */
const LARGE_SHARE = 0.5;
const MOST_HOT_KEYS = 256;

/** Heaviest first. Keys that are all about as heavy are too few, not hot. */
export function findHotKeys({ model, table }: Placement, { rows, mean, limit }: Spread): number[] {
  const { counts } = model.keys;
  const heavy = topIndexes(counts, MOST_HOT_KEYS, table.size).filter(
    (key) => counts[key] >= LEAST_SHARE * mean,
  );
  let [rest, hot] = [mean * rows.length, 0];
  heavy.forEach((key, rank) => {
    rest -= counts[key];
    const others = table.size - rank - 1;
    if (others > 0 ? counts[key] >= (TIMES_THE_OTHERS * rest) / others && others > rank : rank === 0)
      hot = rank + 1;
  });
  const isOverloaded = (count: number): boolean => count > limit && count >= LOOKUP_SCALE[0] * mean;
  return heavy.slice(0, hot).filter((key) => {
    const load = rows[table.homeOf(key)];
    return isOverloaded(load) && counts[key] >= Math.min(LARGE_SHARE * mean, TELLING_SHARE * (load - mean));
  });
}

/** The rows of each partition without these keys. */
export function rowsWithout({ model, table }: Placement, { rows }: Spread, keys: number[]): Float64Array {
  const rest = rows.slice();
  for (const key of keys) rest[table.homeOf(key)] -= model.keys.counts[key];
  return rest;
}

/** The spread if the rows of these keys were dealt evenly to all partitions. */
export function salted(placement: Placement, spread: Spread, keys: number[]): Spread {
  const dealt = keys.reduce((sum, key) => sum + placement.model.keys.counts[key], 0) / spread.rows.length;
  return spreadOf(rowsWithout(placement, spread, keys).map((count) => count + dealt));
}

export function hotKey(placement: Placement, spread: Spread, hot: number[]): Cause | undefined {
  if (hot.length === 0) return undefined;
  const { keys } = placement.model;
  const count = keys.counts[hot[0]];
  const { skew } = salted(placement, spread, hot);
  const more = hot.length > 1 ? ` ${plural(hot.length - 1, 'more key is', 'more keys are')} hot too.` : '';
  // A lighter key unbalances a partition only together with others, which another hash may part.
  const isEnough = 1 + count / spread.mean >= LOOKUP_SCALE[0];
  return {
    code: 'hot-key',
    message:
      `${keyName(keys, hot[0])} has ${formatPercent(count / (spread.mean * spread.rows.length))} of the rows, ` +
      `${formatSkew(count / spread.mean)} times a partition’s share. They all go to one partition${isEnough ? ', so no hash can help' : ''}.${more}`,
    keys: placement.names(hot),
    advice:
      'Add a random suffix to such a key, or handle its rows apart. ' +
      `With them dealt evenly, the busiest partition gets ${formatSkew(skew)} times its share.`,
    saving: spread.skew - skew,
  };
}
