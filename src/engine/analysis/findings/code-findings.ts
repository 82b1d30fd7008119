// Findings about the hash function as a piece of code.

import type { HashColumn } from '../../hashes/column';
import { isSlow } from '../../hashes/timing';
import { keyBytes, keyListOf } from '../../keys/key-list';
import { encodeText } from '../../keys/utf8';
import type { TableModel } from '../../tables/model';
import { range, spreadSample } from '../../util/arrays';
import { capitalise, formatCount, plural, quote } from '../../util/format';
import { unlessRefused } from '../../util/errors';
import type { Detector } from './evidence';

const CASE_SAMPLE = 2000;

/** The keys whose index, as the program computes it, lies outside the table. */
export function strayKeys(model: TableModel): number[] {
  const { stored } = model.table;
  const mayStray = model.hashes.own !== undefined || model.spec.options.asIndex;
  return mayStray
    ? range(0, stored.length).filter(
        (key) => (stored[key] || key < model.corpus.size) && model.strayIndex(key) !== undefined,
      )
    : [];
}

export const indexOutOfRange: Detector = (evidence) => {
  const { table, keys, spec } = evidence.model;
  const location = spec.program?.subscript;
  const isKnown = location !== undefined || (spec.program ? spec.given : spec.options).asIndex;
  const outside = isKnown ? strayKeys(evidence.model) : [];
  if (outside.length === 0) return undefined;
  const index = evidence.model.strayIndex(outside[0])!;
  return {
    code: 'index-out-of-range',
    message:
      `${plural(outside.length, 'key gets', 'keys get')} an index outside 0 to ${formatCount(table.buckets - 1)}: ` +
      `${quote(keys.text(outside[0]))} gets ${index}. The program would read and write outside its array.`,
    keys: evidence.names(outside),
    advice: 'Compute in an unsigned type, and take the remainder by the table size last.',
    // The table under study already places such keys that way.
    fix: evidence.describe(
      `the result taken as unsigned, mod ${formatCount(table.buckets)}`,
      evidence.actual.survey,
    ),
    location,
  };
};

export const overwrittenKeys: Detector = (evidence) => {
  const { table, keys, spec } = evidence.model;
  const location = spec.program?.overwrites;
  const { heights } = evidence.actual.survey;
  const lost = location ? heights.reduce((sum, height) => sum + Math.max(0, height - 1), 0) : 0;
  if (lost === 0) return undefined;
  const bucket = heights.findIndex((height) => height > 1);
  const [first, second] = table.keysIn(bucket, 0, 2);
  return {
    code: 'overwritten-keys',
    message:
      `The program keeps one entry in each place, so ${plural(lost, 'key overwrites', 'keys overwrite')} another: ` +
      `${quote(keys.text(second))} takes the place of ${quote(keys.text(first))}, at index ${formatCount(bucket)}.`,
    keys: evidence.names([first, second]),
    advice: 'Keep a list in each place, or look for a free one. No hash avoids every collision.',
    fix: evidence.describe('a chain in each place', evidence.actual.survey),
    location,
  };
};

/** Advice only: a timing is never part of a verdict. */
export const slowHash: Detector = async ({ model: { hasher, keys, table } }) => {
  const timing = keys.size > 0 ? await hasher.time?.(keys, table.buckets) : undefined;
  if (!timing || !isSlow(timing)) return undefined;
  return {
    code: 'slow-hash',
    message:
      `It takes about ${formatCount(timing.own)} ns a key, ${formatCount(timing.own / timing.reference)} times as long as ` +
      'a plain loop over the bytes (FNV-1a) in the same process. This does not affect the verdict.',
    keys: [],
    advice:
      'Look for work that is done again for each character, such as finding the length, a power or a remainder.',
    location: timing.location,
  };
};

