// Settles how a hash becomes an index: by the program's own expression, by its real table, or as the user says.

import { givenIndex, type SetupItem } from '../../engine/own-hash/setup';
import type { Location } from '../../engine/program/program';
import { oneLine } from '../../engine/program/syntax';
import type { TableOptions } from '../../engine/tables/options';
import { designNamed } from '../../engine/tables/registry';
import { shorten } from '../../engine/util/format';
import type { OwnHash } from './open';
import { locate } from './places';
import { isPlacedByTable, seenIndex, type SeenTable } from './seen-table';

/** What has been settled of the table already. */
export interface Settled {
  designId: string;
  buckets?: number;
  /** The size is found by following the program's own index. */
  followsProgram?: boolean;
}

export interface IndexReading {
  item: SetupItem;
  /** The program's own index, as it reads, if that is what the table goes by. */
  expression?: string;
  /** The harness is run with the table's size in place of the program's. */
  resizes: boolean;
  /** Only the real table can say where a key goes. */
  isPlaced: boolean;
}

export function readIndex(
  given: TableOptions,
  hash: OwnHash,
  settled: Settled,
  seen?: SeenTable,
): IndexReading {
  const { designId, buckets, followsProgram } = settled;
  const resizes = isResized(given, hash, buckets);
  const hasItsSize = buckets !== undefined && (resizes || buckets === hash.observed!.size);
  const isOverridden =
    given.asIndex !== undefined || given.reduction !== undefined || designNamed(designId).needsMod;
  const usesIndex = hasItsSize && !isOverridden && hasIndex(hash, seen);
  const isPlaced = isPlacedByTable(seen) && buckets === seen!.real.buckets && !isOverridden;
  const asGiven = givenIndex(given);
  const isRemainder = seen?.placement === 'remainder' && asGiven.from === 'assumed' && !isOverridden;
  const reading = { resizes, isPlaced, expression: usesIndex ? expressionOf(hash) : undefined };
  if (usesIndex || followsProgram) return { ...reading, item: ownIndex(hash, seen?.insert.location) };
  return { ...reading, item: isPlaced || isRemainder ? seenIndex(seen!) : asGiven };
}

function isResized(given: TableOptions, { own, observed }: OwnHash, buckets?: number): boolean {
  const { needsSize, isResizable } = observed!;
  const takesSize = needsSize || own.signature.roles.includes('size');
  return isResizable && (takesSize || given.asIndex === undefined) && (buckets !== undefined || needsSize);
}

/** The slice goes as far as an index, and nothing speaks against that. */
function hasIndex({ harness, observed }: OwnHash, seen?: SeenTable): boolean {
  const { isInside, size, needsSize } = observed!;
  const isFollowed = harness.use !== undefined || (isInside && (size !== undefined || needsSize));
  const isTrusted = seen ? seen.placement === 'slice' : !harness.isDoubtful;
  return isFollowed && isTrusted && (harness.use?.element !== undefined || isInside);
}

function ownIndex(hash: OwnHash, fallback?: Location): SetupItem {
  const { harness, observed } = hash;
  const value = expressionOf(hash);
  const location = locate(hash, harness.use?.index ?? harness.divisor?.node) ?? fallback;
  const text = observed!.isResult ? 'the result as the index' : `index ${value}`;
  return { what: 'index', value, from: location ? 'code' : 'assumed', location, text };
}

/** The last thing that the program does to the hash, in its own words. */
function expressionOf({ harness: { use, divisor, call }, observed }: OwnHash): string {
  const node = use && use.index.kind !== 'name' && use.index.kind !== 'call' ? use.index : divisor?.node;
  return node && !(observed!.isResult && !divisor) ? shorten(oneLine(node), 60) : call;
}
