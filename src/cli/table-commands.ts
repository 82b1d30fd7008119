import { analyse } from '../engine/analysis/analyse';
import { VERDICTS, type Verdict } from '../engine/analysis/report';
import { unitsOf } from '../engine/analysis/wording';
import type { TableModel } from '../engine/tables/model';
import type { Table } from '../engine/tables/table';
import { traceLookup } from '../engine/trace/play';
import { InputError } from '../engine/util/errors';
import { formatCount, plural, quote } from '../engine/util/format';
import { alignColumns } from '../engine/util/text-table';
import { prepare } from '../system/prepare';
import { buildModel, emptyInput, readInput, readScript } from './input';
import type { Flags } from './options';
import { printJson, printKeyRows, printLines } from './output';
import { reportLines } from './report-text';

function applyThreshold(verdict: Verdict, { failOn }: Flags): void {
  if (failOn && VERDICTS.indexOf(verdict) >= VERDICTS.indexOf(failOn)) process.exitCode = 1;
}

export async function keys(files: string[], flags: Flags): Promise<void> {
  const { corpus } = await readInput(files, flags);
  function* rows(): Generator<[number, number]> {
    for (let key = 0; key < corpus.size; key++) yield [corpus.keys.counts[key], key];
  }
  await printKeyRows(corpus.keys, rows(), flags.json ? 'count' : undefined);
}

export async function stats(files: string[], flags: Flags): Promise<void> {
  const built = await buildModel(await readInput(files, flags), flags, { mayOverflow: true });
  if (flags.failOn && built.model.table.size === 0)
    throw new InputError('No keys were found, so there is no verdict for --fail-on to test.');
  const analysis = await analyse(built.model);
  if (flags.json) printJson(analysis.report);
  else printLines(reportLines(analysis, built));
  applyThreshold(analysis.report.verdict, flags);
}

function* storedKeys(table: Table): Generator<[number, number]> {
  for (let bucket = 0; bucket < table.buckets; bucket++) {
    if (table.lengthOf(bucket) > 0) for (const key of table.keysIn(bucket)) yield [bucket, key];
  }
}

export async function layout(files: string[], flags: Flags): Promise<void> {
  await buildModel(await readInput(files, flags), flags, {
    show: (model) => printKeyRows(model.keys, storedKeys(model.table), flags.json ? 'bucket' : undefined),
  });
}

export async function trace(key: string, files: string[], flags: Flags): Promise<void> {
  await buildModel(await readInput(files, flags), flags, { show: (model) => printTrace(model, key, flags) });
}

async function printTrace(model: TableModel, key: string, flags: Flags): Promise<void> {
  await model.admit([{ key }]);
  const lookup = traceLookup(model, key);
  if (flags.json) return printJson(lookup);
  const steps = lookup.steps.map(({ kind, text }, index) => [formatCount(index + 1), kind, text]);
  if (model.spec.options.partitions) return printLines(alignColumns(steps, ['right']));
  const outcome = lookup.found
    ? `is in bucket ${lookup.bucket}`
    : `is absent; its search starts at bucket ${lookup.bucket}`;
  printLines([
    ...alignColumns(steps, ['right']),
    '',
    `${quote(lookup.key)} ${outcome} (${plural(lookup.cost, unitsOf(model.table.layout).cost)}).`,
  ]);
}

export async function hash(texts: string[], flags: Flags): Promise<void> {
  const { corpus, plan } = await emptyInput(flags);
  for (const text of texts) corpus.idOf(text);
  const { hasher, spec } = await prepare(corpus, plan, flags, flags);
  // Preparing may have made one key of several.
  const ids = texts.map((text) => corpus.idOf(text));
  const hashes = await hasher.hash(corpus.keys, spec.options.buckets ?? 0);
  const column = flags.preset ? hashes : (hashes.plain ?? hashes);
  if (flags.json) printJson(ids.map((id, index) => ({ key: texts[index], hash: column.hex(id) })));
  else printLines(ids.map((id) => column.hex(id)));
}

export async function run(script: string | undefined, flags: Flags): Promise<void> {
  const { model } = await buildModel(await emptyInput(flags), flags, { runsTable: false });
  const results = await model.run(await readScript(script, flags.encoding));
  const report = flags.json || flags.failOn ? (await analyse(model)).report : undefined;
  if (flags.json) printJson({ results, report });
  else printLines(results);
  if (report) applyThreshold(report.verdict, flags);
}
