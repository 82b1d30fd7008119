// Kafka leaves the choice of partition to the producer, and its two families of clients choose differently.

import { crc32 } from '../hashes/crc32';
import type { HashDefinition, HashFunction } from '../hashes/definition';
import { readBytes } from '../hashes/u64';
import type { KeyKind } from '../keys/kinds/kind';
import { mod } from '../reductions/mod';
import type { Reduction } from '../reductions/reduction';
import { integerWidth, refuseKind, type Partitioner } from './partitioner';

const [SEED, MULTIPLIER] = [0x9747b28c, 0x5bd1e995];

const murmur2: HashFunction = (bytes, start, end, { watch }) => {
  let hash = SEED ^ (end - start);
  let at = start;
  for (; at + 4 <= end; at += 4) {
    const block = Math.imul(readBytes(bytes, at), MULTIPLIER);
    hash = Math.imul(hash, MULTIPLIER) ^ Math.imul(block ^ (block >>> 24), MULTIPLIER);
    watch?.(at + 4, hash);
  }
  if (at < end) {
    hash = Math.imul(hash ^ readBytes(bytes, at, end - at), MULTIPLIER);
    watch?.(end, hash);
  }
  hash = Math.imul(hash ^ (hash >>> 13), MULTIPLIER);
  return hash ^ (hash >>> 15);
};

/** Kafka's serializers send text as UTF-8, and a number with its most significant byte first. */
function serialized(hash: HashFunction, kind: KeyKind): Partial<HashDefinition> {
  if (kind.hashedAs === 'text') return { text: hash };
  const sent = new Uint8Array(
    kind.hashedAs === 'float' ? 8 : (integerWidth(kind) ?? refuseKind('Kafka', kind)),
  );
  const ofNumber: HashFunction = (bytes, start, _end, context) => {
    for (let at = 0; at < sent.length; at++) sent[at] = bytes[start + sent.length - 1 - at];
    return hash(sent, 0, sent.length, context);
  };
  return { [kind.hashedAs]: ofNumber };
}

const withoutSign: Reduction = {
  id: 'kafka',
  label: 'Kafka’s',
  summary: 'The hash without its sign bit, mod the size',
  code: '(hash & 0x7fffffff) mod size',
  home: ({ low }, key, buckets) => (low[key] & 0x7fffffff) % buckets,
  explain: (hashes, key, buckets) =>
    `Without its sign bit, the hash is ${hashes.low[key] & 0x7fffffff}. That mod ${buckets} = ${withoutSign.home(hashes, key, buckets)}`,
};

export const kafka: Partitioner = {
  id: 'kafka',
  label: 'Kafka, Java client',
  summary: 'MurmurHash2, as the Java client and KafkaJS use it',
  hashFor: (kind) => ({
    id: 'kafka',
    summary: 'MurmurHash2',
    bits: 32,
    code: ['h = 0x9747b28c ^ length', 'for each 4 bytes: h = (h × m) ^ mix(block)', 'return mix(h)'],
    ...serialized(murmur2, kind),
  }),
  reduction: withoutSign,
  keyless: 'spread',
  dependsOnWidth: true,
  remark: 'Clients built on librdkafka send the same keys to other partitions.',
};

export const librdkafka: Partitioner = {
  id: 'librdkafka',
  label: 'Kafka, librdkafka',
  summary: 'CRC-32, as most clients for C, C++, Python, Go and .NET use it',
  hashFor: (kind) => ({ ...crc32, id: 'librdkafka', ...serialized(crc32.text!, kind) }),
  reduction: mod,
  keyless: 'spread',
  dependsOnWidth: true,
  remark: 'Kafka’s Java client sends the same keys to other partitions.',
  wayOut: {
    advice: 'Set the producer’s partitioner to murmur2_random.',
    label: 'murmur2_random',
    partitioner: kafka.id,
  },
};
