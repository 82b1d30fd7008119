// Compares where each key is with where the program's own hash sends it.

import { formatCount, plural } from '../util/format';
import type { Chain } from './chains';
import { nameOf, type Faults } from './faults';
import type { Placed } from './snapshot';

/** Agreement must be this unlikely by chance before the rest is called misplaced. */
const CHANCE = 0.01;
const MOST_SIZES_TRIED = 4096;

export interface Homes {
  /** The bucket for a key, and others that the program may as well have meant, as for another case of its letters. */
  of(key: string): number[];
  /** Its bucket in a table of another size, if that can be told. */
  at(key: string, buckets: number): number | undefined;
  /** Nothing about the index was assumed. */
  isFromCode: boolean;
  /** The program's own lookup was seen to go there. */
  isSeen?: boolean;
  isLinear: boolean;
}

/** Returns false if the hash does not seem to be the one that placed the keys, which proves nothing against them. */
export function checkHomes(
  placed: readonly Placed[],
  chains: readonly Chain[],
  isSlots: boolean,
  homes: Homes,
  faults: Faults,
): boolean {
  const buckets = chains.length;
  const isOpen = (slot: number): boolean => chains[slot].nodes.length === 0 && !chains[slot].isTombstone;
  // For each slot, how many before it are taken without a gap.
  const runs = new Int32Array(isSlots ? buckets : 0);
  for (let slot = 1; isSlots && slot < 2 * buckets; slot++)
    runs[slot % buckets] = isOpen((slot - 1) % buckets) ? 0 : runs[(slot - 1) % buckets] + 1;
  const leadsTo = (home: number, bucket: number): boolean =>
    home === bucket ||
    (isSlots && (homes.isLinear ? (bucket - home + buckets) % buckets <= runs[bucket] : !isOpen(home)));

  const astray = placed.filter(
    ({ node, bucket }) => !homes.of(node.key!).some((home) => leadsTo(home, bucket!)),
  );
  if (astray.length === 0) return true;
  const atHome = placed.filter(({ node, bucket }) => homes.of(node.key!).includes(bucket!)).length;
  const oldSize = isSlots ? undefined : earlierSize(placed, buckets, homes);
  const isTheHash =
    homes.isSeen ||
    chanceOfAgreeing(atHome, placed.length, buckets) < CHANCE ||
    (homes.isFromCode && 2 * atHome >= placed.length);
  if (!isTheHash && oldSize === undefined) return false;

  const [unit, [first]] = [isSlots ? 'slot' : 'bucket', astray];
  const home = homes.of(first.node.key!)[0];
  const message =
    `${formatCount(astray.length)} of ${plural(placed.length, 'key')} cannot be found: ${nameOf(first.node)} is in ${unit} ${first.bucket}, ` +
    (isSlots
      ? `but its search begins at slot ${home} and meets an empty slot first.`
      : `but your hash sends it to bucket ${home}.`) +
    (oldSize ? ` Every key is where it belongs in a table of ${plural(oldSize, 'bucket')}.` : '');
  faults.add('wrong-bucket', () => message, first.node, first.bucket);
  for (const { node, bucket } of astray) faults.mark('wrong-bucket', node, bucket);
  return true;
}

/** A smaller size at which every key is at home, if that could hardly be chance. */
function earlierSize(placed: readonly Placed[], buckets: number, homes: Homes): number | undefined {
  const least = placed.reduce((most, { bucket }) => Math.max(most, bucket! + 1), 2);
  const sizes = [
    buckets / 2,
    ...Array.from({ length: Math.min(buckets - least, MOST_SIZES_TRIED) }, (_, more) => least + more),
  ];
  return sizes.find(
    (size) =>
      Number.isInteger(size) &&
      sizes.length / size ** placed.length < CHANCE &&
      placed.every(({ node, bucket }) => homes.at(node.key!, size) === bucket),
  );
}

/** Chernoff's bound on an unrelated hash agreeing so often. */
function chanceOfAgreeing(agreeing: number, keys: number, buckets: number): number {
  const [seen, expected] = [agreeing / keys, 1 / buckets];
  if (seen <= expected) return 1;
  const term = (share: number, chance: number): number => (share > 0 ? share * Math.log(share / chance) : 0);
  return Math.exp(-keys * (term(seen, expected) + term(1 - seen, 1 - expected)));
}
