// What Java and Rust share: a copy of one file is compiled with the routines in it. Each routine has a line of its
// own, so the line of an error tells whose it is.

import { mkdir } from 'node:fs/promises';
import { join } from 'node:path';
import type { CodeFault } from '../../engine/hashes/hasher';
import { floatKeys } from '../../engine/keys/kinds/float';
import { integerKeys } from '../../engine/keys/kinds/integer';
import { textKeys } from '../../engine/keys/kinds/text';
import { compileError } from '../../engine/own-hash/code-error';
import type { Harness, OwnFunction } from '../../engine/program/harness';
import type { Program, Variable } from '../../engine/program/program';
import type { Routine } from '../../engine/program/routine';
import { around, rewrite, type Edit, type Syntax } from '../../engine/program/syntax';
import { InputError } from '../../engine/util/errors';
import { run, type Command, type Exit } from '../own-hash/process';
import { HarnessError, type KeyForm, type Project, type Request, type Runner } from './language';
import { locator } from './parser';

const COMPILE_MS = 60_000;
const MOST_ROUNDS = 8;
const ADDED_LINE = /^\/\*hashscope:(\w*)\*\//;

export interface Backend {
  /** Puts the routines into the file, each as an `addedLine`. */
  additions(routines: readonly Routine[], own: OwnFunction, form: KeyForm): Edit;
  /** What the copy needs in order to compile in another folder. */
  edit?: Edit;
  /** The faults of the copy have the user's file for theirs. */
  compile(
    source: string,
    folder: string,
    own?: OwnFunction,
  ): Promise<{ exit: Exit; faults: CodeFault[]; command: Command }>;
  /** What can stand in for a part that does not compile. Nothing, if it is no part that can be left out. */
  standIn(node: Syntax): string | undefined;
  /** The program runs the same without this part. */
  isInert?(node: Syntax): boolean;
  /** The types to try for an integer key whose type is open, the likeliest first. */
  integerTypes?(own: OwnFunction): string[] | undefined;
  /** The file that a node brings in. */
  fileOf?(node: Syntax): string | undefined;
  /** Said after an error that a missing dependency would explain. */
  explain(fault: CodeFault): string | undefined;
}

export const addedLine = (routine: string, text: string): string =>
  `\n/*hashscope:${routine}*/${text}\n/*hashscope:*/`;

export async function runCompiler(command: Command, cwd: string): Promise<Exit> {
  const exit = await run(command, { cwd, timeoutMs: COMPILE_MS, keep: /error/ });
  if (exit.ending === 'timed-out')
    throw new InputError(`${command.program} took over a minute, and was stopped.`);
  return exit;
}

export class CompiledProject implements Project {
  readonly faults: CodeFault[] = [];
  readonly assumptions: string[] = [];
  private readonly leftOut = new Set<Syntax>();
  private builds = 0;
  /** The copy may hold the text of other files after the user's own. */
  private readonly lineInCopy: ReturnType<typeof locator>;

  constructor(
    private readonly request: Request,
    readonly program: Program,
    readonly files: string[],
    private readonly backend: Backend,
  ) {
    this.lineInCopy = locator(request.file, program.root.text);
  }

  keyForms({ holds }: Variable, own: OwnFunction): KeyForm[] {
    const isDeclared = holds !== 'generic';
    const [text, integer, float] = [textKeys, integerKeys, floatKeys].map((kind) => ({
      id: kind.id,
      kinds: [kind],
      isDeclared,
    }));
    if (holds === 'generic') {
      const integers = this.backend.integerTypes?.(own)?.map((cell) => ({ ...integer, cell }));
      return [text, ...(integers ?? [integer]), float];
    }
    if (holds === 'bytes') return [{ ...text, kinds: [textKeys, integerKeys] }];
    return holds === 'integer'
      ? [integer]
      : holds === 'real'
        ? [float]
        : holds === 'string' || holds === 'characters'
          ? [text]
          : [];
  }

  async checkSyntax(): Promise<void> {
    const { faults } = await this.compile(() => undefined);
    if (faults.length > 0) throw this.blame(faults.map(this.placed));
  }

