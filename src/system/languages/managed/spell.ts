// Writes a statement that may be missing.

import type { Addition, Statement, Term } from '../../../engine/target/addition';
import type { Notation } from './managed';

/** Nothing, if it speaks of what the language does not have, such as an address. */
export function spell({ statement, condition }: Addition, notation: Notation): string | undefined {
  let isPossible = true;
  const term = (each: Term): string => {
    switch (each.is) {
      case 'variable':
        return each.name;
      case 'field':
        return /^\d/.test(each.name) ? `${term(each.of)}[${each.name}]` : `${term(each.of)}.${each.name}`;
      case 'element':
        return `${term(each.of)}[${term(each.index)}]`;
      case 'nothing':
        return notation.literal(null);
      case 'number':
        return String(each.value);
      case 'binary': {
        const side = (part: Term): string =>
          part.is === 'binary' && each.operator === '%' ? `(${term(part)})` : term(part);
        return `${side(each.left)} ${each.operator} ${side(each.right)}`;
      }
      case 'written':
        return each.node.text;
      default:
        isPossible = false;
        return '';
    }
  };
  const textOf = (each: Statement): string => {
    if ('value' in each && 'target' in each) return `${term(each.target)} = ${term(each.value)}`;
    if (each.does === 'count') return `${term(each.target)} ${each.by > 0 ? '+' : '-'}= 1`;
    if (each.does === 'call') return `${each.name}(${each.args.map(term).join(', ')})`;
    return each.does === 'return' && each.value ? `return ${term(each.value)}` : each.does;
  };
  const own = notation.statement(textOf(statement));
  const text = condition ? notation.conditional(term(condition), own) : own;
  return isPossible && !text.includes('\n') ? text : undefined;
}
