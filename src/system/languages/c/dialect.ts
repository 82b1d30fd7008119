import type { Dialect } from '../../../engine/program/dialect';
import type { SourceFunction, Variable } from '../../../engine/program/program';
import { KEY } from '../../../engine/program/routine';
import type { Syntax } from '../../../engine/program/syntax';
import { equalityOf } from './equality';
import type { Flavour } from './grammar';
import { castRecord, recordType } from './records';
import { declaratorsOf, layersOf, type Types } from './types';

export function cDialect(root: Syntax, flavour: Flavour, types: Types, locate: Dialect['locate']): Dialect {
  const variablesOf = (declaration: Syntax): Variable[] =>
    declaratorsOf(declaration)
      .filter((declarator) => !isPrototype(declarator) || declaration.parent?.type === 'compound_statement')
      .map((declarator) => asObject(types.variable(declaration, declarator)));
  const nodes = root.all();
  const functions = nodes.flatMap((node) => (node.kind === 'function' && functionAt(node, types)) || []);
  return {
    functions,
    recordOf(key, func) {
      const variable = key.holds === 'opaque' ? castRecord(types, func, key) : key;
      return variable?.holds === 'object' ? recordType(types, functions, variable) : undefined;
    },
    keyCallOf(func) {
      const { owner, shortName, node } = func;
      const key: Variable = { name: 'this', node, type: owner, holds: 'object', objectType: owner };
      return isHashMethod(func)
        ? { key, text: `${KEY}.${shortName}()`, shown: `key.${shortName}()` }
        : undefined;
    },
    equalityOf: (key, hash) => equalityOf(functions, flavour, key, hash),
    mapOf({ owner = '', shortName, parameters: [key] }) {
      if (shortName !== 'operator()') return undefined;
      const isUsed = nodes.some(
        ({ type, text }) => type === 'template_type' && text.startsWith('unordered_') && text.includes(owner),
      );
      const isCertain = isUsed || /^(std::)?hash</.test(owner);
      return isCertain || key?.holds === 'object' ? { preset: 'libstdcxx', isCertain } : undefined;
    },
    variablesOf,
    locate,
    hasImplicitSelf: true,
    nothing: flavour === 'cpp' ? '{}' : '0',
    reference({ name, shortName, owner }) {
      if (owner) return shortName === 'operator()' ? '(*this)' : shortName;
      // After `using namespace std`, a bare `hash` is ambiguous.
      return flavour === 'cpp' ? `::${name}` : name;
    },
  };
}

const isHashMethod = ({
  owner,
  isStatic,
  shortName,
  parameters,
  returns,
}: Pick<SourceFunction, 'owner' | 'isStatic' | 'shortName' | 'parameters' | 'returns'>): boolean =>
  owner !== undefined &&
  !isStatic &&
  parameters.length === 0 &&
  returns === 'integer' &&
  /hash/i.test(shortName);

const isPrototype = (declarator: Syntax): boolean =>
  layersOf(declarator).at(-2)?.type === 'function_declarator';

/** In a function, `Table table(size)` reads as a prototype, and is a variable. */
function asObject(variable: Variable): Variable {
  const parameters =
    variable.node.type === 'function_declarator' ? variable.node.field('parameters') : undefined;
  for (const name of parameters?.all().filter(({ type }) => type === 'type_identifier') ?? [])
    name.kind = 'name';
  return parameters ? { ...variable, value: parameters } : variable;
}

/** The namespaces and classes around a node. */
export function scopesAround(node: Syntax): { name: string; isClass: boolean }[] {
  const scope = node.closest(({ kind, type }) => kind === 'class' || type === 'namespace_definition');
  const name = scope?.field('name')?.text.replace(/\s+/g, '');
  if (!scope) return [];
  return [...scopesAround(scope), ...(name ? [{ name, isClass: scope.kind === 'class' }] : [])];
}

function functionAt(node: Syntax, types: Types): SourceFunction | undefined {
  const body = node.field('body');
  const isLambda = node.type === 'lambda_expression';
  const layers = layersOf(node.field('declarator'));
  const signature = isLambda ? layers[0] : layers.findLast(({ type }) => type === 'function_declarator');
  const written = (isLambda ? node.parent?.field('declarator') : signature?.field('declarator'))?.text;
  if (!body || !signature || !written || node.closest(({ kind }) => kind === 'function')) return undefined;

  const qualifiers = written
    .replace(/\s+/g, '')
    .replace(/(?<!operator)<.*>(?=::)/, '')
    .split('::');
  const shortName = qualifiers.pop()!.replace(/^\((\w+)\)$/, '$1');
  const scopes = [
    ...scopesAround(node),
    ...qualifiers.map((name) => ({ name, isClass: types.records.has(name) })),
  ];
  const path = scopes.map(({ name }) => name).join('::');
  const owner = scopes.at(-1)?.isClass ? path : undefined;
  const inClass =
    qualifiers.length > 0 ? prototypeIn(types.records.get(qualifiers.at(-1)!), shortName) : node;
  const isStatic = inClass?.items.some(
    ({ type, text }) => type === 'storage_class_specifier' && text === 'static',
  );
  const trailing = signature.items.find(({ type }) => type === 'trailing_return_type')?.items[0];
  const result = trailing ? types.described(trailing) : types.variable(node, node.field('declarator'));
  const isPlain = (type: string): boolean => result.type === type;
  const func: SourceFunction = {
    name: path ? `${path}::${shortName}` : shortName,
    shortName,
    owner,
    isStatic: owner !== undefined && isStatic,
    isConstructor: owner !== undefined && shortName === scopes.at(-1)!.name,
    parameters: parametersOf(node, signature, types),
    returns: isLambda
      ? undefined
      : isPlain('void')
        ? 'nothing'
        : isPlain('bool') || isPlain('_Bool')
          ? 'truth'
          : result.holds,
    objectType: result.objectType,
    node,
    body,
  };
  const hashed = shortName === 'operator()' && func.returns !== 'truth' ? func.parameters[0] : undefined;
  const type = isHashMethod(func)
    ? owner
    : hashed?.holds === 'object'
      ? hashed.type!.replace(/^const |\*+$/g, '')
      : undefined;
  if (!type) return func;
  // The parameter may be of an alias, such as `argument_type`.
  const names = [type, /\bhash<(.*)>$/.exec(owner ?? '')?.[1] ?? type];
  const aliases = [
    ...names,
    ...names.map((name) => name.replace(/^[\w:]*::/, '')),
    owner?.replace(/^std::/, '') ?? type,
  ];
  return { ...func, aliases: [...new Set(aliases)] };
}

function prototypeIn(record: Syntax | undefined, name: string): Syntax | undefined {
  return record
    ?.field('body')
    ?.items.find((member) => layersOf(member.field('declarator')).at(-1)?.text === name);
}

function parametersOf(definition: Syntax, signature: Syntax, types: Types): Variable[] {
  // Before prototypes, the types stood between the parentheses and the body.
  const oldStyle = definition.items
    .filter(({ kind }) => kind === 'declaration')
    .flatMap((node) => declaratorsOf(node).map((declarator) => types.variable(node, declarator, true)));
  const parameters = (signature.field('parameters')?.items ?? []).map((node): Variable => {
    if (node.kind !== 'name') return types.variable(node, node.field('declarator'), true);
    return (
      oldStyle.find(({ name }) => name === node.text) ?? {
        name: node.text,
        node,
        type: 'int',
        holds: 'integer',
      }
    );
  });
  return parameters.filter(({ type, node }) => type !== 'void' && node.type !== 'variadic_parameter');
}
