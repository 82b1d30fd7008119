/** How many elements are worth loading ahead at a time. */
export const PREFETCH_STRETCH = 256;
/** An array up to this long stays in the processor's cache. */
const CACHED_LENGTH = 2 ** 17;

/** Written only so that the compiler keeps the loads. */
const kept = new Int32Array(1);

/**
 * Brings `array[indexes[i] & mask]` into the cache, for `count` values of i from `first`. JavaScript has no
 * instruction for this, but plain loads do it: none waits for another, so their cache misses overlap.
 */
export function prefetch(
  array: Int32Array | Uint8Array,
  indexes: Int32Array,
  first: number,
  count: number,
  mask = -1,
): void {
  if (array.length <= CACHED_LENGTH) return;
  const end = Math.min(first + count, indexes.length);
  let loaded = 0;
  for (let at = first; at < end; at++) loaded |= array[indexes[at] & mask];
  kept[0] = loaded;
}
