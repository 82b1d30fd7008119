// The functions that the check can call. The compiler gives their types; the source says only which have a body.

import type { Location, SourceFunction } from '../../../../engine/program/program';
import { MAIN } from '../../../../engine/target/code';
import type { Callable } from '../../../../engine/target/functions';
import { isRecord, plain, qualifiedName } from '../debug-info/data-types';
import type { DebugInfo } from '../debug-info/debug-info';
import type { Entry } from '../debug-info/entries';
import type { CallGraph } from './call-graph';
import { readsInput } from './main-source';
import { parameterFor, parameterOf, pointerTo, type CParameter } from './parameters';
import { isCpp, type Source } from './sources';

const PUBLIC = 1;
const MOST_CALLABLES = 400;

export interface CCallable extends Callable {
  parameters: CParameter[];
  result?: CParameter;
  source: Source;
  /** As a call names it: a method by itself, and anything else with its scopes. */
  callee: string;
  /** The same for this function in any build of the program. */
  signature: string;
  parsed?: SourceFunction;
  /** Its result is compared with the object's `end()`, and given as a pointer to the entry or as a truth value. */
  iterates?: 'entry' | 'truth';
  /** Its result is a reference, and is given as a pointer. */
  refers?: boolean;
}

export const signatureOf = (entry: Entry, { types }: DebugInfo): string =>
  `${qualifiedName(entry)}(${ownParameters(entry.first)
    .map(({ type }) => types.of(type).name)
    .join()})`;

const ownParameters = (func: Entry): Entry[] =>
  func.all('parameter').filter((parameter) => !parameter.number('isArtificial'));
const withoutArguments = (name = ''): string => name.replace(/(?<!operator)<.*>/s, '');

/** `info` has one unit for each source, in order. */
export function callablesOf(sources: readonly Source[], info: DebugInfo, graph: CallGraph): CCallable[] {
  const found = sources.flatMap((source, at) => {
    const entries = info.all('function', [info.units[at]]);
    const compiled = new Set(
      entries.filter(({ values }) => values.start !== undefined).map(({ first }) => first),
    );
    const declared = entries.filter((entry) => entry.first === entry && info.placeOf(entry));
    const used = new Set([...compiled].map(({ parent }) => parent));
    // Where the program uses a template itself, those are the types that it is meant for.
    const isMadeUp = (owner: Entry): boolean =>
      !used.has(owner) &&
      [...used].some(
        (other) =>
          other?.name?.includes('<') && withoutArguments(other.name) === withoutArguments(owner.name),
      );
    const reader = new CallableReader(source, sources, info);
    const owners = new Set(
      declared.flatMap(({ parent }) => (isRecord(parent) && !isMadeUp(parent!) ? parent! : [])),
    );
    return [
      ...declared.filter((entry) =>
        isRecord(entry.parent) ? owners.has(entry.parent!) : compiled.has(entry),
      ),
      ...owners,
    ].flatMap((entry) => (isRecord(entry) ? reader.implicitConstructor(entry) : reader.callables(entry)));
  });
  const keyOf = ({ signature, kind, parameters, location }: CCallable): string =>
    [signature, kind, parameters.length, location.file].join();
  const callables = [...new Map(found.toReversed().map((each) => [keyOf(each), each])).values()]
    .toReversed()
    .slice(0, MOST_CALLABLES);
  callables.forEach((callable, id) => (callable.id = id));
  for (const callable of callables)
    callable.reaches = callable.parsed ? idsReachedFrom(callable.parsed, callables, graph) : new Set();
  const reading = callables.filter(({ parsed }) => parsed && readsInput(parsed.body));
  for (const callable of callables)
    callable.readsInput = reading.some((other) => other === callable || callable.reaches.has(other.id));
  return callables;
}

export function idsReachedFrom(
  start: SourceFunction,
  callables: readonly CCallable[],
  graph: CallGraph,
): Set<number> {
  // A header's function is parsed once for each file that includes it.
  const texts = new Set([...graph.reachedFrom(start)].map(({ node }) => node.text));
  return new Set(callables.flatMap(({ id, parsed }) => (parsed && texts.has(parsed.node.text) ? id : [])));
}

class CallableReader {
  private readonly isC: boolean;

  constructor(
    private readonly source: Source,
    private readonly sources: readonly Source[],
    private readonly info: DebugInfo,
  ) {
    this.isC = !isCpp(source);
  }

  /** A class with no constructor of its own has one that takes nothing. */
  implicitConstructor(owner: Entry): CCallable[] {
    const hasOwn = owner
      .all('function')
      .some(
        (func) => !func.values.isArtificial && this.kindOf(func) === 'constructor' && this.parsedFor(func),
      );
    const location = this.info.placeOf(owner);
    if (hasOwn || !location) return [];
    const [name, result] = [qualifiedName(owner), this.parameter('', owner)];
    const common = {
      id: 0,
      source: this.source,
      reaches: new Set<number>(),
      isHidden: false,
      isImplicit: true,
    };
    return [
      {
        ...common,
        name,
        callee: name,
        signature: name,
        kind: 'constructor',
        parameters: [],
        result,
        location,
      },
    ];
  }

