// Where the user's table was not run, a verdict on its hash says so, and offers the check.

import { likeliestFirst, suggests } from '../names';
import type { ProgramFacts } from '../own-hash/setup';
import type { Program, SourceFunction } from '../program/program';
import { likelyHashes } from '../program/signature';

export const TABLE_NOT_RUN = 'your table’s own insert and find, which were not run';

/** The files that Check This Table can take. */
export const checkable = (files: readonly string[]): string[] =>
  files.filter((file) => /\.([chC]|cc|cpp|cxx|c\+\+|hh|hpp|hxx)$/.test(file));

/** With a preset or a key type, the table is a library's. In a script, only a subscript shows that there is one. */
export function hasOwnTable({ files, subscript, keyType }: ProgramFacts, preset?: string): boolean {
  return preset === undefined && !keyType && (subscript !== undefined || checkable(files).length > 0);
}

export const mayHash = (program: Program): boolean =>
  likelyHashes(program).length > 0 || program.root.all().some(({ operator }) => operator === '%' || operator === '%=');

/** Where to offer the check, without running anything: on a likely insert, or else on a `main` that has nodes to link. */
export function entryOf(program: Program): { func: SourceFunction; checks: 'table' | 'program' } | undefined {
  const hashes = likelyHashes(program);
  const isHashing = (func: SourceFunction): boolean =>
    [...program.reachedFrom(func)].some(
      (reached) =>
        hashes.includes(reached) || reached.body.ofKind('binary').some(({ operator }) => operator === '%'),
    );
  const [insert] = likeliestFirst(
    program.functions.map((func) => ({ name: func.shortName, func })),
    'insert',
  ).filter(({ name, func }) => (suggests(name, 'insert') || name === 'operator[]') && isHashing(func));
  if (insert) return { func: insert.func, checks: 'table' };
  const [main] = program.named('main') as (SourceFunction | undefined)[];
  const isLinked = program.variables.some(
    ({ node, objectType }) =>
      objectType === `${node.closest(({ kind }) => kind === 'class')?.field('name')?.text}*`,
  );
  return main && isLinked ? { func: main, checks: 'program' } : undefined;
}
