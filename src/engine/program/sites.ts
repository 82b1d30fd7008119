// Where a program makes its table: in the hash's own file, or in one beside it, such as the main program.

import { MAX_BUCKETS } from '../limits';
import { isMain, isResizer } from './builder';
import { isWhole, mentions, type Location, type Program, type SourceFunction } from './program';
import { calledName, rewrite, type Syntax } from './syntax';

const MOST_CONSTANTS = 4;

interface Site {
  call: Syntax;
  from: SourceFunction;
  /** As it is named there. */
  type?: string;
}

/** None of the other file is run, so an argument has a `value` only if it is made of constants. */
export interface CallBeside {
  callee?: string;
  args: { name?: string; value?: string }[];
  location: Location;
}

/** The first name is that of a class or a function, and the others are those of its constructors. */
export function constructionsIn(program: Program, [made, ...constructors]: readonly string[]): Site[] {
  const isMaking = (call: Syntax): boolean => {
    const path = `::${call.part('callee')?.text.replace(/::<.*>/s, '')}`;
    return calledName(call) === made || constructors.some((name) => path.endsWith(`::${name}`));
  };
  return program.scopes.flatMap((from) => [
    ...program
      .callsIn(from)
      .flatMap((call) => (isMaking(call) ? { call, from, type: call.part('callee')!.text } : [])),
    ...program.writesIn(from.body).flatMap(({ declares }) => {
      const isOfClass = declares?.type?.replace(/<.*>/s, '').replace(/^.*::/, '') === made;
      const isCopied = declares?.value?.kind === 'call' || declares?.value?.kind === 'construct';
      return isOfClass && !isCopied
        ? { call: declares.value ?? declares.node, from, type: declares.type }
        : [];
    }),
  ]);
}

/** Of a call, or of a declaration such as `Table table(50)`. */
export function argumentsIn(site: Syntax): Syntax[] {
  if (site.kind === 'call' || site.kind === 'construct') return site.args;
  return /^(argument|initializer|parameter)_list$/.test(site.type) ? site.items : [];
}

/** The classes and functions that may take a table's size, and that the program itself never gives one. */
export function unusedMakers(program: Program): string[] {
  const takesNumber = ({ parameters }: SourceFunction): boolean =>
    parameters.some(({ holds }) => holds === undefined || holds === 'integer');
  const names = program.functions
    .filter((func) => takesNumber(func) && (!func.owner || func.isConstructor))
    .map(({ owner, shortName }) => owner?.replace(/^.*(::|\.)/, '') ?? shortName);
  const isFirstUse = ({ from }: Site): boolean => isMain(from) || (!from.owner && !isResizer(from));
  return [...new Set(names)].filter((name) => !constructionsIn(program, [name]).some(isFirstUse));
}

export function callBeside({ neighbours }: Program, names: readonly string[]): CallBeside | undefined {
  const calls = neighbours
    // One that has its own of that name is another program.
    .filter(({ functions }) => !functions.some(({ owner, shortName }) => (owner ?? shortName) === names[0]))
    .flatMap((program) => constructionsIn(program, names).map((site) => ({ ...site, program })))
    .filter(
      ({ call, from }) =>
        !isResizer(from) && /^(call|construct)$|_list$/.test(call.kind === 'other' ? call.type : call.kind),
    );
  const site = calls.find(({ from }) => isMain(from)) ?? calls.at(0);
  if (!site) return undefined;
  const { program, call, from, type } = site;
  const args = argumentsIn(call).map((argument) => {
    const isNamed = argument.type === 'keyword_argument';
    const value = constantText(program, from, isNamed ? argument.field('value')! : argument);
    return { name: isNamed ? argument.field('name')!.text : undefined, value };
  });
  return { callee: type?.includes('<') ? undefined : type, args, location: program.dialect.locate(call) };
}

/** The one constant that a file beside it gives to a function which makes something by it, and which hashes nothing. */
export function sizeGivenBeside(
  program: Program,
  hash: SourceFunction,
): { size: number; location: Location } | undefined {
  const sizes = program.functions.flatMap((func) => {
    const call = program.reachedFrom(func).has(hash) ? undefined : callBeside(program, [func.shortName]);
    const made = program.writesIn(func.body).flatMap(({ value }) => value?.ofKind('call', 'construct') ?? []);
    return func.parameters.flatMap(({ name, holds }, at) => {
      const size = Number(call?.args[at]?.value?.replaceAll('(', '').replaceAll(')', ''));
      const isSize =
        holds === 'integer' && size > 1 && size <= MAX_BUCKETS && made.some((node) => mentions(node, name));
      return isSize && Number.isInteger(size) ? { size, location: call!.location } : [];
    });
  });
  return sizes.length === 1 ? sizes[0] : undefined;
}

/** An expression with its constants written out. Nothing, if it needs anything else. */
function constantText(program: Program, func: SourceFunction, node: Syntax, depth = 0): string | undefined {
  let isConstant = depth <= MOST_CONSTANTS;
  const text = rewrite(node, (inner) => {
    if (/^(number|binary|group|comment)$/.test(inner.kind)) return undefined;
    if (/^(true|false|null|none)$/i.test(inner.text)) return inner.text;
    const value = inner.kind === 'name' && isConstant ? valueOf(program, func, inner.text, depth) : undefined;
    isConstant &&= value !== undefined;
    return `(${value})`;
  });
  return isConstant ? text : undefined;
}

function valueOf(program: Program, func: SourceFunction, name: string, depth: number): string | undefined {
  const macro = program.root
    .all()
    .find((node) => node.type === 'preproc_def' && node.field('name')?.text === name);
  if (macro) return /^[\d\s()*+<-]+(?=$|\/[/*])/.exec(macro.field('value')?.text ?? '')?.[0].trim();
  const isLocal = program.localsOf(func).has(name);
  const writes = (isLocal ? [func] : program.scopes)
    .flatMap(({ body }) => program.writesIn(body))
    .filter((write) => write.name === name && isWhole(write));
  const field = isLocal ? undefined : program.variables.find((variable) => variable.name === name);
  const value =
    writes.length === 1 && writes[0].operator === '='
      ? writes[0].value
      : writes.length === 0
        ? field?.value
        : undefined;
  // As in `scanf("%d", &size)` and `cin >> size`.
  const isRead = func.body
    .ofKind('name')
    .some(({ text, parent }) => text === name && /^(&|>>)$/.test(parent?.operator ?? ''));
  return value && !isRead ? constantText(program, func, value, depth + 1) : undefined;
}
