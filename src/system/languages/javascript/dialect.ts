import type { Dialect } from '../../../engine/program/dialect';
import { Program, type Holds, type SourceFunction, type Variable } from '../../../engine/program/program';
import { KEY } from '../../../engine/program/routine';
import type { Grammar, Syntax } from '../../../engine/program/syntax';
import { locator, parse } from '../parser';
import { ScriptRecords } from './records';

const FIRST = { operand: 0 };
const ASSIGN = { target: 'left', value: 'right' };
const BRANCH = { then: 'consequence', else: 'alternative' };

/** TypeScript's grammar reads JavaScript too. */
export const GRAMMAR: Grammar = {
  identifier: 'name',
  this: 'self',
  number: 'number',
  string: 'string',
  template_string: 'string',
  array: 'list',
  member_expression: 'member',
  subscript_expression: 'subscript',
  call_expression: ['call', { callee: 'function' }],
  new_expression: ['construct', { callee: 'constructor' }],
  binary_expression: 'binary',
  unary_expression: ['unary', FIRST],
  parenthesized_expression: ['group', FIRST],
  as_expression: ['group', FIRST],
  non_null_expression: ['group', FIRST],
  ternary_expression: ['choice', BRANCH],
  assignment_expression: ['assign', ASSIGN],
  augmented_assignment_expression: ['assign', ASSIGN],
  update_expression: ['assign', { target: 'argument' }],
  lexical_declaration: 'declaration',
  variable_declaration: 'declaration',
  return_statement: 'return',
  break_statement: 'jump',
  continue_statement: 'jump',
  throw_statement: 'jump',
  if_statement: ['if', BRANCH],
  while_statement: 'loop',
  do_statement: 'loop',
  for_statement: ['loop', { init: 'initializer', update: 'increment' }],
  for_in_statement: ['loop', { each: 'left', iterable: 'right' }],
  program: 'block',
  statement_block: 'block',
  switch_case: 'block',
  function_declaration: 'function',
  function_expression: 'function',
  generator_function: 'function',
  generator_function_declaration: 'function',
  arrow_function: 'function',
  method_definition: 'function',
  class_declaration: 'class',
  abstract_class_declaration: 'class',
  class: 'class',
  comment: 'comment',
};

const TYPES: Partial<Record<string, Holds>> = {
  string: 'string',
  number: 'integer',
  bigint: 'bigint',
  Uint8Array: 'bytes',
  Buffer: 'bytes',
};
/** A function that holds others is taken for the maker of an object if it is named like one. */
const MAKER = /^([A-Z]|create|make|new)|([tT]able|Map|Set)$/;

export async function readJavascript(file: string, text: string): Promise<Program> {
  const root = await parse('typescript', GRAMMAR, text);
  return new Program(root, javascriptDialect(file, root));
}

function javascriptDialect(file: string, root: Syntax): Dialect {
  const references = new Map<SourceFunction, string>();
  const functions: SourceFunction[] = [];
  for (const node of root.all().filter(({ kind }) => kind === 'function')) {
    const [naming, body] = [namingOf(node), node.field('body')];
    if (!naming || !body) continue;
    const { shortName, owner, reference } = naming;
    const outer = functions.findLast((func) => func.body.contains(node));
    const isMade = outer && !naming.owner && !outer.owner && MAKER.test(outer.shortName);
    const finalOwner = isMade ? outer.shortName : owner;
    const returned = node.field('return_type')?.items[0]?.text;
    const func: SourceFunction = {
      name: finalOwner ? `${finalOwner}.${shortName}` : shortName,
      shortName,
      owner: finalOwner,
      isStatic: /^(\w+\s+)?static\s/.test((node.type === 'method_definition' ? node : node.parent!).text),
      isConstructor: shortName === 'constructor',
      isGetter: /^(\w+\s+)?get\s/.test(node.text),
      isNested: isMade && reference === shortName,
      parameters: (node.field('parameters')?.items ?? [node.field('parameter') ?? []].flat()).map(
        parameterOf,
      ),
      returns: returned === 'void' ? 'nothing' : returned === 'boolean' ? 'truth' : TYPES[returned ?? ''],
      node,
      body,
    };
    functions.push(func);
    references.set(func, reference);
  }
  // A plain function is a constructor once something is found to be its method.
  for (const func of functions)
    if (!func.owner && functions.some(({ owner }) => owner === func.shortName))
      Object.assign(func, { owner: func.shortName, isConstructor: true });
  const records = new ScriptRecords(root, functions);
  const isHashMethod = ({ owner, isStatic, parameters, shortName }: SourceFunction): boolean =>
    owner !== undefined && !isStatic && parameters.length === 0 && /hash/i.test(shortName);
  for (const func of functions.filter(isHashMethod)) func.aliases = [func.owner!];
  return {
    functions,
    isScript: true,
    sharesKeys: true,
    recordOf: (key, func, columns) => records.of(key, func, columns),
    keyCallOf(func) {
      const { owner, shortName, node } = func;
      const call = shortName + (func.isGetter ? '' : '()');
      const key: Variable = { name: 'this', node, type: owner, holds: 'object', objectType: owner };
      return isHashMethod(func) ? { key, text: `${KEY}.${call}`, shown: `key.${call}` } : undefined;
    },
    variablesOf: ({ items }) =>
      items.flatMap((node): Variable | [] => {
        const name = node.field('name');
        return name?.kind === 'name' && node.field('value')?.kind !== 'function'
          ? { name: name.text, node, value: node.field('value') }
          : [];
      }),
    locate: locator(file, root.text),
    reference: (func) => references.get(func)!,
  };
}

/** What a class or an object is called: its own name, or that of the variable that it is given to. */
function nameOfHolder(node: Syntax): string | undefined {
  const given = node.parent?.field('name') ?? node.parent?.field('left');
  return (node.field('name') ?? given)?.text.replace(/\.prototype$/, '');
}

function namingOf(node: Syntax): { shortName: string; owner?: string; reference: string } | undefined {
  const parent = node.parent!;
  const member =
    node.type === 'method_definition'
      ? node
      : /^(public_field_definition|pair)$/.test(parent.type)
        ? parent
        : undefined;
  if (member) {
    const shortName = (member.field('name') ?? member.field('key'))!.text;
    const holder = member.parent!.type === 'object' ? member.parent! : member.parent!.parent!;
    return { shortName, owner: nameOfHolder(holder), reference: `this.${shortName}` };
  }
  const target = parent.kind === 'assign' ? parent.part('target') : undefined;
  if (target?.kind === 'member') {
    const [object, shortName] = [target.part('object')!, target.part('property')!.text];
    if (object.text.endsWith('.prototype'))
      return { shortName, owner: object.text.slice(0, -10), reference: `this.${shortName}` };
    const isWholeModule = target.text === 'module.exports';
    return {
      shortName: isWholeModule ? (node.field('name')?.text ?? shortName) : shortName,
      reference: target.text,
    };
  }
  const name = (target ?? (parent.type === 'variable_declarator' ? parent.field('name') : node.field('name')))
    ?.text;
  if (name) return { shortName: name, reference: name };
  return parent.type === 'export_statement'
    ? { shortName: 'default', reference: 'module.exports.default' }
    : undefined;
}

function parameterOf(node: Syntax): Variable {
  const type = node.field('type')?.items[0]?.text;
  const isOptional = node.type === 'optional_parameter' || node.text.startsWith('...');
  return {
    name: (node.field('pattern') ?? node).text,
    node,
    value: node.field('value'),
    isOptional,
    type,
    holds: TYPES[type ?? ''],
  };
}
