import { mkdir, readFile, writeFile } from 'node:fs/promises';
import { basename, dirname, join, relative } from 'node:path';
import type { CodeFault } from '../../../engine/hashes/hasher';
import { CodeError, compileError } from '../../../engine/own-hash/code-error';
import { runtimeFile } from '../runtime-folder';
import type { Compiler } from './compiler';
import { folderWith, recordedFlags } from './includes';
import { TranslationUnit } from './unit';
import { readableCopies } from './wide-text';

const MISSING_HEADER = /^(?:'(.+)' file not found|(.+): No such file or directory)/;
const MOST_MISSING = 30;

/** Runs the preprocessor on a user's file, and finds or stands in for the headers that it lacks. */
export class Preprocessor {
  /** What it took to find the headers. */
  readonly flags: string[];
  /** One for each header that is nowhere to be found. */
  readonly missing: (CodeFault & { header: string })[] = [];
  private readonly standIns: string;

  constructor(
    public compiler: Compiler,
    private readonly file: string,
    private readonly folder: string,
  ) {
    this.standIns = join(folder, 'missing');
    const lastResort = ['-idirafter', runtimeFile('include')];
    this.flags = [
      ...(process.platform === 'win32' ? ['-isystem', runtimeFile('windows')] : []),
      '-Dmain=hashscope_unused_main',
      '-iquote',
      dirname(file),
      ...recordedFlags(file),
      ...lastResort,
    ];
  }

  /** `files` are read one after the other, and then `tail`. */
  async run(files: readonly string[], flags: readonly string[] = [], tail = ''): Promise<TranslationUnit> {
    const output = join(this.folder, 'preprocessed.txt');
    await writeFile(this.tailFile, tail);
    for (let tries = 0; ; tries++) {
      const exit = await this.compiler.run(['-E', '-dD', ...(await this.input(files, flags)), '-o', output]);
      if (exit.code === 0) return new TranslationUnit(await readFile(output, 'latin1'), this.compiler.base);
      const faults = this.compiler.faultsIn(exit);
      if (faults.length === 0)
        throw new CodeError(
          `${basename(this.file)} does not compile: ${exit.errorLines[0] ?? 'the compiler gave no reason'}`,
        );
      const fault = faults.at(-1)!;
      const header = MISSING_HEADER.exec(fault.message)?.slice(1).find(Boolean);
      if (!header || tries === MOST_MISSING || !(await this.provide(header, fault)))
        throw compileError([...this.missing, ...faults]);
    }
  }

  /** The arguments with which the compiler reads these files, and then the tail of the last run. */
  async input(files: readonly string[], flags: readonly string[] = []): Promise<string[]> {
    const readable = await readableCopies(files, join(this.folder, 'readable'));
    return [...this.flags, ...flags, ...readable.flatMap((file) => ['-include', file]), this.tailFile];
  }

  private get tailFile(): string {
    return join(this.folder, 'hashscope-tail');
  }

  /** From now on, every run begins with this text. */
  async putFirst(text: string): Promise<void> {
    const path = join(this.folder, 'hashscope-prelude.h');
    await writeFile(path, text);
    this.flags.push('-include', path);
  }

  private async provide(header: string, fault: CodeFault): Promise<boolean> {
    const folder = folderWith(header, this.file);
    if (folder) {
      this.flags.push('-I', folder);
      return true;
    }
    // The folder that is searched lies deep enough for a header such as ../common.h.
    const searched = join(this.standIns, 'a', 'b', 'c');
    const standIn = join(searched, header);
    if (relative(this.standIns, standIn).startsWith('..')) return false;
    await Promise.all([searched, dirname(standIn)].map((path) => mkdir(path, { recursive: true })));
    await writeFile(standIn, '');
    this.flags.push('-idirafter', searched);
    this.missing.push({ ...fault, header, message: `${header} was not found` });
    return true;
  }
}
