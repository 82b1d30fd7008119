import { designNamed } from '../tables/registry';
import { formatBytes, formatCount, formatDecimal } from '../util/format';
import { LOOKUP_SCALE } from './grades';
import { formatSkew } from './partitions/spread';
import type { Figures, PartitionFigures, Report } from './report';
import { unitsOf } from './wording';

export interface ListedFigure {
  label: string;
  value: string;
  /** With an ideal hash. */
  ideal?: string;
  meaning: string;
}

/** A report's figures with their names and meanings, as the view, the exports and the command line list them. */
export function listFigures(
  report: Figures &
    Pick<Report, 'design' | 'tokens' | 'memory' | 'partitions' | 'collisions'> & { skipped?: number },
): ListedFigure[] {
  if (report.partitions) return [...listPartitionFigures(report, report.partitions), ...listLosses(report)];
  const { probes, expected } = report;
  const { layout } = designNamed(report.design);
  const { place, places, costs } = unitsOf(layout);
  const examined = layout === 'chains' ? 'keys compared' : 'slots examined';
  const figures: (ListedFigure | false | undefined)[] = [
    {
      label: 'Cost of a hit',
      value: formatDecimal(probes.hit),
      ideal: formatDecimal(expected.hit),
      meaning: `The ${examined} to find a stored key, averaged over all keys. The ideal is what a perfectly random hash would cost.`,
    },
    {
      label: 'Cost of a miss',
      value: formatDecimal(probes.similarMiss),
      ideal: formatDecimal(expected.similarMiss),
      meaning: `The ${examined} to learn that a key like yours is absent: each key, looked for in the table without it.`,
    },
    probes.miss >= LOOKUP_SCALE[1] * Math.max(probes.similarMiss, expected.miss) &&
      layout === 'slots' && {
        label: 'Cost of an unrelated miss',
        value: formatDecimal(probes.miss),
        ideal: formatDecimal(expected.miss),
        meaning: `The ${examined} to learn that a key is absent, if its hash is random.`,
      },
    !!probes.build && {
      label: 'Cost of an insert',
      value: formatDecimal(probes.build),
      ideal: expected.build === undefined ? undefined : formatDecimal(expected.build),
      meaning: `The ${examined} per insert while the table was filled. The search for a duplicate counts; rehashing does not.`,
    },
    {
      label: layout === 'chains' ? 'Longest chain' : 'Longest probe',
      value: formatCount(report.longestChain),
      meaning: `The ${costs} that the slowest key needs.`,
    },
    {
      label: 'Load factor',
      value: formatDecimal(report.loadFactor),
      meaning: `Keys divided by ${places}. The higher it is, the more keys collide, whatever the hash.`,
    },
    {
      label: `Used ${places}`,
      value: `${formatCount(report.usedBuckets)} of ${formatCount(report.buckets)}`,
      meaning: `A ${place} is used if it holds a key.`,
    },
    report.tombstones > 0 && {
      label: 'Tombstones',
      value: formatCount(report.tombstones),
      meaning: 'Marks left by deleted keys. A search has to pass them like keys.',
    },
    {
      label: 'Keys',
      value: formatCount(report.keys),
      meaning: `The distinct keys in the table. The source has ${formatCount(report.tokens)} with repeats.`,
    },
    report.memory && {
      label: 'Memory',
      value: formatBytes(report.memory.total),
      meaning:
        `Estimated for a 64-bit C program: ${formatBytes(report.memory.buckets)} of ${places}, ${formatBytes(report.memory.nodes)} ` +
        `of nodes, ${formatBytes(report.memory.keys)} of key text and ${formatBytes(report.memory.padding)} of padding.`,
    },
  ];
  return [...figures.filter((figure) => !!figure), ...listLosses(report)];
}

function listLosses({ collisions, skipped, partitions }: Partial<Report>): ListedFigure[] {
  const figures: ListedFigure[] = [];
  if (collisions && !partitions && collisions.found + collisions.expected >= 1)
    figures.push({
      label: 'Hash collisions',
      value: formatCount(collisions.found),
      ideal: formatDecimal(collisions.expected),
      meaning:
        'The keys whose whole hash equals that of an earlier key. A program that uses the hash as an id takes such keys for one.',
    });
  if (skipped)
    figures.push({
      label: 'Rows with no key',
      value: formatCount(skipped),
      meaning: 'They are not among the keys.',
    });
  return figures;
}

function listPartitionFigures(
  { buckets, keys, tokens }: Pick<Report, 'buckets' | 'keys' | 'tokens'>,
  { used, busiest, skew }: PartitionFigures,
): ListedFigure[] {
  return [
    {
      label: 'Skew',
      value: formatSkew(skew),
      meaning:
        'The rows of the busiest partition, divided by the mean. A job waits for its busiest partition.',
    },
    {
      label: 'Busiest partition',
      value: formatCount(busiest),
      meaning: `Its rows. An even share is ${formatCount(busiest / skew)}.`,
    },
    {
      label: 'Used partitions',
      value: `${formatCount(used)} of ${formatCount(buckets)}`,
      meaning: 'A partition is used if it gets a row.',
    },
    { label: 'Rows', value: formatCount(tokens), meaning: 'The keys with their repeats.' },
    {
      label: 'Keys',
      value: formatCount(keys),
      meaning: 'The distinct keys. All the rows of one go to one partition.',
    },
  ];
}
