// Settles the table's size, or how it grows.

import { basename } from 'node:path';
import { MAX_BUCKETS } from '../../engine/limits';
import { CodeError } from '../../engine/own-hash/code-error';
import type { SetupItem } from '../../engine/own-hash/setup';
import type { Location } from '../../engine/program/program';
import { sizeGivenBeside } from '../../engine/program/sites';
import { SIZE_RULES, type GrowthOptions } from '../../engine/tables/growth/load-growth';
import { GROWTH_OPTIONS, type TableOptions } from '../../engine/tables/options';
import { designNamed } from '../../engine/tables/registry';
import { formatCount, plural } from '../../engine/util/format';
import { isPowerOfTwo, powerOfTwoAtLeast, primeAtLeast } from '../../engine/util/numbers';
import type { OwnHash } from './open';
import { declarationOf, locate, sizeName } from './places';
import { countedPlaces, hasGrown, isPlacedByTable, seenSize, type SeenTable } from './seen-table';

interface SizeReading {
  options: TableOptions;
  item: SetupItem;
  /** The model grows as the program does, with the result mod each size. */
  followsProgram?: boolean;
}

export function readSize(
  given: TableOptions,
  hash: OwnHash,
  design: string,
  keyCount: number,
  seen?: SeenTable,
): SizeReading {
  const slice = (): SizeReading => slicedSize(given, hash, design, keyCount);
  const isGiven = (['buckets', 'partitions', 'preset', ...GROWTH_OPTIONS] as const).some(
    (name) => given[name] !== undefined,
  );
  if (!seen || isGiven) return slice();
  const { real, placement, isWhole } = seen;
  const item = seenSize(seen, design);
  const asSeen = { options: { buckets: real.buckets }, item };
  if (isPlacedByTable(seen) || (item.from === 'code' && isUnset(hash))) return asSeen;

  const sliced = slice();
  const unsure: SizeReading = { ...sliced, item: { ...sliced.item, from: 'assumed' } };
  if (real.isSizeAssumed)
    return sliced.item.from === 'code' || hash.observed!.growth || !hasGrown(real) ? sliced : asSeen;
  // It was stopped short of the size that all the keys would bring it to.
  if (!isWhole && hash.observed!.growth) return sliced;
  if (!isWhole && hasGrown(real)) return hash.observed!.isResizable ? asSeen : unsure;
  if (sliced.item.value !== real.buckets)
    return placement === 'unknown' && !hash.observed!.isResizable ? unsure : asSeen;
  if (sliced.followsProgram && placement === 'unknown') return asSeen;
  return sliced.item.from === 'code' ? sliced : { ...sliced, item };
}

/** The size is a global that only the running program sets. */
export function isUnset(hash: OwnHash): boolean {
  return hash.observed!.needsSize && hash.harness.unset.includes(sizeName(hash) ?? '');
}

