// What a verdict rests on: where each choice came from, what was assumed, and what was not checked.

import { generate } from '../keys/generators';
import { isKindGiven } from '../keys/kinds/registry';
import { hasOwnTable, TABLE_NOT_RUN } from '../check/offer';
import { assumedSentence, givenIndex, lackOf, type SetupItem } from '../own-hash/setup';
import type { TableModel } from '../tables/model';
import { GROWTH_OPTIONS } from '../tables/options';
import { formatCount, plural } from '../util/format';
import { strayKeys } from './findings/code-findings';
import type { Finding, Report } from './report';

export async function groundsOf(
  model: TableModel,
  findings: readonly Finding[],
  isPreliminary: boolean,
): Promise<Pick<Report, 'setup' | 'unchecked' | 'errors'> & { caveat: string }> {
  const { spec, table, hasher, keys } = model;
  const setup = (spec.setup ?? chosenSetup(model)).map((item) =>
    item.what === 'buckets' ? { ...item, value: table.buckets } : item,
  );
  const request = model.corpus.options.generate;
  const origin =
    request === undefined
      ? ''
      : ` The keys are generated, not yours: ${generate(request, keys.kind).description}.`;
  if (!spec.program) return { setup, caveat: origin + partitionerSentences(model) };
  const { assumptions, faults } = spec.program;
  const lack = lackOf(spec.program);
  const isChecked =
    isPreliminary || !hasher.findFaults || (await hasher.findFaults(keys, table.buckets)) !== undefined;
  const strays = findings.some(({ code }) => code === 'index-out-of-range') ? 0 : strayKeys(model).length;
  const handled = `the program deals with the ${plural(strays, 'index', 'indexes')} outside 0 to ${formatCount(table.buckets - 1)}`;
  const unchecked = [
    ...(isChecked ? [] : ['undefined behaviour, since the checks for it could not be built or run here']),
    ...(keys.kind.fields && !hasher.areEqual ? ['equality, since the type has none that could be run'] : []),
    ...(lack ? [`whether it builds elsewhere, as ${lack}`] : []),
    ...(spec.program.table?.unchecked ??
      (!spec.given.partitions && hasOwnTable(spec.program, spec.given.preset) ? [TABLE_NOT_RUN] : [])),
  ];
  return {
    setup,
    unchecked: unchecked.length > 0 ? unchecked : undefined,
    errors: faults.length > 0 ? faults : undefined,
    caveat:
      origin +
      assumedSentence(setup, [
        ...assumptions,
        ...(spec.program.table?.assumptions ?? []),
        ...(strays > 0 ? [handled] : []),
      ]) +
      (isChecked ? '' : ' Not checked: undefined behaviour.'),
  };
}

function partitionerSentences({ spec: { partitioner }, keys }: TableModel): string {
  const isWidthAssumed = partitioner?.dependsOnWidth && keys.kind.hashedAs === 'integer';
  return (
    (partitioner?.remark ? ` ${partitioner.remark}` : '') +
    assumedSentence([], isWidthAssumed ? ['the integers have 64 bits, as a long or a bigint has'] : [])
  );
}

/** With a built-in hash there is no program, so each thing is either given or a default. */
function chosenSetup({ spec: { given, design, partitioner }, keys, corpus, table }: TableModel): SetupItem[] {
  const item = (what: SetupItem['what'], value: string, isGiven: boolean, text = value): SetupItem => ({
    what,
    value,
    from: isGiven ? 'given' : 'assumed',
    text,
  });
  const isSized = (['buckets', 'partitions', 'preset', ...GROWTH_OPTIONS] as const).some(
    (name) => given[name] !== undefined,
  );
  const { ignoreCase } = corpus.options;
  const letterCase = ignoreCase ? 'ignored' : 'kept';
  return [
    item('buckets', '', isSized, plural(table.buckets, 'bucket')),
    partitioner
      ? item('index', partitioner.reduction.code, true, `partition by ${partitioner.id}`)
      : givenIndex(given),
    item(
      'design',
      design.id,
      (given.design ?? given.probeFormula ?? given.preset) !== undefined,
      design.label.toLowerCase(),
    ),
    item('keys', keys.kind.noun, isKindGiven(corpus.options), `${keys.kind.id} keys`),
    ...(keys.kind.isSpelledOut
      ? [item('case', letterCase, ignoreCase !== undefined, `case ${letterCase}`)]
      : []),
  ];
}
