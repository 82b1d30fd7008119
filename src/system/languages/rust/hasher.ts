// The integers that a `Hasher` has methods of its own for.

import type { SourceFunction } from '../../../engine/program/program';

const bitsOf = (type: string): number => Number(type.slice(1)) || 64;

/** The types of the methods such as `write_u32` among these: `u64`, and then the widest first. */
export function integersWritten(methods: readonly SourceFunction[]): string[] {
  const types = methods.flatMap(({ shortName }) => /^write_([iu](?:\d+|size))$/.exec(shortName)?.[1] ?? []);
  const others = types
    .filter((type) => type !== 'u64')
    .sort((first, second) => bitsOf(second) - bitsOf(first));
  return types.includes('u64') ? ['u64', ...others] : others;
}
