// A ring with few points, or a table of ranges, favours a partition whatever the keys. Random keys show it.

import { keyBytes, keyListOf, type KeyList } from '../../keys/key-list';
import { cellsOf, cellType, isTextual, joinCells } from '../../keys/kinds/cells';
import type { CellType } from '../../keys/kinds/kind';
import { encodeText } from '../../keys/utf8';
import { range, topIndexes } from '../../util/arrays';
import { unlessRefused } from '../../util/errors';
import { formatCount, formatPercent } from '../../util/format';
import { seededRandom } from '../../util/numbers';
import { TELLING_SHARE, type Cause } from '../findings/cause';
import type { Evidence } from '../findings/evidence';
import { strongHash } from '../findings/remedies';
import { LOOKUP_SCALE } from '../grades';
import { fixWith } from './remedy';
import { formatSkew, spreadOf, type Spread } from './spread';

const [RANDOM_KEYS, MOST_RANDOM_KEYS, KEYS_PER_PARTITION] = [20_000, 200_000, 400];
const ALPHABET = encodeText('abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789');
const MOST_SHARES_LISTED = 5;

export async function unevenRule(
  evidence: Evidence,
  spread: Spread,
): Promise<(Cause & { explainsAll: boolean }) | undefined> {
  const { model, table } = evidence;
  const random = model.hasher.isOwn ? await spreadOfRandomKeys(evidence) : undefined;
  if (!random) return undefined;
  const [busiest] = topIndexes(spread.rows, 1);
  const bias = random.rows[busiest] / random.mean;
  if (random.rows[busiest] <= random.limit || bias - 1 < TELLING_SHARE * (spread.skew - 1)) return undefined;

  const total = random.mean * table.buckets;
  const shares =
    table.buckets <= MOST_SHARES_LISTED
      ? `the partitions get ${Array.from(random.rows, (count) => formatPercent(count / total)).join(', ')}`
      : `partition ${busiest} gets ${formatSkew(bias)} times its share`;
  const strong = strongHash(model);
  return {
    code: 'skew',
    message: `Your function’s own ring or rule is uneven, whatever the keys: of ${formatCount(total)} random keys, ${shares}.`,
    keys: [],
    advice:
      'Change the rule so that each partition has an equal part of the hashes. On a ring, give each node ' +
      'a few hundred points, and place them with a strong hash.',
    fix: await fixWith(evidence, {
      ...strong,
      label: `${strong.change.hash} mod ${formatCount(table.buckets)} in place of your function`,
    }),
    saving: spread.skew - Math.max(1, spread.skew / bias),
    explainsAll: spread.skew / bias < LOOKUP_SCALE[0],
  };
}

/** Nothing, if the function cannot take such keys. */
async function spreadOfRandomKeys({ model: { hasher, keys }, table }: Evidence): Promise<Spread | undefined> {
  const { buckets, reduction } = table;
  const count = Math.min(Math.max(RANDOM_KEYS, KEYS_PER_PARTITION * buckets), MOST_RANDOM_KEYS);
  const list = randomKeys(keys, count);
  const hashes = list && (await unlessRefused(() => hasher.hash(list, buckets)));
  if (!hashes) return undefined;
  const rows = new Float64Array(buckets);
  for (let key = 0; key < count; key++) rows[reduction.home(hashes, key, buckets)]++;
  return spreadOf(rows);
}

/** Nothing, if the keys have no text and no wide integer to draw anew. */
function randomKeys(like: KeyList, count: number): KeyList | undefined {
  const { fields, hashedAs } = like.kind;
  const random = seededRandom(count);
  const text = (): Uint8Array =>
    Uint8Array.from({ length: 8 + (random() % 24) }, () => ALPHABET[random() % ALPHABET.length]);
  if (hashedAs === 'text') return keyListOf(like, range(0, count).map(text));

  const types = fields?.map(({ type }) => type) ?? [cellType(hashedAs === 'integer' ? 'i64' : 'f64')];
  const isDrawn = ({ id }: CellType): boolean => /^(text|[iu](32|64))$/.test(id);
  if (!types.some(isDrawn)) return undefined;
  // An integer stays within 31 bits, which any function takes.
  const draw = (type: CellType): Uint8Array =>
    isTextual(type) ? Uint8Array.of(...text(), 0) : new Uint8Array(Int32Array.of(random() >>> 1, 0).buffer);
  const redrawn = (key: number): Uint8Array =>
    joinCells(
      cellsOf(types, keyBytes(like, key % like.size)).map((cell, at) =>
        isDrawn(types[at]) ? draw(types[at]) : cell,
      ),
    );
  return keyListOf(like, range(0, count).map(redrawn));
}
