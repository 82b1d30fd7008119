// Builds a user's program twice: once to ask the compiler what its functions are, and then with a way to call each.

import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { SourceFunction } from '../../../../engine/program/program';
import type { Edit } from '../../../../engine/program/syntax';
import { MAIN } from '../../../../engine/target/code';
import { InputError } from '../../../../engine/util/errors';
import { definedTwice } from '../compiler';
import { DebugInfo } from '../debug-info/debug-info';
import { failedHooks } from '../failed-hooks';
import { hookChoices, runtimeFor } from '../hooks';
import { Symbols } from '../symbols';
import { CallGraph } from './call-graph';
import { callablesOf, idsReachedFrom, type CCallable } from './callables';
import { compile, compileAs, link, linkError, missingFromProgram, type Compiled, type Job } from './compile';
import { copyOf, type Hooks, mainName } from './copy';
import { Executable } from './executable';
import { callersOf, glueAround, madeBy } from './glue';
import { readsInput } from './main-source';
import { isCpp, type Source } from './sources';
import { canStart } from './starting';
import { FUNCTORS, openTemplates } from './templates';

const COUNTING = [
  '-fsanitize-coverage=trace-pc',
  '-fno-omit-frame-pointer',
  '-ffunction-sections',
  '-fdata-sections',
];

export interface Main {
  source: Source;
  func: SourceFunction;
  reaches: Set<number>;
}

export interface Built {
  executable: Executable;
  callables: CCallable[];
  main?: Main;
  /** What was left out because it needs a function that is defined nowhere, and the name of that. */
  unlinked?: { names: string[]; symbol: string };
  checksMemory: boolean;
  /** The same program with more in its copies, or else the compiler's complaints. */
  rebuild: (variant: Variant) => Promise<Executable | string[]>;
}

export interface Variant {
  name: string;
  preambleFor: (source: Source) => string;
  editOf: (source: Source) => Edit;
}

/** A compiler leaves out the members of a class that it expects another file to describe. */
function wholeTypeFlags({ reading }: Source, hasInstances: boolean): string[] {
  if (reading.unit.isClang) return ['-fstandalone-debug'];
  return hasInstances ? ['-femit-class-debug-always'] : [];
}

/** The object file, and the names of the templates that we have given types. */
async function describe(
  sources: readonly Source[],
  source: Source,
  index: number,
): Promise<[Buffer, string[]]> {
  const copy = copyOf(source, index, { keepsAll: true });
  const templates = isCpp(source) ? openTemplates(sources, source) : [];
  const frame = (text: string): string => (isCpp(source) ? FUNCTORS + text : text);
  let [open, settled] = [templates, [] as string[]];
  for (let round = 0; ; round++) {
    const texts = [...settled, ...open.flatMap(({ rounds }) => rounds[round])];
    const pieces = texts.map((text, id) => ({ id, text: text.replaceAll('#', String(id)) }));
    const compiled = await compile({
      source,
      copy,
      flags: wholeTypeFlags(source, templates.length > 0),
      pieces,
      frame,
    });
    if (!compiled)
      throw new InputError('The compiler cannot describe the program (-gdwarf-4). Use gcc or clang.');
    settled = texts.filter((_, id) => !compiled.dropped.has(id));
    open = open.filter(
      ({ rounds }) => round + 1 < rounds.length && !rounds[round].some((text) => settled.includes(text)),
    );
    if (open.length === 0) return [await readFile(compiled.object), templates.map(({ name }) => name)];
  }
}

