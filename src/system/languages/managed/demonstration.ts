// Tells a script's definitions from the statements that only try them out.

import type { Program } from '../../../engine/program/program';
import { calledName, receiverOf, rootOf, type Syntax } from '../../../engine/program/syntax';

const READS = ['input', 'prompt', 'question', 'readline', 'readLine', 'nextLine', 'nextInt', 'next', 'read'];

/** `isOwn` tells the user's functions, which may have such names too. */
export const readsInput = (node: Syntax, isOwn: (name: string) => boolean): boolean =>
  node.ofKind('call').some((call) => READS.includes(calledName(call)) && !isOwn(calledName(call)));

const namesIn = (node: Syntax): string[] =>
  node.all().flatMap(({ kind, type, text }) => (kind === 'name' || type.startsWith('shorthand') ? text : []));

/** It imports, exports, or defines a function, a class or a type. */
function isDefinition(statement: Syntax): boolean {
  if (/import|export|interface|type_alias|enum|_definition|(class|function)_declaration/.test(statement.type))
    return true;
  return statement.all().some((node) => {
    const isValue = node.role === 'value' || node.role === 'right';
    const isImport =
      node.type.includes('import_') || (node.kind === 'call' && calledName(node) === 'require');
    const isRunOnly = node.closest(
      ({ kind, type }) => kind === 'if' || kind === 'loop' || type === 'arguments',
    );
    return (isImport || (isValue && node.kind === 'function') || node.kind === 'class') && !isRunOnly;
  });
}

/** The statements of the top level that no function depends on, or that use the program's functions on some data. */
export function demonstrationOf(program: Program, isOwn: (name: string) => boolean): Set<Syntax> {
  const statements = program.root.items;
  const kept = new Set(statements.filter(isDefinition));
  const needed = new Set(['module', 'exports', 'sys']);
  for (const statement of kept) for (const name of usedBy(program, statement)) needed.add(name);

  const assigned = new Set<string>();
  const possible = statements.filter((statement) => {
    const names = program.writesIn(statement).map(({ name }) => name);
    const isFirst = statement.kind !== 'loop' && names.some((name) => !assigned.has(name));
    for (const name of names) assigned.add(name);
    const isActive =
      statement.ofKind('call').some((call) => isOwn(calledName(call))) || readsInput(statement, isOwn);
    return !isActive || (isFirst && statement.ofKind('if', 'loop').length === 0);
  });
  for (let before = -1; kept.size > before;) {
    before = kept.size;
    for (const statement of possible.filter((each) =>
      changedBy(program, each).some((name) => needed.has(name)),
    )) {
      kept.add(statement);
      for (const name of namesIn(statement)) needed.add(name);
    }
  }
  return new Set(statements.filter((statement) => !kept.has(statement)));
}

/** The names in a definition, apart from its functions' own variables. */
function usedBy(program: Program, definition: Syntax): string[] {
  const isLocal = (node: Syntax): boolean =>
    program.functions.some(
      (func) =>
        func.node.contains(node) &&
        !program.dialect.sharedNames?.(func).includes(node.text) &&
        (func.parameters.some(({ name }) => name === node.text) ||
          program
            .writesIn(func.body)
            .some(
              ({ name, target, declares }) =>
                name === node.text && (declares ?? (program.dialect.sharedNames && target?.kind === 'name')),
            )),
    );
  return definition
    .all()
    .flatMap((node) =>
      (node.kind === 'name' && !isLocal(node)) || /^shorthand|^type_identifier/.test(node.type)
        ? node.text
        : [],
    );
}

function changedBy(program: Program, statement: Syntax): string[] {
  const receivers = statement.ofKind('call').flatMap((call) => receiverOf(call) ?? []);
  const patterns = statement.all().filter(({ type }) => type.includes('pattern'));
  return [
    ...program.writesIn(statement).map(({ name }) => name),
    ...receivers.map((receiver) => rootOf(receiver).text),
    ...patterns.flatMap(namesIn),
  ];
}
