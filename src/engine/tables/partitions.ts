// Partitions are a fixed table of chains, in which only the way from a key to its bucket can be chosen.

import type { Partitioner } from '../partitioners/partitioner';
import { partitioners } from '../partitioners/registry';
import { InputError, lookUp } from '../util/errors';
import { formatCount } from '../util/format';
import { chaining } from './designs/chaining';
import { flagOf, HASH_OPTIONS, TABLE_OPTIONS, type TableOptions } from './options';

export const PARTITION_OPTIONS = ['partitions', 'partitioner', 'reduction', ...HASH_OPTIONS] as const;

/** The options of the table that stands for the partitions. Any that describe a real table are refused. */
export function asTable(given: TableOptions): TableOptions {
  const table: TableOptions = { design: chaining.id };
  const allowed: readonly string[] = PARTITION_OPTIONS;
  const clash = TABLE_OPTIONS.find(
    (name) => !allowed.includes(name) && given[name] !== undefined && given[name] !== table[name],
  );
  if (clash === 'buckets')
    throw new InputError('--partitions is the number of buckets, so leave out --buckets.');
  if (clash) refuseWithPartitions(flagOf(clash), 'Leave it out, or judge a table with --buckets.');
  return { ...given, ...table, buckets: given.partitions };
}

export function partitionerOf(given: TableOptions): Partitioner | undefined {
  if (given.partitioner === undefined) return undefined;
  const partitioner = lookUp(partitioners, given.partitioner, 'partitioner');
  const { id, label, mostPartitions = Infinity } = partitioner;
  if (given.partitions === undefined)
    throw new InputError('A partitioner chooses among a number of shards: give --partitions too.');
  if (given.partitions > mostPartitions)
    throw new InputError(`${label} has at most ${formatCount(mostPartitions)} shards.`);
  const clash = [...HASH_OPTIONS, 'reduction' as const].find((name) => given[name] !== undefined);
  if (clash)
    throw new InputError(
      `The partitioner ${id} has its own way from a key to a shard, so leave out ${flagOf(clash)}.`,
    );
  return partitioner;
}

export function refuseWithPartitions(what: string, instead: string): never {
  throw new InputError(
    `Partitions only count the rows that each gets, so ${what} has no meaning. ${instead}`,
  );
}
