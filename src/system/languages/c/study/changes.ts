// The small changes that might mend a line. Each is only a thing to try: a run says whether it does.

import { Habits } from '../../../../engine/cause/missing/habits';
import type { Program, SourceFunction, Variable } from '../../../../engine/program/program';
import { bare, calledName, lastName, type Syntax } from '../../../../engine/program/syntax';
import type { Mistake } from '../../../../engine/target/study';
import { onOneLine } from './text';

/** `node` is replaced by `text`. For the user's own line, the tokens `from` within it become `to`. */
export interface Swap {
  mistake: Mistake;
  node: Syntax;
  start: number;
  end: number;
  text: string;
  /** From elsewhere in the program, and part of `text`. */
  size?: Syntax;
}

const OPERATORS: Partial<Record<string, string[]>> = {
  '<': ['<=', '>'],
  '<=': ['<', '>='],
  '>': ['>=', '<'],
  '>=': ['>', '<='],
  '==': ['!='],
  '!=': ['=='],
  '&&': ['||'],
  '||': ['&&'],
  '+': ['-'],
  '-': ['+'],
};
/** The steps by which a bound may be off, beyond those that another operator gives. */
const BOUND_STEPS: Partial<Record<string, number[]>> = {
  '==': [-1, 1],
  '!=': [-1, 1],
  '<': [-1],
  '>=': [-1],
  '<=': [1],
  '>': [1],
};
const [MOST_SIZES, MOST_ALIKE] = [3, 5];

const textOf = (node: Syntax): string => onOneLine(node.text);
const whole = (mistake: Mistake, node: Syntax, text: string): Swap => ({
  mistake,
  node,
  start: node.start,
  end: node.end,
  text,
});

function operatorSwap(mistake: Mistake, node: Syntax, from: number, text: string): Swap {
  const start = node.source.indexOf(node.operator!, from);
  return { mistake, node, start, end: start + node.operator!.length, text };
}

/** A field may be set through a pointer that is NULL at the end of a list. */
function guardsOf(statement: Syntax): Swap[] {
  const target = statement.items[0].kind === 'assign' ? statement.items[0].part('target') : undefined;
  const base = target?.kind === 'member' ? target.part('object')! : undefined;
  if (!base || !target!.text.slice(base.text.length).includes('->') || statement.parent!.kind !== 'block')
    return [];
  return [whole('unguarded', statement, `if (${textOf(base)}) ${textOf(statement)}`)];
}

/** `malloc` may be given a number of elements, where it wants a number of bytes. */
function sizesOf(call: Syntax): Swap[] {
  const [count] = call.args as (Syntax | undefined)[];
  const store = call.closest(({ kind, type }) => kind === 'assign' || type === 'init_declarator');
  const pointer = store?.part('target') ?? store?.field('declarator');
  if (!count || !pointer || count.all().some(({ type }) => type === 'sizeof_expression')) return [];
  const factor = count.kind === 'binary' ? `(${textOf(count)})` : textOf(count);
  return [whole('no-sizeof', count, `${factor} * sizeof *${textOf(pointer).replace(/^[* ]+/, '')}`)];
}

export class Swaps {
  private enums?: string[][];
  private readonly habits: Habits;
  /** What it takes remainders by, and the lengths of its arrays. */
  private readonly sizes: Syntax[];

  constructor(private readonly program: Program) {
    this.habits = new Habits(program);
    const lengths = program.root.all().flatMap((node) => {
      if (node.type === 'array_declarator' || node.type === 'new_declarator')
        return node.field('size') ?? node.field('length') ?? [];
      return node.kind === 'call' && calledName(node) === 'calloc' ? node.args.slice(0, 1) : [];
    });
    this.sizes = [...this.habits.moduli, ...lengths.filter(({ kind }) => kind !== 'binary')];
  }

