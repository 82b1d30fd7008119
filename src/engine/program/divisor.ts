// Finds the `% size`, `& mask` or `size * fraction` that is done last on the way to an index. Its value is then watched as the code runs.

import { soundsLike } from '../names';
import type { Descent } from './flow';
import {
  argumentFor,
  isWhole,
  resultsOf,
  type Location,
  type Program,
  type SourceFunction,
  type Write,
} from './program';
import { bare, calledName, lastName, receiverOf, spelling, type Syntax } from './syntax';

export interface Divisor {
  /** The size or, for a mask, one less. */
  operand: Syntax;
  isMask: boolean;
  /** The whole of `h % size`. */
  node: Syntax;
  func: SourceFunction;
}

const KEEPS_RANGE = /^(l?l?abs|int|floor|trunc|Number|static_cast|size_t|u?int\d*_t|unsigned|long)$/;
const MOST_STEPS = 24;

export function divisorAt(node: Syntax, func: SourceFunction): Divisor | undefined {
  const [left, right] =
    node.kind === 'binary' ? [node.part('left'), node.part('right')] : [undefined, node.part('value')];
  if (!right || !/^[%&]=?$/.test(node.operator ?? '') || left?.kind === 'string') return undefined;
  const isMask = node.operator!.startsWith('&');
  const isMaskFirst = isMask && left && looksLikeMask(left) && !looksLikeMask(right);
  return { operand: isMaskFirst ? left : right, isMask, node, func };
}

/** The multiplication method: `size * fraction`, rounded down. */
function scaleAt(node: Syntax, func: SourceFunction): Divisor | undefined {
  const isSize = (item: Syntax): boolean =>
    soundsLike.size(lastName(item)) || measured(bare(item)) !== undefined;
  const sizes = node.operator === '*' ? node.items.filter(isSize) : [];
  const isFraction = ({ kind, text }: Syntax): boolean =>
    kind === 'number' ? /^\d*\.\d/.test(text) : /^(fmod|modf|fract?|sqrt|floor)$/.test(text);
  return sizes.length === 1 && func.body.all().some(isFraction)
    ? { operand: sizes[0], isMask: false, node, func }
    : undefined;
}

function looksLikeMask(node: Syntax): boolean {
  return bare(node).kind === 'number' || bare(node).operator === '-' || soundsLike.mask(lastName(node));
}

/** `descents` are the calls that led to `func`, so that a parameter can be followed to its argument. */
export function lastDivisor(
  program: Program,
  start: Syntax,
  func: SourceFunction,
  descents: readonly Descent[] = [],
  steps = 0,
): Divisor | undefined {
  if (steps > MOST_STEPS) return undefined;
  const within = (inner: Syntax | undefined, where = func, path = descents): Divisor | undefined =>
    inner && lastDivisor(program, inner, where, path, steps + 1);
  const node = bare(start);
  const written = (write: Write): Divisor | undefined =>
    write.operator === '=' ? within(write.value) : divisorAt(write.node, func);

  if (node.kind === 'binary') return divisorAt(node, func) ?? scaleAt(node, func);
  if (node.kind === 'assign')
    return node.operator === '='
      ? within(node.part('value'))
      : (divisorAt(node, func) ?? within(node.part('target')));
  if (node.kind === 'unary') return node.operator === '-' ? within(node.part('operand')) : undefined;
  if (node.kind === 'choice') return within(node.part('else')) ?? within(node.part('then'));
  if (node.kind === 'call') {
    const callee = program.calleeOf(node, func);
    if (!callee) return KEEPS_RANGE.test(calledName(node)) ? within(node.args[0]) : undefined;
    const path = [...descents, { call: node, callee }];
    return resultsOf(callee).reduceRight<Divisor | undefined>(
      (found, result) => found ?? within(result, callee, path),
      undefined,
    );
  }

  const place = spelling(node);
  const earlier = program
    .writesIn(func.body)
    .filter((write) => write.node.end <= node.start && (write.value || write.target))
    .filter((write) => (isWhole(write) ? write.name : spelling(write.target!)) === place);
  for (const write of earlier.toReversed()) {
    const found = written(write);
    // `if (i < 0) i += size` and the like keep an index in its range.
    const isCorrection = write.node.closest(({ kind }) => kind === 'if')?.contains(node) === false;
    if (found || !isCorrection) return found;
  }
  const descent = descents.at(-1);
  const parameter = func.parameters.find(({ name }) => name === place);
  if (!descent || !parameter) return undefined;
  return within(
    argumentFor(descent.call, func, parameter),
    program.functionAround(descent.call),
    descents.slice(0, -1),
  );
}

/** The size itself: `n`, for the mask `(n - 1)`. */
export function sizeIn({ operand, isMask }: Divisor): Syntax {
  const node = bare(operand);
  return isMask && node.operator === '-' ? bare(node.part('left') ?? node) : node;
}

/** Where a function computes with the size that a divisor divides by. */
export function readsOfSize(program: Program, func: SourceFunction, divisor: Divisor): Syntax[] {
  const size = sizeIn(divisor);
  const isMaskItself = divisor.isMask && size === bare(divisor.operand);
  const isLocal = [func, divisor.func].some((scope) => program.localsOf(scope).has(size.text));
  if (isMaskItself || (isLocal && func !== divisor.func)) return [];
  const unqualified = (node: Syntax): string => spelling(node).replace(/^this(\.|->)/, '');
  // C and Rust need some values before the program runs.
  const isFixed = ({ role, type, kind, text }: Syntax): boolean =>
    role === 'size' ||
    /^(template_argument_list|array_type)$/.test(type) ||
    (kind === 'declaration' && /^(static|constexpr)\b/.test(text)) ||
    type === 'const_item';
  return func.body.ofKind('binary', 'assign').flatMap((node) => {
    const isComputing = node.kind === 'binary' ? /^([-+*/]|[<>]=?|==)$/ : /^[-+*]=$/;
    if (!isComputing.test(node.operator ?? '')) return [];
    const operands = (node.kind === 'binary' ? node.items : node.items.slice(1)).map(bare);
    // A bare number that equals the size may be anything, unless it makes a remainder positive.
    const isMeant = (read: Syntax): boolean =>
      read.kind !== 'number' ||
      program.dialect.constantBehind?.(read) !== undefined ||
      node.operator === '+=' ||
      (node.operator === '+' && operands.some(({ operator }) => operator === '%'));
    return operands.filter(
      (read) =>
        unqualified(read) === unqualified(size) &&
        isMeant(read) &&
        !read.closest(isFixed) &&
        (isLocal || !program.localsOf(func).has(read.text)),
    );
  });
}

/** The array that a length is taken of: `rows`, for `len(rows)`, `rows.length` and `rows.size()`. */
export function measured(node: Syntax): Syntax | undefined {
  if (node.kind === 'member') return lastName(node) === 'length' ? node.part('object') : undefined;
  if (node.kind !== 'call') return undefined;
  const name = calledName(node);
  return name === 'len' ? (node.args[0] ?? receiverOf(node)) : name === 'size' ? receiverOf(node) : undefined;
}

/** The macro or the global that a divisor is, if it has its value from the start. */
export function constantOf(
  program: Program,
  divisor: Divisor,
): { name: string; location: Location } | undefined {
  const size = sizeIn(divisor);
  const { dialect } = program;
  const global =
    size.kind === 'name' && !program.localsOf(divisor.func).has(size.text)
      ? program.globalNamed(size.text)
      : undefined;
  if (global?.value) return { name: size.text, location: dialect.locate(global.node) };
  return dialect.constantBehind?.(size) ?? dialect.constantBehind?.(divisor.operand);
}
