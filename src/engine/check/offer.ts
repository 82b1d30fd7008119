// Where the user's table was not run, a verdict on its hash says so, and offers the check.

import { BACK, hints, isLikely, likeliestFirst, suggests } from '../names';
import type { ProgramFacts } from '../own-hash/setup';
import type { Program, SourceFunction, Variable } from '../program/program';
import { calledName, callTaking, lastName, type Syntax } from '../program/syntax';
import { likelyHashes } from '../program/signature';

export const TABLE_NOT_RUN = 'your table’s own insert and find, which were not run';

/** The files that Check This Table can take. */
export const checkable = (files: readonly string[]): string[] =>
  files.filter((file) => /\.([chC]|cc|cpp|cxx|c\+\+|hh|hpp|hxx|py|java|[cm]?[jt]s)$/.test(file));

/** With a preset or a key type, the table is a library's. In a script, only a subscript shows that there is one. */
export function hasOwnTable({ files, subscript, keyType }: ProgramFacts, preset?: string): boolean {
  return preset === undefined && !keyType && (subscript !== undefined || checkable(files).length > 0);
}

export const mayHash = (program: Program): boolean =>
  likelyHashes(program).length > 0 ||
  program.root.all().some(({ operator }) => operator === '%' || operator === '%=');

export type Offered = 'table' | 'list' | 'tree' | 'program';

/** Where to offer the check, without running anything: on a likely insert, or else on `main`. */
export function entryOf(program: Program): { func: SourceFunction; checks: Offered } | undefined {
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
  const [adder, remover] = ['insert', 'take'].map((verb) =>
    program.functions.find(({ shortName }) => hints(shortName, verb)),
  );
  const isMenu = main?.body
    .ofKind('loop')
    .some((loop) => loop.all().some(({ type }) => type === 'switch_statement'));
  const declared = linksIn(program);
  const links = declared.length > 0 ? declared : linksWalked(program);
  if (main && isMenu) return { func: main, checks: 'program' };
  const func = adder ?? main ?? program.functions.at(0);
  if (!func || (links.length === 0 && !(adder && remover))) return undefined;
  if (links.length === 0) return { func: main ?? func, checks: 'program' };
  const onward = links.filter(({ name }) => !isLikely(name, BACK));
  return {
    func,
    checks: onward.length > 1 || onward.some(({ node }) => node.text.includes('[')) ? 'tree' : 'list',
  };
}

/** Where no type says so, a link is a field that the code goes along: `node = node.next`, or `size(node.left)`. */
function linksWalked(program: Program): Pick<Variable, 'name' | 'node'>[] {
  const walked = program.functions.flatMap(({ body, shortName }) =>
    body.ofKind('member').filter((node) => {
      const [holder, call] = [node.part('object')!, callTaking(node)];
      const isStep = node.parent!.part('value') === node && node.parent!.part('target')?.text === holder.text;
      return holder.kind === 'name' && (isStep || (call !== undefined && calledName(call) === shortName));
    }),
  );
  return [...new Map(walked.map((node) => [lastName(node)!, node]))].map(([name, node]) => ({ name, node }));
}

/** The fields that point at their own struct, in the first struct that has any. */
function linksIn(program: Program): Variable[] {
  const ownerOf = ({ node }: Variable): Syntax | undefined =>
    node.closest(({ kind }) => kind === 'class' || kind === 'function');
  const links = program.variables.filter((variable) => {
    const name = ownerOf(variable)?.field('name')?.text;
    return (
      name !== undefined &&
      [variable.objectType, variable.type].some((type) => type?.includes(name) && type.includes('*'))
    );
  });
  return links.filter((link) => ownerOf(link) === ownerOf(links[0]));
}
