import { basename, dirname, join, resolve } from 'node:path';
import type { CodeFault } from '../../../engine/hashes/hasher';
import type { Toolchain } from '../../../engine/own-hash/toolchain';
import { InputError } from '../../../engine/util/errors';
import { programPath, run, type Exit } from '../../own-hash/process';
import { runtimeFile } from '../runtime-folder';
import type { Flavour } from './grammar';
import { ownName } from './own-names';

const COMPILE_MS = 60_000;
/** On Windows, clang is often the one for Visual Studio, which can do less than MinGW. */
const DEFAULT_COMPILERS = process.platform === 'win32' ? ['cc', 'gcc', 'clang'] : ['cc', 'clang', 'gcc'];
const DIAGNOSTIC = /^(.+?):(\d+):(?:(\d+):)? (?:fatal )?error: (.*)$/;
const UNDEFINED_SYMBOL = /undefined (?:reference to|symbol:) [`'"]?([^'"]+)|^\s+"_?(.+)", referenced from/;
const FOR_LINKER = /^-[lL]|^-Wl,|^[^-].*\.(c|cc|cpp|cxx|o|obj|a|so|lib)$/;

const ADVICE_BY_SYSTEM: Partial<Record<NodeJS.Platform, string>> = {
  darwin: 'Install Apple’s command line tools (xcode-select --install)',
  win32: 'Install MinGW-w64, such as that of MSYS2 or WinLibs, and put it on the PATH',
};

export const INSTALL_ADVICE =
  ADVICE_BY_SYSTEM[process.platform] ??
  'Install gcc or clang (on Debian or Ubuntu: apt install build-essential)';

/** What newer compilers refuse in C that older ones built. gcc and clang each ignore the other's. */
const LENIENT = [
  ...['implicit-function-declaration', 'implicit-int', 'int-conversion', 'incompatible-pointer-types'],
  ...[
    'incompatible-function-pointer-types',
    'return-mismatch',
    'return-type',
    'declaration-missing-parameter-type',
  ],
].map((warning) => `-Wno-${warning}`);
const LANGUAGE_FLAGS: Record<Flavour, string[]> = {
  c: ['-x', 'c', '-fgnu89-inline'],
  cpp: ['-x', 'c++', '-fno-access-control', '-fpermissive', '-Wno-narrowing', '-Wno-register'],
};
/** The newest first. The first that the compiler knows is used. */
const STANDARDS: Record<Flavour, string[][]> = {
  c: [[]],
  cpp: [['-std=gnu++2a'], ['-std=gnu++1z'], ['-std=gnu++1y']],
};
/** With it, headers turn `strcpy` and its kin into macros or inline functions, which the runtime would never see. */
const UNFORTIFIED = ['-U_FORTIFY_SOURCE', '-D_FORTIFY_SOURCE=0'];
const AS_A_STUDENT_BUILDS = ['-O0', '-ffunction-sections', '-fdata-sections'];

/** Unused sections are dropped, so what they call need not be linked. */
const LINK_FLAGS: Partial<Record<NodeJS.Platform, string[]>> = {
  darwin: ['-Wl,-dead_strip', '-lm'],
  // MinGW's C++ library is otherwise found only if its folder is on the PATH.
  win32: ['-Wl,--gc-sections', '-static'],
};

/** The user's C or C++ compiler. */
export class Compiler {
  /** Where it runs, and so what the paths in its messages are relative to. */
  readonly base: string;
  private readonly given: string[];

  private constructor(
    readonly name: string,
    readonly flavour: Flavour,
    { base = process.cwd(), compilerArguments = [] }: Toolchain,
    /** The standard, and whatever else this program takes to build. */
    private readonly rules: readonly string[],
  ) {
    this.base = base;
    this.given = compilerArguments;
  }

  /** The same for every program that is built with it. */
  get identity(): string {
    return JSON.stringify([programPath(this.name, this.base), this.given]);
  }

  /** The same compiler, with these flags after its own. */
  with(rules: readonly string[]): Compiler {
    const toolchain = { base: this.base, compilerArguments: this.given };
    return new Compiler(this.name, this.flavour, toolchain, [...this.rules, ...rules]);
  }

  /** The first that has the standard headers: macOS has stand-ins with none, and so has LLVM alone on Windows. */
  static async find(flavour: Flavour, toolchain: Toolchain, folder: string): Promise<Compiler> {
    if (/^(clang-)?cl(\.exe)?$/i.test(basename(toolchain.compiler ?? '')))
      throw new InputError(
        `${toolchain.compiler} takes none of gcc’s options. ${ADVICE_BY_SYSTEM.win32}; then clear the compiler setting.`,
      );
    const names = compilerNames(flavour, toolchain);
    let complaint = '';
    for (const name of names) {
      for (const standard of STANDARDS[flavour]) {
        const compiler = new Compiler(name, flavour, toolchain, standard);
        const exit = await compiler.run(['-E', runtimeFile('driver.c'), '-o', join(folder, 'headers.txt')]);
        if (exit.code === 0) return compiler;
        if (exit.ending === 'missing') break;
        if (
          standard.length > 0 &&
          standard !== STANDARDS[flavour].at(-1) &&
          complaintIn(exit).includes(standard[0])
        )
          continue;
        complaint ||= ` ${name} said: ${complaintIn(exit)}.`;
        break;
      }
    }
    throw new InputError(
      `No ${complaint ? 'working ' : ''}compiler was found (tried ${names.join(', ')}).${complaint} ${INSTALL_ADVICE}, or name yours with the compiler setting or --compiler.`,
    );
  }

  /** Preprocesses, checks or compiles, without linking. */
  run(args: readonly string[]): Promise<Exit> {
    return this.warn(['-w', ...args]);
  }

  /** The same, with its warnings. */
  warn(args: readonly string[]): Promise<Exit> {
    return this.strictly([...this.lenient, ...args]);
  }

  /** The same, refusing in C all that it would refuse by itself. */
  strictly(args: readonly string[]): Promise<Exit> {
    return this.start([
      ...this.language,
      ...args,
      ...this.given.filter((argument) => !FOR_LINKER.test(argument)),
    ]);
  }

  compile(source: string, object: string, flags: readonly string[]): Promise<Exit> {
    return this.run(['-c', ...AS_A_STUDENT_BUILDS, ...flags, source, '-o', object]);
  }

  /** Compiles a file of the runtime, in which an error is none of the user's. */
  async compileOurs(source: string, object: string, flags: readonly string[] = []): Promise<void> {
    const exit = await this.run(['-c', '-O1', ...flags, source, '-o', object]);
    if (exit.code !== 0) throw this.failedTo(`compile Hashscope’s own ${basename(source)}`, exit);
  }

  /** For a failure that nothing in the user's code explains. */
  failedTo(task: string, exit: Exit): InputError {
    return new InputError(
      `${basename(this.name)} cannot ${task}, which is no fault of your code. It said: ${complaintIn(exit)}. ${INSTALL_ADVICE}, or take out the compiler’s arguments if you gave any.`,
    );
  }

  /** Compiles a source, unoptimised unless `flags` say otherwise, and links it with some objects. */
  link(source: string, objects: readonly string[], program: string, flags: readonly string[]): Promise<Exit> {
    const compiling = [...this.language, ...this.lenient, ...AS_A_STUDENT_BUILDS, source, '-x', 'none'];
    return this.start([...compiling, ...this.linking(objects, program), ...flags]);
  }

  /** Links objects that have the runtime among them. */
  join(objects: readonly string[], program: string): Promise<Exit> {
    // The runtime takes the stack to be as large as it is on Linux.
    const stack = process.platform === 'win32' ? ['-Wl,--stack,8388608'] : [];
    return this.start([...this.linking(objects, program), ...stack]);
  }

  faultsIn({ errorLines }: Exit): CodeFault[] {
    return errorLines.flatMap((text) => {
      const [, file, line, column = 1, message] = DIAGNOSTIC.exec(text) ?? [];
      return file
        ? [{ file: resolve(this.base, file), line: Number(line), column: Number(column), message }]
        : [];
    });
  }

  private get language(): string[] {
    return [...LANGUAGE_FLAGS[this.flavour], ...UNFORTIFIED, ...this.rules];
  }

  private get lenient(): string[] {
    return this.flavour === 'c' ? LENIENT : [];
  }

  private linking(objects: readonly string[], program: string): string[] {
    const libraries = LINK_FLAGS[process.platform] ?? ['-Wl,--gc-sections', '-lm'];
    return ['-w', ...objects, '-o', program, ...libraries, ...this.given];
  }

  private async start(args: string[]): Promise<Exit> {
    // A compiler that is stopped leaves its temporary files, so they go beside its output, in our folder.
    const output = process.platform !== 'win32' && args.includes('-o') && args[args.indexOf('-o') + 1];
    const env = { LC_ALL: 'C', ...(output && { TMPDIR: dirname(output) }) };
    const command = { program: programPath(this.name, this.base), args, env };
    const exit = await run(command, { cwd: this.base, timeoutMs: COMPILE_MS });
    if (exit.ending === 'timed-out')
      throw new InputError(`${this.name} took over a minute, and was stopped.`);
    return exit;
  }
}

/** In the order in which they are tried. */
export function compilerNames(flavour: Flavour, { compiler }: Toolchain): string[] {
  return (compiler ? [compiler] : DEFAULT_COMPILERS).map((name) =>
    flavour === 'cpp' ? cppDriver(name) : name,
  );
}

function complaintIn({ errorLines }: Exit): string {
  // gcc's last word on a link is only that it failed.
  const reasons = errorLines.filter((text) => !text.startsWith('collect2'));
  const line = reasons.find((text) => /error/.test(text)) ?? reasons[0] ?? 'nothing';
  return line.replace(/^.*error: |\.$/g, '');
}

/** The name that two files define, if that is why a link failed. */
export function definedTwice({ errorLines }: Exit): string | undefined {
  const twice = /(?:multiple definition of|duplicate symbol:?) [`']?_?(?:_odr_asan(?:_gen_|\.))?([^';]+)/;
  return errorLines.map((line) => twice.exec(line)?.[1]).find(Boolean);
}

/** As the program calls them: without a namespace or parameters. */
export function undefinedSymbols({ errorLines }: Exit): string[] {
  const symbols = errorLines.flatMap((line) => UNDEFINED_SYMBOL.exec(line)?.slice(1).find(Boolean) ?? []);
  return symbols.map((symbol) =>
    ownName(symbol)
      .replace(/[([].*/s, '')
      .replace(/^.*::|^__imp_/s, ''),
  );
}

/** The same compiler under the name that links the C++ library. */
function cppDriver(name: string): string {
  const drivers: Record<string, string> = { gcc: 'g++', clang: 'clang++', cc: 'c++' };
  return name.replace(/(?<![a-z])(gcc|clang|cc)(?=(-[\d.]+)?(\.exe)?$)/, (driver) => drivers[driver]);
}
