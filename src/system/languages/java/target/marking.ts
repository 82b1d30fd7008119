// Has a Java copy tell its driver of each statement, and keeps it from ending or holding up the driver.

import { around, calledName, receiverOf, type Edit, type Syntax } from '../../../../engine/program/syntax';
import { bracesMarking, type Hooks } from '../../managed/braces';
import type { Purpose } from '../../managed/managed';
import type { Source } from '../../managed/source';
import { isPlainPlace, type Marks } from '../../managed/marks';
import { hasModifier, isAnnotation, parametersOf, primitiveOf, variablesOf } from '../types';

export const HOOKS = 'hashscope.Hooks';
/** The methods of a list or a map that may be given a slot's number first, with how many arguments each takes. */
const INDEXING = new Map(
  Object.entries({ get: 1, containsKey: 1, set: 2, put: 2, getOrDefault: 2, computeIfAbsent: 2 }),
);
const STAND_INS = ['System.exit', 'Thread.sleep', 'Math.random'];

/** Java lets only a variable that surely has a value be read. */
function setBy(statement: Syntax): string[] {
  if (statement.type === 'enhanced_for_statement') return [statement.part('each')!.text];
  const own = statement.kind === 'loop' ? statement.part('init') : statement;
  if (own?.kind === 'declaration') return variablesOf(own).flatMap(({ name, value }) => (value ? name : []));
  const target = own?.type === 'expression_statement' ? own.items[0].part('target') : undefined;
  const func = statement.closest(({ kind }) => kind === 'function');
  const isLocal = (declaration: Syntax): boolean =>
    declaration.parent!.contains(statement) &&
    declaration.end <= statement.start &&
    variablesOf(declaration).some(({ name }) => name === target!.text);
  return target?.kind === 'name' && func?.ofKind('declaration').some(isLocal) ? [target.text] : [];
}

const hooksFor = (purpose: Purpose): Hooks => ({
  driver: HOOKS,
  caught: 'Throwable hashscopeError',
  setBy: purpose === 'plain' ? (): string[] => [] : setBy,
  nameOf: (func) => func.field('name')!.text,
  record: (names) => `${HOOKS}.record("${names.join()}", new Object[] {${names.join(', ')}})`,
  test(marked, test, node) {
    // Behind `&&`, what the test assigns or matches would no longer be sure to have a value.
    const isBinding = node
      .all()
      .some(({ kind, type }) => kind === 'assign' || type === 'instanceof_expression');
    if (purpose === 'plain') return test;
    const text = `${HOOKS}.note(${marked}) ${isBinding ? `? (${test}) :` : '&&'} (${test})`;
    return node.kind === 'group' ? `(${text})` : text;
  },
  parametersOf(func) {
    if (func.type === 'lambda_expression') return undefined;
    const names = parametersOf(func).flatMap(({ name }) => name || []);
    return hasModifier(func, 'static') ? names : ['this', ...names];
  },
});

/** An annotation changes nothing in a run, and its library may not be here. */
function isOnlyForAnnotations(node: Syntax): boolean {
  const name = node.items[0].text.split('.').at(-1);
  const uses = node.parent!.all((other) => other !== node).filter(({ text }) => text === name);
  return node.items.length === 1 && uses.every((use) => use.closest(isAnnotation));
}

function tamed(purpose: Purpose): Edit {
  return (node, inner) => {
    const { type, text, role, parent } = node;
    if (isAnnotation(node) || (type === 'import_declaration' && isOnlyForAnnotations(node))) return '';
    if (node.kind === 'member' && STAND_INS.includes(text) && parent!.kind === 'call')
      return `${HOOKS}.${text.split('.')[1]}`;
    if (/^new (java\.util\.)?Random\(\)$/.test(text) && node.kind === 'construct')
      return `${text.slice(0, -1)}1)`;
    const call =
      parent?.role === 'arguments' && parent.items[0] === node && parent.parent!.kind === 'call'
        ? parent.parent
        : undefined;
    const isIndex = call && INDEXING.get(calledName(call)) === call.args.length && node.kind !== 'function';
    const holder = role === 'index' ? parent!.part('object') : isIndex ? receiverOf(call) : undefined;
    if (
      holder &&
      isPlainPlace(holder) &&
      holder.kind !== 'self' &&
      purpose !== 'plain' &&
      (role === 'index' || !/(^|\.)[A-Z][a-z]\w*$/.test(holder.text))
    )
      return `${HOOKS}.at(${holder.text}, ${inner()})`;
    return purpose === 'changes' ? lenient(node, inner) : undefined;
  };
}

/** With a statement left out or changed, a variable may no longer be sure to have a value. */
function lenient(node: Syntax, inner: () => string): string | undefined {
  const declaration = node.parent;
  if (
    declaration?.kind !== 'declaration' ||
    variablesOf(declaration).some(({ value }) => value && node.type === 'modifiers')
  )
    return undefined;
  if (node.type === 'modifiers') return inner().replace(/\bfinal\b/, '');
  if (node.role !== 'declarator' || node.field('value') || declaration.type === 'field_declaration')
    return undefined;
  const { type } = variablesOf(declaration).find((each) => each.node === node)!;
  return `${node.text} = ${type === 'boolean' ? 'false' : primitiveOf(type) === type ? '0' : 'null'}`;
}

export const marking = (source: Source, marks: Marks, purpose: Purpose): Edit =>
  around(bracesMarking(source, marks, hooksFor(purpose)), tamed(purpose));
