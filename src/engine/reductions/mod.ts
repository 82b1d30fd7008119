// The remainder. A prime size brings every bit of the hash into play; a power of two keeps only the low ones.

import { modulo } from '../hashes/u64';
import { isPowerOfTwo } from '../util/numbers';
import type { Reduction } from './reduction';

export const mod: Reduction = {
  id: 'mod',
  label: 'Remainder',
  summary: 'The hash mod the size',
  code: 'hash mod size',
  // Not reading the high half saves a cache miss.
  home: (hashes, key, buckets) =>
    modulo(isPowerOfTwo(buckets) ? 0 : hashes.highOf(key), hashes.low[key], buckets),
  explain: (hashes, key, buckets) =>
    `${hashes.value(key)} mod ${buckets} = ${mod.home(hashes, key, buckets)}`,
};
