import { designs } from '../tables/registry';
import { lookUp } from '../util/errors';
import { formatBytes, formatCount, formatDecimal } from '../util/format';
import type { Figures, Report } from './report';
import { unitsOf } from './wording';

export interface ListedFigure {
  label: string;
  value: string;
  /** With an ideal hash. */
  ideal?: string;
  meaning: string;
}

/** A report's figures with their names and meanings, as the view, the exports and the command line list them. */
export function listFigures(report: Figures & Pick<Report, 'design' | 'tokens' | 'memory'>): ListedFigure[] {
  const { layout } = lookUp(designs, report.design, 'design');
  const { place, places, costs } = unitsOf(layout);
  const examined = layout === 'chains' ? 'keys compared' : 'slots examined';
  const figures: (ListedFigure | false | undefined)[] = [
    {
      label: 'Cost of a hit',
      value: formatDecimal(report.probes.hit),
      ideal: formatDecimal(report.expected.hit),
      meaning: `The ${examined} to find a stored key, averaged over all keys. The ideal is what a perfectly random hash would cost.`,
    },
    {
      label: 'Cost of a miss',
      value: formatDecimal(report.probes.miss),
      ideal: formatDecimal(report.expected.miss),
      meaning: `The ${examined} to learn that a key is absent, averaged over random hashes.`,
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
  return figures.filter((figure) => !!figure);
}
