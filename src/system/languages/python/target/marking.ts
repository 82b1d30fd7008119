// Has a Python copy tell its driver of each statement that it comes to.

import type { Edit, Syntax } from '../../../../engine/program/syntax';
import type { Source } from '../../managed/source';
import { fieldsWritten, indentOf, isPair, isPlainPlace, type Marks } from '../../managed/marks';

const SIMPLE =
  /^(expression|return|delete|raise|pass|break|continue|assert|import|import_from|print)_statement$/;

const isInClassBody = (node: Syntax): boolean =>
  node.closest(({ kind }) => kind === 'class' || kind === 'function')?.kind === 'class';

const isDocstring = ({ type, items }: Syntax): boolean =>
  type === 'expression_statement' && items[0].kind === 'string';

/** The `cells` of `at in cells`, for the `at`. */
function searchedFor(node: Syntax): Syntax | undefined {
  const { type, items, source } = node.parent!;
  if (type !== 'comparison_operator' || items.length !== 2 || items[0] !== node) return undefined;
  return /\bin\b/.test(source.slice(node.end, items[1].start)) && isPlainPlace(items[1])
    ? items[1]
    : undefined;
}

export function marking(source: Source, marks: Marks): Edit {
  const step = (node: Syntax): string => `hashscope_step(${marks.of(source, node)})`;
  const before = (node: Syntax, added: string, text: string): string =>
    added + (indentOf(node) === undefined ? '; ' : `\n${indentOf(node)}`) + text;

  return (node, inner) => {
    const { type, role, parent } = node;
    if (!parent || isInClassBody(node)) return undefined;
    if (SIMPLE.test(type)) return isDocstring(node) ? undefined : before(node, step(node), inner());
    if (role === 'body' && parent.type === 'function_definition') {
      // As the docstring, it is the first constant of the function's code.
      const mark = marks.of(source, parent, parent.field('name')!.text);
      return before(node, `'hashscope function ${mark}'`, inner());
    }
    if (role === 'condition') return ` ${step(node)} and (${inner()})`;
    if (role === 'right' && parent.type === 'for_statement')
      return ` hashscope_each(${marks.of(source, node)}, (${inner()}))`;
    if (type === 'for_in_clause') return `${inner()} if hashscope_step(-1)`;
    if (node.closest((outer) => outer.type === 'type')) return undefined;
    const holder = role === 'subscript' && parent.items.length === 2 ? parent.part('object') : undefined;
    if (holder && type !== 'slice' && isPlainPlace(holder))
      return `hashscope_at((${holder.text}), ${inner()})`;
    const searched = searchedFor(node);
    if (searched) return `hashscope_in((${searched.text}), ${inner()})`;
    return isPair(node) || fieldsWritten(node).length > 0 ? ` hashscope_record(${inner()})` : undefined;
  };
}
