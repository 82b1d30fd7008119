import type { Dialect } from '../../../engine/program/dialect';
import { Program, type SourceFunction, type Variable } from '../../../engine/program/program';
import { KEY } from '../../../engine/program/routine';
import { lastName, type Grammar, type Syntax } from '../../../engine/program/syntax';
import { locator, parse } from '../parser';
import { readAsRemainder, regroup } from '../reshape';
import { classAround, hasModifier, JavaTypes, parametersOf, pathOf, variableAt, variablesOf } from './types';

const BRANCH = { then: 'consequence', else: 'alternative' };

export const GRAMMAR: Grammar = {
  identifier: 'name',
  this: 'self',
  decimal_integer_literal: 'number',
  hex_integer_literal: 'number',
  decimal_floating_point_literal: 'number',
  string_literal: 'string',
  field_access: ['member', { property: 'field' }],
  array_access: ['subscript', { object: 'array' }],
  method_invocation: ['call', { callee: 0 }],
  object_creation_expression: ['construct', { callee: 'type' }],
  binary_expression: 'binary',
  unary_expression: 'unary',
  parenthesized_expression: ['group', { operand: 0 }],
  cast_expression: ['group', { operand: 'value' }],
  ternary_expression: ['choice', BRANCH],
  assignment_expression: ['assign', { target: 'left', value: 'right' }],
  update_expression: ['assign', { target: 0 }],
  local_variable_declaration: 'declaration',
  field_declaration: 'declaration',
  return_statement: 'return',
  break_statement: 'jump',
  continue_statement: 'jump',
  throw_statement: 'jump',
  if_statement: ['if', BRANCH],
  while_statement: 'loop',
  do_statement: 'loop',
  for_statement: 'loop',
  enhanced_for_statement: ['loop', { each: 'name', iterable: 'value' }],
  program: 'block',
  block: 'block',
  constructor_body: 'block',
  method_declaration: 'function',
  constructor_declaration: 'function',
  lambda_expression: 'function',
  class_declaration: 'class',
  record_declaration: 'class',
  enum_declaration: 'class',
  interface_declaration: 'class',
  line_comment: 'comment',
  block_comment: 'comment',
};

/** The parser gives a call its object and its name apart, where the other languages have a member. */
function reshape(root: Syntax): void {
  for (const node of root.all()) {
    if (node.role === 'field') node.kind = 'other';
    const [object, name] = node.kind === 'call' ? [node.field('object'), node.field('name')!] : [];
    if (!object || !name) continue;
    name.kind = 'other';
    const { args } = node;
    if (/^(floorMod|remainderUnsigned)$/.test(name.text) && args.length === 2)
      readAsRemainder(node, args[0], args[1]);
    else regroup([object, name], 'field_access', GRAMMAR, ['object', 'field']);
  }
}

/** A method of an anonymous or a local class cannot be reached from outside. */
const isReachable = (node: Syntax): boolean =>
  !node.closest(({ kind, type }) => kind === 'function' || kind === 'construct' || type === 'enum_constant');

function functionAt(node: Syntax): SourceFunction[] {
  const [shortName, body, holder] = [node.field('name')?.text, node.field('body'), classAround(node)];
  if (!shortName || !body || !holder || !isReachable(node)) return [];
  const owner = pathOf(holder);
  const { type, holds, objectType } = variableAt(node.field('name')!, node);
  const parameters = parametersOf(node);
  return [
    {
      name: `${owner}.${shortName}`,
      shortName,
      owner,
      aliases:
        shortName === 'hashCode' && parameters.length === 0 ? [owner, owner.replace(/^.*\./, '')] : undefined,
      isStatic: hasModifier(node, 'static'),
      isConstructor: node.type === 'constructor_declaration',
      parameters,
      returns:
        type === 'void' ? 'nothing' : type === 'boolean' ? 'truth' : holds === 'generic' ? 'object' : holds,
      objectType,
      node,
      body,
    },
  ];
}

/** The `hashCode` of a record, and that which a class with `equals` alone inherits. */
function implicitHash(node: Syntax, functions: readonly SourceFunction[]): SourceFunction[] {
  const [name, owner] = [node.field('name'), pathOf(node)];
  const has = (method: string, count: number): boolean =>
    functions.some((func) => func.name === `${owner}.${method}` && func.parameters.length === count);
  const isRecord = node.type === 'record_declaration';
  if (!name || !isReachable(node) || has('hashCode', 0) || !(isRecord || has('equals', 1))) return [];
  const isImplicit = isRecord ? 'written' : 'inherited';
  return [
    {
      name: `${owner}.hashCode`,
      shortName: 'hashCode',
      owner,
      aliases: [owner, name.text],
      isImplicit,
      parameters: [],
      returns: 'integer',
      node: name,
      body: name,
    },
  ];
}

export async function readJava(file: string, text: string): Promise<Program> {
  const root = await parse('java', GRAMMAR, text);
  return new Program(root, javaDialect(file, root));
}

/** `others` are the project's sources of the types that the file names. */
export function javaDialect(file: string, root: Syntax, others: readonly Syntax[] = []): Dialect {
  reshape(root);
  const nodes = root.all();
  const written = nodes.flatMap((node) => (node.kind === 'function' ? functionAt(node) : []));
  const types = new JavaTypes([root, ...others]);
  const fields = nodes.filter(({ type }) => type === 'field_declaration').flatMap(variablesOf);
  const locate = locator(file, root.text);
  return {
    functions: [
      ...written,
      ...nodes.flatMap((node) => (node.kind === 'class' ? implicitHash(node, written) : [])),
    ],
    variablesOf,
    locate,
    hasImplicitSelf: true,
    sharesKeys: true,
    nothing: 'null',
    reference: ({ shortName }) => shortName,
    recordOf: ({ holds, type }) => (holds === 'object' ? types.recordOf(type) : undefined),
    keyCallOf({ owner, isStatic, shortName, parameters, returns, node }) {
      if (isStatic || parameters.length > 0 || returns !== 'integer' || !/hash/i.test(shortName))
        return undefined;
      const key: Variable = { name: 'this', node, type: owner, holds: 'object', objectType: owner };
      return { key, text: `${KEY}.${shortName}()`, shown: `key.${shortName}()` };
    },
    mapOf: ({ shortName, parameters }) =>
      shortName === 'hashCode' && parameters.length === 0
        ? { preset: 'java-hashmap', isCertain: true }
        : undefined,
    constantBehind(node) {
      const field = fields.find(
        ({ name, isConstant, value }) => name === lastName(node) && isConstant && value,
      );
      return field && { name: field.name, location: locate(field.node) };
    },
    holdsLinkedNodes(name) {
      const element = fields.find((field) => field.name === name)?.type ?? '';
      const node = types.named(element.replace(/\[\]/g, ''));
      const links =
        node
          ?.field('body')!
          .items.filter(({ kind }) => kind === 'declaration')
          .flatMap(variablesOf) ?? [];
      return (
        /List(<.*>)?\[\]$|<\s*\w*List\b/.test(element) || links.some(({ type }) => types.named(type) === node)
      );
    },
  };
}
