import type { Table } from '../tables/table';
import { capitalise, formatCost } from '../util/format';
import type { Judgement } from './judgement';
import type { Verdict } from './report';

/** What a design counts, and what it counts them in. */
export function unitsOf(layout: Table['layout']): {
  cost: string;
  costs: string;
  place: string;
  places: string;
} {
  return layout === 'chains'
    ? { cost: 'comparison', costs: 'comparisons', place: 'bucket', places: 'buckets' }
    : { cost: 'probe', costs: 'probes', place: 'slot', places: 'slots' };
}

/** The verdict as one sentence that a student understands. */
export function costSentence(
  verdict: Verdict,
  { table, survey, ideal, hash, load, worseCost }: Judgement,
): string {
  if (table.size === 0) return 'The table is empty.';
  const isSlowToMiss = hash === 'good' ? load !== 'good' && table.layout === 'slots' : worseCost === 'miss';
  const cost = isSlowToMiss ? 'miss' : 'hit';
  const measured = `a ${isSlowToMiss ? 'failed ' : ''}lookup makes ${formatCost(survey[cost])} ${unitsOf(table.layout).costs}`;
  const expected = formatCost(ideal.expected[cost]);
  const ratio = survey[cost] / ideal.expected[cost];
  let comparison = `${hash === 'good' ? 'an ideal' : 'a good'} hash would make ${expected}`;
  if (load !== 'good' && ratio < 0.8)
    comparison = `these keys happen to fit, but the table is so crowded that others would make ${expected}`;
  else if (load !== 'good' && ratio < 2)
    comparison = `the table is so crowded that even a good hash would make ${expected}`;
  return `${capitalise(verdict)}: ${measured}; ${comparison}.`;
}
