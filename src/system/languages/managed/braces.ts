// Has a copy in Java or JavaScript tell its driver of each call and statement, and of the variables that are in sight.

import type { Edit, Syntax } from '../../../engine/program/syntax';
import type { Notation } from './managed';
import type { Source } from './source';
import type { Marks } from './marks';

/** How a language writes each call of its driver. `step` and `enter` say whether the variables are wanted. */
export interface Hooks {
  driver: string;
  /** An expression that hands over these variables. */
  record(names: readonly string[]): string;
  /** A loop's test, after the expression that marks it. */
  test(marked: string, test: string, node: Syntax): string;
  caught: string;
  /** Nothing, for a function that runs as part of its caller. `this` is among them if it has one. */
  parametersOf(func: Syntax): string[] | undefined;
  /** The variables that have a value once a statement has run, or a loop has begun. */
  setBy(statement: Syntax): string[];
  nameOf(func: Syntax): string;
}

const BODIES = ['body', 'consequence', 'alternative'];
const STATEMENT =
  /^(?!export|import|empty)\w+_statement$|^(local_variable|lexical|variable)_declaration$|^switch_expression$/;

const holdsStatements = ({ kind, type }: Syntax): boolean =>
  kind === 'block' || ['switch_default', 'switch_block_statement_group'].includes(type);

const callsBase = ({ text }: Syntax): boolean => /^(super|this)\s*\(/.test(text);

/** Until the base class has been set up, there is no `this` to tell of. */
const isEarly = (node: Syntax): boolean =>
  node.parent!.items.some((other) => other.start >= node.start && callsBase(other));

function variablesAt(node: Syntax, hooks: Hooks): string[] {
  const { parent } = node;
  if (!parent?.parent) return [];
  if (parent.kind === 'function') return hooks.parametersOf(parent) ?? [];
  const earlier = holdsStatements(parent)
    ? parent.items.filter(({ end, kind }) => end <= node.start && kind !== 'loop')
    : [];
  const isRepeated = parent.kind === 'loop' && node.role !== 'value' && node.role !== 'right';
  return [
    ...variablesAt(parent, hooks),
    ...[...earlier, ...(isRepeated ? [parent] : [])].flatMap((each) => hooks.setBy(each)),
  ];
}

export function bracesMarking(source: Source, marks: Marks, hooks: Hooks): Edit {
  const { driver } = hooks;
  const isFramed = (node: Syntax): boolean => {
    const holder = node.closest(({ kind }) => kind === 'function' || kind === 'class');
    return !holder || (holder.kind === 'function' && hooks.parametersOf(holder) !== undefined);
  };
  const record = (node: Syntax): string => hooks.record([...new Set(variablesAt(node, hooks))]);
  const step = (site: Syntax, at = site): string => {
    const mark = marks.of(source, site);
    return isFramed(at) ? `if (${driver}.step(${mark})) ${record(at)};` : `${driver}.count();`;
  };
  const marked = (node: Syntax): string => `${driver}.step(${marks.of(source, node)}) && ${record(node)}`;
  const entering = (func: Syntax): string =>
    `if (${driver}.enter(${marks.of(source, func, hooks.nameOf(func))})) ${hooks.record(hooks.parametersOf(func)!)}; try {`;
  const leaving = `} catch (${hooks.caught}) { ${driver}.fail(hashscopeError); throw hashscopeError; } finally { ${driver}.leave(); }`;

  return (node, inner) => {
    const { kind, role, parent, type } = node;
    if (!parent) return undefined;
    if (kind === 'block' && parent.kind === 'function' && hooks.parametersOf(parent))
      return `{ ${node.items.some(callsBase) ? '' : entering(parent)}${inner().slice(1, -1)}${leaving} }`;
    if (callsBase(node) && parent.parent?.kind === 'function' && hooks.parametersOf(parent.parent))
      return `${inner()}${node.text.endsWith(';') ? '' : ';'} ${entering(parent.parent)}`;
    if (role === 'condition' && parent.kind === 'loop' && isTested(parent) && isFramed(node))
      return hooks.test(marked(node), inner(), node);
    // A link that is followed there may lead nowhere.
    if (
      parent.kind === 'loop' &&
      parent.part('update') === node &&
      node.ofKind('member').length > 0 &&
      isFramed(node)
    )
      return `${driver}.note(${marked(node)}), ${inner()}`;
    const isBody =
      (BODIES.includes(role ?? '') && (parent.kind === 'if' || parent.kind === 'loop')) ||
      parent.type === 'else_clause';
    const isRound = role === 'body' && parent.kind === 'loop' && !(isTested(parent) && isFramed(node));
    // A loop with no test of its own is marked each time round.
    const round = isRound ? step(parent.part('iterable') ?? parent.part('condition') ?? parent, node) : '';
    const isMarked = STATEMENT.test(type) && (isBody || (holdsStatements(parent) && !isEarly(node)));
    const site = isMarked ? siteOf(node) : undefined;
    const text = `${round}${site ? step(site, node) : ''}${inner()}`;
    // A statement with no semicolon may end in a comment.
    return isBody && (kind !== 'block' || isRound) && type !== 'else_clause' ? `{ ${text}\n}` : text;
  };
}

/** The part of a statement that runs first. Nothing, if that has a mark of its own. */
function siteOf(node: Syntax): Syntax | undefined {
  if (node.kind === 'loop')
    return node.part('iterable') ?? (node.part('init')?.items.length ? node.part('init') : undefined);
  if (node.kind === 'if' || node.type.startsWith('switch'))
    return node.field('condition') ?? node.field('value');
  return /^(try|labeled|synchronized)/.test(node.type) ? undefined : node;
}

/** A compiler knows that `while (true)` does not end, and it must go on knowing that. */
function isTested(loop: Syntax): boolean {
  const test = loop.part('condition');
  return (
    test !== undefined && !/^\(?\s*(true|;)\s*\)?$/.test(test.text) && test.type !== 'expression_statement'
  );
}

/** What Java and JavaScript write alike. `mark` comes before each option, on its line. */
export function bracesNotation(
  chosen: string,
  mark: (change: number) => string = () => '',
): Pick<Notation, 'comment' | 'emptyStatement' | 'literal' | 'statement' | 'conditional' | 'choose'> {
  return {
    comment: '//',
    emptyStatement: ';',
    literal: String,
    statement: (expression) => `${expression};`,
    conditional: (condition, statement) => `if (${condition}) ${statement}`,
    choose(options, original, _, isStatement) {
      const branches = options.map(({ change, text }) => {
        const test = `${chosen} == ${change}`;
        return `${mark(change)}${isStatement ? `if (${test}) { ${text}\n} else ` : `${test} ? (${text}) : `}`;
      });
      return isStatement
        ? `${branches.join('')}${mark(0)}{ ${original}\n}`
        : `(${branches.join('')}${mark(0)}(${original}))`;
    },
  };
}
