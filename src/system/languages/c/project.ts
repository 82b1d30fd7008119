import { existsSync } from 'node:fs';
import { mkdir, mkdtemp, readFile, writeFile } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import type { CodeFault } from '../../../engine/hashes/hasher';
import { CodeError, compileError } from '../../../engine/own-hash/code-error';
import type { Harness, OwnFunction } from '../../../engine/program/harness';
import type { Variable } from '../../../engine/program/program';
import { around, rewrite, type Edit } from '../../../engine/program/syntax';
import { unlessRefused } from '../../../engine/util/errors';
import type { Command, Exit } from '../../own-hash/process';
import {
  HarnessError,
  IncompleteError,
  type KeyForm,
  type Project,
  type Request,
  type Runner,
} from '../language';
import { runtimeFile } from '../runtime-folder';
import { definedTwice, undefinedSymbols, type Compiler } from './compiler';
import { failedHooks } from './failed-hooks';
import { hookChoices, runtimeFor } from './hooks';
import { keyForms } from './key-forms';
import { Printer, routineFile } from './print';
import { readCompanion, type Reading } from './reading';
import { Repairs } from './repair';
import { findFaults } from './sanitizer';
import { allowancesOf, namesOf, nextTry, type Supply } from './supplies';
import { Symbols } from './symbols';
import { Executable } from './target/executable';
import { canStart } from './target/starting';

const MOST_REPAIRS = 5;
const SOURCE_EXTENSIONS = ['.c', '.cpp', '.cc'];

/** The runtime gives places from here. */
const ANCHOR = 'char hashscope_anchor = 1;\n';

/** A source file that is linked in as well. */
interface Companion {
  file: string;
  reading: Reading;
}

interface Supplier {
  supplied: readonly Supply[];
  openWith(supplied: readonly Supply[]): Promise<Project>;
}

/** Builds harnesses from one translation unit. */
export class CProject implements Project {
  readonly program: Reading['program'];
  readonly assumptions: string[];
  private readonly compiler: Compiler;
  private readonly repairs: Repairs;
  private isRepaired = false;
  private companions: Companion[] = [];
  /** Why they were given up, once they have been tried. */
  private companionFaults?: CodeFault[];
  private builds = 0;

  /** `driver` is driver.c, compiled. */
  constructor(
    private readonly request: Request,
    private readonly reading: Reading,
    private readonly driver: Promise<string>,
    private readonly supplier: Supplier,
  ) {
    this.program = reading.program;
    this.assumptions = reading.assumptions;
    this.compiler = reading.compiler;
    this.repairs = new Repairs(reading.program, reading.unit, reading.compiler.flavour === 'c');
  }

  get files(): string[] {
    return [
      ...this.reading.unit.files.filter((file) => !file.startsWith(this.request.folder)),
      ...this.companions.map(({ file }) => file),
    ];
  }

  get supplied(): string[] {
    return namesOf(this.supplier.supplied);
  }

  get allowances(): string[] {
    return allowancesOf([this.reading], this.supplier.supplied);
  }

  get faults(): CodeFault[] {
    return [...this.reading.missing, ...this.repairs.faults];
  }

  async checkSyntax(): Promise<void> {
    const faults = await this.faultsWithoutHarness();
    if (faults.length > 0) throw compileError(faults);
  }

  keyForms(key: Variable, own: OwnFunction): KeyForm[] {
    return keyForms(key, own, this.reading.types);
  }

