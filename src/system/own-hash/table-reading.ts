// Settles the table to judge: what the user gave comes first, then what their table was seen to do, then what the
// slice was, and the rest is assumed.

import type { ProgramFacts, SetupItem } from '../../engine/own-hash/setup';
import type { Probing } from '../../engine/program/probing';
import { isGuarded } from '../../engine/program/key-handling';
import { mutationOf } from '../../engine/program/mutation';
import { mentions } from '../../engine/program/program';
import { GROWTH_OPTIONS, type TableOptions } from '../../engine/tables/options';
import { presets } from '../../engine/tables/presets';
import { lookUp } from '../../engine/util/errors';
import { readDesign } from './design-reading';
import { readIndex } from './index-reading';
import { caseOf, recordAssumptions } from './key-reading';
import type { OwnHash } from './open';
import { locate, sizeName } from './places';
import { hasGrown, modelOf, type SeenTable } from './seen-table';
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
  isForPartitions: boolean;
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
  const { harness } = hash;
  const observed = hash.observed!;
  const design = readDesign(given, hash, seen);
  const designId = modelOf(design.item);
  const size = readSize(given, hash, designId, keyCount, seen);
  const buckets = size.options.buckets ?? given.partitions;

  const index = readIndex(given, hash, { designId, buckets, followsProgram: size.followsProgram }, seen);
  const [usesIndex, { resizes }] = [index.expression !== undefined, index];
  const { probing } = observed;
  const isOwnProbing = probing?.match === 'own' && probing.design === designId;

  const isSure = usesIndex && unsetIn(hash).length === 0;
  const isSizeConstant = observed.isResizable && observed.isSizeDivisor && !observed.growth;
  return {
    options: { ...given, ...(given.preset ? {} : { design: designId }), ...size.options },
    isResultIndex: usesIndex && observed.isResult,
    mode: {
      ownSize: resizes ? (observed.size ?? 0) : undefined,
      needsSize: (observed.needsSize || resizes) && (usesIndex || !observed.isSizeFree),
      index: index.expression,
      wraps: observed.wraps,
      isPlacedByTable: index.isPlaced,
      probing: usesIndex && isOwnProbing ? probing : undefined,
      upperCases: caseOf(hash).foldsTo === 'upper',
      isForPartitions: given.partitions !== undefined,
      preset: given.preset,
    },
    // Partitions have no chains to speak of, and a list names one text once.
    setup: [size.item, index.item, given.partitions ? { ...design.item, text: size.item.text } : design.item],
    facts: {
      ...factsOf(hash),
      subscript:
        isSure && isBounded(hash, resizes, buckets) ? locate(hash, harness.use!.element!.node) : undefined,
      overwrites: isSure && size.item.from !== 'assumed' ? design.overwrites : undefined,
      sizeConstant: isSizeConstant && !(seen && hasGrown(seen.real)) ? harness.sizeConstant : undefined,
    },
  };
}

const unsetIn = (hash: OwnHash): string[] => hash.harness.unset.filter((name) => name !== sizeName(hash));

/** An object that the hash computes with, other than its table, and that had to be passed blank. */
function blanksIn({ own, harness, observed }: OwnHash): string[] {
  const table = [harness.divisor?.node, harness.use?.element?.array].flatMap((node) => node ?? []);
  const isRead = (name: string): boolean =>
    mentions(own.hash.body, name) && !table.some((node) => mentions(node, name));
  const blanks = observed!.needsSize ? [] : harness.madeUp.filter(({ passed }) => passed === 'blank');
  const names = [...new Set(blanks.map(({ name }) => name))].filter(isRead);
  return names.map((name) => `${name} is blank, since Hashscope had to make it up`);
}

/** A negative index is outside any array, but one that is too large only where the array has been measured. */
function isBounded(hash: OwnHash, resizes: boolean, buckets?: number): boolean {
  const [{ use }, observed] = [hash.harness, hash.observed!];
  const { foldsTo, mayFold } = caseOf(hash);
  if (!use?.element || !observed.isArray || isGuarded(hash.own.program, use)) return false;
  if (mayFold && !foldsTo) return false;
  if (resizes) return !observed.breaksWhenResized || buckets === observed.size;
  return observed.isBounded || observed.isSizeDivisor;
}

/** Those that hold whatever the table is. */
function factsOf(hash: OwnHash): ProgramFacts {
  const { harness, own, project, observed } = hash;
  const location = locate(hash, own.hash.node);
  const unset = unsetIn(hash).map((name) => `${name} is zero, since what sets it was not run`);
  const mayMutate = own.signature.call && own.program.dialect.sharesKeys;
  return {
    call: harness.call,
    location,
    nameLocation: locate(hash, own.hash.node.field('name') ?? own.hash.node),
    assumptions: [...project.assumptions, ...recordAssumptions(hash), ...unset, ...blanksIn(hash)],
    mayFoldCase: caseOf(hash).mayFold,
    keyType: own.plan && {
      location: location!,
      isInherited: own.hash.isImplicit === 'inherited',
      mutation: mayMutate ? mutationOf(own.program, own.hash) : undefined,
    },
    faults: project.faults,
    supplied: project.supplied ?? [],
    allowances: project.allowances,
    files: [
      ...new Set([...project.files, ...observed!.files, ...(harness.madeAt ? [harness.madeAt.file] : [])]),
    ],
  };
}
