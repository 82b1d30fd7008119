// What a script's parameters and results may hold, from how its code uses them. This only chooses what a function is
// tried with: what it then does is seen by running it.

import type { SourceFunction } from '../../../engine/program/program';
import { bare, calledName, callTaking, lastName, type Syntax } from '../../../engine/program/syntax';
import { addNew } from '../../../engine/util/arrays';
import type { Managed, Member, Typing, UserClass } from './managed';
import type { Source } from './source';
import { fieldsWritten, literalName } from './marks';

/** Members and functions of the languages' own types. */
const OF_TEXT = [
  'charCodeAt',
  'charAt',
  'codePointAt',
  'lower',
  'upper',
  'toLowerCase',
  'encode',
  'split',
  'strip',
];
const OF_LIST = ['append', 'push', 'pop', 'unshift', 'shift', 'splice', 'insert', 'remove'];
const TAKE_INTEGERS = ['range', 'Array', 'abs'];
const ARITHMETIC = ['%', '-', '*', '/', '//', '&', '>>', '<<'];
const TESTS = ['==', '!=', '===', '!==', '<', '>', '<=', '>=', 'is', 'is not', 'in', 'not in', 'not', '!'];
/** Where uses disagree, the earlier is the likelier. */
const STRONGEST_FIRST: Typing['holds'][] = ['object', 'callback', 'list', 'text', 'integer'];

const strongest = (typings: readonly (Typing | undefined)[]): Typing | undefined =>
  STRONGEST_FIRST.map((holds) => typings.find((typing) => typing?.holds === holds)).find(Boolean);

export class Typings {
  /** For each class, and each kind of literal record, the names of its fields. */
  readonly fields = new Map<string, string[]>();
  private readonly nodes: Syntax[];
  private readonly ofFields = new Map<string, Typing | undefined>();

  constructor(
    private readonly language: Managed,
    private readonly sources: readonly Source[],
    private readonly members: readonly Member[],
    private readonly classes: readonly UserClass[],
  ) {
    this.nodes = sources.flatMap(({ program }) => program.root.all());
    for (const { name, node } of classes) this.fields.set(name, this.fieldsOfClass(node));
    for (const names of this.nodes.map(fieldsWritten).filter(({ length }) => length > 0))
      this.fields.set(literalName(names), names);
  }

  ofParameter(func: SourceFunction, at: number, seen = new Set<unknown>()): Typing | undefined {
    const parameter = func.parameters.at(at);
    if (!parameter || !addNew(seen, parameter)) return undefined;
    const declared = parameter.type && this.declared(parameter.type, parameter.node);
    if (declared) return declared;
    const uses = this.usesOf(parameter.name, func);
    return strongest([this.fromUses(uses), ...uses.map((use) => this.ofDestination(use, func, seen))]);
  }

  /** It is put into a field, a record or a list, here or by a function that it is handed to. */
  isStored(func: SourceFunction, name: string): boolean {
    return this.usesOf(name, func).some(
      (use) =>
        callTaking(use) !== undefined ||
        ['list', 'tuple', 'array', 'pair', 'object'].includes(use.parent!.type) ||
        (use.parent!.kind === 'assign' && use.parent!.part('value') === use),
    );
  }

  ofResult(func: SourceFunction, seen = new Set<unknown>()): Typing | undefined {
    const type = func.node.field('return_type')?.text.replace(/^:\s*/, '') ?? func.node.field('type')?.text;
    const declared = type && this.declared(type, func.body);
    if (declared && declared.holds !== 'anything') return declared;
    if (!addNew(seen, func)) return undefined;
    const isExpression = func.body.kind !== 'block';
    const values = isExpression ? [func.body] : func.body.ofKind('return').flatMap(({ items }) => items);
    if (values.length === 0)
      return { holds: func.body.all().some(({ type }) => /^yield/.test(type)) ? 'integer' : 'nothing' };
    const typings = values.map((value) => this.ofExpression(value, func, seen));
    const isTest =
      typings.some((typing) => typing?.holds === 'flag') &&
      typings.every((typing) => typing?.holds !== 'integer');
    return (
      typings.find((typing) => typing?.holds === 'object' || typing?.holds === 'list') ?? {
        holds: isTest ? 'flag' : 'integer',
      }
    );
  }