  async build(harness: Harness, own: OwnFunction, form: KeyForm): Promise<Runner> {
    let { routines } = harness;
    const compile = async (flags: string[] = []): Promise<{ exit: Exit; command: Command }> => {
      const program = this.newProgram();
      const source = `${program}.txt`;
      await writeFile(source, await this.sourceOf({ ...harness, routines }, own, form, false));
      const { objects, failed } = await this.compileCompanions(program, flags, false);
      const exit =
        failed ?? (await this.compiler.link(source, [...objects, await this.driver], program, flags));
      return { exit, command: { program, args: [] } };
    };
    let watched: Promise<Executable | undefined> | undefined;
    const variant = async (flags: string[]): Promise<Command> => {
      const { exit, command } = await compile(flags);
      if (exit.code !== 0) throw new CodeError(`${own.hash.name} does not compile with ${flags[0]}.`);
      return command;
    };

    for (;;) {
      const { exit, command } = await compile();
      if (exit.code === 0) {
        return {
          command,
          routines: routines.map(({ name }) => name),
          optimised: (isResized) => variant(['-O2', ...(isResized ? [] : ['-DHASHSCOPE_OWN_SIZE'])]),
          withChar: (sign) => variant([`-f${sign}-char`]),
          findFaults: async (batch) => {
            watched ??= unlessRefused(() => this.buildWatched({ ...harness, routines }, own, form));
            const executable = await watched;
            return executable && findFaults(executable, batch);
          },
        };
      }
      const faults = this.compiler.faultsIn(exit);
      // An error inside a macro names the routine only in a note.
      const isNamed = (name: string): boolean =>
        exit.errorLines.some((line) => line.startsWith(`${routineFile(name)}:`));
      const sound = routines.filter(({ name }) => name === 'index' || !isNamed(name));
      const symbols = undefinedSymbols(exit);
      if (faults.length > 0 && (await this.repair(own))) continue;
      // Perhaps only a side routine needed them.
      if (faults.length > 0 && this.companions.length > 0 && !routines.some(({ name }) => isNamed(name))) {
        [this.companions, this.companionFaults] = [[], faults];
        continue;
      }
      if (
        symbols.length > 0 &&
        ((await this.addCompanions()) || this.repairs.leaveOutUsersOf(symbols, own.hash))
      )
        continue;
      if (sound.length < routines.length) routines = sound;
      else if (!isNamed('index') && routines.length > 1) routines = routines.slice(0, 1);
      else throw this.explain(exit, own);
    }
  }

  private newProgram(): string {
    return join(this.request.folder, `hash-${++this.builds}${process.platform === 'win32' ? '.exe' : ''}`);
  }

  /** With the hooks of a check. Nothing, if the compiler cannot add them, or its program does not start with them. */
  private async buildWatched(
    harness: Harness,
    own: OwnFunction,
    form: KeyForm,
  ): Promise<Executable | undefined> {
    const { compiler, reading } = this;
    if (await failedHooks.has(compiler)) return undefined;
    const program = this.newProgram();
    const [source, object, folder] = [`${program}.txt`, `${program}.o`, `${program}-start`];
    await Promise.all([mkdir(folder), writeFile(source, await this.sourceOf(harness, own, form, true))]);
    const runtime = runtimeFor(compiler, folder, 'hash');
    runtime.catch(() => undefined);
    for (const hooks of hookChoices(reading.unit)) {
      const flags = ['-gdwarf-4', '-fno-omit-frame-pointer', ...hooks];
      if ((await compiler.compile(source, object, flags)).code !== 0) continue;
      const { objects, failed } = await this.compileCompanions(program, flags, true);
      const exit =
        failed ?? (await compiler.join([object, ...objects, await this.driver, await runtime], program));
      if (exit.code !== 0) return undefined;
      if (await canStart(program, folder)) return Executable.read(program, this.files, compiler.base);
      await failedHooks.add(compiler);
      return undefined;
    }
    return undefined;
  }

  private async compileCompanions(
    program: string,
    flags: readonly string[],
    isWatched: boolean,
  ): Promise<{ objects: string[]; failed?: Exit }> {
    const objects = this.companions.map((_, at) => `${program}-${at}.o`);
    const compileOne = async ({ reading }: Companion, at: number): Promise<Exit> => {
      const source = `${program}-${at}.txt`;
      const symbols = this.symbolsOf(reading, isWatched);
      await writeFile(
        source,
        symbols.applyTo(reading.unit.unfold(rewrite(reading.program.root, symbols.edit))),
      );
      return reading.compiler.compile(source, objects[at], flags);
    };
    const exits = await Promise.all(this.companions.map(compileOne));
    return { objects, failed: exits.find(({ code }) => code !== 0) };
  }

  private symbolsOf(reading: Reading, isWatched: boolean): Symbols {
    const all = [this.reading, ...this.companions.map((companion) => companion.reading)];
    return new Symbols(
      reading,
      all.filter((other) => other !== reading),
      isWatched,
    );
  }

