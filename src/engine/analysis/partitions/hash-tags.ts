// Redis hashes only a key's {tag}, so that a transaction's keys share a node. One busy tag fills that node.

import { keyBytes, keyListOf } from '../../keys/key-list';
import { decodeText } from '../../keys/utf8';
import { topIndexes } from '../../util/arrays';
import { formatPercent, plural, quote } from '../../util/format';
import { TELLING_SHARE, type Cause } from '../findings/cause';
import type { Evidence } from '../findings/evidence';
import { formatSkew, spreadOf, type Spread } from './spread';

const [OPENING_BRACE, OPENING_BRACKET] = [0x7b, 0x28];

/** Confirmed by sending the keys again with brackets in place of their opening braces. */
export async function hashTags(evidence: Evidence, spread: Spread): Promise<Cause | undefined> {
  const { model, table, storedKeys } = evidence;
  const { keys, hasher, spec } = model;
  const [busiest] = topIndexes(spread.rows, 1);
  const tags = new Map<string, number[]>();
  for (const key of keys.kind.isSpelledOut && spec.partitioner?.tagOf
    ? evidence.keysAtHome(busiest, Infinity)
    : []) {
    const bytes = spec.partitioner!.tagOf!(keyBytes(keys, key));
    if (!bytes) continue;
    const tag = decodeText(bytes, 0, bytes.length);
    if (!tags.has(tag)) tags.set(tag, []);
    tags.get(tag)!.push(key);
  }
  const rowsOf = (members: number[]): number => members.reduce((rows, key) => rows + keys.counts[key], 0);
  const [[tag, members] = []] = [...tags].sort(([, one], [, other]) => rowsOf(other) - rowsOf(one));
  if (!members || members.length < 2) return undefined;

  const untagged = Array.from(storedKeys, (key) =>
    keyBytes(keys, key).map((byte) => (byte === OPENING_BRACE ? OPENING_BRACKET : byte)),
  );
  const hashes = await hasher.hash(keyListOf(keys, untagged), table.buckets);
  const rows = new Float64Array(table.buckets);
  storedKeys.forEach(
    (key, at) => (rows[table.reduction.home(hashes, at, table.buckets)] += keys.counts[key]),
  );
  const { skew } = spreadOf(rows);
  const saving = spread.skew - skew;
  if (saving < TELLING_SHARE * (spread.skew - 1)) return undefined;
  return {
    code: 'skew',
    message:
      `Redis hashes only the tag between a key’s braces. ${plural(members.length, 'key')} have the tag ${quote(tag!)}, ` +
      `so ${formatPercent(rowsOf(members) / model.corpus.tokens)} of the rows go to one slot.`,
    keys: evidence.names(members),
    advice:
      'Give a tag only to keys that one command or transaction uses together. ' +
      `With no tags, the busiest node gets ${formatSkew(skew)} times its share.`,
    saving,
  };
}
