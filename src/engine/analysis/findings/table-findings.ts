// Findings about the table's size and state.

import { topIndexes } from '../../util/arrays';
import { formatCost, formatCount, formatDecimal, formatPercent, plural } from '../../util/format';
import { powerOfTwoAtLeast } from '../../util/numbers';
import { collidingPairs, EXAMPLE_KEYS, type Detector, type Evidence } from './evidence';

/** Tombstones are named when they make a miss this much dearer, and by at least one probe. */
const TELLING_TOMBSTONE_RATIO = 1.5;

function costliestKeys({ actual, model }: Evidence): number[] {
  const buckets = topIndexes(actual.survey.heights, model.table.layout === 'chains' ? 1 : EXAMPLE_KEYS);
  return buckets.flatMap((bucket) => model.table.keysIn(bucket, 0, EXAMPLE_KEYS));
}

export const overloaded: Detector = async (evidence) => {
  if (!evidence.isCrowded) return undefined;
  const { table, unplaced, spec, hasher, corpus } = evidence.model;
  const { expected } = evidence.clean.ideal;
  const { place, costs } = evidence.units;
  const load = table.size / table.buckets;
  const share = `${plural(table.size, 'key')} share ${plural(table.buckets, place)}, ${formatDecimal(load, load < 20 ? 1 : 0)} each`;
  let message = `${share}, so even an ideal hash needs ${formatCost(expected.hit)} ${costs}.`;
  let keys = evidence.crowdedKeys();
  if (table.layout === 'slots') {
    message = `The table is ${formatPercent(load)} full, so even with an ideal hash a miss takes ${formatCost(expected.miss)} ${costs}.`;
    keys = costliestKeys(evidence);
  }
  if (unplaced > 0) {
    message = `The table is full: ${plural(unplaced, 'key')} found no free ${place}, and ${formatCount(table.size)} are stored.`;
    keys = [];
    for (let key = 0; key < corpus.size && keys.length < EXAMPLE_KEYS; key++)
      if (!table.stored[key]) keys.push(key);
  }
  const isSizeInCode = spec.options.asIndex && !hasher.needsBuckets;
  return {
    code: 'overloaded',
    message,
    keys: evidence.names(keys),
    advice: isSizeInCode
      ? 'Raise the table size in the code, and let the hash cover all of it.'
      : 'Give the table more room, or let it grow.',
    fix: await evidence.bestFix(...(isSizeInCode ? [] : [evidence.moreRoom]), evidence.strongHash),
  };
};

export const growthCeiling: Detector = async (evidence) => {
  const { table, spec } = evidence.model;
  if (!table.growth.ceiling) return undefined;
  const sizeHint = powerOfTwoAtLeast(table.size);
  const takesHint = spec.preset?.id === 'dhash';
  const remedy = takesHint
    ? { label: `a size hint of ${formatCount(sizeHint)}`, change: { sizeHint } }
    : evidence.strongHash;
  return {
    code: 'growth-ceiling',
    message: `The table stopped growing at ${plural(table.buckets, evidence.units.place)}, because ${table.growth.ceiling}. From there its chains silently get longer.`,
    keys: evidence.names(evidence.crowdedKeys()),
    advice: takesHint
      ? 'Create the table with a hint near the number of keys.'
      : 'Use a hash that spreads these keys.',
    fix: await evidence.bestFix(remedy),
  };
};

export const clustering: Detector = async (evidence, earlier) => {
  const { table, spec } = evidence.model;
  const { survey, ideal } = evidence.clean;
  const probesInRuns = ['linear', 'robin-hood'].includes(spec.design.id);
  if (!evidence.isHashWeak && !(evidence.isCrowded && probesInRuns)) return undefined;

  const run = table.layout === 'slots' ? longestRun(survey.heights) : 0;
  const chainedHit = 1 + collidingPairs(evidence.homeCounts) / table.size;
  const runsAreToBlame =
    probesInRuns && (survey.hit > 2.5 * chainedHit || survey.miss > 2 * ideal.expected.miss + 2 * chainedHit);
  const isExplained = earlier.some(({ code }) => code !== 'overloaded' && code !== 'growth-ceiling');
  if (!runsAreToBlame && (isExplained || !evidence.isHashWeak)) return undefined;

  const [busiest] = topIndexes(evidence.homeCounts, 1);
  const { place } = evidence.units;
  const [crowd, worst] = [evidence.homeCounts[busiest], survey.histogram.length - 1];
  // A few keys that share a home do not explain a much longer probe.
  const runsSayMore = probesInRuns ? worst > 2 * crowd : run > 1 && crowd === 1;
  const doubleHashing = { label: 'double hashing', change: { design: 'double' } };
  return {
    code: 'clustering',
    message:
      runsAreToBlame || runsSayMore
        ? `Keys pile up in unbroken runs, the longest of ${plural(run, 'slot')}. A lookup that starts in a run has to walk along it.`
        : `The hash crowds similar keys together: ${formatCount(crowd)} start at ${place} ${busiest}, and a lookup makes up to ${plural(worst, evidence.units.cost)}.`,
    keys: evidence.names(costliestKeys(evidence)),
    advice: evidence.isHashWeak
      ? 'Use a hash that sends similar keys far apart.'
      : 'Keep the load lower, or probe with a stride.',
    fix: await evidence.bestFix(
      ...(evidence.isHashWeak ? [evidence.strongHash] : [doubleHashing, evidence.moreRoom]),
    ),
  };
};

function longestRun(heights: Int32Array): number {
  let [longest, run] = [0, 0];
  // Twice round, since a run can wrap.
  for (let step = 0; step < 2 * heights.length; step++) {
    run = heights[step < heights.length ? step : step - heights.length] > 0 ? run + 1 : 0;
    if (run > longest) longest = run;
  }
  return Math.min(longest, heights.length);
}

export const tombstones: Detector = (evidence) => {
  const { actual, clean, model } = evidence;
  const [now, without] = [actual.survey.miss, clean.survey.miss];
  if (now < TELLING_TOMBSTONE_RATIO * without || now < without + 1) return undefined;
  const { table } = model;
  return {
    code: 'tombstones',
    message: `${formatCount(table.tombstones)} of ${plural(table.buckets, 'slot')} hold tombstones, which a search has to pass like keys: a miss takes ${formatCost(now)} probes.`,
    keys: evidence.names(costliestKeys(evidence)),
    advice: 'Rehash when tombstones pile up, or use Robin Hood hashing, which leaves none.',
    fix: { ...evidence.describe('a rehash at the same size', clean.survey), resize: table.buckets },
  };
};
