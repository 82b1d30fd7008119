import { existsSync } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { basename, dirname, join, resolve } from 'node:path';
import type { CodeFault } from '../../engine/hashes/hasher';
import { CodeError } from '../../engine/own-hash/code-error';
import { InputError } from '../../engine/util/errors';
import { withConstantSizes } from './constant-sizes';
import { callees, glueSource } from './glue';
import { programPath, run, type Exit } from './process';
import type { Toolchain } from '../../engine/own-hash/toolchain';
import type { Target } from './target';

const COMPILE_MS = 60_000;
const DEFAULT_COMPILERS = ['cc', 'clang', 'gcc'];
const DIAGNOSTIC = /^(.+?):(\d+):(?:(\d+):)? (?:fatal )?error: (.*)$/;
const UNDEFINED_SYMBOL = /undefined (?:reference to|symbol:) [`'"]?([^'"]+)|^\s+"_?(.+)", referenced from/;

/** Until Apple's tools are installed, macOS has stand-ins for the compilers, which say this. */
const APPLE_STAND_IN = /^(xcode-select|xcrun): /;

const INSTALL_ADVICE: Partial<Record<NodeJS.Platform, string>> = {
  darwin: 'Install Apple’s command line tools (xcode-select --install)',
  win32: 'Install MinGW-w64 or LLVM and put it on the PATH',
};

/** Builds the user's file and the driver into programs, one per set of flags. */
export class Compiler {
  private builds = 0;
  /** A copy of the user's file, if the compiler could not take it as it is. */
  private standIn?: string;

  constructor(
    private readonly target: Target,
    private readonly integers: boolean,
    private readonly toolchain: Toolchain,
    private readonly folder: string,
    private readonly runtimeFolder: string,
  ) {}

  /** Returns the program's path. */
  async build(flags: string[] = []): Promise<string> {
    const program = join(this.folder, `hash-${++this.builds}${process.platform === 'win32' ? '.exe' : ''}`);
    const glue = `${program}-glue.${this.target.language}`;
    let lines: string[] = [];
    for (const callee of callees(this.target, this.integers)) {
      await writeFile(glue, glueSource(this.target, callee, this.integers, this.standIn));
      let exit = await this.compile([glue], program, flags);
      if (!this.standIn && (await this.makeStandIn(exit))) return this.build(flags);
      // The function may call helpers that are declared in a local header and defined beside it.
      const companions = exit.errorLines.some((line) => UNDEFINED_SYMBOL.test(line)) ? this.companions() : [];
      if (companions.length > 0)
        exit = await this.compile([glue, ...companions], program, [...flags, '-Dmain=hashscope_unused_main']);
      if (exit.code === 0) return program;
      lines = exit.errorLines;
    }
    throw this.explain(lines, glue);
  }

  /** Where the compiler runs, and so what the paths in its messages are relative to. */
  get base(): string {
    return this.toolchain.base ?? process.cwd();
  }

  private async makeStandIn({ errorLines }: Exit): Promise<boolean> {
    const { file } = this.target;
    const text = await withConstantSizes(file, this.faultsIn(errorLines));
    if (text === undefined) return false;
    const path = join(this.folder, 'stand-in.c');
    await writeFile(path, [`#line 1 ${JSON.stringify(file)}\n`, Buffer.from(text, 'latin1')]);
    this.standIn = path;
    return true;
  }

  private companions(): string[] {
    const { headers, file } = this.target;
    const sources = headers.flatMap((header) =>
      ['.c', '.cpp', '.cc'].map((extension) => header.replace(/\.\w+$/, extension)),
    );
    return sources.filter((source) => source !== file && !headers.includes(source) && existsSync(source));
  }

  private async compile(sources: string[], program: string, flags: string[]): Promise<Exit> {
    const { language, file } = this.target;
    const args = [
      ...(language === 'c'
        ? ['-x', 'c', '-fgnu89-inline']
        : ['-x', 'c++', '-std=gnu++2a', '-fno-access-control']),
      // Unoptimised, as a student builds it. Unused sections are dropped, so what they call need not be linked.
      ...['-O0', '-g', '-w', '-ffunction-sections', '-fdata-sections'],
      process.platform === 'darwin' ? '-Wl,-dead_strip' : '-Wl,--gc-sections',
      ...[dirname(file), join(dirname(file), '..', 'include')].flatMap((folder) => ['-idirafter', folder]),
      ...['-iquote', dirname(file)],
      ...sources,
      join(this.runtimeFolder, 'driver.c'),
      ...['-x', 'none', '-o', program],
      ...(process.platform === 'win32' ? [] : ['-lm']),
      ...(this.toolchain.compilerArguments ?? []),
      ...flags,
    ];
    const names = (this.toolchain.compiler ? [this.toolchain.compiler] : DEFAULT_COMPILERS).map((name) =>
      language === 'cpp' ? cppDriver(name) : name,
    );
    for (const name of names) {
      const exit = await run(
        { program: programPath(name, this.base), args, env: { LC_ALL: 'C' } },
        { cwd: this.base, timeoutMs: COMPILE_MS },
      );
      if (exit.ending === 'timed-out')
        throw new InputError(`${name} took over a minute on ${basename(file)}, and was stopped.`);
      const isStandIn = exit.code !== 0 && APPLE_STAND_IN.test(exit.errorLines[0] ?? '');
      if (exit.ending !== 'missing' && !isStandIn) return exit;
    }
    const advice =
      INSTALL_ADVICE[process.platform] ??
      'Install gcc or clang (on Debian or Ubuntu: apt install build-essential)';
    throw new InputError(
      `No compiler was found (tried ${names.join(', ')}). ${advice}, or name yours with the compiler setting or --compiler.`,
    );
  }

  private faultsIn(lines: string[]): CodeFault[] {
    return lines.flatMap((text) => {
      const [, file, line, column = 1, message] = DIAGNOSTIC.exec(text) ?? [];
      return file
        ? [{ file: resolve(this.base, file), line: Number(line), column: Number(column), message }]
        : [];
    });
  }

  private explain(lines: string[], glue: string): CodeError {
    const { file, func } = this.target;
    const faults = this.faultsIn(lines);
    const own = faults.filter((fault) => fault.file !== glue);
    if (own.length > 0) {
      return new CodeError(
        `${basename(own[0].file)}:${own[0].line} does not compile: ${own[0].message}.`,
        own,
      );
    }
    if (faults.length > 0)
      return new CodeError(`${func.name} cannot be called with a key: ${faults[0].message}.`);
    const symbol = lines.map((line) => UNDEFINED_SYMBOL.exec(line)).find(Boolean);
    if (symbol)
      return new CodeError(
        `${func.name} needs ${symbol[1] ?? symbol[2]}, which ${basename(file)} does not define.`,
      );
    return new CodeError(`${basename(file)} does not compile: ${lines[0] ?? 'the compiler gave no reason'}`);
  }
}

/** The same compiler under the name that links the C++ library. */
function cppDriver(name: string): string {
  const drivers: Record<string, string> = { gcc: 'g++', clang: 'clang++', cc: 'c++' };
  return name.replace(/(?<![a-z])(gcc|clang|cc)(?=(-[\d.]+)?(\.exe)?$)/, (driver) => drivers[driver]);
}
