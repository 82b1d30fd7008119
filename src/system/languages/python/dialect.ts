import type { Dialect } from '../../../engine/program/dialect';
import { Program, type Holds, type SourceFunction, type Variable } from '../../../engine/program/program';
import { KEY } from '../../../engine/program/routine';
import type { Grammar, Syntax } from '../../../engine/program/syntax';
import { locator, parse } from '../parser';
import { hasWrittenHash, PythonRecords } from './records';

const FIRST = { operand: 0 };
const SIDES = { left: 0, right: -1 };
const BRANCH = { then: 'consequence', else: 'alternative' };

export const GRAMMAR: Grammar = {
  identifier: 'name',
  integer: 'number',
  float: 'number',
  string: 'string',
  list: 'list',
  attribute: ['member', { property: 'attribute' }],
  subscript: ['subscript', { object: 'value', index: 'subscript' }],
  call: ['call', { callee: 'function' }],
  binary_operator: 'binary',
  boolean_operator: 'binary',
  comparison_operator: ['binary', SIDES],
  unary_operator: ['unary', FIRST],
  not_operator: ['unary', FIRST],
  parenthesized_expression: ['group', FIRST],
  conditional_expression: ['choice', { then: 0, condition: 1, else: 2 }],
  assignment: ['assign', { target: 'left', value: 'right' }],
  augmented_assignment: ['assign', { target: 'left', value: 'right' }],
  return_statement: 'return',
  break_statement: 'jump',
  continue_statement: 'jump',
  raise_statement: 'jump',
  if_statement: ['if', BRANCH],
  elif_clause: ['if', BRANCH],
  while_statement: 'loop',
  for_statement: ['loop', { each: 'left', iterable: 'right' }],
  for_in_clause: ['other', { iterable: 'right' }],
  module: 'block',
  block: 'block',
  function_definition: 'function',
  lambda: 'function',
  class_definition: 'class',
  comment: 'comment',
};

const TYPES: Partial<Record<string, Holds>> = {
  str: 'string',
  bytes: 'bytes',
  bytearray: 'bytes',
  int: 'integer',
  float: 'real',
};
const SELF = /^(self|cls)$/;

const functionsOf = (root: Syntax): SourceFunction[] =>
  root.all().flatMap((node) => (node.kind === 'function' && functionAt(node)) || []);

export async function readPython(file: string, text: string): Promise<Program> {
  const root = await parse('python', GRAMMAR, text);
  return new Program(root, pythonDialect(file, root));
}

/** `others` are the modules that the file takes names from. */
export function pythonDialect(file: string, root: Syntax, others: readonly Syntax[] = []): Dialect {
  for (const node of root.all().filter(({ kind }) => kind === 'name')) {
    const isLabel =
      node.role === 'attribute' || (node.role === 'name' && node.parent?.type === 'keyword_argument');
    node.kind = isLabel ? 'other' : SELF.test(node.text) ? 'self' : 'name';
  }
  const written = functionsOf(root);
  const functions = [...written, ...root.all().flatMap((node) => writtenHash(node, written))];
  const records = new PythonRecords([...others, root], [...functions, ...others.flatMap(functionsOf)]);
  return {
    functions,
    isScript: true,
    sharesKeys: true,
    recordOf: (key, func, columns) => records.of(key, func, columns),
    keyCallOf({ owner, isStatic, shortName, parameters, node }) {
      if (!owner || isStatic || parameters.length > 0 || !/hash/i.test(shortName)) return undefined;
      const call = (key: string): string =>
        shortName === '__hash__' ? `hashscope_hash(${key})` : `${key}.${shortName}()`;
      return {
        key: { name: 'self', node, type: owner, holds: 'object' },
        text: call(KEY),
        shown: call('key').replace('hashscope_', ''),
      };
    },
    mapOf: ({ shortName }) =>
      shortName === '__hash__' ? { preset: 'cpython-dict', isCertain: true } : undefined,
    variablesOf: () => [],
    locate: locator(file, root.text),
    reference: ({ owner, isStatic, shortName }) =>
      owner ? `${isStatic ? owner : 'self'}.${shortName}` : shortName,
    sharedNames: ({ body }) =>
      body
        .all()
        .flatMap(({ type, items }) => (type === 'global_statement' ? items.map(({ text }) => text) : [])),
  };
}

/** The `__hash__` of a frozen dataclass or a named tuple. */
function writtenHash(node: Syntax, functions: readonly SourceFunction[]): SourceFunction[] {
  const name = node.kind === 'class' && hasWrittenHash(node) ? node.field('name') : undefined;
  if (!name || functions.some((func) => func.name === `${name.text}.__hash__`)) return [];
  const owner = name.text;
  return [
    {
      name: `${owner}.__hash__`,
      shortName: '__hash__',
      owner,
      aliases: [owner],
      isImplicit: 'written',
      parameters: [],
      node: name,
      body: name,
    },
  ];
}

function functionAt(node: Syntax): SourceFunction | undefined {
  const shortName = (node.field('name') ?? (node.role === 'right' ? node.parent?.field('left') : undefined))
    ?.text;
  const body = node.field('body');
  // One inside another cannot be called from outside.
  if (!shortName || !body || node.closest(({ kind }) => kind === 'function')) return undefined;
  const owners: string[] = [];
  for (let outer = node.parent; outer; outer = outer.parent)
    if (outer.kind === 'class') owners.unshift(outer.field('name')?.text ?? '');
  const owner = owners.join('.') || undefined;
  const declared = (node.field('parameters')?.items ?? []).filter(
    ({ type }) => !/splat|separator/.test(type),
  );
  const parameters = declared.map(parameterOf);
  const decorators =
    node.parent?.type === 'decorated_definition'
      ? node.parent.text.slice(0, node.start - node.parent.start)
      : '';
  const hasSelf =
    owner !== undefined &&
    !decorators.includes('@staticmethod') &&
    (SELF.test(parameters[0]?.name ?? '') || parameters.length > 1);
  const returned = node.field('return_type')?.text;
  return {
    name: [...owners, shortName].join('.'),
    shortName,
    owner,
    isStatic: owner !== undefined && (!hasSelf || decorators.includes('@classmethod')),
    aliases: owner && shortName === '__hash__' ? [owner] : undefined,
    isConstructor: shortName === '__init__',
    isGetter: decorators.includes('property'),
    parameters: parameters.slice(hasSelf ? 1 : 0),
    returns: returned === 'None' ? 'nothing' : returned === 'bool' ? 'truth' : TYPES[returned ?? ''],
    node,
    body,
  };
}

function parameterOf(node: Syntax): Variable {
  const type = node.field('type')?.text;
  const name = (node.field('name') ?? node.items[0] ?? node).text;
  return { name, node, value: node.field('value'), type, holds: TYPES[type ?? ''] };
}