  callables(entry: Entry): CCallable[] {
    const [kind, name, owner] = [this.kindOf(entry), entry.name ?? '', entry.parent!];
    const parsed = this.parsedFor(entry);
    const isOperator = name.startsWith('operator') && !/^operator(\w|\[\]$)/.test(name);
    const isTemplate = name.endsWith('>') && kind !== 'constructor';
    if (name.startsWith(MAIN) || isOperator || isTemplate || entry.values.isArtificial) return [];
    if (!parsed && isRecord(owner)) return [];
    const self =
      kind === 'method' || kind === 'destructor'
        ? [{ ...this.parameter('this', owner), isWritable: true }]
        : [];
    const own = ownParameters(entry).map((parameter, at) =>
      this.parameter(parameter.name ?? parsed?.parameters[at]?.name ?? '', parameter.type),
    );
    const access = entry.number('access') ?? (owner.tag === 'class' ? 0 : PUBLIC);
    const callable: CCallable = {
      id: 0,
      name: kind === 'constructor' ? qualifiedName(owner) : name,
      kind,
      parameters: [...self, ...own],
      ...this.resultOf(entry, kind),
      location: parsed ? this.placeOf(parsed) : this.info.placeOf(entry)!,
      isHidden: isRecord(owner) ? access !== PUBLIC : !entry.values.isExternal,
      reaches: new Set(),
      source: this.source,
      callee: self.length > 0 ? name : qualifiedName(kind === 'constructor' ? owner : entry),
      signature: signatureOf(entry, this.info),
      parsed,
    };
    return this.formsOf(callable, entry);
  }

  /** With its default arguments left out; and, if it returns a place, with a value put there. */
  private formsOf(whole: CCallable, entry: Entry): CCallable[] {
    const defaults = this.defaultsOf(entry, whole.parsed);
    const short = { ...whole, parameters: whole.parameters.slice(0, whole.parameters.length - defaults) };
    if (whole.kind === 'constructor') return defaults > 0 ? [short, whole] : [whole];
    const place = this.parameter('value', entry.type);
    if (place.reference !== 'lasting' || !place.isWritable || whole.kind !== 'method') return [short];
    const parameters = [...short.parameters, { ...place, reference: undefined, isWritable: false }];
    return [{ ...short, kind: 'assignment', parameters, result: undefined, refers: false }, short];
  }

  private defaultsOf(entry: Entry, parsed?: SourceFunction): number {
    const declarations = this.source.program.root
      .all()
      .filter(
        (node) => node.type === 'function_declarator' && node.field('declarator')?.text === parsed?.shortName,
      )
      .map((node) => node.field('parameters')?.items ?? [])
      .filter(({ length }) => length === ownParameters(entry).length);
    const counts = declarations.map((list) => list.filter(({ type }) => type.startsWith('optional')).length);
    return Math.max(0, ...counts);
  }

  private kindOf(entry: Entry): Callable['kind'] {
    const { parent, name } = entry;
    if (!isRecord(parent)) return 'function';
    if (name?.startsWith('~')) return 'destructor';
    if (withoutArguments(name) === withoutArguments(parent!.name)) return 'constructor';
    return entry.all('parameter').length > ownParameters(entry).length ? 'method' : 'function';
  }

  private resultOf(entry: Entry, kind: Callable['kind']): Pick<CCallable, 'result' | 'iterates' | 'refers'> {
    const { types } = this.info;
    const { word } = entry.unit;
    if (kind === 'constructor') return { result: this.parameter('', entry.parent) };
    if (types.of(entry.type).kind === 'void') return {};
    const result = this.parameter('', entry.type);
    if (result.reference) return { result: parameterFor('', pointerTo(result.type, word)), refers: true };
    const isEnd = (method: Entry): boolean =>
      method.name === 'end' && ownParameters(method).length === 0 && types.of(method.type) === result.type;
    const isIterator =
      kind === 'method' && result.holds === 'object' && entry.parent!.all('function').some(isEnd);
    if (!isIterator) return { result };
    const iterator = plain(entry.type)!;
    const star = types
      .definitionOf(iterator)
      .all('function')
      .find(({ name }) => name === 'operator*');
    const target = iterator.tag === 'pointer' ? iterator : plain(star?.type);
    return target?.tag === 'pointer' || target?.tag === 'reference'
      ? { result: parameterFor('', pointerTo(types.of(target.type), word)), iterates: 'entry' }
      : { result: parameterFor('', { kind: 'flag', name: 'bool', size: 1, members: [] }), iterates: 'truth' };
  }

  private parameter(name: string, type: Entry | undefined): CParameter {
    return parameterOf(name, type, this.info.types, this.isC);
  }

  /** Of overloads that take as many arguments, the one that stands in the same order. */
  private parsedFor(entry: Entry): SourceFunction | undefined {
    const [name, count] = [withoutArguments(entry.name), ownParameters(entry).length];
    const isMember = isRecord(entry.parent);
    const ownerOf = ({ owner }: SourceFunction): string | undefined =>
      owner && withoutArguments(owner).split('::').at(-1);
    const twins = entry
      .parent!.all('function')
      .filter((other) => other.name === entry.name && ownParameters(other).length === count);
    for (const { program } of isMember ? [this.source, ...this.sources] : [this.source]) {
      const namesakes = program
        .named(name)
        .filter((func) => ownerOf(func) === (isMember ? withoutArguments(entry.parent!.name) : undefined))
        .filter(({ parameters }) => parameters.length === count);
      const onItsLine = namesakes.find((func) => this.placeOf(func).line === entry.number('line'));
      if (namesakes.length > 0) return onItsLine ?? namesakes[twins.indexOf(entry)] ?? namesakes[0];
    }
    return undefined;
  }

  private placeOf({ node }: SourceFunction): Location {
    return this.sources.find(({ program }) => program.root.source === node.source)!.locate(node);
  }
}