function slicedSize(given: TableOptions, hash: OwnHash, design: string, keyCount: number): SizeReading {
  const { harness, own } = hash;
  const observed = hash.observed!;
  const { layout, growth: usual } = designNamed(design);
  const fixed = (buckets: number, from: SetupItem['from'], location?: Location, more = ''): SizeReading => ({
    options: { buckets },
    item: { what: 'buckets', value: buckets, from, location, text: countedPlaces(buckets, design) + more },
  });
  const growing = (from: SetupItem['from'], text = 'a table that grows'): SetupItem => ({
    what: 'buckets',
    value: 0,
    from,
    text,
  });
  if (given.partitions !== undefined)
    return { options: {}, item: { ...growing('given'), text: plural(given.partitions, 'partition') } };
  if (given.buckets !== undefined) return fixed(given.buckets, 'given');
  if (given.preset !== undefined || GROWTH_OPTIONS.some((name) => given[name] !== undefined))
    return { options: {}, item: growing('given') };

  if (observed.growth && observed.isResizable) {
    const { test, load } = observed.growth;
    const initialBuckets = observed.size ?? 8;
    // A size that has to be made up must bring no factor of its own for the keys to share.
    const plain = isPowerOfTwo(initialBuckets) ? 'power-of-two' : test.step ? 'doubling' : 'prime';
    const sizes = test.isPrime ? 'prime' : plain;
    const growAt = Math.max(
      0.05,
      Math.min(load?.growAt ?? usual.growAt, layout === 'slots' ? 0.99 : Infinity),
    );
    const growth = { sizes, initialBuckets, growAt, inclusive: load?.inclusive } as const;
    const from = load && (test.step || test.isPrime) && observed.size ? 'code' : 'assumed';
    const [location, text] = [
      locate(hash, test.condition),
      `grown from ${formatCount(initialBuckets)} at a load of ${growAt}`,
    ];
    const { factor = 2, extra = 0 } = test.step ?? {};
    const isDoubling = factor === 2 && (extra === 0 || test.isPrime);
    const larger = (size: number): number => {
      const least = Math.max(size + 1, Math.floor(size * factor) + extra);
      return test.isPrime ? primeAtLeast(least) : least;
    };
    const buckets = sizeAfter(
      growth,
      isDoubling ? (size) => SIZE_RULES[sizes].larger(size) : larger,
      keyCount,
    );
    const grown = fixed(buckets, from, location, `, ${text}`);
    // Only a hash that knows nothing of the size can be carried from one size to the next.
    return isDoubling &&
      !harness.isDoubtful &&
      observed.isRemainder &&
      observed.isSizeFree &&
      observed.probing?.match !== 'own'
      ? { options: growth, item: grown.item, followsProgram: true }
      : grown;
  }
  if (observed.size !== undefined) {
    const isGuessed =
      observed.growth !== undefined ||
      (harness.isDoubtful && !observed.isBounded) ||
      (!observed.isSizeDivisor && harness.guessedArray !== undefined);
    const place = observed.isSizeDivisor
      ? (harness.sizeConstant?.location ?? harness.madeAt ?? locate(hash, harness.divisor?.node))
      : locate(hash, harness.guessedArray ?? declarationOf(hash, harness.use?.element?.array));
    return fixed(observed.size, isGuessed ? 'assumed' : 'code', place);
  }
  if (!observed.needsSize) return { options: {}, item: growing('assumed') };
  if (hash.batch.answers) {
    const message = `The program takes the size of ${own.hash.name}’s table from its ${hash.batch.answers.place}. Give the number of buckets (--buckets).`;
    throw new CodeError(message, [], { needs: 'buckets' });
  }
  if (isUnset(hash)) {
    const message = `The size of ${own.hash.name}’s table, ${sizeName(hash)}, is set by code that Hashscope does not run. Give the number of buckets (--buckets).`;
    throw new CodeError(message, [], { needs: 'buckets' });
  }
  const beside = sizeGivenBeside(own.program, own.hash);
  if (beside)
    return fixed(beside.size, 'assumed', beside.location, `, as ${basename(beside.location.file)} passes`);
  const roomy = harness.divisor?.isMask
    ? powerOfTwoAtLeast(Math.max(8, layout === 'slots' ? 2 * keyCount : keyCount))
    : primeAtLeast(Math.max(11, 2 * keyCount));
  return fixed(Math.min(roomy, MAX_BUCKETS), 'assumed');
}

function sizeAfter(
  {
    initialBuckets,
    growAt,
    inclusive,
  }: Required<Pick<GrowthOptions, 'initialBuckets' | 'growAt'>> & GrowthOptions,
  larger: (buckets: number) => number,
  keys: number,
): number {
  let buckets = initialBuckets;
  while (
    (keys / buckets > growAt || (inclusive && keys / buckets === growAt)) &&
    larger(buckets) <= MAX_BUCKETS
  )
    buckets = larger(buckets);
  return buckets;
}
