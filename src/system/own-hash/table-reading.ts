// Settles the table to judge: what the user gave comes first, then what their table was seen to do, then what the
// slice was, and the rest is assumed.

import { givenIndex, type ProgramFacts, type SetupItem } from '../../engine/own-hash/setup';
import type { Probing } from '../../engine/program/probing';
import { isGuarded } from '../../engine/program/key-handling';
import { mutationOf } from '../../engine/program/mutation';
import { oneLine } from '../../engine/program/syntax';
import { GROWTH_OPTIONS, type TableOptions } from '../../engine/tables/options';
import { presets } from '../../engine/tables/presets';
import { designNamed } from '../../engine/tables/registry';
import { lookUp } from '../../engine/util/errors';
import { shorten } from '../../engine/util/format';
import { readDesign } from './design-reading';
import { caseOf, recordAssumptions } from './key-reading';
import type { OwnHash } from './open';
import { locate, sizeName } from './places';
import { hasGrown, isPlacedByTable, modelOf, seenIndex, type SeenTable } from './seen-table';
import { readSize } from './size-reading';

/** How the harness is to be run for a table. */
export interface Mode {
  /** The table's size takes the place of this one of the program's. */
  ownSize?: number;
  needsSize: boolean;
  /** The program's own index, as it reads, if that is what the table goes by. */
  index?: string;
  wraps: boolean;
  /** Only the real table can say where a key goes. */
  isPlacedByTable: boolean;
  /** The program's own way of probing, if the table goes by that too. */
  probing?: Probing;
  upperCases: boolean;
  /** The real table that the results are for. */
  preset?: string;
}

export interface TableReading {
  options: TableOptions;
  /** The function's result is itself the index. */
  isResultIndex: boolean;
  mode: Mode;
  setup: SetupItem[];
  facts: ProgramFacts;
}

/** A hash that is written for the language's own map goes into that, unless the user or the program has another table. */
function ownMap(
  given: TableOptions,
  { own, harness, observed }: OwnHash,
): { preset: string; isCertain: boolean } | undefined {
  const choices = [
    'preset',
    'design',
    'buckets',
    'partitions',
    'reduction',
    'insertion',
    'asIndex',
    ...GROWTH_OPTIONS,
  ] as const;
  const hasTable =
    harness.use !== undefined || observed!.needsSize || (observed!.size !== undefined && !own.signature.call);
  return hasTable || choices.some((name) => given[name] !== undefined)
    ? undefined
    : own.program.dialect.mapOf?.(own.hash);
}

export function readTable(
  given: TableOptions,
  hash: OwnHash,
  keyCount: number,
  seen?: SeenTable,
): TableReading {
  const map = seen ? undefined : ownMap(given, hash);
  if (!map) return readGivenTable(given, hash, keyCount, seen);
  const reading = readGivenTable({ ...given, preset: map.preset }, hash, keyCount);
  const { label } = lookUp(presets, map.preset, 'preset');
  const location = locate(hash, hash.own.hash.node);
  // The code says only which map it is for. The sizes and the index are that map's own.
  const setup = reading.setup.map((item): SetupItem =>
    map.isCertain
      ? { ...item, from: 'code', location, text: `a hash for ${label}` }
      : { ...item, from: 'assumed', text: label },
  );
  return { ...reading, setup };
}

