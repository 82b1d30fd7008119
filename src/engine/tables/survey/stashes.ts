import type { Survey } from '../table';
import { sampledMiss, surveyHits, type Slots } from './slots';

/** The survey of a cuckoo table. A search tries two slots, and then the stash of the first. */
export function surveyStashes(table: Slots, stashes: ReadonlyMap<number, readonly number[]>): Survey {
  const hits = surveyHits(table, (key, slot) => (table.homeOf(key) === slot ? 1 : 2));
  for (const [slot, stash] of stashes) {
    hits.heights[slot] = 2 + stash.length;
    while (hits.histogram.length <= 2 + stash.length) hits.histogram.push(0);
    for (let cost = 3; cost <= 2 + stash.length; cost++) {
      hits.histogram[cost]++;
      hits.hit += cost / table.size;
    }
  }
  // Without one of the keys that compete for a slot, its stash would be one shorter.
  let stashed = 0;
  if ([...stashes.values()].some((stash) => stash.length > 1)) {
    for (let key = 0; key < table.stored.length; key++)
      if (table.stored[key]) stashed += (stashes.get(table.homeOf(key))?.length ?? 1) - 1;
  }
  const miss = stashes.size === 0 ? 2 : sampledMiss(table);
  return { ...hits, miss, similarMiss: 2 + stashed / (table.size || 1) };
}
