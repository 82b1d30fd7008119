// A busy machine can only add to a time. So a hash counts as slow only if it is slow every time that it is timed.

import { clamp } from '../util/numbers';
import type { Timing } from './hasher';

/** A hash is slow at this many times the reference, unless that is still less than a cache miss. */
const [SLOW_RATIO, SLOW_NANOSECONDS] = [8, 50];
const [FEWEST_KEYS, MOST_KEYS] = [2000, 50_000];
const CONFIRMATIONS = 3;
/** A JIT compiles in a thread of its own. On a busy machine, short passes end before that thread has had a turn. */
const LONG_PASS_NANOSECONDS = 4e6;

export function isSlow({ own, reference }: Timing): boolean {
  return own >= Math.max(SLOW_RATIO * reference, SLOW_NANOSECONDS);
}

/** `measure` times passes over so many keys, in a new process. The result is the kindest of its timings. */
export async function confirmedTiming(
  measure: (keys: number) => Promise<Timing | undefined>,
): Promise<Timing | undefined> {
  let kindest = await measure(FEWEST_KEYS);
  for (let round = 0; round < CONFIRMATIONS && kindest && isSlow(kindest); round++) {
    const again = await measure(
      clamp(Math.round(LONG_PASS_NANOSECONDS / kindest.own), FEWEST_KEYS, MOST_KEYS),
    );
    if (!again || !isSlow(again)) return again;
    if (again.own / again.reference < kindest.own / kindest.reference) kindest = again;
  }
  return kindest;
}
