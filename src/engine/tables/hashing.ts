import { formulaHasher } from '../formula/hashing';
import { adopted } from '../hashes/adoption';
import { builtInHash, builtInHasher, type Hasher } from '../hashes/hasher';
import type { KeyKind } from '../keys/kinds/kind';
import type { TableSpec } from './spec';

/** For options that name no hash of the user's. A real table treats another built-in hash as it would theirs. */
export function builtInHasherFor(
  { options: { hash, seed }, preset, partitioner, formulas }: TableSpec,
  kind: KeyKind,
): Hasher {
  if (formulas.hash) return formulaHasher(formulas.hash);
  if (partitioner) return builtInHasher(partitioner.hashFor(kind));
  const hasher = builtInHasher(builtInHash(hash!, kind, seed), seed);
  return hash === preset?.options.hash ? hasher : adopted(hasher, preset?.adoption);
}
