import { existsSync } from 'node:fs';
import { readFile, writeFile } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import type { CodeFault } from '../../../engine/hashes/hasher';
import { CodeError, compileError } from '../../../engine/own-hash/code-error';
import type { Harness, OwnFunction } from '../../../engine/program/harness';
import type { Variable } from '../../../engine/program/program';
import { around, rewrite, type Edit } from '../../../engine/program/syntax';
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
import { undefinedSymbols, type Compiler } from './compiler';
import { keyForms } from './key-forms';
import { Printer, routineFile } from './print';
import type { Reading } from './reading';
import { Repairs } from './repair';
import { findFaults } from './sanitizer';
import { namesOf, suppliesFor, type Supply } from './supplies';

const MOST_REPAIRS = 5;
const SOURCE_EXTENSIONS = ['.c', '.cpp', '.cc'];

interface Supplier {
  supplied: readonly Supply[];
  openWith(supplied: readonly Supply[]): Promise<Project>;
}

/** Builds harnesses from one translation unit. */
export class CProject implements Project {
  readonly program: Reading['program'];
  readonly assumptions: string[];
  private readonly repairs: Repairs;
  private isRepaired = false;
  /** Source files that are linked in as well. */
  private companions: string[] = [];
  /** Why they were given up, once they have been tried. */
  private companionFaults?: CodeFault[];
  private builds = 0;

  /** `driver` is driver.c, compiled. */
  constructor(
    private readonly request: Request,
    private readonly compiler: Compiler,
    private readonly reading: Reading,
    private readonly driver: Promise<string>,
    private readonly supplier: Supplier,
  ) {
    this.program = reading.program;
    this.assumptions = reading.assumptions;
    this.repairs = new Repairs(reading.program, reading.unit, compiler.flavour === 'c');
  }

  get files(): string[] {
    return [
      ...this.reading.unit.files.filter((file) => !file.startsWith(this.request.folder)),
      ...this.companions,
    ];
  }

  get supplied(): string[] {
    return namesOf(this.supplier.supplied);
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
      const program = join(
        this.request.folder,
        `hash-${++this.builds}${process.platform === 'win32' ? '.exe' : ''}`,
      );
      const source = `${program}.txt`;
      await writeFile(source, await this.sourceOf({ ...harness, routines }, own, form));
      const shared = this.companions.length > 0 ? this.reading.flags : [];
      const exit = await this.compiler.link(source, [...this.companions, await this.driver], program, [
        ...shared,
        ...flags,
      ]);
      return { exit, command: { program, args: [] } };
    };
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
          findFaults: (batch) => findFaults(variant, batch, this.files, this.compiler.base),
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
      if (symbols.length > 0 && (this.addCompanions() || this.repairs.leaveOutUsersOf(symbols, own.hash)))
        continue;
      if (sound.length < routines.length) routines = sound;
      else if (!isNamed('index') && routines.length > 1) routines = routines.slice(0, 1);
      else throw this.explain(exit, own);
    }
  }

  private async sourceOf(harness: Harness, own: OwnFunction, form: KeyForm): Promise<Buffer> {
    const { unit, types } = this.reading;
    const { members, tail } = new Printer(this.compiler.flavour, types, own, form).print(harness);
    const additions: Edit = (node, inner) => {
      // Overloads and templates could make a call run something else, so the function says when it is entered.
      if (node === own.hash.body) return `{ hashscope_enter();${inner().slice(1)}`;
      const added = members.get(node);
      return added && `${inner().slice(0, -1)}${added}${unit.markOf({ start: node.end - 1 })}}`;
    };
    const text = rewrite(this.program.root, around(this.repairs.edit, around(additions, harness.edit)));
    return Buffer.concat([await readFile(runtimeFile('glue.h')), unit.unfold(text + tail)]);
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
    const more = suppliesFor({ message: '', faults }, this.compiler.flavour, supplied);
    if (more.length > 0) throw new IncompleteError(() => this.supplier.openWith([...supplied, ...more]));
    return faults;
  }

  /** The function may call helpers that are declared in a local header and defined beside it. */
  private addCompanions(): boolean {
    if (this.companions.length > 0 || this.companionFaults) return false;
    const { files } = this;
    const stems = files.flatMap((header) => {
      const name = basename(header).replace(/\.\w+$/, '');
      return [dirname(header), dirname(this.request.file), join(dirname(header), '..', 'src')].map((folder) =>
        join(folder, name),
      );
    });
    const sources = stems.flatMap((stem) => SOURCE_EXTENSIONS.map((extension) => stem + extension));
    this.companions = [...new Set(sources)].filter((source) => !files.includes(source) && existsSync(source));
    return this.companions.length > 0;
  }

  private explain(exit: Exit, { hash }: OwnFunction): Error {
    const faults = this.compiler.faultsIn(exit);
    const [symbol] = undefinedSymbols(exit);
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