  /** Those within an expression or a simple statement. */
  within(unit: Syntax): Swap[] {
    const nodes = unit.all(({ type }) => type !== 'lambda_expression' && type !== 'type_descriptor');
    return [
      ...nodes.flatMap((node) => this.usualMistakes(node)),
      ...nodes.flatMap((node) => this.slips(node)),
      ...nodes.flatMap((node) => this.wraps(node)),
    ];
  }

  /** Those of a whole statement. */
  ofStatement(node: Syntax): Swap[] {
    const body = node.part(node.kind === 'if' ? 'then' : 'body');
    if (node.kind === 'if' && !node.part('else'))
      return [{ ...whole('if-for-while', node, 'while'), end: node.start + 2 }];
    const ending =
      node.type === 'while_statement' &&
      node
        .part('condition')!
        .all()
        .find((each) => each.kind === 'call' && calledName(each) === 'feof');
    const read = ending && body?.items.map(({ items }) => items[0]).find((first) => first?.kind === 'call');
    if (read) {
      const test = calledName(read) === 'fgets' ? `!${textOf(read)}` : `${textOf(read)} < 1`;
      return [{ ...whole('feof', read, `if (${test}) break`), node }];
    }
    if (node.type !== 'expression_statement' || node.items.length === 0) return [];
    const [call] = node.items;
    const swaps = [...guardsOf(node), ...this.onlyAtFirst(node), whole('extra-statement', node, ';')];
    if (call.kind !== 'call') return swaps;
    const callee = this.program.named(calledName(call)).at(0);
    const kept = callee?.objectType
      ? call.args.filter(
          (given, at) => given.kind !== 'call' && callee.parameters[at]?.objectType === callee.objectType,
        )
      : [];
    const results = kept.map((given) => ({
      ...whole('dropped-result', call, `${textOf(given)} = ${textOf(call)}`),
      node,
    }));
    return [...results, ...swaps];
  }

  /** `free(p); p = p->next;`, or the same across the end of a `for`. */
  ofPair(first: Syntax, second: Syntax): Swap[] {
    const freed =
      first.items[0]?.type === 'delete_expression'
        ? first.items[0].items.at(-1)
        : first.items[0]?.kind === 'call' && calledName(first.items[0]) === 'free'
          ? first.items[0].args[0]
          : undefined;
    const link =
      freed &&
      second.all().find((node) => node.kind === 'member' && node.part('object')!.text === freed.text);
    const [one, other] = [textOf(first), textOf(second)];
    const reordered: Swap = {
      mistake: 'wrong-order',
      node: first,
      start: first.start,
      end: second.end,
      text: `${other} ${one}`,
    };
    if (!link) return [reordered, ...this.ownCalls(first, second)];
    const text = `{ __typeof__(${textOf(link)}) rest = ${textOf(link)}; ${one} ${other.replace(textOf(link), 'rest')} }`;
    return [
      { ...reordered, mistake: 'read-after-free' },
      { ...reordered, mistake: 'read-after-free', text },
    ];
  }

  /** An end of a queue may be meant to be set only while there is none. */
  private onlyAtFirst(statement: Syntax): Swap[] {
    const [assignment] = statement.items;
    const target = assignment.operator === '=' ? assignment.part('target') : undefined;
    const name = target && lastName(target);
    if (!name || statement.parent!.kind !== 'block' || !this.habits.relates(name, '-1')) return [];
    return [whole('unconditional', statement, `if (${textOf(target)} == -1) ${textOf(statement)}`)];
  }

  /** A function that was copied from another may still call that one for both children, where it should call itself. */
  private ownCalls(first: Syntax, second: Syntax): Swap[] {
    const [one, other] = [first, second].map(({ items }) =>
      items[0]?.kind === 'call' ? calledName(items[0]) : '',
    );
    const [func, callee] = [this.program.functionAround(first), this.program.named(one).at(0)];
    const typesOf = ({ parameters }: SourceFunction): string =>
      parameters.map(({ objectType, type }) => objectType ?? type).join();
    if (!callee || one !== other || callee === func || typesOf(callee) !== typesOf(func)) return [];
    const text = [first, second].map((each) => textOf(each).replace(one, func.shortName)).join(' ');
    return [{ mistake: 'other-function', node: first, start: first.start, end: second.end, text }];
  }

