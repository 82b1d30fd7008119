import { COMPARISON_COLUMNS } from '../engine/comparison/columns';
import { GRID_LEGEND, gridOf, gridText } from '../engine/comparison/grid';
import { planComparison, type ComparedPart } from '../engine/comparison/plan';
import { basisOf, bestFirst, type Comparison, type ComparisonRow } from '../engine/comparison/row';
import { comparedStructures } from '../engine/structures/build';
import { refuseWithPartitions } from '../engine/tables/partitions';
import { InputError } from '../engine/util/errors';
import { plural } from '../engine/util/format';
import { alignColumns } from '../engine/util/text-table';
import { ComparisonRun } from '../system/comparison/run';
import { prepare } from '../system/prepare';
import { readInput } from './input';
import type { Flags } from './options';
import { printJson, printLines, printNote, showProgress } from './output';

type CompareFlags = Flags & ComparedPart & { rows?: boolean };

/** `--hash` and `--design` narrow the comparison as their plurals do; `--hash-source` adds the user's own function. */
export async function compare(files: string[], flags: CompareFlags): Promise<void> {
  if (flags.preset)
    throw new InputError('A comparison varies the hash and the design, so it takes no preset.');
  if ((flags.hashFormula ?? flags.probeFormula) !== undefined)
    throw new InputError(
      'A comparison varies the hash and the design, so it takes no formula. Judge that with stats.',
    );
  if (flags.partitions !== undefined)
    refuseWithPartitions('a comparison of lookup costs', 'Run stats with each --hash.');
  const { corpus, plan: keyPlan } = await readInput(files, flags);
  if (corpus.size === 0 && !flags.json)
    throw new InputError('No keys were found, so there is nothing to compare.');
  const seedless = flags.hash || flags.hashSource ? flags : { ...flags, seed: undefined };
  const { spec, hasher } = await prepare(corpus, keyPlan, seedless, flags);
  const own = hasher.isOwn
    ? { spec, hasher, hashes: await hasher.hash(corpus.keys, spec.options.buckets ?? 0) }
    : undefined;
  const part = { hashes: both(flags.hash, flags.hashes), designs: both(flags.design, flags.designs) };
  const plan = planComparison(corpus, { ...spec.given, seed: flags.seed }, own, part);
  const hasOthers = (flags.json || flags.rows) && !part.hashes && !part.designs;

  const comparison = await new ComparisonRun(plan, hasOthers ? comparedStructures : [], reporter())
    .run()
    .finally(() => showProgress(''));
  const rows = comparison.rows.toSorted(bestFirst);
  if (flags.json) return printJson(rows);
  const { buckets } = spec.given;
  const isOneLine = plan.contenders.length === 1 || plan.designs.length === 1;
  const parts = [
    buckets === undefined ? [] : [`Every table has ${plural(buckets, 'bucket')}.`],
    alignColumns(comparison.advice.map(({ topic, choice, reason }) => [topic, `${choice}. ${reason}`])),
    flags.rows || isOneLine ? rowLines(rows) : gridLines(comparison),
  ];
  printLines(parts.flatMap((lines) => (lines.length > 0 ? ['', ...lines] : [])).slice(1));
}

function both(
  one: string | undefined,
  several: readonly string[] | undefined,
): readonly string[] | undefined {
  return one === undefined ? several : [one, ...(several ?? [])];
}

function reporter(): (state: Comparison) => void {
  let hasAnswered = false;
  return (state) => {
    const basis = basisOf(state);
    if (basis && !hasAnswered) {
      const choices = state.advice.map(
        ({ topic, choice }) => `${topic[0].toLowerCase()}${topic.slice(1)} ${choice}`,
      );
      printNote(`${basis}: ${choices.join('; ')}.`);
      hasAnswered = true;
    }
    showProgress(`Compared ${state.done} of ${state.total}`);
  };
}

function gridLines({ rows }: Comparison): string[] {
  const cells = gridText(gridOf(rows));
  const alignments = cells[0].map((_, column) => (column === 0 ? 'left' : 'right'));
  return [...alignColumns(cells, alignments), '', GRID_LEGEND, 'For the figures, add --rows or --json.'];
}

function rowLines(rows: ComparisonRow[]): string[] {
  const cells = rows.map((row) => COMPARISON_COLUMNS.map((column) => column.text(row)));
  const alignments = COMPARISON_COLUMNS.map(({ isNumber }) => (isNumber ? 'right' : 'left'));
  return alignColumns([COMPARISON_COLUMNS.map(({ label }) => label), ...cells], alignments);
}
