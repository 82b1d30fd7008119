import type { Notation } from '../../managed/managed';
import { indentOf, isTestedForTruth } from '../../managed/marks';
import { replacing } from '../../managed/swaps';

const OPERATORS: Partial<Record<string, (object: string, given: readonly string[]) => string>> = {
  __setitem__: (object, [key, value]) => `${object}[${key}] = ${value}`,
  __getitem__: (object, [key]) => `${object}[${key}]`,
  __delitem__: (object, [key]) => `del ${object}[${key}]`,
  __contains__: (object, [key]) => `${key} in ${object}`,
  __len__: (object) => `len(${object})`,
  __iter__: (object) => `list(${object})`,
  __str__: (object) => `str(${object})`,
  __repr__: (object) => `repr(${object})`,
};

export const notation: Notation = {
  extension: 'py',
  editorLanguage: 'python',
  comment: '#',
  emptyStatement: 'pass',
  literal: (value) => (value === null ? 'None' : value ? 'True' : 'False'),
  construct: (type, given) => `${type}(${given})`,
  operator: (name, object, given) => OPERATORS[name]?.(object, given),
  assign: (name, value) => `${name} = ${value}`,
  statement: (expression) => expression,
  conditional: (condition, statement) => `if ${condition}: ${statement}`,
  print: (label, expression) => `print(${JSON.stringify(label)}, ${expression})`,
  program: (_, definitions, statements) => `${definitions.trimEnd()}\n\n\n${statements.join('\n')}\n`,

  adapter: (functions) =>
    `\nadapted = None\n${functions
      .map(
        ({ name, parameters }) =>
          `\n\ndef ${name}(${parameters.join(', ')}):\n    ${name.endsWith('create') ? 'global adapted' : 'pass'}\n`,
      )
      .join('')}`,

  mends(node) {
    const { operator = '', items, text } = node;
    if (isTestedForTruth(node)) return [replacing('empty-value', node, `${text} is not None`)];
    if (!operator.startsWith('is') || items.some(({ type }) => type === 'none')) return [];
    return [
      replacing(
        'same-object',
        node,
        items.map((side) => side.text).join(operator === 'is' ? ' == ' : ' != '),
      ),
    ];
  },

  choose(options, original, node, isStatement) {
    const test = (change: number): string => `hashscope_change() == ${change}`;
    if (!isStatement)
      return `(${options.map(({ change, text }) => `(${text}) if ${test(change)} else `).join('')}(${original}))`;
    const indent = indentOf(node);
    const isAlone = /^[ \t]*(#.*)?(\r?\n|$)/.test(node.source.slice(node.end));
    if (indent === undefined || !isAlone) return undefined;
    const unit = /^\t/m.test(node.source) ? '\t' : ' ';
    const inside = (text: string): string =>
      `:\n${indent}${text}\n`.replace(/\n(?!$)/g, `\n${unit}`) + indent;
    const branches = options.map(({ change, text }) => `if ${test(change)}${inside(text)}el`);
    return `${branches.join('')}se${inside(original)}`.trimEnd();
  },
};