  private usualMistakes(node: Syntax): Swap[] {
    const text = textOf(node);
    if (node.kind === 'assign' && node.operator === '=') {
      const [target, value] = [node.part('target')!, node.part('value')!];
      const isTested =
        node.closest(({ role }) => role === 'condition') !== undefined || node.role === 'condition';
      const isText = target.kind === 'member' && this.isText(value) && this.isText(target);
      return [
        ...(isTested ? [operatorSwap('assigns', node, target.end, '==')] : []),
        ...(isText ? [whole('shared-buffer', value, `strdup(${textOf(value)})`)] : []),
      ];
    }
    if (node.kind === 'binary' && (node.operator === '==' || node.operator === '!=')) {
      const sides = [node.part('left')!, node.part('right')!];
      if (node.parent!.type === 'expression_statement')
        return [operatorSwap('compares', node, sides[0].end, '=')];
      return sides.every((side) => this.isText(side))
        ? [whole('compares-addresses', node, `strcmp(${sides.map(textOf).join(', ')}) ${node.operator} 0`)]
        : [];
    }
    if (node.type === 'sizeof_expression') {
      const inner = text.replace(/^sizeof\s*\(?|\)$/g, '').trim();
      const isPointer = ({ objectType, holds }: Variable): boolean =>
        objectType?.endsWith('*') === true || holds === 'characters';
      const isVariable = this.visibleAt(node).some((each) => each.name === inner && isPointer(each));
      const isAlias = this.program.variables.some(
        (each) => each.type === inner && isPointer(each) && !each.node.text.includes('*'),
      );
      const pointed = inner.endsWith('*')
        ? inner.slice(0, -1).trim()
        : isVariable
          ? `*${inner}`
          : isAlias && `*(${inner})0`;
      return pointed && node.closest(({ kind }) => kind === 'call')
        ? [whole('pointer-size', node, `sizeof(${pointed})`)]
        : [];
    }
    if (node.type === 'new_expression') {
      const [type, given] = [node.field('type'), node.field('arguments')?.items];
      const isSingle = type && given?.length === 1 && !node.field('declarator');
      return isSingle ? [whole('one-element', node, `new ${textOf(type)}[${textOf(given[0])}]`)] : [];
    }
    if (node.kind !== 'call') return [];
    const name = calledName(node);
    const isInAllocation = node.closest(
      (outer) => outer.kind === 'construct' || (outer.kind === 'call' && calledName(outer).endsWith('alloc')),
    );
    if (name === 'strlen') return isInAllocation ? [whole('no-terminator', node, `${text} + 1`)] : [];
    if (name === 'malloc') return sizesOf(node);
    if (name === 'fgets')
      return [
        whole(
          'kept-newline',
          node,
          `(${text} && (${textOf(node.args[0])}[strcspn(${textOf(node.args[0])}, "\\r\\n")] = 0, 1))`,
        ),
      ];
    const { parameters = [] } = this.program.named(name).at(0) ?? {};
    const needsAddress = (given: Syntax, at: number): boolean => {
      const type = this.variableFor(given)?.objectType;
      return name.endsWith('scanf')
        ? this.variableFor(given)?.holds === 'integer'
        : type !== undefined && parameters[at]?.objectType === `${type}*`;
    };
    return node.args
      .filter(needsAddress)
      .map((given) => whole('missing-ampersand', given, `&${textOf(given)}`));
  }