  private async sourceOf(
    harness: Harness,
    own: OwnFunction,
    form: KeyForm,
    isWatched: boolean,
  ): Promise<Buffer> {
    const { unit, types } = this.reading;
    const { members, tail } = new Printer(this.compiler.flavour, types, own, form).print(harness);
    const additions: Edit = (node, inner) => {
      // Overloads and templates could make a call run something else, so the function says when it is entered.
      if (node === own.hash.body) return `{ hashscope_enter();${inner().slice(1)}`;
      const added = members.get(node);
      return added && `${inner().slice(0, -1)}${added}${unit.markOf({ start: node.end - 1 })}}`;
    };
    const symbols = this.symbolsOf(this.reading, isWatched);
    const edits = [this.repairs.edit, symbols.edit, additions, harness.edit];
    const text = rewrite(this.program.root, edits.reduce(around)) + tail + (isWatched ? ANCHOR : '');
    return symbols.applyTo(Buffer.concat([await readFile(runtimeFile('glue.h')), unit.unfold(text)]));
  }

  /** Checks the file without the harness, so that an error is only ever blamed on the user if it is theirs. */
  private async repair({ hash }: OwnFunction): Promise<boolean> {
    if (this.isRepaired) return false;
    this.isRepaired = true;
    for (let round = 0; ; round++) {
      const faults = await this.faultsWithoutHarness();
      if (faults.length === 0) return round > 0;
      const fatal = this.repairs.leaveOut(faults, hash);
      if (fatal.length === 0 && round < MOST_REPAIRS) continue;
      if (fatal.length > 0 && fatal.every(({ file }) => file.startsWith(this.request.folder)))
        throw new HarnessError(fatal[0].message);
      const causes =
        round > 0 ? this.repairs.faults.filter((fault) => this.repairs.isInDeclaration(fault)) : [];
      throw compileError(
        [...new Set([...causes, ...fatal, ...this.faults])],
        this.reading.missing[0]?.header,
      );
    }
  }

  private async faultsWithoutHarness(): Promise<CodeFault[]> {
    const source = join(this.request.folder, 'plain.txt');
    await writeFile(source, this.reading.unit.unfold(rewrite(this.program.root, this.repairs.edit)));
    // The preprocessor has moved text within each line.
    const faults = this.compiler
      .faultsIn(await this.compiler.run(['-fsyntax-only', source]))
      .map((fault) => ({ ...fault, column: 1 }));
    const { supplied } = this.supplier;
    const more = nextTry({ message: '', faults }, this.compiler.flavour, supplied);
    if (more.length > 0) throw new IncompleteError(() => this.supplier.openWith([...supplied, ...more]));
    return faults;
  }

  /** The function may call helpers that are declared in a local header and defined beside it. */
  private async addCompanions(): Promise<boolean> {
    if (this.companions.length > 0 || this.companionFaults) return false;
    const { files } = this;
    const stems = files.flatMap((header) => {
      const name = basename(header).replace(/\.\w+$/, '');
      return [dirname(header), dirname(this.request.file), join(dirname(header), '..', 'src')].map((folder) =>
        join(folder, name),
      );
    });
    const sources = stems.flatMap((stem) => SOURCE_EXTENSIONS.map((extension) => stem + extension));
    const found = [...new Set(sources)].filter((source) => !files.includes(source) && existsSync(source));
    const read = async (file: string): Promise<Companion> => {
      const folder = await mkdtemp(join(this.request.folder, 'companion-'));
      return { file, reading: await readCompanion(file, folder, this.reading) };
    };
    this.companions = await Promise.all(found.map(read)).catch((error: unknown) => {
      if (!(error instanceof CodeError) || error.faults.length === 0) throw error;
      this.companionFaults = error.faults;
      return [];
    });
    return this.companions.length > 0;
  }

  private explain(exit: Exit, { hash }: OwnFunction): Error {
    const faults = this.compiler.faultsIn(exit);
    const [symbol] = undefinedSymbols(exit);
    if (!symbol && faults.length === 0 && !definedTwice(exit))
      return this.compiler.failedTo('link what Hashscope built', exit);
    if (!symbol)
      return new HarnessError(faults[0]?.message ?? exit.errorLines[0] ?? 'the compiler gave no reason');
    const use = [...this.program.reachedFrom(hash)]
      .flatMap(({ body }) => body.all())
      .find((node) => node.children.length === 0 && node.text === symbol);
    if (!use) return new HarnessError(`it needs ${symbol}, which is not defined`);
    if (this.companionFaults) return compileError(this.companionFaults);
    const place = this.program.dialect.locate(use);
    return new CodeError(
      `${basename(place.file)}:${place.line} does not link: ${hash.name} needs ${symbol}, which is not defined. ` +
        'Name the file or library that has it in the compiler’s arguments.',
      [{ ...place, message: `${symbol} is not defined` }],
    );
  }
}
