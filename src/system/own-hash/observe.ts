// Runs a harness on a few keys, to see what table the program has.

import { Corpus } from '../../engine/keys/corpus';
import { keyListOf, keyText, type KeyList } from '../../engine/keys/key-list';
import type { KeyKind } from '../../engine/keys/kinds/kind';
import { classifyProbes } from '../../engine/program/probing';
import { sizeIn } from '../../engine/program/divisor';
import { tippingLoad, type GrowthTest } from '../../engine/program/growth';
import { LARGEST_SIZE, type Harness } from '../../engine/program/harness';
import { GROWTH_SIZE } from '../../engine/program/routine';
import { unlessRefused } from '../../engine/util/errors';
import { range } from '../../engine/util/arrays';
import type { Runner } from '../languages/language';
import { runBatch, type Batch, type Results } from './batch';

/** Two sizes to ask for, as primes and as powers of two. */
export const TRIAL_SIZES = { prime: [1021, 65_521], mask: [1024, 65_536] };
const MOST_GROWTH_LOAD = 12;

export interface Observed {
  /** The keys do not all get one result. */
  varies: boolean;
  /** The program's own. Absent if it has none to be seen, or if it takes whichever it is given. */
  size?: number;
  /** The divisor, and not only the array, has that size. */
  isSizeDivisor: boolean;
  /** It takes whichever size it is given, and needs one. */
  needsSize: boolean;
  /** Another size can be put in the place of its own. */
  isResizable: boolean;
  /** Another size gives negative indexes where its own gives none: some use of the size has been missed. */
  breaksWhenResized: boolean;
  /** The function's results are the same for another size: only what comes after it knows the size. */
  isSizeFree: boolean;
  /** The index is the result itself; the result mod the size; always inside the table. */
  isResult: boolean;
  isRemainder: boolean;
  isInside: boolean;
  /** What is indexed is an array, and no map. */
  isArray: boolean;
  /** The size is that of a real array, beyond which an index is a fault. */
  isBounded: boolean;
  /** An index from −size on counts from the end. */
  wraps: boolean;
  ignoresCase: boolean;
  /** The keys are records or floats, and their type has an equality that can be run. */
  hasEquality: boolean;
  /** Their type was seen to have none, which is not so of one that could not be run. */
  lacksEquality: boolean;
  probing?: ReturnType<typeof classifyProbes>;
  growth?: { test: GrowthTest; load?: ReturnType<typeof tippingLoad> };
  /** The user's other files that it loaded. */
  files: string[];
}

export function trialKeys(kind: KeyKind): KeyList {
  const corpus = new Corpus(kind.options);
  for (const key of kind.trial) corpus.idOf(key);
  return corpus.keys;
}

interface Trial {
  harness: Harness;
  runner: Runner;
  batch: Omit<Batch, 'routine' | 'keys' | 'size'>;
}