  async build(harness: Harness, own: OwnFunction, form: KeyForm): Promise<Runner> {
    let { routines } = harness;
    for (let round = 0; ; round++) {
      const additions = this.backend.additions(routines, own, form);
      const { exit, faults, command, routineAt } = await this.compile(around(additions, harness.edit), own);
      if (exit.code === 0) return { command, routines: routines.map(({ name }) => name) };
      const failed = new Set(faults.map(routineAt));
      // The file is checked without the harness, so that an error is only ever blamed on the user if it is theirs.
      if (failed.has(undefined) && round < MOST_ROUNDS && (await this.repair(own))) continue;
      const sound = routines.filter(
        ({ name }) => name === 'index' || !(failed.has(name) || failed.has(undefined)),
      );
      if (faults.length === 0)
        throw new InputError(
          `The compiler failed, and named no line of your code. It said: ${exit.errorLines[0]?.replace(/\.$/, '') ?? 'nothing'}. Run hashscope doctor to see what works here.`,
        );
      if (failed.has('index') || sound.length === routines.length) throw new HarnessError(faults[0].message);
      routines = sound;
    }
  }

  /** Leaves out what does not compile and the hash does not need. Returns whether there was any. */
  private async repair({ hash }: OwnFunction): Promise<boolean> {
    const { faults } = await this.compile(() => undefined);
    const { root } = this.program;
    const lineOf = (node: Syntax): number => this.lineInCopy(node).line;
    const needed = [...this.program.reachedFrom(hash)].map(({ node }) => node);
    const isInert = (node: Syntax): boolean => this.backend.isInert?.(node) ?? false;
    const isSpare = (node: Syntax): boolean =>
      !this.leftOut.has(node) &&
      this.backend.standIn(node) !== undefined &&
      !needed.some((func) => node.contains(func) || (func.contains(node) && !isInert(node)));
    const spare = root.all((node) => !node.parent || !this.leftOut.has(node.parent)).filter(isSpare);
    const lastLine = (node: Syntax): number => lineOf(node) + node.text.split('\n').length - 1;
    const partsAt = ({ file, line }: CodeFault): Syntax[] => {
      if (file !== this.request.file)
        return spare.filter((node) => this.backend.fileOf?.(node) === file).slice(0, 1);
      const onLine = spare.filter((node) => lineOf(node) <= line && line <= lastLine(node));
      // Code is left out only if its line still fails without the parts that do nothing.
      return onLine.some(isInert) ? onLine.filter(isInert) : onLine.slice(-1);
    };
    const parts = faults.map(partsAt);
    if (faults.length > 0 && parts.flat().length === 0)
      throw this.blame([...faults.map(this.placed), ...this.faults]);
    for (const part of parts.flat()) this.leftOut.add(part);
    const isKnown = ({ line, message }: CodeFault): boolean =>
      this.faults.some((fault) => fault.line === line && fault.message === message);
    this.faults.push(
      ...faults
        .filter((_, at) => parts[at].length > 0)
        .map(this.placed)
        .filter((fault) => fault.file === this.request.file && !isKnown(fault)),
    );
    return faults.length > 0;
  }

  /** From a line of the copy to the file that it came from. */
  private readonly placed = (fault: CodeFault): CodeFault => {
    const { root, dialect } = this.program;
    const node =
      fault.file === this.request.file &&
      root.all().find((inner) => this.lineInCopy(inner).line === fault.line);
    return node ? { ...fault, ...dialect.locate(node), column: fault.column } : fault;
  };

  private blame(faults: CodeFault[]): Error {
    const error = compileError(faults);
    const advice = faults.map((fault) => this.backend.explain(fault)).find(Boolean);
    if (advice) error.message = error.message.replace(/Mend that.*$/, advice);
    return error;
  }

  private async compile(
    edit: Edit,
    own?: OwnFunction,
  ): Promise<
    Awaited<ReturnType<Backend['compile']>> & { routineAt(this: void, fault: CodeFault): string | undefined }
  > {
    const { backend, request } = this;
    const repairs: Edit = (node, inner) => {
      if (!this.leftOut.has(node)) return backend.edit?.(node, inner);
      return backend.standIn(node)! + node.text.replace(/[^\n]/g, '');
    };
    const source = rewrite(this.program.root, around(repairs, edit));
    const added = source.split('\n').map((line) => ADDED_LINE.exec(line)?.[1]);
    const folder = join(request.folder, `build-${++this.builds}`);
    await mkdir(folder);
    const compiled = await backend.compile(source, folder, own);
    const sourceLine = (line: number): number =>
      added[line - 1] ? 0 : line - added.slice(0, line).filter((name) => name !== undefined).length;
    return {
      ...compiled,
      command: { ...compiled.command, sourceLine },
      routineAt: ({ file, line }) => (file === request.file && added[line - 1]) || undefined,
    };
  }
}
