// Compiles the copies, each with some pieces of ours after it, and links them.

import { writeFile } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { CodeError, compileError } from '../../../../engine/own-hash/code-error';
import type { InputError } from '../../../../engine/util/errors';
import type { Exit } from '../../../own-hash/process';
import { definedTwice, undefinedSymbols } from '../compiler';
import { DefinedTwiceError } from '../supplies';
import { isCpp, type Source } from './sources';

const PIECE = 'hashscope-piece-';
const UNCLOSED = /at end of input|^expected '}'$/;

/** Code of ours that the check can do without, such as the call of one function. */
export interface Piece {
  id: number;
  text: string;
}

export interface Compiled {
  object: string;
  /** The pieces that did not compile, and were left out. */
  dropped: Set<number>;
}

export interface Job {
  source: Source;
  copy: Buffer;
  flags: readonly string[];
  pieces: readonly Piece[];
  /** Puts the pieces that are left into the code around them. */
  frame: (text: string, kept: readonly Piece[]) => string;
}

/** One try, in files of that name. A copy that `isBare` has nothing of ours after it. */
export async function compileAs(
  name: string,
  { source, copy, flags, pieces, frame }: Job,
  dropped: ReadonlySet<number>,
  isBare = false,
): Promise<{ object: string; exit: Exit }> {
  const [path, object] = [join(source.folder, `${name}.txt`), join(source.folder, `${name}.o`)];
  const kept = pieces.filter(({ id }) => !dropped.has(id));
  const marked = kept.map(({ id, text }) => `\n#line 1 "${PIECE}${id}"\n${text}`).join('');
  const tail = `\n#line 1 "hashscope-glue"\n${frame(`${marked}\n#line 1 "hashscope-glue"\n`, kept)}\n`;
  await writeFile(path, Buffer.concat([copy, Buffer.from(isBare ? '\n' : tail)]));
  return {
    object,
    exit: await source.compiler.run(['-c', '-O0', '-gdwarf-4', ...flags, path, '-o', object]),
  };
}

/** Nothing, if the compiler refuses a flag. */
export async function compile(job: Job): Promise<Compiled | undefined> {
  const { source, pieces } = job;
  const { compiler } = source;
  const dropped = new Set<number>();
  for (let isBare = false; ;) {
    const kept = pieces.filter(({ id }) => !dropped.has(id));
    const { object, exit } = await compileAs('copy', job, dropped, isBare);
    if (exit.code === 0 && !isBare) return { object, dropped };
    if (exit.code === 0 || compiler.faultsIn(exit).length === 0) return undefined;
    if (isBare) throw errorIn(source, exit);
    const blamed = kept.filter(({ id }) => exit.errorLines.some((line) => line.includes(`${PIECE}${id}:`)));
    for (const { id } of blamed) dropped.add(id);
    // The user is blamed only for what fails with nothing of ours in it.
    isBare = blamed.length === 0 || compiler.faultsIn(exit).some(({ message }) => UNCLOSED.test(message));
  }
}

function errorIn(source: Source, exit: Exit): CodeError {
  const { compiler, reading, program } = source;
  const end = source.locate({ start: program.root.text.trimEnd().lastIndexOf(';') });
  const faults = compiler
    .faultsIn(exit)
    .map((fault) => ({ ...fault, ...(UNCLOSED.test(fault.message) && end), column: 1 }));
  return compileError([...faults, ...reading.missing], reading.missing[0]?.header);
}

export function link(sources: readonly Source[], objects: readonly string[], program: string): Promise<Exit> {
  return (sources.find(isCpp) ?? sources[0]).compiler.join(objects, program);
}

export function linkError(exit: Exit, { file, compiler }: Source): InputError {
  const [symbol] = missingFromProgram(exit);
  const twice = definedTwice(exit);
  if (twice)
    return new DefinedTwiceError(
      `${basename(file)} does not link: ${twice} is defined in more than one file.`,
    );
  return symbol
    ? new CodeError(
        `${basename(file)} does not link: ${symbol} is not defined. Name the file that has it too.`,
      )
    : compiler.failedTo('link what Hashscope built', exit);
}

/** A name that begins with two underscores is the compiler's or the runtime's. */
export const missingFromProgram = (exit: Exit): string[] =>
  undefinedSymbols(exit).filter((symbol) => !symbol.startsWith('__'));
