import type { Dialect, KeyCall } from '../../../engine/program/dialect';
import type { SourceFunction, Variable } from '../../../engine/program/program';
import { EQUAL, KEY } from '../../../engine/program/routine';
import type { Grammar, Syntax } from '../../../engine/program/syntax';
import { regroup } from '../reshape';
import { integersWritten } from './hasher';
import { baseName, implAround, RustTypes } from './types';

const FIRST = { operand: 0 };
const ASSIGN = { target: 'left', value: 'right' };

export const GRAMMAR: Grammar = {
  identifier: 'name',
  scoped_identifier: 'name',
  self: 'self',
  integer_literal: 'number',
  float_literal: 'number',
  string_literal: 'string',
  field_expression: ['member', { object: 'value', property: 'field' }],
  index_expression: ['subscript', { object: 0, index: 1 }],
  call_expression: ['call', { callee: 'function' }],
  binary_expression: 'binary',
  unary_expression: ['unary', FIRST],
  reference_expression: ['unary', { operand: 'value' }],
  parenthesized_expression: ['group', FIRST],
  type_cast_expression: ['group', { operand: 'value' }],
  assignment_expression: ['assign', ASSIGN],
  compound_assignment_expr: ['assign', ASSIGN],
  let_declaration: 'declaration',
  const_item: 'declaration',
  static_item: 'declaration',
  return_expression: 'return',
  break_expression: 'jump',
  continue_expression: 'jump',
  if_expression: ['if', { then: 'consequence', else: 'alternative' }],
  while_expression: 'loop',
  loop_expression: 'loop',
  for_expression: ['loop', { each: 'pattern', iterable: 'value' }],
  source_file: 'block',
  block: 'block',
  function_item: 'function',
  closure_expression: 'function',
  impl_item: 'class',
  trait_item: 'class',
  line_comment: 'comment',
  block_comment: 'comment',
};

const DEFAULT_HASHER = 'std::collections::hash_map::DefaultHasher';

/** The last expression of a body is what it returns. */
function markResults(node: Syntax | undefined): void {
  if (!node || node.kind === 'return' || node.kind === 'loop' || node.kind === 'declaration') return;
  if (node.kind === 'if') [node.part('then'), node.part('else')].forEach(markResults);
  else if (node.kind === 'block' || node.type === 'else_clause') markResults(node.items.at(-1));
  else if (node.type !== 'expression_statement') regroup([node], 'return_expression', GRAMMAR);
  else if (!node.text.endsWith(';')) markResults(node.items[0]);
}

/** A program may have a `Hash` of its own, which returns the hash. The library's feeds a hasher. */
function traitOf({ node, returns }: SourceFunction): string {
  const trait = baseName(implAround(node)?.field('trait')?.text);
  return trait === 'Hash' && returns !== 'nothing' ? '' : trait;
}

function functionAt(node: Syntax, types: RustTypes): SourceFunction[] {
  const [shortName, body] = [node.field('name')?.text, node.field('body')];
  if (!shortName || !body || node.closest(({ kind, type }) => kind === 'function' || type === 'trait_item'))
    return [];
  const owner = baseName(implAround(node)?.field('type')?.text) || undefined;
  const declared = node.field('parameters')?.items ?? [];
  const returned = node.field('return_type')?.text;
  const hasSelf = declared.some(({ type }) => type === 'self_parameter');
  if (returned) markResults(body);
  const parameters = declared
    .filter(({ type }) => type === 'parameter')
    .map((parameter) => types.variable(parameter.field('pattern')?.text ?? '_', parameter));
  const func: SourceFunction = {
    name: owner ? `${owner}::${shortName}` : shortName,
    shortName,
    owner,
    isStatic: owner !== undefined && !hasSelf,
    isConstructor:
      owner !== undefined &&
      !hasSelf &&
      /^(new|with_\w+)$/.test(shortName) &&
      ['Self', owner].includes(baseName(returned)),
    parameters,
    returns:
      returned === undefined
        ? 'nothing'
        : returned === 'bool'
          ? 'truth'
          : types.variable('', body, returned).holds,
    node,
    body,
  };
  const trait = traitOf(func);
  const isEntry = `${trait}::${shortName}` === 'Hash::hash' || `${trait}::${shortName}` === 'Hasher::finish';
  return [isEntry ? { ...func, aliases: [owner!, trait] } : func];
}

