// Has a copy tell its driver of each statement, and lets the driver see variables and fields that are private.

import { around, calledName, type Edit, type Syntax } from '../../../../engine/program/syntax';
import { bracesMarking, type Hooks } from '../../managed/braces';
import type { Source } from '../../managed/source';
import { fieldsWritten, isPair, isPlainPlace, type Marks } from '../../managed/marks';
import { closuresIn, typeMadeBy } from './members';
import { DRIVER, PRIVATE } from './names';

/** The variables in a parameter or in the left side of a declaration, which may take an object apart. */
function namesBoundBy(pattern: Syntax): string[] {
  const isBinding = ({ role }: Syntax): boolean => !['type', 'right', 'key'].includes(role ?? '');
  const own = pattern.field('pattern') ?? pattern;
  return own
    .all(isBinding)
    .flatMap(({ kind, type, text }) => (kind === 'name' || type.startsWith('shorthand') ? text : []));
}

function setBy(statement: Syntax): string[] {
  if (statement.type === 'for_in_statement') return namesBoundBy(statement.part('each')!);
  const declaration =
    statement.kind === 'loop' ? statement.part('init') : (statement.field('declaration') ?? statement);
  if (declaration?.kind !== 'declaration') return [];
  const isImport = (item: Syntax): boolean =>
    item.ofKind('call').some((call) => calledName(call) === 'require');
  return declaration.items.flatMap((item) => (isImport(item) ? [] : namesBoundBy(item.field('name')!)));
}

const gettersFor = (names: readonly string[]): string =>
  `{ ${[...new Set(names)].map((name) => `${name}: () => ${name}`).join(', ')} }`;

function hooksFor({ program }: Source): Hooks {
  const functionAt = (node: Syntax): (typeof program.functions)[number] | undefined =>
    program.functions.find((func) => func.node === node);
  return {
    driver: DRIVER,
    caught: 'hashscopeError',
    record: (names) => `${DRIVER}.record({ ${names.map((name) => `${name}: ${name}`).join(', ')} })`,
    test: (marked, test, { kind }) => (kind === 'group' ? `(${marked}, ${test})` : `${marked}, ${test}`),
    nameOf: (node) => functionAt(node)?.shortName ?? 'a function',
    setBy,
    parametersOf(node) {
      const body = node.field('body');
      // A generator is left and entered again in the middle.
      if (
        body?.kind !== 'block' ||
        /\*|\basync\b/.test(node.source.slice(node.start, (node.field('parameters') ?? body).start))
      )
        return undefined;
      const func = functionAt(node);
      const hasThis =
        (func?.owner !== undefined && !func.isStatic && !func.isNested) || body.ofKind('self').length > 0;
      const parameters = node.field('parameters')?.items ?? [node.field('parameter')!];
      return [...(hasThis ? ['this'] : []), ...parameters.flatMap(namesBoundBy)];
    },
  };
}

function exposing({ program }: Source): Edit {
  const makers = [...closuresIn(program).keys()];
  const made = (maker: (typeof makers)[number], thing: string): string => {
    const names = [
      ...maker.parameters.flatMap(({ node }) => namesBoundBy(node)),
      ...maker.body.items.flatMap(setBy),
    ];
    const statements = maker.body.kind === 'block' ? maker.body.items : [];
    const isShared = (name: string): boolean =>
      statements.some((each) =>
        each
          .all()
          .some(
            (node) => node.text === name && node.closest(({ kind }) => kind === 'function') !== maker.node,
          ),
      );
    return `${DRIVER}.made(${thing}, ${JSON.stringify(typeMadeBy(maker))}, ${gettersFor(names.filter(isShared))})`;
  };
  return (node, inner) => {
    const { type, parent, role } = node;
    if (type === 'private_property_identifier') return node.text.replace('#', PRIVATE);
    if (type === 'hash_bang_line') return '';
    if (!parent) {
      const declared = node.items.flatMap((item) => {
        const own = item.field('declaration') ?? item;
        return /^(function|generator_function|(abstract_)?class)_declaration$/.test(own.type)
          ? own.field('name')!.text
          : setBy(own.kind === 'loop' ? node : own);
      });
      const strict = /^['"]use strict/.test(node.items.at(0)?.text ?? '') ? "'use strict'; " : '';
      return `${strict}${DRIVER}.declare(${gettersFor(declared)}); ${inner()}`;
    }
    const maker = makers.find((func) => func.node === node.closest(({ kind }) => kind === 'function'));
    const isRecord = isPair(node) || fieldsWritten(node).length > 0;
    const text = (): string => (isRecord ? ` ${DRIVER}.literal(${inner()})` : inner());
    if (maker && parent.kind === 'return' && node.kind !== 'comment') return ` ${made(maker, text())}`;
    if (node === maker?.body && node.kind === 'block' && maker.node.type !== 'arrow_function')
      return `${inner().slice(0, -1)}; if (new.target) ${made(maker, 'this')}; }`;
    // A search such as `bucket.find((pair) => …)` does its work in a function that has no statement.
    if (role === 'body' && parent.type === 'arrow_function' && node.kind !== 'block')
      return `(${DRIVER}.count(), ${text()})`;
    const holder = role === 'index' ? parent.part('object') : undefined;
    if (holder && isPlainPlace(holder))
      return `${DRIVER}.at(${holder.text.replaceAll('#', PRIVATE)}, ${text()})`;
    return isRecord ? text() : undefined;
  };
}

export const marking = (source: Source, marks: Marks): Edit =>
  around(bracesMarking(source, marks, hooksFor(source)), exposing(source));
