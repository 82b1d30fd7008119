// A program's functions and classes, in the terms in which the engine chooses what to call.

import type { SourceFunction, Variable } from '../../../engine/program/program';
import { calledName, lastName, receiverOf, type Syntax } from '../../../engine/program/syntax';
import type { Callable, Parameter } from '../../../engine/target/functions';
import { readsInput } from './demonstration';
import type { Managed, Member, Typing, UserClass } from './managed';
import type { Source } from './source';
import { Typings } from './typings';

export const LIST_TYPE = 'list';
const SAFE_RANGE: Parameter['range'] = [-(2n ** 53n), 2n ** 53n];

export interface OwnCallable extends Callable {
  member: Member;
  source: Source;
}

const simpleName = (name: string): string => name.split('.').at(-1)!;

export class Callables {
  readonly all: OwnCallable[];
  readonly typings: Typings;
  private readonly classes: UserClass[];
  private readonly members: (Member & { source: Source })[];

  constructor(
    language: Managed,
    private readonly sources: readonly Source[],
  ) {
    this.classes = sources.flatMap((source) => language.classesIn(source));
    const written = sources.flatMap((source) =>
      language.membersOf(source).map((member) => ({ ...member, source })),
    );
    this.members = [...written, ...this.impliedConstructors(written, sources)];
    this.typings = new Typings(language, sources, this.members, this.classes);
    const callable = this.members.filter(
      ({ kind, owner, func }) =>
        func.shortName !== 'main' && !(kind === 'constructor' && this.classNamed(owner)?.isAbstract),
    );
    this.all = callable.map((member, id) => this.callableOf(member, id));
    for (const func of this.all) {
      const { body } = func.member.func;
      func.reaches = this.reachedFrom(body);
      func.readsInput = this.readsInput(body);
    }
  }

  readonly isOwn = (name: string): boolean =>
    this.members.some(({ kind, func }) => kind !== 'constructor' && func.shortName === name);

  /** The topmost of the user's classes that a class inherits from. All of its kin are laid out alike. */
  familyOf(name: string): string {
    const own = this.classes.find((each) => simpleName(each.name) === name);
    const family = own ? this.lineOf(own.name).filter((type) => this.typings.fields.get(type)?.length) : [];
    return simpleName(family.at(-1) ?? name);
  }

  /** Each field that leads to an object of the user's, and that object's family. It may be empty in every look. */
  get links(): [place: string, type: string][] {
    return [...this.typings.fields].flatMap(([type, fields]) =>
      fields.flatMap((field): [string, string][] => {
        const { holds, name } = this.typings.ofField(field) ?? {};
        return holds === 'object' && name
          ? [[`${this.familyOf(simpleName(type))}.${field}`, this.familyOf(simpleName(name))]]
          : [];
      }),
    );
  }

  reachedFrom(body: Syntax): Set<number> {
    const bodies = this.bodiesFrom(body);
    return new Set(this.all.flatMap(({ id, member }) => (bodies.has(member.func.body) ? id : [])));
  }

  readsInput(body: Syntax): boolean {
    const isOwn = (name: string): boolean =>
      this.isOwn(name) || (name === 'next' && !body.source.includes('Scanner'));
    return [body, ...this.bodiesFrom(body)].some((each) => readsInput(each, isOwn));
  }

  /** The `push` or `append` of such a variable is the language's, though the user's class may have one too. */
  private listsMadeIn(body: Syntax): string[] {
    return this.sources[0].program
      .writesIn(body)
      .flatMap(({ name, target, value }) =>
        ['array', 'list'].includes(value?.type ?? '') ? (target?.text ?? name) : [],
      );
  }

  /** By the names in calls, and those of getters. */
  private bodiesFrom(start: Syntax): Set<Syntax> {
    const calledIn = (body: Syntax): Syntax[] => {
      const nodes = body.all(
        (node) => body.parent !== undefined || !['function', 'class'].includes(node.kind),
      );
      const lists = this.listsMadeIn(body);
      const isOwnCall = (node: Syntax): boolean =>
        node.kind === 'construct' || (node.kind === 'call' && !lists.includes(receiverOf(node)?.text ?? ''));
      const names = nodes.filter(isOwnCall).map((node) => simpleName(calledName(node)));
      const fields = nodes.map(lastName);
      const isCalled = ({ kind, owner, func }: Member): boolean =>
        kind === 'constructor'
          ? names.includes(simpleName(owner!))
          : (func.isGetter ? fields : names).includes(func.shortName) && !isOnLibrary(nodes, func, body);
      return this.members.filter(isCalled).map(({ func }) => func.body);
    };
    const bodies = new Set(calledIn(start));
    for (const body of bodies) for (const other of calledIn(body)) bodies.add(other);
    return bodies;
  }

  private classNamed(name = ''): UserClass | undefined {
    return (
      this.classes.find((each) => each.name === name) ??
      this.classes.find((each) => simpleName(each.name) === simpleName(name))
    );
  }

  /** A class, and then those that it inherits from. */
  private lineOf(name: string): string[] {
    const line = new Set([name]);
    for (const each of line)
      for (const base of this.classNamed(each)?.bases ?? []) line.add(this.classNamed(base)?.name ?? name);
    return [...line];
  }

