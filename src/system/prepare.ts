import { builtInHash, builtInHasher, type Hasher } from '../engine/hashes/hasher';
import type { Corpus } from '../engine/keys/corpus';
import type { KeyOptions } from '../engine/keys/options';
import { GROWTH_OPTIONS, type TableOptions } from '../engine/tables/options';
import { resolveSpec, type TableSpec } from '../engine/tables/spec';
import { primeAtLeast } from '../engine/util/numbers';
import { ownHasher } from './own-hash/own-hasher';
import type { Toolchain } from '../engine/own-hash/toolchain';
import { findTarget, takesIntegers, type Target } from './own-hash/target';

/** What a table is built with, once its options have been checked and its hash found. */
export interface Prepared {
  spec: TableSpec;
  hasher: Hasher;
  target?: Target;
}

/** Checks the options before any file is read, and reads keys as integers if the user's function takes one. */
export async function keyOptionsFor(keys: KeyOptions, table: TableOptions): Promise<KeyOptions> {
  const target =
    table.hashSource === undefined ? undefined : await findTarget(table.hashSource, table.secondArgument);
  const integers = keys.integers ?? (target && takesIntegers(target) ? true : undefined);
  resolveSpec(target ? withGuesses(table, target, 0) : table, integers ?? false);
  return { ...keys, integers };
}

/** `earlier` is used again if it is for the same function, which saves compiling it. */
export async function prepare(
  corpus: Corpus,
  options: TableOptions,
  toolchain: Toolchain,
  earlier?: Prepared,
): Promise<Prepared> {
  const integers = corpus.keys.kind !== 'text';
  const { hashSource, secondArgument } = options;
  const isSameHash = (['hash', 'hashSource', 'secondArgument', 'seed', 'preset'] as const).every(
    (name) => earlier?.spec.given[name] === options[name],
  );
  const reused = isSameHash ? earlier : undefined;
  if (hashSource === undefined) {
    const spec = resolveSpec(options, integers);
    const { hash, seed } = spec.options;
    return { spec, hasher: reused?.hasher ?? builtInHasher(builtInHash(hash!, integers, seed), seed) };
  }
  const target = reused?.target ?? (await findTarget(hashSource, secondArgument));
  const spec = resolveSpec(withGuesses(options, target, corpus.size), integers);
  return {
    spec,
    target,
    hasher: reused?.hasher ?? (await ownHasher(target, integers, options.seed ?? 0, toolchain)),
  };
}

/** Fills in from the user's source what they have not said themselves. */
function withGuesses(options: TableOptions, { guess, signature }: Target, keys: number): TableOptions {
  const needsBuckets = signature.roles.includes('size');
  if (options.buckets !== undefined)
    return { ...options, asIndex: options.asIndex ?? (needsBuckets || undefined) };
  if (options.preset !== undefined || GROWTH_OPTIONS.some((name) => options[name] !== undefined))
    return options;
  const buckets = guess.buckets ?? (needsBuckets ? primeAtLeast(2 * keys) : undefined);
  return buckets === undefined ? options : { ...options, buckets, asIndex: options.asIndex ?? guess.asIndex };
}
