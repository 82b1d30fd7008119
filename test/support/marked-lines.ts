// Scores the line that a check marks, on faults that are planted by rule.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { LINK_RULES, mutantsOf } from './mutants';

const FOLDERS = { collections: LINK_RULES, tables: undefined };

/** Every mutant of the sound programs. `isRemoved`: it takes a whole statement away. */
export function plantedFaults(root) {
  return Object.entries(FOLDERS).flatMap(([kind, rules]) => {
    const folder = join(root, 'test/programs', kind);
    return readdirSync(folder)
      .sort()
      .flatMap((name) =>
        mutantsOf(readFileSync(join(folder, name), 'utf8'), rules).map(({ line, rule, source }) => ({
          id: `${name}:${line} ${rule}`,
          isRemoved: source.split('\n')[line - 1].trim() === ';',
          ...{ name, line, source },
        })),
      );
  });
}

/** A changed line must be marked itself. A removed one leaves a gap, and only braces may lie between that and the mark. */
export function isRightLine({ isRemoved, line, source }, marked) {
  if (!isRemoved) return marked === line;
  const lines = source.split('\n');
  const between = lines.slice(Math.min(line, marked), Math.max(line, marked) - 1);
  const indentOf = (text) => text.search(/\S/);
  // A brace that is no deeper than its function's first line ends that function.
  const header = lines.slice(0, line).findLast(isHeader) ?? '';
  return between.every(
    (text) => text.trim() === '' || (/^[\s{}]+$/.test(text) && indentOf(text) > indentOf(header)),
  );
}

const isHeader = (text) => /^ {0,2}(?!if|for|while|switch|else|do)[\w~].*\(.*\{$/.test(text);