/** `paths` are to be put in place of some that the code names. */
export async function build(
  sources: readonly Source[],
  folder: string,
  paths: ReadonlyMap<string, string>,
): Promise<Built> {
  const runtime = runtimeFor((sources.find(isCpp) ?? sources[0]).compiler, folder, 'trials');
  runtime.catch(() => undefined);
  const files = [...new Set(sources.flatMap((source) => source.files))];
  const described = await Promise.all(sources.map((each, index) => describe(sources, each, index)));
  const info = new DebugInfo(
    described.map(([object]) => object),
    files,
    sources[0].compiler.base,
  );
  const graph = new CallGraph(sources);
  let callables = callablesOf(sources, info, graph);
  const madeUp = described.flatMap(([, names]) => names);
  for (const callable of callables)
    callable.hasMadeUpTypes = madeUp.some((name) => callable.signature.startsWith(`${name}<`));
  const source = sources.find(({ program, isCompanion }) => !isCompanion && program.named(MAIN).length > 0);
  const func = source?.program.named(MAIN)[0];
  let main = func && { source: source, func, reaches: idsReachedFrom(func, callables, graph) };
  let unlinked: Built['unlinked'];

  const [{ compiler, reading }] = sources;
  const choices = [...((await failedHooks.has(compiler)) ? [] : hookChoices(reading.unit)), []];
  const path = join(folder, 'check.exe');
  const menus = main ? menusOf(main.func, graph) : [];
  while (choices.length > 0) {
    const flags = [...COUNTING, ...choices[0]];
    let given: Given = { paths, menus };
    const compileAll = async (): Promise<Compiled[] | undefined> => {
      const all = await Promise.all(
        jobsFor(sources, callables, main, given, flags).map((job) => compile(job)),
      );
      return all.every((each) => each !== undefined) ? all : undefined;
    };
    // The user's files have compiled once already, so an error now is in what was added to them.
    const compiled = await compileAll().catch(() => {
      given = { paths };
      return compileAll();
    });
    const exit =
      compiled && (await link(sources, [await runtime, ...compiled.map(({ object }) => object)], path));
    if (exit?.code === 0 && choices.length > 1 && !(await canStart(path, folder))) {
      await failedHooks.add(compiler);
      choices.splice(0, choices.length - 1);
      continue;
    }
    if (compiled && exit?.code === 0) {
      callables = callables.filter(({ id }) => compiled.every(({ dropped }) => !dropped.has(id)));
      const executable = await Executable.read(path, files, sources[0].compiler.base);
      completeTypes(info, executable.info, callables);
      const rebuild: Built['rebuild'] = async (variant) => {
        const jobs = jobsFor(sources, callables, main, given, flags, variant);
        const built = await Promise.all(
          jobs.map((job, at) => compileAs(variant.name, job, compiled[at].dropped)),
        );
        const twin = join(folder, `${variant.name}.exe`);
        const failed =
          built.find(({ exit: { code } }) => code !== 0)?.exit ??
          (await link(sources, [await runtime, ...built.map(({ object }) => object)], twin));
        return failed.code === 0 ? Executable.read(twin, files, sources[0].compiler.base) : failed.errorLines;
      };
      return { executable, callables, main, unlinked, checksMemory: choices[0].length > 0, rebuild };
    }
    const symbols = exit ? missingFromProgram(exit) : [];
    if (exit && definedTwice(exit)) throw linkError(exit, sources[0]);
    if (symbols.length === 0 && (choices.length > 1 || !exit)) {
      choices.shift();
      continue;
    }
    const needy = callables.filter(({ parsed }) => parsed && graph.mentions(parsed, symbols));
    const isMainNeedy = main !== undefined && graph.mentions(main.func, symbols);
    if (unlinked || (needy.length === 0 && !isMainNeedy)) throw linkError(exit!, sources[0]);
    unlinked = {
      names: [...needy.map(({ name }) => name), ...(isMainNeedy ? ['main'] : [])],
      symbol: symbols[0],
    };
    callables = callables.filter((callable) => !needy.includes(callable));
    if (isMainNeedy) main = undefined;
  }
  throw new InputError(
    'Your program compiles, but not with what Hashscope adds to it, such as -fsanitize-coverage=trace-pc. Use gcc 6 or later, or clang.',
  );
}

/** `main`, and the functions on its way to a loop that reads. */
function menusOf(main: SourceFunction, graph: CallGraph): SourceFunction[] {
  const withCallees = (func: SourceFunction): SourceFunction[] => [func, ...graph.reachedFrom(func)];
  const reading = new Set(withCallees(main).filter(({ body }) => readsInput(body)));
  const looping = withCallees(main).filter(
    (func) => func.body.ofKind('loop').length > 0 && withCallees(func).some((each) => reading.has(each)),
  );
  const leading = withCallees(main).filter((func) =>
    withCallees(func).some((each) => looping.includes(each)),
  );
  return [...new Set([main, ...leading])];
}

/** Parts of a template have no fields until a function uses them, which only the second build does. */
function completeTypes(first: DebugInfo, second: DebugInfo, callables: readonly CCallable[]): void {
  first.types.completeFrom(second.types);
  const variables = new Map(second.all('variable').map((entry) => [entry.name, entry]));
  for (const { result, ...callable } of callables.filter(({ kind }) => kind === 'constructor')) {
    const whole = second.types.of(variables.get(madeBy(callable))?.type).target;
    if (whole?.members.length) result!.type.members = whole.members;
  }
}

type Given = Pick<Hooks, 'paths' | 'menus'>;

/** Each copy, with its glue. */
function jobsFor(
  sources: readonly Source[],
  callables: readonly CCallable[],
  main: Main | undefined,
  given: Given,
  flags: readonly string[],
  variant?: Variant,
): Job[] {
  const awaitable = callables.filter(({ id, kind }) => main?.reaches.has(id) && !kind.endsWith('structor'));
  const hasThis = new Map(awaitable.map(({ parsed, kind }) => [parsed!.node.text, kind !== 'function']));
  const withStrings = sources.find(
    (source) => isCpp(source) && source.reading.unit.library.includes('class basic_string'),
  );
  return sources.map((source, index) => {
    const announced = new Map(
      source.program.functions.flatMap((func) =>
        hasThis.has(func.node.text) ? [[func, hasThis.get(func.node.text)!]] : [],
      ),
    );
    const more = variant && { preamble: variant.preambleFor(source), edit: variant.editOf(source) };
    const own = callables.filter((callable) => callable.source === source);
    const ownMain = main?.source === source ? { func: main.func, name: mainName(index) } : undefined;
    const others = sources.filter((other) => other !== source).map(({ reading }) => reading);
    const symbols = new Symbols(source.reading, others, true);
    return {
      source,
      copy: copyOf(source, index, { hooks: { ...given, symbols, announced, more } }),
      flags: [...flags, ...wholeTypeFlags(source, false)],
      pieces: callersOf(own, source, source === withStrings),
      frame: glueAround(source, [index, sources.length], ownMain, main !== undefined),
    };
  });
}
