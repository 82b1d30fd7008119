import type { KeyKind } from '../keys/kinds/kind';
import { cpython } from './cpython';
import { crc32 } from './crc32';
import type { HashDefinition } from './definition';
import { dhash } from './dhash';
import { firstLetter } from './first-letter';
import { fnv1a32, fnv1a64 } from './fnv';
import { identity, integerMix } from './integers';
import { java, javaSpread } from './java';
import { jenkins, lookup2 } from './jenkins';
import { libstdcxx } from './libstdcxx';
import { murmur3 } from './murmur3';
import { byteSum, djb2, sdbm } from './polynomial';
import { siphash13 } from './siphash13';
import { wyhash } from './wyhash';
import { xxh3 } from './xxh3';
import { xxh32 } from './xxh32';
import { xxh64 } from './xxh64';

export const hashes: readonly HashDefinition[] = [
  fnv1a32,
  fnv1a64,
  djb2,
  sdbm,
  java,
  jenkins,
  murmur3,
  xxh32,
  xxh64,
  xxh3,
  wyhash,
  crc32,
  siphash13,
  identity,
  integerMix,
  dhash,
  javaSpread,
  libstdcxx,
  cpython,
  lookup2,
  byteSum,
  firstLetter,
];

export function hashesFor(kind: KeyKind): HashDefinition[] {
  return hashes.filter((hash) => hash[kind.hashedAs]);
}
