import { EMPTY, type Survey } from '../table';
import { Heirs } from './heirs';
import { chanceOfEmpty, sampledMiss, scatteredMean, surveyHits, type Slots } from './slots';

interface Groups extends Slots {
  readonly tags: Uint8Array;
  readonly groups: number;
  nextGroup(group: number, tried: number): number;
}

/** The survey of a Swiss table, whose groups have 2^`groupBits` slots. */
export function surveyGroups(table: Groups, groupBits: number): Survey {
  const { slots, tags, buckets, groups } = table;
  const heirs = new Heirs(table, groupBits);
  const sample: number[] = [];
  const matches = (tag: number, first: number, end: number): number => {
    let count = 0;
    for (let slot = first; slot < end; slot++) if (tags[slot] === tag && slots[slot] >= 0) count++;
    return count;
  };
  const costOfHit = (key: number, slot: number): number => {
    let [group, cost] = [table.homeOf(key) >> groupBits, 1];
    for (let tried = 1; group !== slot >> groupBits; group = table.nextGroup(group, tried++)) {
      heirs.note(group, key, slot);
      cost += 1 + matches(tags[slot], group << groupBits, Math.min((group + 1) << groupBits, buckets));
    }
    return cost + matches(tags[slot], group << groupBits, slot);
  };
  const hits = surveyHits(table, costOfHit, sample);

  // Tags are compared where they are now. An heir that would have moved onto the path matches once in 128 times.
  const costOfMiss = (own: number, gap: number): number => {
    let group = table.homeOf(slots[own]) >> groupBits;
    for (let cost = 1, tried = 1; ; group = table.nextGroup(group, tried++), cost++) {
      let isLast = group === gap || tried === groups;
      for (
        let slot = group << groupBits, end = Math.min((group + 1) << groupBits, buckets);
        slot < end;
        slot++
      ) {
        if (tags[slot] === tags[own] && slots[slot] >= 0 && slot !== own) cost++;
        isLast ||= slots[slot] === EMPTY;
      }
      if (isLast) return cost;
    }
  };
  const chance = chanceOfEmpty(table);
  const further = scatteredMean(sample.length, sample.length, (index) => {
    const slot = sample[index];
    const ifEmpty = costOfMiss(slot, heirs.gapWithout(slot >> groupBits));
    return (
      (chance === 1 ? ifEmpty : chance * ifEmpty + (1 - chance) * costOfMiss(slot, -1)) - hits.heights[slot]
    );
  });
  const miss = sampledMiss(table);
  return { ...hits, miss, similarMiss: table.size === 0 ? miss : hits.hit + further };
}
