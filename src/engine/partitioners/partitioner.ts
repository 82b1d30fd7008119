import type { HashDefinition } from '../hashes/definition';
import type { KeyKind } from '../keys/kinds/kind';
import type { Reduction } from '../reductions/reduction';
import { InputError } from '../util/errors';

/** A real system's way from a key to its shard. */
export interface Partitioner {
  id: string;
  label: string;
  summary: string;
  /** Its hash of these keys, as the system stores them. It refuses a kind that the system has no one form for. */
  hashFor(kind: KeyKind): HashDefinition;
  reduction: Reduction;
  mostPartitions?: number;
  /** Rows with no key are dealt to all partitions, or go to one. Absent if the system has no such rows. */
  keyless?: 'spread' | ((partitions: number) => number);
  /** An integer is hashed in binary, so one of 32 bits goes elsewhere than the same one of 64. */
  dependsOnWidth?: boolean;
  /** A sentence to follow the verdict. */
  remark?: string;
  /** What its user can change, if it spreads their keys badly: the advice, and another partitioner to measure. */
  wayOut?: { advice: string; label: string; partitioner: string };
  /** The part of a text key that is hashed, if the key marks one. */
  tagOf?(key: Uint8Array): Uint8Array | undefined;
}

/** The bytes that a key has as an integer. Nothing, if it is not one integer. */
export function integerWidth({ hashedAs, fields }: KeyKind): number | undefined {
  if (hashedAs === 'integer') return 8;
  const type = fields?.length === 1 ? fields[0].type : undefined;
  return type?.form === 'signed' || type?.form === 'unsigned' ? type.size / 8 : undefined;
}

export function refuseKind(label: string, { noun }: KeyKind): never {
  throw new InputError(
    `${label} hashes the bytes that your program makes of a key, and ${noun} can be written in many ways. ` +
      'Put each key in one column, as your program sends it, and name that with --column.',
  );
}