  /** Fields of one name are taken together, whatever their class. */
  ofField(name: string): Typing | undefined {
    if (this.ofFields.has(name)) return this.ofFields.get(name);
    const uses = this.nodes.filter((node) => node.kind === 'member' && lastName(node) === name);
    const declared = this.nodes
      .filter((node) => isFieldNamed(node) && node.text === name)
      .map((node) => node.parent!.field('type') ?? node.parent!.parent!.field('type'))
      .map((type) => type && this.declared(type.text.replace(/^:\s*/, ''), type))
      .find(Boolean);
    this.ofFields.set(name, declared ?? this.fromUses(uses));
    const assigned = uses.flatMap(({ parent, role }) =>
      role === 'left' && parent!.kind === 'assign' ? parent!.part('value')! : [],
    );
    if (!this.ofFields.get(name)) {
      const made = assigned.map((value) => this.ofExpression(value, this.functionAround(value), new Set()));
      this.ofFields.set(
        name,
        made.find((typing) => typing?.holds === 'object'),
      );
    }
    return this.ofFields.get(name);
  }

  private declared(type: string, node: Syntax): Typing | undefined {
    const words: string[] = type.replace(/<.*>/s, '').match(/\w+/g) ?? [];
    const own = this.classes.findLast(({ name }) => words.includes(name.split('.').at(-1)!));
    const isMany = /\[\]|^(list|List|Array)\b/.test(type);
    return own && !isMany ? { holds: 'object', name: own.name } : this.language.declared(type, node);
  }

  private functionAround(node: Syntax): SourceFunction {
    return this.sources
      .find(({ program }) => program.root.source === node.source)!
      .program.functionAround(node);
  }

  private fieldsOfClass(node: Syntax): string[] {
    const isOwn = (inner: Syntax): boolean => !this.classes.some((other) => other.node === inner);
    const names = node.all(isOwn).flatMap((inner) => {
      if (isFieldNamed(inner)) return inner.text;
      const isSet = inner.kind === 'member' && inner.role === 'left' && inner.part('object')!.kind === 'self';
      return isSet ? lastName(inner)! : [];
    });
    return [...new Set(names)];
  }

  private usesOf(name: string, { body }: SourceFunction): Syntax[] {
    return body
      .all()
      .filter((node) => (node.kind === 'name' || node.type.startsWith('shorthand')) && node.text === name);
  }

  /** By what is done with it on the spot. */
  private fromUses(uses: readonly Syntax[]): Typing | undefined {
    const asked = uses.flatMap((use) => memberAskedOf(use) ?? []);
    const known = ([type, fields]: [string, string[]]): number =>
      new Set(asked.filter((name) => fields.includes(name) || this.hasMethod(type, name))).size;
    const [best] = [...this.fields]
      .filter((entry) => known(entry) > 0)
      .sort((first, second) => known(second) - known(first));
    const isOfLibrary = asked.every((name) => [...OF_LIST, 'length'].includes(name));
    if (best && !isOfLibrary) return { holds: 'object', name: best[0] };
    return strongest(uses.map((use) => plainUse(use)));
  }

  private hasMethod(type: string, name: string): boolean {
    return this.members.some(({ owner, func }) => owner === type && func.shortName === name);
  }

  /** By what is done with the parameter, field or variable that it is given to. */
  private ofDestination(use: Syntax, func: SourceFunction, seen: Set<unknown>): Typing | undefined {
    const call = callTaking(use);
    if (call)
      return strongest(
        this.calleesOf(call).map((callee) => this.ofParameter(callee.func, call.args.indexOf(use), seen)),
      );
    const { parent, role } = use;
    const target = parent!.kind === 'assign' ? parent!.part('target') : parent!.field('name');
    if (!target || (role !== 'right' && role !== 'value')) return undefined;
    if (target.kind === 'member') return this.ofField(lastName(target)!);
    return target.kind === 'name' ? this.fromUses(this.usesOf(target.text, func)) : undefined;
  }

