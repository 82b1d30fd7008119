// A key has one of 16,384 slots, and each node has a range of them.

import type { HashFunction } from '../hashes/definition';
import type { KeyKind } from '../keys/kinds/kind';
import { encodeText } from '../keys/utf8';
import type { Reduction } from '../reductions/reduction';
import { integerWidth, refuseKind, type Partitioner } from './partitioner';

const SLOTS = 16_384;
const [OPENING_BRACE, CLOSING_BRACE] = [0x7b, 0x7d];

const REMAINDERS = new Uint16Array(256).map((_, byte) => {
  let remainder = byte << 8;
  for (let bit = 0; bit < 8; bit++) remainder = (remainder << 1) ^ (remainder & 0x8000 ? 0x1021 : 0);
  return remainder;
});

/** What stands between the first `{` and the next `}`, unless that is nothing. */
function tagOf(key: Uint8Array): Uint8Array | undefined {
  const start = key.indexOf(OPENING_BRACE) + 1;
  const end = start > 0 ? key.indexOf(CLOSING_BRACE, start) : -1;
  return end > start ? key.subarray(start, end) : undefined;
}

/** CRC-16/XMODEM. */
function crc16(bytes: Uint8Array): number {
  let hash = 0;
  for (const byte of bytes) hash = ((hash << 8) & 0xffff) ^ REMAINDERS[(hash >> 8) ^ byte];
  return hash;
}

function slotOf(kind: KeyKind): HashFunction {
  if (kind.hashedAs === 'text')
    return (bytes, start, end) => {
      const key = bytes.subarray(start, end);
      return crc16(tagOf(key) ?? key) % SLOTS;
    };
  if (integerWidth(kind) === undefined) refuseKind('Redis', kind);
  const isSigned = kind.fields?.[0].type.form === 'signed';
  // Every key of Redis is text, so a client sends an integer's digits.
  return (bytes, start, _end, { signed }) => {
    const value = new DataView(bytes.buffer, bytes.byteOffset).getBigUint64(start, true);
    return crc16(encodeText(String(signed || isSigned ? BigInt.asIntN(64, value) : value))) % SLOTS;
  };
}

let dealt = { nodes: 0, owners: new Uint16Array() };

/** The node of each slot, as `redis-cli --cluster create` deals them. It counts in 32-bit floats. */
function ownersAmong(nodes: number): Uint16Array {
  if (dealt.nodes === nodes) return dealt.owners;
  const owners = new Uint16Array(SLOTS);
  const share = Math.fround(SLOTS / nodes);
  for (let node = 0, first = 0, reached = 0; node < nodes; node++) {
    reached = Math.fround(reached + share);
    const end = node === nodes - 1 ? SLOTS : Math.max(first + 1, Math.round(reached));
    owners.fill(node, first, end);
    first = end;
  }
  dealt = { nodes, owners };
  return owners;
}

const slotRanges: Reduction = {
  id: 'redis-cluster',
  label: 'Redis’s',
  summary: 'The node whose range has the slot',
  code: 'the node that has the slot',
  home: ({ low }, key, nodes) => ownersAmong(nodes)[low[key]],
  explain({ low }, key, nodes) {
    const owners = ownersAmong(nodes);
    const node = owners[low[key]];
    return `Slot ${low[key]} is in the range ${owners.indexOf(node)} to ${owners.lastIndexOf(node)}`;
  },
};

export const redisCluster: Partitioner = {
  id: 'redis-cluster',
  label: 'Redis Cluster',
  summary: 'CRC-16 of the key or its {hash tag}, with an even range of slots for each node',
  hashFor: (kind) => ({
    id: 'redis-cluster',
    summary: 'The key’s slot',
    bits: 32,
    code: ['if the key has a {tag}, take only that', 'for each byte: h = CRC-16 step', 'return h mod 16384'],
    [kind.hashedAs]: slotOf(kind),
  }),
  reduction: slotRanges,
  mostPartitions: SLOTS,
  tagOf,
};
