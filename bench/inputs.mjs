// The inputs, written once into the cache.
import { createHash } from 'node:crypto';
import {
  appendFileSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import wordListPath from 'word-list';
import { CACHE } from '../scripts/lib/paths.mjs';

export const FOLDER = join(CACHE, 'bench');
const BATCH = 100_000;

mkdirSync(FOLDER, { recursive: true });

function cached(name, pieces) {
  const path = join(FOLDER, name);
  if (existsSync(path)) return path;
  writeFileSync(`${path}.part`, '');
  for (const piece of pieces()) appendFileSync(`${path}.part`, piece);
  renameSync(`${path}.part`, path);
  return path;
}

/** The `.txt` files of a folder, or of its `texts/`, longest first. A byte that is not UTF-8 becomes a space. */
export function readTexts(folder) {
  const inner = existsSync(join(folder, 'texts')) ? join(folder, 'texts') : folder;
  const texts = (existsSync(inner) ? readdirSync(inner) : [])
    .filter((name) => name.endsWith('.txt'))
    .map((name) => readFileSync(join(inner, name), 'utf8').replaceAll('\ufffd', ' '))
    .sort((first, second) => second.length - first.length);
  if (!texts.some(Boolean)) throw new Error(`There is no .txt file with text in ${inner}.`);
  return Buffer.from(texts.join('\n') + '\n');
}

/** About this many bytes of the texts, which repeat if they are shorter. It ends with a whole line. */
export function prose(texts, bytes) {
  const digest = createHash('sha256').update(texts).digest('hex').slice(0, 8);
  return cached(`prose-${digest}-${bytes}.txt`, function* () {
    for (let left = bytes; left > 0; left -= texts.length)
      yield texts.subarray(0, texts.lastIndexOf('\n', left - 1) + 1);
  });
}

/** One per line, 7 to 13 characters, with every first letter equally often unless one is given. */
export function distinctKeys(count, letter = '') {
  const keyAt = (index) =>
    `${letter || String.fromCharCode(97 + (index % 26))}${(Math.imul(index, 0x9e3779b1) >>> 0).toString(36).padStart(6, '0')}${'suffix'.slice(0, index % 7)}\n`;
  return cached(`keys-${count}${letter}.txt`, function* () {
    for (let start = 0; start < count; start += BATCH)
      yield Array.from({ length: Math.min(BATCH, count - start) }, (_, offset) => keyAt(start + offset)).join(
        '',
      );
  });
}

function uuidAt(index) {
  const digits = createHash('md5').update(String(index)).digest('hex');
  return digits.replace(/(.{8})(.{4})(.{4})(.{4})/, '$1-$2-$3-$4-');
}

/** Rising, with the gaps that deleted rows leave. */
const idAt = (index) => 100_000_000 + 7 * index + ((Math.imul(index, 0x9e3779b1) >>> 16) % 7);

/** Numeric ids, one a line. */
export function plainIds(count) {
  return cached(`ids-${count}.txt`, () => [
    Array.from({ length: count }, (_, index) => `${idAt(index)}\n`).join(''),
  ]);
}

/** Two files of `words`, `ids`, `aligned` ids or `uuids`, one a line. They are alike, and share no key. */
export function presentAndAbsent(kind, count) {
  const words = readFileSync(wordListPath, 'utf8').split('\n');
  const keyAt = {
    words: (index) => words[Math.floor((index * words.length) / (2 * count))],
    ids: idAt,
    aligned: (index) => 4096 * index,
    uuids: uuidAt,
  }[kind];
  return [0, 1].map((half) =>
    cached(`${kind}-${count}-${half}.txt`, () => [
      Array.from({ length: count }, (_, index) => `${keyAt(2 * index + half)}\n`).join(''),
    ]),
  );
}

/** A CSV file whose first column has seeded UUIDs. */
export const uuidRows = (count) =>
  rowsFile('uuids', count, 'csv', (index) => ({ id: uuidAt(index), shop: index % 97 }));

/** The same rows as `csv` or `jsonl`. */
function rowsFile(name, count, format, rowAt) {
  const lineAt = (index) =>
    `${format === 'csv' ? Object.values(rowAt(index)).join() : JSON.stringify(rowAt(index))}\n`;
  return cached(`${name}-${count}.${format}`, function* () {
    if (format === 'csv') yield `${Object.keys(rowAt(0)).join()}\n`;
    for (let start = 0; start < count; start += BATCH)
      yield Array.from({ length: Math.min(BATCH, count - start) }, (_, offset) =>
        lineAt(start + offset),
      ).join('');
  });
}

/** Rows of two integers `x` and `y` and a 32-bit `hash`. */
export const distinctRows = (count, format) =>
  rowsFile('rows', count, format, (index) => ({
    x: Math.imul(index, 0x9e3779b1) >> 8,
    y: index,
    hash: Math.imul(index, 0x85ebca6b),
  }));

export const orders = (count, format) =>
  rowsFile('orders', count, format, (index) => ({
    id: uuidAt(index),
    customer: `customer-${index % 9973}`,
    amount: (index % 50_000) / 100,
    country: ['DE', 'FR', 'US'][index % 3],
    paid: index % 5 > 0,
    created_at: new Date(1.7e12 + 1000 * index).toISOString(),
  }));

export const oneLetter = (count) => cached(`letter-${count}.txt`, () => ['a'.repeat(count)]);
export const sortedWords = () => wordListPath;

/** As many English words as CS50's dictionary has. */
export function dictionaryFile() {
  return cached('dictionary.txt', function* () {
    const words = readFileSync(wordListPath, 'utf8').split('\n');
    yield Array.from(
      { length: 143_091 },
      (_, index) => `${words[Math.floor((index * words.length) / 143_091)]}\n`,
    ).join('');
  });
}
