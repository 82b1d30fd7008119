// Java's types, and its classes and records as keys.

import { enumCell } from '../../../engine/keys/kinds/cells';
import type { Holds, Variable } from '../../../engine/program/program';
import { holding, type Maker, type Member, type RecordType } from '../../../engine/program/record-type';
import { MOST_NESTING } from '../../../engine/program/records';
import { rewrite, type Syntax } from '../../../engine/program/syntax';

/** Each primitive type with its box and its cell type. */
const PRIMITIVES = [
  ['byte', 'Byte', 'i8'],
  ['short', 'Short', 'i16'],
  ['int', 'Integer', 'i32'],
  ['long', 'Long', 'i64'],
  ['float', 'Float', 'f32'],
  ['double', 'Double', 'f64'],
  ['char', 'Character', 'char16'],
  ['boolean', 'Boolean', 'bool'],
];
const TEXTS: Partial<Record<string, Holds>> = {
  String: 'string',
  CharSequence: 'string',
  'byte[]': 'bytes',
  'char[]': 'characters',
};
/** How the library's own value types are made from text. */
export const PARSERS: Partial<Record<string, string>> = {
  UUID: 'java.util.UUID.fromString',
  BigInteger: 'new java.math.BigInteger',
  BigDecimal: 'new java.math.BigDecimal',
  LocalDate: 'java.time.LocalDate.parse',
  LocalDateTime: 'java.time.LocalDateTime.parse',
  Instant: 'java.time.Instant.parse',
};

export const CONTAINER =
  /^(?:java\.util\.)?(Optional|Collection|(?:Array|Linked)?List|(?:Hash|Tree)?Set)<(.*)>$/;

export const primitiveOf = (type = ''): string | undefined =>
  PRIMITIVES.find((names) => names.slice(0, 2).includes(type))?.[0];
export const boxOf = (type: string): string => PRIMITIVES.find(([name]) => name === type)?.[1] ?? type;
export const hasModifier = (node: Syntax, word: string): boolean =>
  node.items.some(({ type, text }) => type === 'modifiers' && text.split(/\s+/).includes(word));
export const isAnnotation = ({ type }: Syntax): boolean => /^(marker_)?annotation$/.test(type);
export const classAround = (node: Syntax): Syntax | undefined => node.closest(({ kind }) => kind === 'class');

/** With the classes around it: `Outer.Inner`. */
export function pathOf(node: Syntax): string {
  const outer = classAround(node);
  return (outer ? `${pathOf(outer)}.` : '') + (node.field('name')?.text ?? '');
}

/** The class or method that has a type variable of this name. */
export function declarerOf(node: Syntax, name = ''): Syntax | undefined {
  const declares = (outer: Syntax): boolean =>
    outer.items.some(
      ({ type, items }) => type === 'type_parameters' && items.some((item) => item.items[0]?.text === name),
    );
  return node.closest(declares);
}

function typeAt(node: Syntax, type: string): Pick<Variable, 'type' | 'holds' | 'cell' | 'objectType'> {
  const cell = PRIMITIVES.find((names) => names.slice(0, 2).includes(type))?.[2];
  const isGeneric = /^(Object|Comparable)$/.test(type) || declarerOf(node, type) !== undefined;
  const number = cell && cell !== 'bool' ? (cell.startsWith('f') ? 'real' : 'integer') : undefined;
  const holds = type === 'var' ? undefined : (number ?? TEXTS[type] ?? (isGeneric ? 'generic' : 'object'));
  return { type, holds, cell, objectType: holds === 'object' ? type.replace(/<.*>/s, '') : undefined };
}

/** `node` has the name, and `declaration` the type. */
export function variableAt(node: Syntax, declaration = node): Variable {
  const plain = (part?: Syntax): string =>
    part ? rewrite(part, (inner) => (isAnnotation(inner) ? '' : undefined)) : '';
  const type = (plain(declaration.field('type')) + plain(node.field('dimensions')))
    .replace(/\s+/g, ' ')
    .replace(/(?<=[<.]) | (?=\[)/g, '');
  return {
    name: node.field('name')?.text ?? '',
    node,
    value: node.field('value'),
    ...typeAt(node, type),
    isConstant: hasModifier(declaration, 'final'),
  };
}

export const variablesOf = (declaration: Syntax): Variable[] =>
  declaration.children
    .filter(({ role }) => role === 'declarator')
    .map((node) => variableAt(node, declaration));

export const parametersOf = (node: Syntax): Variable[] =>
  (node.field('parameters')?.items ?? []).map((parameter) => variableAt(parameter));

export class JavaTypes {
  private readonly classes = new Map<string, Syntax>();

  /** The first root is the user's file, and the others are the sources of the types that it names. */
  constructor(roots: readonly Syntax[]) {
    for (const node of roots.toReversed().flatMap((root) => root.all()))
      if (node.kind === 'class') this.classes.set(node.field('name')?.text ?? '', node);
  }

  named(type = ''): Syntax | undefined {
    return this.classes.get(type.replace(/<.*>/s, '').replace(/^.*\./, ''));
  }

  recordOf(type: string | undefined, depth = 0): RecordType | undefined {
    const node = this.named(type);
    if (!node || !/^(class|record)_/.test(node.type) || hasModifier(node, 'abstract') || depth > MOST_NESTING)
      return undefined;
    const maker = (how: Maker['how'], variables: Variable[]): Maker => ({
      how,
      members: variables.map((variable) => this.member(variable, node, depth)),
    });
    const name = pathOf(node);
    if (node.type === 'record_declaration')
      return { name, makers: [maker('constructor', parametersOf(node))] };
    // An inner class has no constructor that can be called without an outer object.
    const isInner = classAround(node)?.type === 'class_declaration' && !hasModifier(node, 'static');
    const constructors = (isInner ? [] : node.field('body')!.items)
      .filter((member) => member.type === 'constructor_declaration')
      .map((member) => maker('constructor', parametersOf(member)))
      .sort((first, second) => second.members.length - first.members.length);
    return { name, makers: [...constructors, maker('fields', this.fieldsOf(node))] };
  }

  private fieldsOf(node: Syntax, depth = 0): Variable[] {
    const parent = depth < MOST_NESTING ? this.named(node.field('superclass')?.items[0]?.text) : undefined;
    const own = node
      .field('body')!
      .items.filter(
        (member) =>
          member.kind === 'declaration' &&
          !hasModifier(member, 'static') &&
          !hasModifier(member, 'transient'),
      );
    return [...(parent ? this.fieldsOf(parent, depth + 1) : []), ...own.flatMap(variablesOf)];
  }

  private member({ name, type = '', cell, holds }: Variable, owner: Syntax, depth: number): Member {
    const declared = this.named(type);
    if (declared?.type === 'enum_declaration') {
      const constants = declared.field('body')!.items.filter((item) => item.type === 'enum_constant');
      return {
        name,
        type: pathOf(declared),
        cell: enumCell(constants.map((item) => item.field('name')!.text)),
      };
    }
    if (TEXTS[type] ?? PARSERS[type]) return { name, type, cell: 'text' };
    const [, container, element] = CONTAINER.exec(type) ?? /^()(.*)\[\]$/.exec(type) ?? [];
    if (element) {
      const item = this.member({ name, node: owner, ...typeAt(owner, element) }, owner, MOST_NESTING);
      return { name, type, ...holding(item, container === 'Optional' ? '?' : '[]') };
    }
    const record = holds === 'object' && declared !== owner ? this.recordOf(type, depth + 1) : undefined;
    return { name, type, cell: holds === 'generic' ? 'auto' : cell, record };
  }
}
