import { checkable } from '../engine/check/offer';
import { adopted } from '../engine/hashes/adoption';
import type { HashColumn } from '../engine/hashes/column';
import { givenHasher } from '../engine/hashes/given';
import type { Hasher } from '../engine/hashes/hasher';
import type { Corpus } from '../engine/keys/corpus';
import { keyBytes, keyListOf } from '../engine/keys/key-list';
import { isKindGiven, kindOf } from '../engine/keys/kinds/registry';
import type { KeyOptions } from '../engine/keys/options';
import { CodeError, parseHashSource } from '../engine/own-hash/code-error';
import type { SetupItem } from '../engine/own-hash/setup';
import type { Toolchain } from '../engine/own-hash/toolchain';
import { keysForFormulas } from '../engine/tables/formulas';
import { builtInHasherFor } from '../engine/tables/hashing';
import type { TableOptions } from '../engine/tables/options';
import { resolveSpec, type TableSpec } from '../engine/tables/spec';
import { range } from '../engine/util/arrays';
import type { KeyForm } from './languages/language';
import { uniteEqualKeys } from './own-hash/equality';
import { findOwnHash } from './own-hash/find';
import { readInsert } from './own-hash/insert-reading';
import { readKeyOptions, readRecordOptions } from './own-hash/key-reading';
import { openOwnHash, type OwnHash } from './own-hash/open';
import { trialKeys } from './own-hash/observe';
import { ownHasher } from './own-hash/own-hasher';
import { cellLetters, hasOpenTypes, narrowing } from './own-hash/passing';
import { compareWithSlice, placedHasher } from './own-hash/placement';
import { mayBeInsert, mayHaveTable, openInsert, runTableOf, type NamedInsert } from './own-hash/real-table';
import { tableFacts } from './own-hash/seen-table';
import { isUnset } from './own-hash/size-reading';
import { readTable, type Mode } from './own-hash/table-reading';

const SAMPLE_KEYS = 24;

/** How keys are to be read, which the user's own function has a say in. */
export interface KeyPlan {
  given: KeyOptions;
  keys: KeyOptions;
  own?: OwnHash;
  insert?: NamedInsert;
  /** The columns of the source, which fill a record unless the user has chosen. */
  offered?: readonly string[];
}

/** What a table is built with, once its options have been checked and its hash found. */
export interface Prepared {
  requested: TableOptions;
  spec: TableSpec;
  hasher: Hasher;
  own?: OwnHash;
  mode?: Mode;
  /** Runs the user's table, if that is yet to be done. Preparing again then takes no longer than this did. */
  runTable?(): Promise<unknown>;
  /** The keys' hashes, if preparing took them. */
  hashes?: HashColumn;
}

/** Checks the options before any file is read. This runs the user's function, if they name one. */
export async function planKeys(
  given: KeyOptions,
  table: TableOptions,
  toolchain: Toolchain,
  offered?: readonly string[],
): Promise<KeyPlan> {
  const { hashSource, secondArgument, seed } = table;
  const keys = keysForFormulas(given, table);
  // The size may yet come from the code.
  resolveSpec(hashSource === undefined ? table : { ...table, asIndex: undefined }, kindOf(keys));
  if (hashSource === undefined) return { given, keys };
  const asHash = async (): Promise<KeyPlan> => {
    const found = await findOwnHash({ hashSource, secondArgument, seed }, toolchain, {
      kind: isKindGiven(given) ? kindOf(given) : undefined,
      offered,
    });
    // It cannot be tried before the keys have shown what its fields hold.
    if (found.own.plan && hasOpenTypes(found.own.plan.kind))
      return { given, keys: readRecordOptions(given, found).keys, offered };
    const own = await openOwnHash(found);
    return { given, keys: readKeyOptions(given, own).keys, own, offered };
  };
  const asInsert = async (): Promise<KeyPlan | undefined> => {
    const insert =
      checkable([parseHashSource(hashSource).file]).length > 0 && (await openInsert(hashSource, toolchain));
    if (!insert) return undefined;
    return {
      given,
      keys: isKindGiven(given) ? given : { ...given, ...insert.kind.options },
      insert,
      offered,
    };
  };
  try {
    const plan = await asHash();
    const isNoHash = plan.own && !plan.own.observed?.varies && mayBeInsert(plan.own.own);
    return (isNoHash ? await asInsert() : undefined) ?? plan;
  } catch (error) {
    const isRefusal = error instanceof CodeError && error.next && 'adapter' in error.next;
    const plan = isRefusal ? await asInsert() : undefined;
    if (!plan) throw error;
    return plan;
  }
}

/**
 * `earlier` is used again if it is for the same function, which saves compiling and running it. With `runsTable`, the
 * user's own table is run too, which takes a second or more.
 */