export const undefinedBehaviour: Detector = async (evidence) => {
  const { hasher, keys, table } = evidence.model;
  const faults = (await hasher.findFaults?.(keys, table.buckets)) ?? [];
  if (faults.length === 0) return undefined;
  const [{ file, line, column }] = faults;
  const described = faults.slice(0, 3).map((fault) => `Line ${fault.line}: ${fault.message}.`);
  const isOverflow = /overflow:|shift|negation/.test(faults[0].message);
  return {
    code: 'undefined-behaviour',
    message: `${described.join(' ')} C leaves the result undefined, so it can change with the compiler or its options.`,
    keys: evidence.names([...new Set(faults.flatMap(({ key }) => key ?? []))]),
    advice: isOverflow
      ? 'Use unsigned arithmetic, which wraps around safely.'
      : 'Check the key’s length and each index before reading.',
    fix: await evidence.bestFix(evidence.strongHash),
    location: { file, line, column },
  };
};

export const platformDependent: Detector = async (evidence) => {
  const { hasher, keys, table, spec } = evidence.model;
  if (!hasher.hashWithChar || keys.arena.bytes.subarray(0, keys.arena.length).every((byte) => byte < 0x80))
    return undefined;
  const attempt = (sign: 'signed' | 'unsigned'): Promise<HashColumn | undefined> =>
    unlessRefused(() => hasher.hashWithChar!(sign, keys, table.buckets));
  const [signed, unsigned] = await Promise.all([attempt('signed'), attempt('unsigned')]);
  if (!signed || !unsigned) return undefined;
  const differing = evidence.keysWhere((key) => !signed.equals(key, unsigned, key), Infinity);
  if (differing.length === 0) return undefined;
  const [example] = differing;
  return {
    code: 'platform-dependent',
    message:
      `${plural(differing.length, 'key hashes', 'keys hash')} differently with the sign of plain char: ${quote(keys.text(example))} gives ` +
      `0x${signed.hex(example)} where it is signed (x86) and 0x${unsigned.hex(example)} where it is not (Linux on ARM).`,
    keys: evidence.names(differing),
    advice: 'Read each byte as unsigned char.',
    fix: await unlessRefused(() =>
      evidence.describe('unsigned bytes', evidence.rebuilt(spec.given, unsigned).survey()),
    ),
  };
};

/** The table holds lower-cased keys, but the user's program hands its function each word as it is written. */
export const caseMismatch: Detector = async (evidence) => {
  const { hasher, keys, table, corpus, spec } = evidence.model;
  const isAssumed = spec.setup?.some(({ what, from }) => what === 'case' && from === 'assumed');
  if (
    !hasher.isOwn ||
    isAssumed ||
    spec.program?.mayFoldCase ||
    !corpus.options.ignoreCase ||
    !keys.kind.isSpelledOut
  )
    return undefined;
  const sample = spreadSample(evidence.storedKeys, CASE_SAMPLE).filter(
    (key) => keyBytes(keys, key).length < 1000,
  );
  const spellings = sample.flatMap((key) => {
    const text = keys.text(key);
    const upper = text.replace(/[a-z]+/g, (letters) => letters.toUpperCase());
    return [/^[a-z]/.test(text) ? capitalise(text) : upper, upper].map((spelling) => ({ key, spelling }));
  });
  // Both spellings are hashed in one run, since each process may have a seed of its own.
  const list = keyListOf(
    keys,
    spellings.flatMap(({ key, spelling }) => [keyBytes(keys, key), encodeText(spelling)]),
  );
  const pairs = await unlessRefused(() => hasher.hash(list, table.buckets));
  if (!pairs) return undefined;
  const homeOf = (at: number): number => table.reduction.home(pairs, at, table.buckets);
  const strays = spellings
    .map((entry, index) => ({ ...entry, home: homeOf(2 * index), bucket: homeOf(2 * index + 1) }))
    .filter(({ home, bucket }) => bucket !== home);
  if (strays.length === 0) return undefined;
  const [{ key, spelling, home, bucket }] = strays;
  return {
    code: 'case-mismatch',
    message:
      `Case is ignored, so ${quote(spelling)} and ${quote(keys.text(key))} are one key, but the hash sends them to ` +
      `buckets ${bucket} and ${home}. A lookup of one does not find the other.`,
    keys: [spelling, ...evidence.names([...new Set(strays.map((stray) => stray.key))])],
    advice: 'Lower-case each character before hashing it.',
    fix: evidence.describe('every key lower-cased first', evidence.actual.survey),
  };
};
