import { formulaReduction } from '../formula/hashing';
import { builtInHash } from '../hashes/hasher';
import type { KeyKind } from '../keys/kinds/kind';
import { MAX_BUCKETS, MAX_PARTITIONS } from '../limits';
import type { ProgramFacts, SetupItem } from '../own-hash/setup';
import type { Partitioner } from '../partitioners/partitioner';
import { mod } from '../reductions/mod';
import type { Reduction } from '../reductions/reduction';
import { reductions } from '../reductions/registry';
import { InputError, lookUp } from '../util/errors';
import { formatCount } from '../util/format';
import { isPowerOfTwo } from '../util/numbers';
import type { Design } from './design';
import { formulaDesign } from './designs/formula';
import { formulasOf, type Formulas } from './formulas';
import { LoadGrowth, SIZE_RULES } from './growth/load-growth';
import { FixedSize, type GrowthPolicy } from './growth/policy';
import {
  ARGUMENT_ROLES,
  flagOf,
  GROWTH_OPTIONS,
  hasOwnHash,
  MEMORY_OPTIONS,
  omit,
  OWN_HASH_OPTIONS,
  pick,
  TABLE_OPTIONS,
  type TableOptions,
} from './options';
import { asTable, partitionerOf } from './partitions';
import { presets, type Preset } from './presets';
import { designNamed } from './registry';

export const DEFAULT_HASH = 'fnv1a32';
export const DEFAULT_DESIGN = 'chaining';

/** Options that have been checked, with what they name. */
export interface TableSpec {
  /** As the user gave them. */
  given: TableOptions;
  /** With the preset and the defaults filled in. */
  options: TableOptions;
  design: Design;
  reduction: Reduction;
  preset?: Preset;
  partitioner?: Partitioner;
  formulas: Formulas;
  /** With a user's own hash: where each choice came from, and what else is known of their program. */
  setup?: SetupItem[];
  program?: ProgramFacts;
  createGrowth(): GrowthPolicy;
}

const WHOLE_NUMBERS: [keyof TableOptions, least: number, most: number][] = [
  ['buckets', 1, MAX_BUCKETS],
  ['partitions', 1, MAX_PARTITIONS],
  ['initialBuckets', 1, MAX_BUCKETS / 2],
  ['sizeHint', 0, 2 ** 32],
  ['seed', 0, 2 ** 32 - 1],
  ['chainLimit', 2, 2 ** 30],
  ['entrySize', 1, 2 ** 20],
  ['alignment', 1, 4096],
  ['memoryBudget', 1, 2 ** 50],
];

/** Refuses, with the reason, any combination that makes no sense. `own` stands in for the named reduction. */
export function resolveSpec(requested: TableOptions, kind: KeyKind, own?: Reduction): TableSpec {
  const given = pick(requested, TABLE_OPTIONS);
  checkValues(given);
  const preset = given.preset === undefined ? undefined : lookUp(presets, given.preset, 'preset');
  const options = given.partitions === undefined ? withPreset(given, preset, kind) : asTable(given);
  const formulas = formulasOf(given, kind);
  const design = formulas.probe
    ? formulaDesign(formulas.probe)
    : designNamed(options.design ?? DEFAULT_DESIGN);
  options.design = design.id;
  if (formulas.probe) options.probeFormula = formulas.probe.text;
  const partitioner = partitionerOf(given);
  if (partitioner) partitioner.hashFor(kind);
  else if (!formulas.hash) checkHash(options, kind);
  checkDesign(options, design);
  const reduction =
    own ??
    partitioner?.reduction ??
    (formulas.hash && formulaReduction(formulas.hash)) ??
    lookUp(reductions, options.reduction ?? mod.id, 'reduction');
  checkReduction(options, design, reduction);

  const parts = { given, options, design, reduction, preset, partitioner, formulas };
  const { buckets } = options;
  if (preset?.exactGrowth) return { ...parts, createGrowth: () => preset.exactGrowth!(options) };
  if (buckets !== undefined) return { ...parts, createGrowth: () => new FixedSize(buckets) };
  Object.assign(options, { ...design.growth, ...options });
  checkGrowth(options, design);
  return { ...parts, createGrowth: () => new LoadGrowth(options) };
}

function refuse(message: string): never {
  throw new InputError(message);
}

function checkValues(options: TableOptions): void {
  for (const [name, least, most] of WHOLE_NUMBERS) {
    const value = options[name];
    if (value === undefined || (Number.isInteger(value) && Number(value) >= least && Number(value) <= most))
      continue;
    const noun = name === 'buckets' ? 'The number of buckets' : flagOf(name);
    refuse(
      `${noun} must be a whole number from ${least} to ${formatCount(most)}, not ${JSON.stringify(value)}.`,
    );
  }
  const choices = {
    insertion: ['head', 'tail', 'sorted'],
    sizes: Object.keys(SIZE_RULES),
    secondArgument: ARGUMENT_ROLES,
  };
  for (const [name, known] of Object.entries<readonly unknown[]>(choices)) {
    const value = options[name as keyof TableOptions];
    if (value !== undefined && !known.includes(value))
      refuse(`${flagOf(name)} must be one of ${known.join(', ')}.`);
  }
  if (!isPowerOfTwo(options.alignment ?? 1)) refuse('--alignment must be a power of two.');
}

