// Every process that sends rows to partitions has to send a key to the same one. A table in memory has no such need.

import { keyBytes, keyListOf, keyName } from '../../keys/key-list';
import { spreadSample } from '../../util/arrays';
import { unlessRefused } from '../../util/errors';
import { formatCount, plural } from '../../util/format';
import type { Detector } from '../findings/evidence';

const SAMPLE_KEYS = 200;

export const processesDisagree: Detector = async (evidence, earlier) => {
  const { model, table, storedKeys } = evidence;
  const { hasher, keys, spec } = model;
  const isKnown = earlier.some(({ code }) => code === 'unstable-hash');
  if (!spec.options.partitions || !hasher.hashElsewhere || table.size === 0 || isKnown) return undefined;
  // In another order, since a counter, or Java's hash of an enum, depends on what was hashed before.
  const sample = Array.from(spreadSample(storedKeys, SAMPLE_KEYS)).reverse();
  const list = keyListOf(
    keys,
    sample.map((key) => keyBytes(keys, key)),
  );
  const hashes = await unlessRefused(() => hasher.hashElsewhere!(list, table.buckets));
  if (!hashes) return undefined;
  const moved = sample
    .map((key, at) => ({ key, home: table.reduction.home(hashes, at, table.buckets) }))
    .filter(({ key, home }) => home !== table.homeOf(key))
    .reverse();
  if (moved.length === 0) return undefined;
  const [{ key, home }] = moved;
  const location = spec.program?.location;
  return {
    code: 'unstable-hash',
    message:
      `Two processes send one key to different partitions: ${keyName(keys, key)} went to ${table.homeOf(key)} in the first, ` +
      `and to ${home} in the second. ${formatCount(moved.length)} of the ${plural(sample.length, 'key')} that were tried moved.`,
    keys: evidence.names(moved.map((move) => move.key)),
    advice: location?.file.endsWith('.py')
      ? 'Hash the key’s bytes with zlib.crc32 or hashlib, and use nothing random. Python seeds hash() of text anew in each process.'
      : 'Hash only the key’s bytes, with a fixed seed. Use no address, clock, counter or random number.',
    location,
  };
};
