import { variesWithSize } from '../../hashes/hasher';
import { topIndexes } from '../../util/arrays';
import { formatCount, plural } from '../../util/format';
import { expectedPairs } from '../chance';
import { LOOKUP_SCALE } from '../grades';
import { TELLING_SHARE, type Cause } from './cause';
import { isTelling, randomHash, savingWith } from './experiments';
import { groupByHash, type HashGroups } from './hash-groups';
import { collidingPairs, type Placement } from './placement';

/** Among at least so many keys, so few distinct hashes are worth a word even if they cost little. */
const [ENOUGH_KEYS, FEW_HASHES] = [256, 0.75];

const MIX_BYTES = 'Use a hash in which every byte, and its position, changes the result.';
const MIX_FIELDS =
  'Multiply the running value by a large odd number before each field is added, and mix the result.';

/** Keys with one hash collide in any table, whatever its size. */
export async function identicalHashes(
  placement: Placement,
  { hashes, firsts, sizes, distinct }: HashGroups,
): Promise<Cause | undefined> {
  const { size, buckets } = placement.table;
  const pairs = collidingPairs(sizes);
  // A hit in a chain costs 1 + pairs / keys, so this many pairs leave the hash weak however it is mixed.
  const outlastsMixing =
    placement.isHashWeak && pairs >= (LOOKUP_SCALE[0] - 1) * (size + expectedPairs(size, buckets));
  // Parting the keys also moves them, which would cure any fault if they were most of the keys.
  if (!outlastsMixing && pairs <= TELLING_SHARE * collidingPairs(placement.homeCounts)) return undefined;
  const isFirst = new Uint8Array(hashes.size);
  for (let group = 0; group < sizes.length; group++) if (sizes[group] > 0) isFirst[firsts[group]] = 1;
  const saving = await savingWith(placement, (key) => (isFirst[key] ? undefined : randomHash(key)));
  if (!outlastsMixing && !isTelling(placement, saving)) return undefined;

  const [largest] = topIndexes(sizes, 1);
  const member = firsts[largest];
  const value = hashes === placement.hashes ? `0x${hashes.hex(member)}` : undefined;
  const keys = plural(placement.table.size, 'key');
  const values =
    distinct === 1
      ? `All ${keys} have the same hash${value ? `, ${value}` : ''}.`
      : `${keys} have only ${formatCount(distinct)} different hashes; ` +
        `${formatCount(sizes[largest])} of them share ${value ?? 'one'}.`;
  return {
    code: 'identical-hashes',
    message: `${values} Keys with the same hash collide in a table of any size.`,
    keys: placement.names(placement.keysWhere((key) => hashes.equals(key, hashes, member))),
    advice: placement.model.keys.kind.fields ? MIX_FIELDS : MIX_BYTES,
    saving,
    blamesHash: true,
  };
}

/** In a good table: 31x + y, on a grid, gives many points one hash but spreads those hashes evenly. */
export async function harmlessTwins(placement: Placement): Promise<Cause | undefined> {
  const { table, model, clean } = placement;
  const { size, buckets } = table;
  // The mean hit of a chained table counts its colliding pairs, so a strong hash costs no further pass.
  const mayShare =
    table.layout === 'chains' &&
    (clean.survey.hit - 1) * size >= LOOKUP_SCALE[0] * expectedPairs(size, buckets);
  const groups =
    mayShare && size >= ENOUGH_KEYS && !variesWithSize(model.hasher)
      ? await groupByHash(placement)
      : undefined;
  const cause =
    groups && groups.distinct <= FEW_HASHES * size ? await identicalHashes(placement, groups) : undefined;
  return cause && { ...cause, message: `${cause.message} On these keys that costs little.` };
}