export async function observe({ harness, runner, batch }: Trial, keys: KeyList): Promise<Observed> {
  const [asked, larger] = TRIAL_SIZES[harness.divisor?.isMask ? 'mask' : 'prime'];
  const run = (routine: string, changes: Partial<Batch> = {}): Promise<Results> =>
    runBatch({ ...batch, routine, keys, size: asked, ...changes });
  const tryTo: (...args: Parameters<typeof run>) => Promise<Results | undefined> = async (
    routine,
    changes,
  ) => (runner.routines.includes(routine) ? unlessRefused(() => run(routine, changes)) : undefined);

  const [first, array, askedAgain, equal] = await Promise.all([
    run('index'),
    tryTo('capacity'),
    harness.asksForSize ? tryTo('index', { size: larger }) : undefined,
    /record|float/.test(keys.kind.hashedAs) ? tryTo('equal') : undefined,
  ]);
  const divisor = constant(first.notes.divisor);
  const capacity = constant(array?.notes.capacity);
  const followsSize =
    askedAgain !== undefined &&
    (constant(askedAgain.notes.divisor) !== divisor || askedAgain.indexes.join() !== first.indexes.join());
  const needsSize = divisor === 0 || followsSize;
  // A negative remainder that is returned as unsigned is still a remainder.
  const isWithin = ({ indexes }: Results, size: number): boolean =>
    indexes.every((index) => Math.abs(index) < size || (index < 2 ** 32 && index > 2 ** 32 - size));

  const usable = !needsSize && divisor && divisor > 0 && divisor <= LARGEST_SIZE ? divisor : undefined;
  // An array of one is a struct's open end, one that was made to order says nothing, and JavaScript's may be filling up.
  const isOrdered = needsSize || (harness.asksForSize && capacity === asked);
  const isOverruled =
    usable !== undefined && (harness.guessedArray !== undefined || constant(array?.notes.stretches) === 1);
  const bound =
    capacity && capacity > 1 && !isOrdered && (!isOverruled || capacity === usable) ? capacity : undefined;
  const hasSpare = usable !== undefined && bound !== undefined && bound >= usable && bound <= usable + 1;
  const size =
    bound !== undefined && !hasSpare
      ? bound
      : usable && (bound || harness.use?.element || isWithin(first, usable))
        ? usable
        : undefined;
  const isSizeDivisor = size !== undefined && size === divisor;

  const mayResize = needsSize || isSizeDivisor;
  const [resized, probes, growth] = await Promise.all([
    mayResize ? tryTo('index', { size: larger, ownSize: size ?? 0 }) : undefined,
    tryTo('probe'),
    observeGrowth(harness, size, (routine, counts) => tryTo(routine, { keys: keyListOf(keys, counts) })),
  ]);
  const actual = size ?? divisor ?? asked;
  const everyKey = (test: (key: number, index: number) => boolean): boolean =>
    first.indexes.every((index, key) => test(key, index));
  const signed = (key: number): number => Number(BigInt.asIntN(first.hashes.bits, first.hashes.value(key)));
  const hasNegative = ({ indexes }: Results): boolean => indexes.some((index) => index < 0);
  const isLiteral = harness.divisor && sizeIn(harness.divisor).kind === 'number' && !harness.sizeConstant;
  return {
    varies: !everyKey((key) => first.hashes.equals(0, first.hashes, key)),
    size,
    isSizeDivisor,
    needsSize,
    // A bare number with no table in sight may be no size at all, so it is left as it is.
    isResizable:
      resized !== undefined &&
      isWithin(resized, larger) &&
      (!isLiteral || bound !== undefined || harness.use !== undefined),
    breaksWhenResized: resized !== undefined && hasNegative(resized) && !hasNegative(first),
    isSizeFree: resized !== undefined && everyKey((key) => first.hashes.equals(key, resized.hashes, key)),
    isResult: everyKey((key, index) => index === signed(key) || index === Number(first.hashes.value(key))),
    isRemainder: everyKey(
      (key, index) => index === Number(first.hashes.value(key) % BigInt(actual || asked)),
    ),
    isInside: isWithin(first, actual || asked),
    isArray: capacity !== undefined && capacity >= 0,
    isBounded: bound !== undefined && harness.guessedArray === undefined,
    wraps: array?.notes.wraps !== undefined,
    hasEquality: equal !== undefined && equal.indexes[0] >= 0,
    lacksEquality: equal !== undefined && equal.indexes[0] < 0,
    ignoresCase: ignoresCase(keys, resized ?? first),
    probing:
      probes &&
      classifyProbes(
        probedSlots(probes).map((slots, key) => [
          first.indexes[key],
          ...slots.slice(Number(slots[0] === first.indexes[key])),
        ]),
        constant(probes.notes.divisor) || size || asked,
      ),
    growth,
    files: first.notes.file ?? [],
  };
}

/** The one number that was noted, however many times. */
function constant(values: string[] = []): number | undefined {
  return new Set(values).size === 1 ? Number(values[0]) : undefined;
}

/** For each key, the slots that the `probe` routine tried. */
export function probedSlots({ notes: { probe: notes = [] } }: Results): number[][] {
  const byKey: number[][] = [];
  for (const [key, slot] of notes.map((note) => note.split(' ').map(Number))) (byKey[key] ??= []).push(slot);
  return byKey;
}

/** Keys that differ only in case get one result, and other keys of one length do not. */
function ignoresCase(keys: KeyList, { hashes }: Results): boolean {
  const texts = range(0, keys.size).map((key) => keyText(keys, key));
  const pairs = texts.flatMap((text, key) =>
    texts
      .slice(0, key)
      .map((other, otherKey) => ({ text, other, isEqual: hashes.equals(key, hashes, otherKey) })),
  );
  const spellings = pairs.filter(({ text, other }) => text.toLowerCase() === other.toLowerCase());
  return (
    spellings.length > 0 &&
    spellings.every(({ isEqual }) => isEqual) &&
    pairs.some(({ text, other, isEqual }) => !isEqual && text.length === other.length)
  );
}

async function observeGrowth(
  { growth: tests }: Harness,
  size: number | undefined,
  run: (routine: string, counts: Uint8Array[]) => Promise<Results | undefined>,
): Promise<Observed['growth']> {
  let unread: GrowthTest | undefined;
  for (const [at, test] of tests.entries()) {
    if (test.counts.length === 0) return { test: unread ?? test };
    // The routine takes the number of each key for the count.
    const outcomes = await run(
      `growth${at}`,
      new Array<Uint8Array>(MOST_GROWTH_LOAD * GROWTH_SIZE).fill(new Uint8Array(8)),
    );
    const against = test.sizes.length > 0 ? GROWTH_SIZE : size;
    const load = outcomes && against ? tippingLoad(test, outcomes.indexes, against) : undefined;
    if (load) return { test, load };
    if (!outcomes || !against) unread ??= test;
  }
  return unread && { test: unread };
}