function readGivenTable(
  given: TableOptions,
  hash: OwnHash,
  keyCount: number,
  seen?: SeenTable,
): TableReading {
  const { harness, own, project } = hash;
  const observed = hash.observed!;
  const design = readDesign(given, hash, seen);
  const designId = modelOf(design.item);
  const size = readSize(given, hash, designId, keyCount, seen);
  const buckets = size.options.buckets ?? given.partitions;

  const takesSize = observed.needsSize || own.signature.roles.includes('size');
  const resizes =
    observed.isResizable &&
    (takesSize || given.asIndex === undefined) &&
    (buckets !== undefined || observed.needsSize);
  const hasItsSize = buckets !== undefined && (resizes || buckets === observed.size);
  const isFollowed =
    harness.use !== undefined || (observed.isInside && (observed.size !== undefined || observed.needsSize));
  const isOverridden =
    given.asIndex !== undefined || given.reduction !== undefined || designNamed(designId).needsMod;
  const isTrusted = seen ? seen.placement === 'slice' : !harness.isDoubtful;
  const usesIndex =
    hasItsSize &&
    isFollowed &&
    isTrusted &&
    !isOverridden &&
    (harness.use?.element !== undefined || observed.isInside);
  const expression = indexExpression(hash);
  const location = locate(hash, harness.use?.index ?? harness.divisor?.node) ?? seen?.insert.location;
  const isPlaced = isPlacedByTable(seen) && buckets === seen!.real.buckets && !isOverridden;
  let indexItem = givenIndex(given);
  if (usesIndex || size.followsProgram) {
    const text = observed.isResult ? 'the result as the index' : `index ${expression}`;
    indexItem = { what: 'index', value: expression, from: location ? 'code' : 'assumed', location, text };
  } else if (isPlaced || (seen?.placement === 'remainder' && indexItem.from === 'assumed' && !isOverridden)) {
    indexItem = seenIndex(seen!);
  }
  const { probing } = observed;
  const isOwnProbing = probing?.match === 'own' && probing.design === designId;

  const { foldsTo, mayFold } = caseOf(hash);
  const unset = harness.unset
    .filter((name) => name !== sizeName(hash))
    .map((name) => `${name} is zero, since what sets it was not run`);
  const assumptions = [...project.assumptions, ...recordAssumptions(hash), ...unset];
  const { use } = harness;
  // A negative index is outside any array, but one that is too large only where the array has been measured.
  const isCertain =
    usesIndex &&
    use?.element &&
    observed.isArray &&
    !isGuarded(own.program, use) &&
    unset.length === 0 &&
    !(resizes && observed.breaksWhenResized && buckets !== observed.size) &&
    (observed.isBounded || observed.isSizeDivisor || resizes) &&
    !(mayFold && !foldsTo);
  return {
    options: { ...given, ...(given.preset ? {} : { design: designId }), ...size.options },
    isResultIndex: usesIndex && observed.isResult,
    mode: {
      ownSize: resizes ? (observed.size ?? 0) : undefined,
      needsSize: (observed.needsSize || resizes) && (usesIndex || !observed.isSizeFree),
      index: usesIndex ? expression : undefined,
      wraps: observed.wraps,
      isPlacedByTable: isPlaced,
      probing: usesIndex && isOwnProbing ? probing : undefined,
      upperCases: foldsTo === 'upper',
      preset: given.preset,
    },
    setup: [size.item, indexItem, design.item],
    facts: {
      call: harness.call,
      location: locate(hash, own.hash.node),
      nameLocation: locate(hash, own.hash.node.field('name') ?? own.hash.node),
      assumptions,
      subscript: isCertain ? locate(hash, use.element!.node) : undefined,
      overwrites:
        usesIndex && size.item.from !== 'assumed' && unset.length === 0 ? design.overwrites : undefined,
      sizeConstant:
        observed.isResizable && observed.isSizeDivisor && !observed.growth && !(seen && hasGrown(seen.real))
          ? harness.sizeConstant
          : undefined,
      mayFoldCase: mayFold,
      keyType: own.plan && {
        location: locate(hash, own.hash.node)!,
        isInherited: own.hash.isImplicit === 'inherited',
        mutation:
          own.signature.call && own.program.dialect.sharesKeys
            ? mutationOf(own.program, own.hash)
            : undefined,
      },
      faults: project.faults,
      supplied: project.supplied ?? [],
      files: [
        ...new Set([...project.files, ...observed.files, ...(harness.madeAt ? [harness.madeAt.file] : [])]),
      ],
    },
  };
}

/** The last thing that the program does to the hash, in its own words. */
function indexExpression({ harness: { use, divisor, call }, observed }: OwnHash): string {
  const node = use && use.index.kind !== 'name' && use.index.kind !== 'call' ? use.index : divisor?.node;
  return node && !(observed!.isResult && !divisor) ? shorten(oneLine(node), 60) : call;
}