  private calleesOf(call: Syntax): Member[] {
    const name = calledName(call);
    const isOnOwn = (member: Member): boolean =>
      !OF_LIST.includes(name) || member.func.parameters.length === call.args.length;
    return this.members.filter((member) =>
      member.kind === 'constructor'
        ? member.owner!.split('.').at(-1) === name
        : member.func.shortName === name && isOnOwn(member),
    );
  }

  private ofExpression(whole: Syntax, func: SourceFunction, seen: Set<unknown>): Typing | undefined {
    const node = bare(whole);
    if (!addNew(seen, node)) return undefined;
    const fields = fieldsWritten(node);
    if (fields.length > 0) return { holds: 'object', name: literalName(fields) };
    if (node.type === 'true' || node.type === 'false' || TESTS.includes(node.operator ?? ''))
      return { holds: 'flag' };
    if (node.kind === 'list' || node.type === 'list_comprehension' || node.part('left')?.kind === 'list')
      return { holds: 'list' };
    switch (node.kind) {
      case 'self':
        return { holds: 'object', name: this.members.find((member) => member.func === func)?.owner };
      case 'member':
        return this.ofField(lastName(node)!);
      case 'choice':
        return strongest(
          [node.part('then')!, node.part('else')!].map((side) => this.ofExpression(side, func, seen)),
        );
      case 'name':
        return this.ofVariable(node.text, func, seen);
      case 'call':
      case 'construct': {
        const made = this.classes.find(({ name }) => name.split('.').at(-1) === calledName(node));
        if (made) return { holds: 'object', name: made.name };
        return this.calleesOf(node)
          .map((callee) => this.ofResult(callee.func, seen))
          .find(Boolean);
      }
      default:
        return undefined;
    }
  }

  ofVariable(name: string, func: SourceFunction, seen = new Set<unknown>()): Typing | undefined {
    const uses = this.usesOf(name, func);
    const values = uses.flatMap(({ parent, role }) =>
      role === 'left' || role === 'name'
        ? ((parent!.kind === 'assign' ? parent!.part('value') : parent!.field('value')) ?? [])
        : [],
    );
    const at = func.parameters.findIndex((parameter) => parameter.name === name);
    return strongest([
      ...values.map((value) => this.ofExpression(value, func, seen)),
      at < 0 ? this.fromUses(uses) : this.ofParameter(func, at),
    ]);
  }
}

/** The name in a class's declaration of a field. */
function isFieldNamed({ role, parent }: Syntax): boolean {
  if (role !== 'name') return false;
  return parent!.type === 'public_field_definition' || parent!.parent?.type === 'field_declaration';
}

/** `next`, for the `node` of `node.next` and of `node["next"]`. */
function memberAskedOf(use: Syntax): string | undefined {
  const parent = use.parent!;
  if (parent.part('object') !== use) return undefined;
  const index = parent.kind === 'subscript' ? parent.part('index') : undefined;
  return index?.kind === 'string' ? index.text.slice(1, -1) : lastName(parent);
}

function plainUse(use: Syntax): Typing | undefined {
  const parent = use.parent!;
  const asked = memberAskedOf(use) ?? '';
  if (parent.kind === 'call' && parent.part('callee') === use) return { holds: 'callback' };
  if (OF_LIST.includes(asked)) return { holds: 'list' };
  if (parent.kind === 'subscript' && parent.part('object') === use) {
    const isChanged = parent.role === 'left' || OF_LIST.includes(memberAskedOf(parent) ?? '');
    const isByResult = parent.part('index')!.ofKind('call').length > 0;
    return { holds: isChanged || isByResult ? 'list' : 'text' };
  }
  if (OF_TEXT.includes(asked) || parent.part('iterable') === use) return { holds: 'text' };
  const call = callTaking(use);
  const isNumber = call
    ? TAKE_INTEGERS.includes(calledName(call))
    : parent.kind === 'binary' && ARITHMETIC.includes(parent.operator!);
  return isNumber ? { holds: 'integer' } : undefined;
}