/** What comes after `ownEnd` is from other files, and only gives types. */
export function rustDialect(root: Syntax, locate: Dialect['locate'], ownEnd = root.end): Dialect {
  const types = new RustTypes(root);
  const written = root
    .all()
    .flatMap((node) => (node.type === 'function_item' ? functionAt(node, types) : []));
  const derived = [...types.structs]
    .filter(
      ([name]) =>
        types.implementsTrait(name, 'Hash') &&
        !written.some((func) => func.owner === name && traitOf(func) === 'Hash'),
    )
    .map(([owner, struct]): SourceFunction => {
      const node = struct.field('name')!;
      return {
        name: `${owner}::hash`,
        shortName: 'hash',
        owner,
        aliases: [owner],
        isImplicit: 'written',
        parameters: [],
        node,
        body: node,
      };
    });
  const functions = [...written, ...derived].filter(({ node }) => node.start < ownEnd);
  const isHash = (func: SourceFunction): boolean => func.isImplicit !== undefined || traitOf(func) === 'Hash';
  const isHasher = (func: SourceFunction): boolean => traitOf(func) === 'Hasher';
  const hashers = [...new Set(written.filter(isHasher).map(({ owner }) => owner!))];

  /** As the file's own `BuildHasher` makes one, or else by default. */
  const made = (hasher: string): string => {
    const builder = written.find(
      ({ shortName, node }) =>
        shortName === 'build_hasher' && implAround(node)!.text.includes(`= ${hasher};`),
    )?.owner;
    const hasNew = (type: string): boolean =>
      written.some(({ name, parameters }) => name === `${type}::new` && parameters.length === 0);
    const fresh = (type: string): string | undefined =>
      types.implementsTrait(type, 'Default')
        ? `${type}::default()`
        : hasNew(type)
          ? `${type}::new()`
          : types.structs.get(type)?.field('body')
            ? undefined
            : type;
    const building = builder && fresh(builder);
    return building
      ? `std::hash::BuildHasher::build_hasher(&${building})`
      : (fresh(hasher) ?? `${hasher}::default()`);
  };
  const hashing = (key: Variable, hasher?: string): KeyCall => ({
    key,
    text: `hashscope_hash(&${KEY}, ${hasher ? made(hasher) : `${DEFAULT_HASHER}::new()`})`,
    shown: `key.hash(&mut ${hasher ?? 'DefaultHasher'})`,
  });

  /** A hasher that takes bytes takes any key, whatever else it has methods for. */
  const keyOfHasher = ({ owner, node }: SourceFunction, columns?: readonly string[]): Variable => {
    const keyTypes = functions.filter(isHash);
    const keyType = keyTypes.find(
      (func) => types.recordOf(func.owner!, node)?.makers[0].members.length === columns?.length,
    );
    if (columns && keyType) return types.variable('key', node, keyType.owner);
    const writes = written.filter(
      (func) =>
        func.owner === owner &&
        isHasher(func) &&
        !/unimplemented!|panic!|unreachable!|todo!/.test(func.body.text),
    );
    const takesBytes = writes.some(({ shortName }) => shortName === 'write');
    const type = (takesBytes ? undefined : integersWritten(writes).at(0)) ?? 'impl Hash';
    return types.variable('key', node, columns ? `(${columns.map(() => type).join(', ')},)` : type);
  };

  return {
    functions,
    locate,
    nothing: 'Default::default()',
    variablesOf(node) {
      const name = node.field('pattern') ?? node.field('name');
      return name?.kind === 'name' ? [types.variable(name.text, node)] : [];
    },
    reference: ({ owner, isStatic, shortName }) =>
      owner ? `${isStatic ? 'Self::' : 'self.'}${shortName}` : shortName,
    recordOf: ({ holds, type, node }) => (holds === 'object' ? types.recordOf(type!, node) : undefined),
    keyCallOf(func, columns) {
      const { owner, node, shortName, isStatic, parameters, returns } = func;
      if (isHasher(func)) return hashing(keyOfHasher(func, columns), owner);
      const key = types.variable('self', node, owner);
      if (isHash(func)) return hashing(key, hashers.length === 1 ? hashers[0] : undefined);
      const isMethod =
        owner && !isStatic && parameters.length === 0 && returns === 'integer' && /hash/i.test(shortName);
      return isMethod ? { key, text: `${KEY}.${shortName}()`, shown: `key.${shortName}()` } : undefined;
    },
    equalityOf: ({ type }) =>
      !types.structs.has(baseName(type)) || types.implementsTrait(baseName(type), 'PartialEq')
        ? EQUAL
        : undefined,
    mapOf: (func) =>
      isHash(func) || isHasher(func) ? { preset: 'rust-hashmap', isCertain: true } : undefined,
    holdsLinkedNodes: (name) =>
      [...types.structs.values()].some(({ text }) =>
        new RegExp(`\\b${name}\\s*:\\s*(Vec<|\\[)\\s*(Vec|LinkedList|VecDeque)<`).test(text),
      ),
  };
}
