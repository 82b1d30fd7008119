// The view offers these ranges and docs/limits.md explains them.

export const MAX_KEY_BYTES = 2 ** 20;
export const MAX_KEYS = 50_000_000;
/** Offsets into the arena of key text are signed 32-bit integers. */
export const MAX_KEY_TEXT_BYTES = 2 ** 31 - 2 ** 21;
/** The longest line or row that has to be held whole before it can be split. */
export const MAX_RECORD_BYTES = 2 ** 26;
/** What a `.gz` may unpack to. Text seldom packs 50 to 1, so a file that packs far better is stopped sooner. */
export const MAX_UNPACKED_BYTES = 2 ** 32;
export const [MAX_PACKING_RATIO, BYTES_AT_ANY_RATIO] = [200, 2 ** 27];
/** Real data nests a dozen deep. The path of every value grows with its depth. */
export const MAX_JSON_DEPTH = 256;
/** For one block of lines, which takes a sound pattern a few milliseconds. */
export const MAX_PATTERN_SECONDS = 5;
export const MAX_BUCKETS = 2 ** 27;
export const MAX_PARTITIONS = 2 ** 24;
/** A formula is a line of a book. Its numbers have room for the square of any product of keys. */
export const [MAX_FORMULA_LENGTH, MAX_FORMULA_BITS] = [400, 4096];
/** What fits on a few printed sheets. */
export const [MAX_PRINTED_OPERATIONS, MAX_PRINTED_BUCKETS] = [40, 128];
/** Each of these is about a gigabyte of typed arrays. */
export const MAX_TRIE_NODES = 2 ** 26;
export const MAX_SUFFIX_TREE_SYMBOLS = 2 ** 24;
/** A graph takes up to 750 bytes an edge. The parser of DOT takes several hundred for each byte that it reads. */
export const MAX_GRAPH_SIZE = 1_000_000;
export const MAX_DOT_BYTES = 2 ** 22;

/** Two stops of this many nodes, to be compared, take most of a gigabyte. */
export const MAX_INSPECTED_NODES = 1_000_000;
export const MAX_INSPECTED_BUCKETS = 2 ** 22;

/** Probes that one build may make: far above any usable table, and about a second of work. */
export function workLimit(keys: number): number {
  return 50_000_000 + 50 * keys;
}
