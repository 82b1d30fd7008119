// The small changes that might mend a line. Each is only a thing to try: a run says whether it does.

import { bare, calledName, lastName, type Syntax } from '../../../engine/program/syntax';
import type { Mistake } from '../../../engine/target/study';
import type { Callables } from './callables';
import type { Notation, Swap } from './managed';
import type { Source } from './source';

/** Each may have been written for another of its group. */
const MIXED_UP = [
  '< <= >',
  '> >= <',
  '<= < >=',
  '>= > <=',
  '== !=',
  '=== !==',
  '&& ||',
  'and or',
  '+ -',
  '+= -=',
  '++ --',
].map((group) => group.split(' '));
const JOINS = ['&&', '||', 'and', 'or'];
const MOST_ALIKE = 3;

export const replacing = (mistake: Mistake, node: Syntax, text: string, shown = node): Swap => ({
  ...{ mistake, shown, text },
  ...{ start: node.start, end: node.end },
});

function otherOperators(node: Syntax): Swap[] {
  const { operator = '' } = node;
  const group =
    MIXED_UP.find(([first]) => first === operator) ?? MIXED_UP.find((each) => each.includes(operator));
  const start = node.source.indexOf(operator, node.items.length > 1 ? node.items[0].end : node.start);
  const others = operator.startsWith('is') ? [operator === 'is' ? 'is not' : 'is'] : (group ?? []);
  return others
    .filter((text) => text !== operator && start >= 0)
    .map((text) => ({ mistake: 'operator', shown: node, start, end: start + operator.length, text }));
}

/** A name or a number alone says little, so it is shown in its expression. */
const contextOf = (node: Syntax): Syntax =>
  ['binary', 'assign', 'member', 'subscript', 'return'].includes(node.parent!.kind) ? node.parent! : node;

export class Swaps {
  constructor(
    private readonly source: Source,
    private readonly callables: Callables,
    private readonly notation: Notation,
  ) {}

  /** Those within an expression or a simple statement. */
  within(unit: Syntax): Swap[] {
    return unit
      .all(({ kind }) => kind !== 'function' && kind !== 'string')
      .flatMap((node) => [...this.notation.mends(node), ...this.slips(node)]);
  }

  ofStatement(node: Syntax, next?: Syntax): Swap[] {
    if (node.type !== 'expression_statement') return [];
    const [call] = node.items;
    const between = next && node.source.slice(node.end, next.start);
    const callee =
      call.kind === 'call' &&
      this.callables.all.find(({ name, result }) => name === calledName(call) && result);
    const kept =
      callee && callee.result!.holds === 'object'
        ? call.args.filter((given) => lastName(given)).slice(0, 1)
        : [];
    return [
      ...kept.map((given) => replacing('dropped-result', call, `${given.text} = ${call.text}`)),
      ...(callee ? [replacing('no-return', call, `return ${call.text}`)] : []),
      replacing('extra-statement', node, this.notation.emptyStatement),
      ...(next
        ? [{ ...replacing('wrong-order', node, next.text + between + node.text), end: next.end }]
        : []),
    ];
  }

  private slips(node: Syntax): Swap[] {
    const { text, operator = '' } = node;
    switch (node.kind) {
      case 'binary': {
        // Java's Math.floorMod is read as a remainder, and has no operator to change.
        if (node.type === 'method_invocation') return [];
        const [left, right] = [node.part('left')!, node.part('right')!];
        const isByOne = (operator === '+' || operator === '-') && right.text === '1';
        return [
          ...otherOperators(node),
          ...(isByOne ? [replacing('off-by-one', node, left.text)] : []),
          ...(JOINS.includes(operator)
            ? [left, right].map((side) => replacing('condition', node, side.text))
            : []),
          ...this.wraps(node),
        ];
      }
      case 'assign':
        return otherOperators(node);
      case 'unary':
        return ['!', 'not'].includes(operator)
          ? [replacing('condition', node, node.part('operand')!.text)]
          : [];
      case 'number':
        return /^[012]$/.test(text)
          ? [1, -1].map((by) => replacing('off-by-one', node, String(Number(text) + by), contextOf(node)))
          : [];
      case 'member':
        return node.parent!.part('callee') === node ? [] : this.otherFields(node);
      case 'name':
        return this.namesLike(node).map((name) => replacing('wrong-name', node, name, contextOf(node)));
      default:
        return /^(true|false)$/.test(node.type)
          ? [replacing('condition', node, this.notation.literal(node.type === 'false'), contextOf(node))]
          : [];
    }
  }

  /** A sum that is kept or used as an index may lack its remainder. */
  private wraps(node: Syntax): Swap[] {
    const isKept = node.parent!.kind === 'assign' || node.parent!.part('index') === node;
    if (node.operator !== '+' || !isKept) return [];
    const sizes = this.source.program.root
      .all()
      .flatMap((each) => (each.operator === '%' ? each.part('right')!.text : []));
    return [...new Set(sizes)]
      .slice(0, MOST_ALIKE)
      .map((size) => replacing('no-wrap', node, `(${node.text}) % ${size}`));
  }

  private otherFields(node: Syntax): Swap[] {
    const [object, property] = [node.part('object')!, node.part('property')!];
    const isLink = this.callables.typings.ofField(property.text)?.holds === 'object';
    const isShortened = isLink && bare(object).kind !== 'self' && node.parent!.part('target') !== node;
    return [
      ...this.fieldsLike(property.text).map((name) => replacing('wrong-name', property, name, node)),
      ...(isShortened ? [replacing('condition', node, object.text, contextOf(node))] : []),
    ];
  }

  private fieldsLike(name: string): string[] {
    const { typings } = this.callables;
    const typeOf = (field: string): string =>
      `${typings.ofField(field)?.name ?? typings.ofField(field)?.holds === 'list'}`;
    const siblings = [...typings.fields.values()].find((fields) => fields.includes(name)) ?? [];
    return siblings.filter((other) => other !== name && typeOf(other) === typeOf(name)).slice(0, MOST_ALIKE);
  }

  /** The function's other variables that hold the same kind of thing. */
  private namesLike(node: Syntax): string[] {
    const { program } = this.source;
    const func = program.functionAround(node);
    const names = [...program.localsOf(func)];
    if (node.parent!.part('callee') === node) return [];
    if (!names.includes(node.text)) return program.dialect.hasImplicitSelf ? this.fieldsLike(node.text) : [];
    const typeOf = (name: string): string | undefined => this.callables.typings.ofVariable(name, func)?.name;
    const isEarlier = (name: string): boolean =>
      func.node.all().some((each) => each.text === name && each.end < node.start);
    return names
      .filter((name) => name !== node.text && typeOf(name) === typeOf(node.text) && isEarlier(name))
      .slice(0, MOST_ALIKE);
  }
}
