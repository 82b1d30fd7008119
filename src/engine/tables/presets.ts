import { as32Bits, as64Bits, asJavaInt, asPythonHash, type Adoption } from '../hashes/adoption';
import type { KeyKind } from '../keys/kinds/kind';
import type { GrowthPolicy } from './growth/policy';
import {
  CPythonGrowth,
  DhashGrowth,
  HashbrownGrowth,
  JavaGrowth,
  LibstdcxxGrowth,
  UthashGrowth,
} from './growth/real-tables';
import type { TableOptions } from './options';

export interface Preset {
  id: string;
  label: string;
  options: TableOptions;
  /** The hash for integer keys, where it differs. */
  hashFor?: Partial<Record<KeyKind['hashedAs'], string>>;
  /** Present if the preset is an exact model of a real table, whose options cannot be changed. */
  exactGrowth?: (options: TableOptions) => GrowthPolicy;
  /** What it makes of any hash but its own, if it does not take it as it is. */
  adoption?: Adoption;
}

export const presets: readonly Preset[] = [
  {
    id: 'java-hashmap',
    label: 'Java HashMap',
    options: { design: 'chaining', hash: 'java-spread', insertion: 'tail' },
    exactGrowth: () => new JavaGrowth(),
    adoption: asJavaInt,
  },
  {
    id: 'libstdcxx',
    label: 'C++ unordered_set (GCC)',
    options: { design: 'chaining', hash: 'libstdcxx', insertion: 'head' },
    exactGrowth: () => new LibstdcxxGrowth(),
    adoption: as64Bits,
  },
  {
    id: 'cpython-dict',
    label: 'Python dict',
    options: { design: 'compact', hash: 'cpython' },
    exactGrowth: () => new CPythonGrowth(),
    adoption: asPythonHash,
  },
  {
    id: 'rust-hashmap',
    label: 'Rust HashMap',
    options: { design: 'hashbrown', hash: 'siphash13' },
    exactGrowth: () => new HashbrownGrowth(),
    adoption: as64Bits,
  },
  {
    id: 'dhash',
    label: 'dhash (ding-libs)',
    options: { design: 'linear-hashing', hash: 'dhash', insertion: 'tail' },
    exactGrowth: ({ sizeHint = 0 }) => new DhashGrowth(sizeHint),
  },
  {
    id: 'uthash',
    label: 'uthash',
    options: { design: 'chaining', hash: 'lookup2', insertion: 'head' },
    exactGrowth: () => new UthashGrowth(),
    adoption: as32Bits,
  },
  {
    id: 'prime-sized',
    label: 'Prime sizes',
    options: {
      design: 'chaining',
      hash: 'murmur3',
      insertion: 'head',
      sizes: 'prime',
      growAt: 0.7,
      shrinkAt: 0.1,
    },
  },
  {
    id: 'doubling',
    label: 'Doubling from 3',
    hashFor: { integer: 'integer-mix' },
    options: {
      design: 'chaining',
      sizes: 'doubling',
      initialBuckets: 3,
      growAt: 1.5,
      shrinkAt: 0.5,
      inclusive: true,
    },
  },
  {
    id: 'chain-limited',
    label: 'Chains limited to 20',
    options: { design: 'chaining', insertion: 'tail', sizes: 'doubling', growAt: 0, chainLimit: 20 },
  },
  {
    id: 'libhls',
    label: 'libHLS',
    options: { design: 'chaining', sizes: 'doubling', initialBuckets: 32, growAt: 2, inclusive: true },
  },
  {
    id: 'popeye',
    label: 'Popeye’s DHT',
    options: { design: 'linear-hashing', initialBuckets: 256, growAt: 3, shrinkAt: 1 },
  },
  {
    id: 'first-letter',
    label: 'CS50 starter',
    options: { design: 'chaining', hash: 'first-letter', insertion: 'head', buckets: 26, asIndex: true },
  },
  {
    id: 'byte-sum',
    label: 'Byte sum, 1,024',
    options: { design: 'chaining', hash: 'byte-sum', buckets: 1024 },
  },
  {
    id: 'byte-sum-50000',
    label: 'Byte sum, 50,000',
    options: { design: 'chaining', hash: 'byte-sum', buckets: 50_000 },
  },
  { id: 'open-addressing', label: 'Open addressing, djb2', options: { design: 'linear', hash: 'djb2' } },
  { id: 'compact', label: 'Compact, ordered', options: { design: 'compact' } },
];