function withPreset(given: TableOptions, preset: Preset | undefined, kind: KeyKind): TableOptions {
  if (given.sizeHint !== undefined && preset?.id !== 'dhash')
    refuse('Only the dhash preset takes a size hint.');
  if (!preset) return { ...given };
  const hash = preset.hashFor?.[kind.hashedAs];
  let base = hash ? { ...preset.options, hash } : preset.options;
  if (preset.exactGrowth) {
    const free = ['preset', 'sizeHint', 'hash', 'seed', ...MEMORY_OPTIONS, ...OWN_HASH_OPTIONS];
    const fixed = TABLE_OPTIONS.filter((name) => !free.includes(name));
    const model: TableOptions = { reduction: mod.id, ...base };
    const clash = fixed.find(
      (name) => (given[name] || undefined) !== undefined && given[name] !== model[name],
    );
    if (clash)
      refuse(`The preset ${preset.id} is an exact model, so it cannot be combined with ${flagOf(clash)}.`);
  }
  if (given.buckets !== undefined) base = omit(base, GROWTH_OPTIONS);
  if ((given.hash ?? given.hashFormula) !== undefined || hasOwnHash(given))
    base = omit(base, ['hash', 'asIndex']);
  return { ...base, ...given };
}

function checkHash(options: TableOptions, kind: KeyKind): void {
  if (options.hashColumn !== undefined) {
    const other = (['hash', 'hashSource', 'seed', 'secondArgument'] as const).find(
      (name) => options[name] !== undefined,
    );
    if (other) refuse(`--hash-column gives every hash, so ${flagOf(other)} has no meaning.`);
  } else if (options.hashSource === undefined) {
    builtInHash((options.hash ??= DEFAULT_HASH), kind, options.seed);
    if (options.secondArgument)
      refuse('--second-argument describes your own function: give --hash-source too.');
  } else if (options.hash !== undefined) {
    refuse('Choose a built-in hash or your own function, not both.');
  }
  if (options.asIndex && options.buckets === undefined) {
    refuse(
      'A result can only be an index into a table of fixed size: give the number of buckets (--buckets).',
    );
  }
}

function checkDesign(options: TableOptions, design: Design): void {
  if (options.hashFormula !== undefined && design.needsMod)
    refuse(`The design ${design.id} ${design.needsMod}, so it cannot take --hash-formula.`);
  const growthOption = GROWTH_OPTIONS.find((name) => options[name] !== undefined);
  if (options.buckets !== undefined && growthOption) {
    refuse(
      `A table with a fixed number of buckets does not grow, so ${flagOf(growthOption)} has no meaning.`,
    );
  }
  const chainOption = (['insertion', 'chainLimit'] as const).find((name) => options[name] !== undefined);
  if (design.layout === 'slots' && chainOption) {
    refuse(`The design ${design.id} has no chains, so ${flagOf(chainOption)} has no meaning.`);
  }
  if (options.ignoreTombstones && !design.leavesTombstones)
    refuse(`The design ${design.id} leaves no tombstones, so --ignore-tombstones has no meaning.`);
}

function checkReduction({ asIndex, buckets }: TableOptions, design: Design, reduction: Reduction): void {
  const { id, onlySize } = reduction;
  if (id === mod.id) return;
  if (design.needsMod)
    refuse(`The design ${design.id} ${design.needsMod}, so its reduction cannot be ${id}.`);
  if (asIndex)
    refuse(
      `The hash’s result is the index itself, so there is nothing for ${id} to reduce. If it is not, give --no-as-index.`,
    );
  if (onlySize !== undefined && buckets !== onlySize)
    refuse(`The reduction ${id} is tied to one table size: give --buckets ${onlySize}.`);
}

function checkGrowth({ sizes, growAt = 0, shrinkAt = 0, chainLimit }: TableOptions, design: Design): void {
  const splitsOneByOne = design.growth.sizes === 'one-by-one';
  if (splitsOneByOne !== (sizes === 'one-by-one')) {
    refuse(
      splitsOneByOne
        ? 'Linear hashing grows one bucket at a time, so --sizes has no meaning.'
        : 'Only linear hashing can grow one bucket at a time.',
    );
  }
  if (design.layout === 'slots' && !(growAt >= 0.05 && growAt < 1)) {
    refuse(`The design ${design.id} holds one key per slot, so --grow-at must be at least 0.05 and under 1.`);
  }
  if (!(growAt === 0 || growAt >= 0.05)) refuse('--grow-at must be at least 0.05, or 0 for never.');
  if (splitsOneByOne && growAt > 0 && growAt < 1)
    refuse('Linear hashing adds one bucket per insert at most, so --grow-at must be at least 1.');
  if (!(shrinkAt >= 0)) refuse('--shrink-at must be a load of 0 or more.');
  const afterGrowth = splitsOneByOne ? growAt : growAt / 2;
  if (shrinkAt > 0 && (growAt > 0 ? shrinkAt >= afterGrowth : chainLimit !== undefined)) {
    refuse(`--shrink-at must be under ${afterGrowth}, or the table would shrink again as soon as it grew.`);
  }
}