  private impliedConstructors(
    written: readonly Member[],
    sources: readonly Source[],
  ): (Member & { source: Source })[] {
    const ownOf = (type: string): Member | undefined =>
      written.find(({ kind, owner }) => kind === 'constructor' && owner === type);
    return this.classes
      .filter(({ name }) => !ownOf(name))
      .map(({ name, node }) => {
        const parameters = this.lineOf(name).map(ownOf).find(Boolean)?.func.parameters ?? [];
        const heading = node.field('name') ?? node;
        const func: SourceFunction = {
          name,
          shortName: name,
          isImplicit: 'written',
          parameters,
          node: heading,
          body: heading,
        };
        const source = sources.find(({ program }) => program.root.source === node.source)!;
        return { func, kind: 'constructor', owner: name, isHidden: false, source };
      });
  }

  private callableOf(member: Member & { source: Source }, id: number): OwnCallable {
    const { func, kind, owner, isHidden, source } = member;
    const isContainer = this.members.some(
      (other) =>
        other.kind === 'method' &&
        other.owner === owner &&
        other.func.parameters.length > 0 &&
        !other.func.shortName.startsWith('set'),
    );
    const given = this.passedTo(member).map((variable, at) => {
      const typing = this.typings.ofParameter(func, at);
      // What a container is made from is most often its size.
      const unknown = kind === 'constructor' && isContainer ? 'integer' : 'anything';
      return this.parameterOf(variable.name, typing ?? { holds: unknown });
    });
    const own = this.parameterOf('this', { holds: 'object', name: owner });
    const isNode = own.parts.some(({ types }) => types[0] === owner);
    const result = kind === 'constructor' ? own : this.resultOf(func);
    return {
      ...{ id, kind, isHidden, member, source, result },
      name: kind === 'constructor' ? simpleName(owner!) : func.shortName,
      parameters: kind === 'method' ? [{ ...own, isReference: !isNode }, ...given] : given,
      location: source.locate(func.node),
      isImplicit: func.isImplicit !== undefined,
      hasMadeUpTypes: given.some(({ holds }) => holds === 'anything'),
      reaches: new Set(),
    };
  }

  /** A parameter with a default is left out, unless it is for a value to be stored. */
  private passedTo({ func, kind }: Member): Variable[] {
    const isNeeded = ({ value, isOptional, name }: Variable, at: number): boolean =>
      !(value ?? isOptional) ||
      (kind !== 'constructor' &&
        at < 2 &&
        [undefined, 'None', 'null', 'undefined'].includes(value?.text) &&
        this.typings.ofParameter(func, at) === undefined &&
        this.typings.isStored(func, name));
    const needed = func.parameters.findLastIndex(isNeeded);
    return func.parameters.slice(0, needed + 1);
  }

  private resultOf(func: SourceFunction): Parameter | undefined {
    const typing = this.typings.ofResult(func) ?? { holds: 'integer' };
    if (typing.holds === 'nothing') return undefined;
    // Whatever else it gives is read as a number, if it is one.
    const isNumber = ['anything', 'other', 'text', 'callback'].includes(typing.holds);
    return this.parameterOf('', isNumber ? { holds: 'integer' } : typing);
  }

  private parameterOf(name: string, { holds, name: type, range }: Typing, hasParts = true): Parameter {
    if (holds === 'list')
      return {
        name,
        holds: 'object',
        types: [LIST_TYPE],
        stars: 1,
        isWritable: true,
        isReference: true,
        parts: [],
      };
    if (holds !== 'object' || !type) {
      const plain = holds === 'nothing' || holds === 'object' ? 'other' : holds;
      const ofCallback = holds === 'callback' ? { result: this.parameterOf('', { holds: 'integer' }) } : {};
      return {
        name,
        holds: plain,
        types: [plain],
        stars: 0,
        isWritable: false,
        parts: [],
        range: holds === 'integer' ? (range ?? SAFE_RANGE) : undefined,
        ...ofCallback,
      };
    }
    const types = this.lineOf(type);
    const fields = hasParts ? types.flatMap((each) => this.typings.fields.get(each) ?? []) : [];
    const parts = fields.map((field) =>
      this.parameterOf(field, this.typings.ofField(field) ?? { holds: 'integer' }, false),
    );
    return { name, holds, types, stars: 1, isWritable: true, parts };
  }
}

/** `self.items.pop()` in `pop`, and `bucket.append(pair)` beside an `append` that takes two, are the library's. */
function isOnLibrary(nodes: readonly Syntax[], func: SourceFunction, body: Syntax): boolean {
  const calls = nodes.filter((node) => node.kind === 'call' && calledName(node) === func.shortName);
  const required = func.parameters.filter(({ value, isOptional }) => !value && !isOptional).length;
  const isOwn = ({ args, items }: Syntax): boolean => {
    const receiver = items[0].kind === 'member' ? items[0].part('object')! : undefined;
    const suits = args.length >= required && args.length <= func.parameters.length;
    const isSameClass = func.node.parent?.contains(body) && func.owner !== undefined;
    const isOnPart = receiver !== undefined && ['member', 'subscript'].includes(receiver.kind);
    return (
      suits && !(isSameClass && isOnPart && func.body !== body) && (!receiver || func.owner !== undefined)
    );
  };
  return calls.length > 0 && !calls.some(isOwn);
}
