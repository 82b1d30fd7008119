// Compiles the copies, each with some pieces of ours after it, and links them.

import { writeFile } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { CodeError, compileError } from '../../../../engine/own-hash/code-error';
import type { Exit } from '../../../own-hash/process';
import { undefinedSymbols } from '../compiler';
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

/** `frame` puts the pieces that are left into the code around them. Nothing, if the compiler refuses a flag. */
export async function compile(
  source: Source,
  copy: Buffer,
  flags: readonly string[],
  pieces: readonly Piece[] = [],
  frame: (text: string, kept: readonly Piece[]) => string = (text) => text,
): Promise<Compiled | undefined> {
  const { compiler, folder } = source;
  const [path, object] = [join(folder, 'copy.txt'), join(folder, 'copy.o')];
  const marked = ({ id, text }: Piece): string => `\n#line 1 "${PIECE}${id}"\n${text}`;
  const dropped = new Set<number>();
  for (let isBare = false; ;) {
    const kept = pieces.filter(({ id }) => !dropped.has(id));
    const tail = `\n#line 1 "hashscope-glue"\n${frame(`${kept.map(marked).join('')}\n#line 1 "hashscope-glue"\n`, kept)}\n`;
    await writeFile(path, Buffer.concat([copy, Buffer.from(isBare ? '\n' : tail)]));
    const exit = await compiler.run(['-c', '-O0', '-gdwarf-4', ...flags, path, '-o', object]);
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

export async function link(
  sources: readonly Source[],
  objects: readonly string[],
  program: string,
): Promise<Exit> {
  const { compiler, folder } = sources.find(isCpp) ?? sources[0];
  const empty = join(folder, 'empty.txt');
  await writeFile(empty, '');
  return compiler.link(empty, objects, program, process.platform === 'win32' ? ['-Wl,--stack,8388608'] : []);
}

export function linkError(exit: Exit, { file }: Source): CodeError {
  const symbol = undefinedSymbols(exit)[0];
  const reason = symbol
    ? `${symbol} is not defined. Name the file that has it too`
    : (exit.errorLines.find((line) => /multiple|duplicate|error/.test(line))?.replace(/^.*: /, '') ??
      'the linker gave no reason');
  return new CodeError(`${basename(file)} does not link: ${reason}.`);
}
