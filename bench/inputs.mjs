// Seeded inputs, written once into the cache.
import { appendFileSync, existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import wordListPath from 'word-list';
import { CACHE } from '../scripts/lib/paths.mjs';

export const FOLDER = join(CACHE, 'bench');
const VOCABULARY = 40_000;
const BATCH = 100_000;

function cached(name, pieces) {
  const path = join(FOLDER, name);
  if (existsSync(path)) return path;
  mkdirSync(FOLDER, { recursive: true });
  writeFileSync(`${path}.part`, '');
  for (const piece of pieces()) appendFileSync(`${path}.part`, piece);
  renameSync(`${path}.part`, path);
  return path;
}

function seeded(state = 1) {
  return () => (state = (Math.imul(state, 1664525) + 1013904223) >>> 0) / 2 ** 32;
}

/** English words with Zipf's frequencies and the short ones commonest, in sentences and lines. */
function* proseText() {
  const random = seeded();
  const all = readFileSync(wordListPath, 'utf8').split('\n');
  const drawn = Array.from({ length: VOCABULARY }, () => all[Math.floor(random() * all.length)]);
  const words = drawn
    .map((word) => [word, word.length + 3 * random()])
    .sort((first, second) => first[1] - second[1])
    .map(([word]) => word);
  for (let size = 0; size < 20e6;) {
    let line = '';
    while (line.length < 70)
      line += words[Math.floor((VOCABULARY + 2) ** random()) % VOCABULARY] + (random() < 0.12 ? ', ' : ' ');
    size += line.length + 1;
    yield `${line.trimEnd()}.\n`;
  }
}

export const prose = () =>
  process.env.HASHSCOPE_PROSE ?? cached('prose.txt', () => [[...proseText()].join('')]);
export const repeatedProse = (copies) =>
  cached(`prose-${copies}.txt`, () => Array(copies).fill(readFileSync(prose())));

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

export const oneLetter = (count) => cached(`letter-${count}.txt`, () => ['a'.repeat(count)]);
export const proseStart = (bytes) =>
  cached(`prose-start-${bytes}.txt`, () => [readFileSync(prose()).subarray(0, bytes)]);
export const sortedWords = () => wordListPath;
