// Uneven partitions that no hot key explains: the hash is to blame, or the keys are too few to even out.

import { topIndexes } from '../../util/arrays';
import { formatCount, plural } from '../../util/format';
import { isPlausibleTotal } from '../chance';
import type { Cause } from '../findings/cause';
import { costliestFirst } from '../findings/diagnosis';
import type { Evidence } from '../findings/evidence';
import { hashCauses } from '../findings/hash-causes';
import { EXAMPLE_KEYS } from '../findings/placement';
import { strongHash } from '../findings/remedies';
import { rowsWithout } from './hot-key';
import { fixWith } from './remedy';
import type { Spread } from './spread';

export async function skew(evidence: Evidence, spread: Spread, hot: number[]): Promise<Cause> {
  const { model, table } = evidence;
  const { counts } = model.keys;
  const rest = rowsWithout(evidence, spread, hot);
  const [busiest] = topIndexes(rest, 1);
  const members = evidence.keysAtHome(busiest, Infinity).filter((key) => !hot.includes(key));
  const keys = evidence.names(members.sort((first, second) => counts[second] - counts[first]));
  // Where there are hot keys, evening out the rest leaves the heaviest of those.
  const saving = spread.skew - Math.max(1, hot.length > 0 ? counts[hot[0]] / spread.mean : 0);
  const tooFew =
    table.size < table.buckets
      ? `There ${table.size === 1 ? 'is' : 'are'} only ${plural(table.size, 'distinct key')}, so at most ${formatCount(table.size)} of the ${plural(table.buckets, 'partition')} can be used, whatever the hash.`
      : undefined;

  const weights = keysByRows(evidence, hot);
  if (isPlausibleTotal(weights, table.buckets, rest[busiest])) {
    const half = `Half of the ${hot.length > 0 ? 'other ' : ''}rows belong to only ${plural(keysWithHalf(weights), 'key')}`;
    return {
      code: 'skew',
      message:
        tooFew ??
        `${half}, too few to even out over ${plural(table.buckets, 'partition')}. A random hash can do as badly.`,
      keys: tooFew ? evidence.names(topIndexes(counts, EXAMPLE_KEYS, table.size)) : keys,
      advice: 'Partition by a key that has more values, or add a second column to it.',
      saving,
    };
  }

  const wayOut = model.spec.partitioner?.wayOut;
  const [reason] = model.spec.partitioner ? [] : costliestFirst(await hashCauses(evidence));
  const crowd = `The hash sends ${formatCount(members.length)} of ${plural(table.size, 'key')} to partition ${busiest}, with more rows than chance explains.`;
  const remedy = wayOut
    ? { label: wayOut.label, change: { partitioner: wayOut.partitioner } }
    : strongHash(model);
  return {
    code: 'skew',
    message: [reason && reason.code !== 'hot-spot' ? reason.message : crowd, tooFew]
      .filter(Boolean)
      .join(' '),
    keys: reason?.keys ?? keys,
    advice: wayOut?.advice ?? 'Choose the partition by a strong hash of the whole key.',
    fix: await fixWith(evidence, remedy),
    saving,
  };
}

/** How many keys have each number of rows. */
function keysByRows({ model, storedKeys }: Evidence, leftOut: number[]): Map<number, number> {
  const { counts } = model.keys;
  const keys = new Map<number, number>();
  const add = (key: number, change: number): unknown =>
    keys.set(counts[key], (keys.get(counts[key]) ?? 0) + change);
  for (const key of storedKeys) add(key, 1);
  for (const key of leftOut) add(key, -1);
  return keys;
}

/** The fewest keys that hold half of the rows. */
function keysWithHalf(weights: Map<number, number>): number {
  let wanted = [...weights].reduce((rows, [weight, keys]) => rows + weight * keys, 0) / 2;
  let taken = 0;
  for (const [weight, keys] of [...weights].sort(([one], [other]) => other - one)) {
    if (weight * keys >= wanted) return taken + Math.ceil(wanted / weight);
    wanted -= weight * keys;
    taken += keys;
  }
  return taken;
}