  private slips(node: Syntax): Swap[] {
    const text = textOf(node);
    switch (node.kind) {
      case 'binary': {
        const [left, right] = [node.part('left')!, node.part('right')!];
        const isJoined = node.operator === '&&' || node.operator === '||';
        const isByOne = (node.operator === '+' || node.operator === '-') && right.text === '1';
        return [
          ...(OPERATORS[node.operator ?? ''] ?? []).map((other) =>
            operatorSwap('operator', node, left.end, other),
          ),
          ...[...(isJoined || isByOne ? [left] : []), ...(isJoined ? [right] : [])].map((side) =>
            whole(isByOne ? 'off-by-one' : 'condition', node, textOf(side)),
          ),
          ...(node.operator === '*'
            ? [left, right].map((side) => whole('condition', node, textOf(side)))
            : []),
          ...this.bounds(node, right),
        ];
      }
      case 'number': {
        const isSmall = ['0', '1', '2', '-1'].includes(text) && node.parent!.type !== 'cast_expression';
        return isSmall ? [1, -1].map((step) => whole('off-by-one', node, String(Number(text) + step))) : [];
      }
      case 'member': {
        const property = node.part('property')!;
        const isLink =
          node.role !== 'argument' &&
          node.part('object')!.kind !== 'subscript' &&
          (node.role === 'value' || node.closest(({ role }) => role === 'condition') !== undefined) &&
          this.variableFor(node)?.objectType === this.variableFor(node.part('object')!)?.objectType;
        return [
          ...this.alike(this.variableFor(node), node).map((name) => whole('wrong-name', property, name)),
          ...(isLink && this.variableFor(node)?.objectType
            ? [whole('condition', node, textOf(node.part('object')!))]
            : []),
        ];
      }
      case 'name':
        return node.role === 'declarator' || node.role === 'function'
          ? []
          : [
              ...[...this.alike(this.variableFor(node), node), ...this.otherEnumerators(text)].map((name) =>
                whole('wrong-name', node, name),
              ),
              ...this.linksAhead(node).map((link) => whole('condition', node, `${text}->${link}`)),
            ];
      case 'assign':
        return node.type === 'update_expression'
          ? [operatorSwap('operator', node, node.start, node.operator === '++' ? '--' : '++')]
          : [];
      default:
        return [];
    }
  }

  /** A size that a test compares with may be one too many, or one too few. */
  private bounds({ operator = '' }: Syntax, bound: Syntax): Swap[] {
    const isNumber =
      bound.kind === 'number' ? Number(bound.text) > 2 : this.variableFor(bound)?.holds === 'integer';
    const moved = (step: number): string => `${textOf(bound)} ${step < 0 ? '-' : '+'} 1`;
    return isNumber
      ? (BOUND_STEPS[operator] ?? []).map((step) => whole('off-by-one', bound, moved(step)))
      : [];
  }

  /** A loop that tests a node may be meant to stop one sooner, and so to test its link. */
  private linksAhead(name: Syntax): string[] {
    const test = name.parent!.kind === 'member' ? undefined : name.closest(({ kind }) => kind === 'loop');
    const type = test?.part('condition')?.contains(name) ? this.variableFor(name)?.objectType : undefined;
    const isLink = (member: Syntax): boolean =>
      member.part('object')!.text === name.text && this.variableFor(member)?.objectType === type;
    const links = type ? test!.ofKind('member').filter(isLink) : [];
    return [...new Set(links.map((member) => member.part('property')!.text))];
  }

  /** A sum or a call that is used as an index, or kept for one, may lack its remainder. */
  private wraps(node: Syntax): Swap[] {
    const { kind, operator } = bare(node);
    const counter = node.type === 'update_expression' && operator === '++' ? node.items[0] : undefined;
    if (
      counter &&
      this.habits.indices.has(lastName(counter) ?? '') &&
      node.parent!.type === 'expression_statement'
    )
      return this.remaindersOf(node, `${textOf(counter)} = (${textOf(counter)} + 1)`);
    const isWorkedOut = kind === 'call' || (kind === 'binary' && (operator === '+' || operator === '-'));
    const isIndex = node.parent!.kind === 'subscript' && node.parent!.part('index') === node;
    if (!(isWorkedOut || this.habits.reduced.has(textOf(node))) || !(isIndex || this.isKeptAsIndex(node)))
      return [];
    const operand = node.kind === 'binary' ? `(${textOf(node)})` : textOf(node);
    return this.remaindersOf(node, operand);
  }

