// What a programmer can use in each language's own table. `node bench/run.mjs advice` times these there.

export interface Offer {
  hash: string;
  /** As a programmer of that language would call it. */
  name: string;
  /** How to get it. */
  how: string;
}

export interface LanguageTable {
  language: string;
  files: RegExp;
  table: string;
  preset: string;
  /** The quickest first. */
  offers: Offer[];
  /** It is named even if nothing shows that the user writes in it. */
  isCommon: boolean;
}

export const RUST: LanguageTable = {
  language: 'Rust',
  files: /\.rs$/i,
  table: 'HashMap',
  preset: 'rust-hashmap',
  offers: [
    {
      hash: 'wyhash',
      name: 'wyhash',
      how: 'Pass it to with_hasher. If others can choose your keys, keep the slower default.',
    },
    { hash: 'siphash13', name: 'its default hash', how: 'That is SipHash, with a random seed.' },
  ],
  isCommon: true,
};

export const LANGUAGE_TABLES: readonly LanguageTable[] = [
  RUST,
  {
    language: 'C++',
    files: /\.(cc|cpp|cxx|hh|hpp|hxx)$/i,
    table: 'unordered_map',
    preset: 'libstdcxx',
    offers: [
      {
        hash: 'libstdcxx',
        name: 'its default hash',
        how: 'That is std::hash, in GCC’s library.',
      },
      { hash: 'wyhash', name: 'wyhash', how: 'Give it a Hash type that calls wyhash.h.' },
    ],
    isCommon: true,
  },
  {
    language: 'Java',
    files: /\.java$/i,
    table: 'HashMap',
    preset: 'java-hashmap',
    offers: [
      { hash: 'java-spread', name: 'its default hash', how: 'That is the key’s hashCode.' },
      {
        hash: 'integer-mix',
        name: 'integer-mix',
        how: 'Wrap the key in a class whose hashCode computes that.',
      },
      { hash: 'murmur3', name: 'murmur3', how: 'Give the key a class whose hashCode computes that.' },
    ],
    isCommon: true,
  },
  {
    language: 'Python',
    files: /\.py$/i,
    table: 'dict',
    preset: 'cpython-dict',
    offers: [
      { hash: 'cpython', name: 'its default hash', how: 'Let __hash__ return hash() of the value.' },
      {
        hash: 'siphash13',
        name: 'a hash of bytes',
        how: 'Let __hash__ return hash() of the key’s bytes or text.',
      },
    ],
    isCommon: false,
  },
];