export async function prepare(
  corpus: Corpus,
  plan: KeyPlan,
  options: TableOptions,
  toolchain: Toolchain,
  earlier?: Prepared,
  runsTable = false,
): Promise<Prepared> {
  const { keys } = corpus;
  const { hashSource, secondArgument, seed } = options;
  if (hashSource === undefined) {
    const spec = resolveSpec(options, keys.kind);
    if (options.hashColumn !== undefined)
      return { requested: options, spec, hasher: adopted(givenHasher(corpus), spec.preset?.adoption) };
    const isSameHash =
      earlier &&
      !earlier.own &&
      (['hash', 'hashFormula', 'seed', 'partitioner'] as const).every(
        (name) => earlier.spec.options[name] === spec.options[name],
      ) &&
      earlier.spec.preset?.adoption === spec.preset?.adoption;
    return {
      requested: options,
      spec,
      hasher: isSameHash ? earlier.hasher : builtInHasherFor(spec, keys.kind),
    };
  }

  if (plan.insert?.hashSource === hashSource)
    return {
      requested: options,
      ...readInsert(options, keys.kind, await runTableOf(plan.insert, corpus, toolchain)),
    };

  const letters = hasOpenTypes(keys.kind) ? cellLetters(keys) : undefined;
  const request = { hashSource, secondArgument, seed, letters };
  const fits = ({ cell }: KeyForm): boolean => narrowing(keys, cell).length === 0;
  const isUsable = (own?: OwnHash): boolean =>
    own?.observed !== undefined &&
    JSON.stringify(own.options) === JSON.stringify(request) &&
    own.form.kinds.includes(keys.kind) &&
    fits(own.form);
  const sample =
    keys.size === 0
      ? trialKeys(keys.kind)
      : keyListOf(
          keys,
          range(0, Math.min(keys.size, SAMPLE_KEYS)).map((key) => keyBytes(keys, key)),
        );
  const own =
    [earlier?.own, plan.own].find(isUsable) ??
    (await openOwnHash(await findOwnHash(request, toolchain, { kind: keys.kind }), sample, fits));
  // A preset or a set of partitions is another table than the program's.
  const hasTable = mayHaveTable(own) && options.preset === undefined && options.partitions === undefined;
  const runTable = hasTable ? () => runTableOf(own, corpus, toolchain) : undefined;
  // Without its table, a function whose size only the program sets has no verdict to begin with.
  const isRunNow = runsTable || (isUnset(own) && options.buckets === undefined);
  const run = isRunNow ? await runTable?.() : undefined;
  if (run?.isInsert) return { requested: options, own, ...readInsert(options, keys.kind, run) };
  const seen = run && (await compareWithSlice(own, run, corpus));
  const { options: read, isResultIndex, mode, setup, facts } = readTable(options, own, corpus.size, seen);
  const resolved = resolveSpec(read, keys.kind);
  const spec: TableSpec = {
    ...resolved,
    options: { ...resolved.options, asIndex: resolved.options.asIndex ?? (isResultIndex || undefined) },
    setup: [...setup, ...keySetup(plan, own, corpus.options)],
    program: {
      ...facts,
      assumptions: [...facts.assumptions, ...narrowing(keys, own.form.cell ?? own.harness.key.cell)],
      files: [...new Set([...facts.files, ...(run?.files ?? [])])],
      table: run && tableFacts(options, run),
    },
  };
  const prepared = { requested: options, spec, own, mode, runTable: isRunNow ? undefined : runTable };
  const isSameRun = earlier?.own === own && JSON.stringify(earlier.mode) === JSON.stringify(mode);
  if (isSameRun) return { ...prepared, hasher: earlier.hasher };
  const sliced = adopted(ownHasher(own, mode), spec.preset?.adoption);
  const hasher = mode.isPlacedByTable
    ? placedHasher(seen!, seen!.real, seen!.placement === 'table' ? sliced : undefined)
    : sliced;
  const buckets = spec.options.buckets ?? 0;
  const isRunnable = hasher.areEqual !== undefined && keys.size > 0 && (buckets > 0 || !hasher.needsBuckets);
  if (!isRunnable || corpus.isUnited) return { ...prepared, hasher };
  const hashes = await hasher.hash(keys, buckets);
  // With fewer keys, the program's table may have another size.
  if (await uniteEqualKeys(corpus, hashes, hasher))
    return prepare(corpus, { ...plan, own }, options, toolchain, undefined, runsTable);
  return { ...prepared, hasher, hashes };
}

/** Keys that were read otherwise than the function would have them, as a speller's dictionary is, count as given. */
function keySetup({ given }: KeyPlan, own: OwnHash, actual: KeyOptions): SetupItem[] {
  const { keys, setup } = readKeyOptions(given, own);
  const isAsPlanned = kindOf(keys) === kindOf(actual) && !keys.ignoreCase === !actual.ignoreCase;
  return isAsPlanned ? setup : readKeyOptions({ integers: false, ignoreCase: false, ...actual }, own).setup;
}
