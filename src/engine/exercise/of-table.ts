import { workOut } from '../formula/hashing';
import { printTerm } from '../formula/print';
import { MAX_PRINTED_BUCKETS } from '../limits';
import { modSize } from '../tables/designs/formula';
import type { Hasher } from '../hashes/hasher';
import type { Corpus } from '../keys/corpus';
import { TableModel } from '../tables/model';
import { parseScript, type Operation } from '../tables/operations';
import { refuseWithPartitions } from '../tables/partitions';
import type { TableSpec } from '../tables/spec';
import { keyLabel } from '../trace/pictures';
import { playOperation } from '../trace/play';
import type { PlaybackStep } from '../trace/playback';
import { range } from '../util/arrays';
import { InputError } from '../util/errors';
import { formatCount, plural } from '../util/format';
import { checkLength, type Exercise, type WorkedOperation } from './exercise';

const PROBES = ['compare', 'tombstone', 'group', 'found', 'missing'];

/** Inserts the corpus's keys into an empty table, and then performs the scripts. */
export async function tableExercise(
  corpus: Corpus,
  spec: TableSpec,
  hasher: Hasher,
  scripts: readonly string[],
): Promise<Exercise> {
  if (spec.options.partitions) refuseWithPartitions('a page of steps', 'Choose a design of table.');
  const scripted = scripts.flatMap(parseScript);
  checkLength(corpus.size + scripted.length);
  const inserts = range(0, corpus.size).map((key): Operation => ({
    verb: 'insert',
    key: corpus.keys.text(key),
  }));
  const model = await TableModel.build(corpus, spec, hasher, { upTo: 0 });
  await model.prepare(scripted);
  const rules = rulesOf(model);
  const operations = [...inserts, ...scripted].map((operation) => work(model, operation));
  return { title: spec.design.label, rules, operations, table: figureOf(model) };
}

function rulesOf({ spec: { formulas, design, options, reduction }, table, hasher }: TableModel): string[] {
  const size = `m = ${plural(table.buckets, table.layout === 'slots' ? 'slot' : 'bucket')}`;
  const hash = options.hash === 'identity' ? 'k' : `${hasher.label}(k)`;
  const home = reduction.code.replace(/\bhash\b/g, () => hash).replace(/\bsize\b/g, 'm');
  const chains = `A new key goes ${table.insertion === 'sorted' ? 'into its chain in order' : `to the ${table.insertion} of its chain`}`;
  const collisions = table.layout === 'chains' ? chains : design.summary;
  return [
    options.buckets === undefined
      ? `${size} at first; the table grows above a load of ${options.growAt}`
      : size,
    `h(k) = ${formulas.hash ? hasher.label : home}`,
    formulas.probe
      ? `Try i = 0, 1, 2, … goes to slot ${printTerm(modSize(formulas.probe).root)}`
      : collisions,
  ];
}

function work(model: TableModel, operation: Operation): WorkedOperation {
  const isHomeGiven = operation.verb !== 'resize' && hashIsHome(model, model.corpus.knownId(operation.key));
  const { outcome, steps } = playOperation(model, operation);
  // On paper a hash is only its result, and neither it nor a home needs a line to repeat a number.
  const isKept = ({ kind }: PlaybackStep, at: number): boolean => {
    if (kind === 'home') return !isHomeGiven;
    return kind !== 'hash' || (steps[at + 1].kind !== 'hash' && model.spec.options.hash !== 'identity');
  };
  const kept = steps.filter(isKept);
  const looks = model.table.layout === 'chains' ? ['home'] : PROBES;
  const looked = steps.flatMap(({ kind, picture }) =>
    looks.includes(kind) && picture.kind === 'table' && picture.focus ? picture.focus.bucket : [],
  );
  return {
    verb: operation.verb,
    argument: operation.verb === 'resize' ? String(operation.buckets) : operation.key,
    outcome,
    steps: kept.map(({ text }) => ({ text })),
    tried: looked,
    after: outcome === 'full' ? [figureOf(model)] : [],
  };
}

function hashIsHome({ spec, hashes, table }: TableModel, key: number): boolean {
  const value = spec.formulas.hash ? workOut(spec.formulas.hash, hashes, key, table.buckets).value : -1n;
  return value >= 0n && value < table.buckets;
}

function figureOf({ table, keys }: TableModel): NonNullable<Exercise['table']> {
  if (table.buckets > MAX_PRINTED_BUCKETS)
    throw new InputError(
      `A page has room for ${MAX_PRINTED_BUCKETS} buckets, and this table has ${formatCount(table.buckets)}. Give it fewer.`,
    );
  const cells = range(0, table.buckets).map((bucket) =>
    table.detail?.(bucket).tombstone ? null : table.keysIn(bucket).map((key) => keyLabel(keys, key)),
  );
  return { kind: table.layout, cells };
}