  private remaindersOf(node: Syntax, operand: string): Swap[] {
    const isKnown = (size: Syntax): boolean =>
      size.ofKind('name').every((name) => this.visibleAt(node).some((each) => each.name === name.text));
    const sizes = new Map(this.sizes.filter(isKnown).map((size) => [textOf(size), size]));
    return [...sizes]
      .slice(0, MOST_SIZES)
      .map(([text, size]) => ({ ...whole('no-wrap', node, `${operand} % ${text}`), size }));
  }

  private isKeptAsIndex(node: Syntax): boolean {
    const { parent } = node;
    const kept = parent!.kind === 'assign' ? parent!.part('target') : parent!.field('declarator');
    const isValue = node === (parent!.kind === 'assign' ? parent!.part('value') : parent!.field('value'));
    return isValue && kept !== undefined && this.habits.indices.has(lastName(kept) ?? '');
  }

  private otherEnumerators(name: string): string[] {
    this.enums ??= this.program.root
      .all()
      .filter(({ type }) => type === 'enumerator_list')
      .map(({ children }) => children.flatMap((each) => each.field('name')?.text ?? []));
    return this.enums.find((names) => names.includes(name))?.filter((other) => other !== name) ?? [];
  }

  private variableFor(node: Syntax): Variable | undefined {
    const inner = bare(node);
    const { program } = this;
    if (inner.kind === 'member')
      return program.variables.find(
        ({ name, node: declared }) =>
          name === inner.part('property')!.text && ownerOf(declared)?.kind === 'class',
      );
    return inner.kind === 'name' ? this.visibleAt(node).find(({ name }) => name === inner.text) : undefined;
  }

  /** The innermost first. */
  private visibleAt(node: Syntax): Variable[] {
    const func = this.program.functionAround(node);
    const isVisible = ({ node: declared }: Variable): boolean => {
      const scope = declared.closest(
        ({ type, kind }) => type === 'compound_statement' || type === 'for_statement' || kind === 'class',
      );
      if (scope?.kind === 'class')
        return func.owner !== undefined && func.owner.includes(scope.field('name')?.text ?? '?');
      return declared.start <= node.start && (!scope || scope.contains(node));
    };
    return [...func.parameters, ...this.program.variables.filter(isVisible).toReversed()];
  }

  /** The other fields of its struct, or the other variables in sight, that have its type. */
  private alike(variable: Variable | undefined, at: Syntax): string[] {
    if (!variable || isArray(variable)) return [];
    const typeOf = ({ objectType, type }: Variable): string | undefined => objectType ?? type;
    const others =
      at.kind === 'member'
        ? this.program.variables.filter(({ node }) => ownerOf(node) === ownerOf(variable.node))
        : this.visibleAt(at);
    const names = others.flatMap((other) =>
      other.name !== variable.name &&
      typeOf(other) === typeOf(variable) &&
      other.holds === variable.holds &&
      !isArray(other)
        ? other.name
        : [],
    );
    return [...new Set(names)].slice(0, MOST_ALIKE);
  }

  private isText(node: Syntax): boolean {
    const variable = this.variableFor(node);
    const isBuffer = variable?.type === 'char' && isArray(variable);
    return node.kind === 'string' || isBuffer || variable?.holds === 'characters';
  }
}

const isArray = ({ node }: Variable): boolean => node.text.split('=')[0].includes('[');

const ownerOf = (node: Syntax): Syntax | undefined =>
  node.closest(({ kind }) => kind === 'class' || kind === 'function');
