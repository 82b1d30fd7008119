// The files beside a hash's own that use it, other than tests.

import { readdir, readFile } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { decodeSource } from './source-text';

const MOST_NEIGHBOURS = 3;
const MOST_FILES_READ = 200;

/** Those that have one of `names` and, unless it `mayBeIndirect`, name the file as an import does. The main program comes first. */
export async function neighboursOf(
  file: string,
  extensions: RegExp,
  names: readonly string[],
  mayBeIndirect = false,
): Promise<{ file: string; text: string }[]> {
  if (names.length === 0) return [];
  const stem = new RegExp(
    `\\b${basename(file)
      .replace(/\.\w+$/, '')
      .replace(/\W/g, '.')}\\b`,
  );
  const isMain = (name: string): number => Number(/^(main|index|app|driver)\./i.test(name));
  const others = (await readdir(dirname(file)).catch(() => []))
    .filter(
      (other) => extensions.test(other) && other !== basename(file) && !/test|bench|\bspec\b/i.test(other),
    )
    .sort((first, second) => isMain(second) - isMain(first));
  const found: { file: string; text: string }[] = [];
  for (const other of others.slice(0, MOST_FILES_READ).map((name) => join(dirname(file), name))) {
    const text = await readFile(other)
      .then(decodeSource)
      .catch(() => '');
    const isUser = (mayBeIndirect || stem.test(text)) && names.some((name) => text.includes(name));
    if (isUser && found.push({ file: other, text }) === MOST_NEIGHBOURS) break;
  }
  return found;
}
