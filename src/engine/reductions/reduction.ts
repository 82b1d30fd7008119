/** What a reduction reads of a hash column. */
export interface Hashes {
  low: Int32Array;
  high: Int32Array;
  width: 32 | 64;
  own?: { indexes: Float64Array };
  integers?: { isSigned: boolean; value(key: number): bigint };
  highOf(key: number): number;
  value(key: number): bigint;
}

/** The way from a hash to a home: the bucket or slot where the search for a key begins. */
export interface Reduction {
  id: string;
  label: string;
  summary: string;
  /** For pseudocode, in terms of `hash` and `size`. */
  code: string;
  /** Keys that share a home share the top bits of their hashes, so those bits cannot tell them apart. */
  usesTopBits?: boolean;
  /** The only number of buckets that it has homes for, if it does not serve every size. */
  onlySize?: number;
  /** From 0 to `buckets` − 1. It is given the key as well as the hash, so that homes can be looked up. */
  home(hashes: Hashes, key: number, buckets: number): number;
  /** The arithmetic, to begin a sentence: "27 mod 8 = 3". */
  explain(hashes: Hashes, key: number, buckets: number): string;
}
