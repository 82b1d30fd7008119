// Sets where the slice puts each key against where the user's table was seen to.

import { basename } from 'node:path';
import type { TableRun } from '../../engine/check/table-run';
import { HashColumn } from '../../engine/hashes/column';
import type { Hasher } from '../../engine/hashes/hasher';
import type { Corpus } from '../../engine/keys/corpus';
import { keyText, type KeyList } from '../../engine/keys/key-list';
import { mod } from '../../engine/reductions/mod';
import { attachIndexes } from '../../engine/reductions/own-index';
import type { RealTable } from '../../engine/shape/placed-table';
import { range } from '../../engine/util/arrays';
import { InputError, unlessRefused } from '../../engine/util/errors';
import { formatCount, quote } from '../../engine/util/format';
import type { OwnHash } from './open';
import { ownHasher } from './own-hasher';
import { placedBy, type SeenTable } from './seen-table';
import { readTable } from './table-reading';

/** Nothing, if the table's shape is not known, or if it seems to place its keys by some other function. */
export async function compareWithSlice(
  hash: OwnHash,
  run: TableRun,
  corpus: Corpus,
): Promise<SeenTable | undefined> {
  const { real } = run;
  // A table that takes digits as text puts them elsewhere than it would the numbers.
  if (!real || (run.keyKind === 'text') !== Boolean(corpus.keys.kind.isSpelledOut)) return undefined;
  const { buckets } = real;
  const seen = (placement: SeenTable['placement']): SeenTable => ({ ...run, real, placement });
  // The table ran with its own arguments, not with those that the user has chosen.
  if (hash.options.seed !== undefined || hash.options.secondArgument !== undefined)
    return seen(hash.harness.isDoubtful ? 'unknown' : 'slice');
  const { mode } = readTable({ buckets, design: 'chaining' }, hash, corpus.size, seen('slice'));
  const hashes = await unlessRefused(() => ownHasher(hash, mode).hash(corpus.keys, buckets));
  if (!hashes) return undefined;

  const entries = real.entries
    .map((entry) => ({ ...entry, id: corpus.knownId(entry.key) }))
    .filter(({ id }) => id >= 0);
  const atHome = entries.filter(({ home, bucket }) => home === bucket).length;
  // Where a search touches other slots first, the places of the keys tell more than the homes that were seen.
  const agrees = (homeOf: (key: number) => number): boolean =>
    entries.every(({ id, home, bucket }) => homeOf(id) === (home ?? bucket)) ||
    entries.filter(({ id, bucket }) => homeOf(id) === bucket).length > atHome;
  if (hashes.own && agrees((key) => hashes.own!.indexes[key])) return seen('slice');
  if (agrees((key) => mod.home(hashes, key, buckets))) return seen('remainder');
  if (run.hasOtherArrays) return undefined;

  const homes = run.fault ? new Map() : await run.homesOf(textsOf(corpus.keys, corpus.size));
  if (homes.size < corpus.size) return seen('unknown');
  // The function may reduce by a size that the table has since left behind.
  const { size, isResizable } = hash.observed!;
  if (size !== undefined && size !== buckets && !isResizable) return seen('table alone');
  const homeOfHash = new Map(entries.map(({ id, home }) => [hashes.value(id), home]));
  const strays = entries.filter(({ id, home }) => homeOfHash.get(hashes.value(id)) !== home);
  return 2 * strays.length > entries.length ? undefined : seen('table');
}

const textsOf = (keys: KeyList, count = keys.size): string[] =>
  range(0, count).map((key) => keyText(keys, key));

/** Gives each key the home that it has in the real table. Without `own`, that is its hash too. */
export function placedHasher(run: TableRun, { buckets }: RealTable, own?: Hasher): Hasher {
  const { name, location } = run.insert;
  return {
    label: `${basename(location.file)}:${name}`,
    code: [`call ${name}`, '', 'see which bucket it goes to first'],
    ...own,
    isOwn: true,
    needsBuckets: true,
    async hash(keys, size) {
      if (size !== buckets)
        throw new InputError(
          `Where ${name} puts a key is known only for its own size, ${formatCount(buckets)}. To try another, change it in the code.`,
        );
      const texts = textsOf(keys);
      const homes = await run.homesOf(texts);
      const unseen = texts.find((text) => !homes.has(text));
      if (unseen !== undefined)
        throw new InputError(
          `Where ${name} puts ${quote(unseen)} could not be seen. Move its index into a function of its own, and test that.`,
        );
      const indexes = Float64Array.from(texts, (text) => homes.get(text)!);
      const hashes = own ? await own.hash(keys, size) : new HashColumn(keys.size, 32);
      if (!own) hashes.low.set(indexes);
      attachIndexes(hashes, indexes, placedBy(run), buckets);
      return hashes;
    },
  };
}
