import { basename, join, resolve } from 'node:path';
import type { CodeFault } from '../../../engine/hashes/hasher';
import type { Toolchain } from '../../../engine/own-hash/toolchain';
import { InputError } from '../../../engine/util/errors';
import { programPath, run, type Exit } from '../../own-hash/process';
import { runtimeFile } from '../runtime-folder';
import type { Flavour } from './grammar';

const COMPILE_MS = 60_000;
const DEFAULT_COMPILERS = ['cc', 'clang', 'gcc'];
const DIAGNOSTIC = /^(.+?):(\d+):(?:(\d+):)? (?:fatal )?error: (.*)$/;
const UNDEFINED_SYMBOL = /undefined (?:reference to|symbol:) [`'"]?([^'"]+)|^\s+"_?(.+)", referenced from/;
const FOR_LINKER = /^-[lL]|^-Wl,|^[^-].*\.(c|cc|cpp|cxx|o|obj|a|so|lib)$/;

const INSTALL_ADVICE: Partial<Record<NodeJS.Platform, string>> = {
  darwin: 'Install Apple’s command line tools (xcode-select --install)',
  win32: 'Install MinGW-w64, or LLVM together with Visual Studio’s C headers, and put it on the PATH',
};

/** What newer compilers refuse in code that older ones built. */
const LENIENT = [
  'implicit-function-declaration',
  'implicit-int',
  'int-conversion',
  'incompatible-pointer-types',
];
const LANGUAGE_FLAGS: Record<Flavour, string[]> = {
  c: ['-x', 'c', '-fgnu89-inline', ...LENIENT.map((warning) => `-Wno-${warning}`)],
  cpp: [
    '-x',
    'c++',
    '-std=gnu++2a',
    '-fno-access-control',
    '-fpermissive',
    '-Wno-narrowing',
    '-Wno-register',
  ],
};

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
    private readonly name: string,
    readonly flavour: Flavour,
    { base = process.cwd(), compilerArguments = [] }: Toolchain,
  ) {
    this.base = base;
    this.given = compilerArguments;
  }

  /** The first that has the standard headers: macOS has stand-ins with none, and so has LLVM alone on Windows. */
  static async find(flavour: Flavour, toolchain: Toolchain, folder: string): Promise<Compiler> {
    if (/^(clang-)?cl(\.exe)?$/i.test(basename(toolchain.compiler ?? '')))
      throw new InputError(
        `${toolchain.compiler} takes none of gcc’s options. ${INSTALL_ADVICE.win32}; then clear the compiler setting.`,
      );
    const names = (toolchain.compiler ? [toolchain.compiler] : DEFAULT_COMPILERS).map((name) =>
      flavour === 'cpp' ? cppDriver(name) : name,
    );
    let complaint = '';
    for (const name of names) {
      const compiler = new Compiler(name, flavour, toolchain);
      const exit = await compiler.run(['-E', runtimeFile('driver.c'), '-o', join(folder, 'headers.txt')]);
      if (exit.code === 0) return compiler;
      if (exit.ending !== 'missing')
        complaint ||= ` ${name} said: ${(exit.errorLines.find((line) => /error/.test(line)) ?? exit.errorLines[0] ?? 'nothing').replace(/^.*error: |\.$/g, '')}.`;
    }
    const advice =
      INSTALL_ADVICE[process.platform] ??
      'Install gcc or clang (on Debian or Ubuntu: apt install build-essential)';
    throw new InputError(
      `No ${complaint ? 'working ' : ''}compiler was found (tried ${names.join(', ')}).${complaint} ${advice}, or name yours with the compiler setting or --compiler.`,
    );
  }

  /** Preprocesses, checks or compiles, without linking. */
  run(args: readonly string[]): Promise<Exit> {
    return this.warn(['-w', ...args]);
  }

  /** The same, with its warnings. */
  warn(args: readonly string[]): Promise<Exit> {
    return this.start([
      ...LANGUAGE_FLAGS[this.flavour],
      ...args,
      ...this.given.filter((argument) => !FOR_LINKER.test(argument)),
    ]);
  }

  /** `others` are compiled, or linked, as their names say. Unoptimised, as a student builds it, unless `flags` say so. */
  link(
    source: string,
    others: readonly string[],
    program: string,
    flags: readonly string[] = [],
  ): Promise<Exit> {
    return this.start([
      ...LANGUAGE_FLAGS[this.flavour],
      ...[
        '-O0',
        '-w',
        '-ffunction-sections',
        '-fdata-sections',
        source,
        '-x',
        'none',
        ...others,
        '-o',
        program,
      ],
      ...(LINK_FLAGS[process.platform] ?? ['-Wl,--gc-sections', '-lm']),
      ...this.given,
      ...flags,
    ]);
  }

  faultsIn({ errorLines }: Exit): CodeFault[] {
    return errorLines.flatMap((text) => {
      const [, file, line, column = 1, message] = DIAGNOSTIC.exec(text) ?? [];
      return file
        ? [{ file: resolve(this.base, file), line: Number(line), column: Number(column), message }]
        : [];
    });
  }

  private async start(args: string[]): Promise<Exit> {
    const command = { program: programPath(this.name, this.base), args, env: { LC_ALL: 'C' } };
    const exit = await run(command, { cwd: this.base, timeoutMs: COMPILE_MS });
    if (exit.ending === 'timed-out')
      throw new InputError(`${this.name} took over a minute, and was stopped.`);
    return exit;
  }
}

/** As the program calls them: without a namespace or parameters. */
export function undefinedSymbols({ errorLines }: Exit): string[] {
  const symbols = errorLines.flatMap((line) => UNDEFINED_SYMBOL.exec(line)?.slice(1).find(Boolean) ?? []);
  return symbols.map((symbol) => symbol.replace(/[([].*/s, '').replace(/^.*::|^__imp_/s, ''));
}

/** The same compiler under the name that links the C++ library. */
function cppDriver(name: string): string {
  const drivers: Record<string, string> = { gcc: 'g++', clang: 'clang++', cc: 'c++' };
  return name.replace(/(?<![a-z])(gcc|clang|cc)(?=(-[\d.]+)?(\.exe)?$)/, (driver) => drivers[driver]);
}
