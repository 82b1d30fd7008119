// Finds the test that makes a table grow, so that it can be run for every count of keys to see where it tips.

import { soundsLike } from '../names';
import { isMain, isResizer } from './builder';
import { measured, sizeIn, type Divisor } from './divisor';
import type { Use } from './flow';
import { argumentFor, resultsOf, type Program, type SourceFunction } from './program';
import { bare, lastName, leaves, type Syntax } from './syntax';

interface GrowthStep {
  factor: number;
  extra: number;
}

export interface GrowthTest {
  func: SourceFunction;
  condition: Syntax;
  /** The condition holds while the table is to stay as it is. */
  isInverted: boolean;
  /** Where it reads the number of keys, and the size. */
  counts: Syntax[];
  sizes: Syntax[];
  /** The new size is the old times `factor`, plus `extra`; with `isPrime`, a prime from there on. */
  step?: GrowthStep;
  isPrime: boolean;
}

const MOST_TESTS = 3;
const MOST_FACTOR = 16;

export function growthTests(program: Program, uses: readonly Use[], divisor: Divisor): GrowthTest[] {
  const arrays = new Set(uses.flatMap(({ element }) => (element && lastName(element.array)) ?? []));
  const sizeNames = namesOfSize(program, sizeIn(divisor), divisor.func);
  const isSize = (node: Syntax): boolean => {
    const array = measured(node);
    return array
      ? arrays.has(lastName(array) ?? '') || sizeNames.has(lastName(array) ?? '')
      : sizeNames.has(lastName(node) ?? '');
  };
  const counted = new Set(
    program.scopes.flatMap((func) => {
      const locals = program.localsOf(func);
      const steps = program.writesIn(func.body).filter(({ target, operator, value }) => {
        const isStep =
          operator === '++' ||
          (operator === '+=' && value?.text === '1') ||
          /\+\s*1$/.test(value?.text ?? '');
        return isStep && target && !locals.has(target.text);
      });
      return steps.flatMap(({ target }) => lastName(target!) ?? []);
    }),
  );
  const isCount = (node: Syntax): boolean =>
    !isSize(node) && counted.has(lastName(node.kind === 'assign' ? node.part('target')! : node) ?? '');
  const resizes = (within: Syntax[]): boolean =>
    within.some((node) => node.ofKind('loop', 'call').length > 0) &&
    within.some((node) =>
      program
        .writesIn(node)
        .some(({ target }) => target && (isSize(target) || arrays.has(lastName(target) ?? ''))),
    );

  // A subclass that grows does not make its parent grow.
  const isOfTable = ({ owner }: SourceFunction): boolean =>
    !owner || uses.some(({ origin }) => (origin.from.owner ?? owner) === owner);
  const tests = program.functions.filter(isOfTable).flatMap((func) =>
    func.body.ofKind('if').flatMap((test): GrowthTest[] => {
      const [condition, then] = [test.part('condition')!, test.part('then')!];
      const reach = (node: Syntax): Syntax[] => [
        node,
        ...[...program.calledWithin(node, func)].map(({ body }) => body),
      ];
      const otherwise = test.part('else') ?? (leaves(then) ? func.body : undefined);
      const isInverted = otherwise !== undefined && !resizes(reach(then));
      const resizing = reach(isInverted ? otherwise : then);
      const read = readBy(program, condition, func);
      // A count may also be raised through a pointer.
      const isNamedSo = (node: Syntax): boolean =>
        !isSize(node) && node.kind === 'member' && soundsLike.count(lastName(node));
      const counts = read.filter(read.some(isCount) ? isCount : isNamedSo);
      const growths = resizing
        .flatMap((node) => node.ofKind('binary', 'assign'))
        .filter((node) => /^(\*|<<)=?$/.test(node.operator ?? '') && !condition.contains(node));
      const rehashes = [...program.calledWithin(isInverted ? otherwise : then, func)].some(
        (callee) => isResizer(callee) && uses.some((use) => program.reachedFrom(callee).has(use.origin.from)),
      );
      const isEnlarging =
        growths.length > 0 || rehashes || resizing.some((node) => soundsLike.prime(node.text));
      if (!isEnlarging || !resizes(resizing) || func.isConstructor) return [];
      const stepAt = (node: Syntax): GrowthStep[] => stepsOf(program, node);
      const ofSize = growths
        .filter(({ items }) => items.some((item) => isSize(bare(item))))
        .flatMap(stepAt)
        .at(0);
      const step = ofSize ?? growths.flatMap(stepAt).find((other) => other.factor === 2 && other.extra === 0);
      // With no count in its test, something else has to show that this is growth, and no first allocation.
      if (counts.length === 0 && (isInverted || !(ofSize || rehashes))) return [];
      const isPrime = resizing.some((node) =>
        node.ofKind('call').some((call) => soundsLike.prime(call.part('callee')!.text)),
      );
      const isNumber = (node: Syntax): boolean =>
        measured(node) !== undefined || !arrays.has(lastName(node) ?? '');
      const sizes = counts.length > 0 ? read.filter(isSize).filter(isNumber) : [];
      return [{ func, condition, isInverted, counts, sizes, step, isPrime }];
    }),
  );
  // A test that nothing runs makes nothing grow.
  const isRun = ({ func }: GrowthTest): boolean =>
    uses.some((use) => program.reachedFrom(func).has(use.func)) || program.callsTo(func).length > 0;
  const hasCount = ({ counts }: GrowthTest): number => Number(counts.length > 0);
  const run = tests.filter(isRun).sort((first, second) => hasCount(second) - hasCount(first));
  if (run.length > 0) return run.slice(0, MOST_TESTS);
  // With no test that can be run, it is still no table of a fixed size.
  const resizer = [
    ...namedFrom(
      program,
      uses.map(({ origin }) => origin.from),
    ),
  ].find((func) => isResizer(func) && resizes([func.body]));
  return resizer
    ? [{ func: resizer, condition: resizer.node, isInverted: false, counts: [], sizes: [], isPrime: false }]
    : [];
}

/** The functions whose names these use, however indirectly: a call through a pointer or `call` counts too. */
function namedFrom(program: Program, starts: readonly SourceFunction[]): Set<SourceFunction> {
  const named = new Set<SourceFunction>();
  const pending = new Set(starts.filter((func) => !isMain(func) && !isResizer(func)));
  for (const { body } of pending) {
    const words = body.all().filter(({ children, kind }) => children.length === 0 && kind !== 'comment');
    for (const func of words.flatMap(({ text }) => program.named(text))) {
      named.add(func);
      pending.add(func);
    }
  }
  return named;
}

/** Of a product or a shift, such as `size * 2 + 1`. None, if it is by no number that is written down. */
function stepsOf(program: Program, node: Syntax): GrowthStep[] {
  const numberIn = (item: Syntax): number => {
    const name = lastName(item) ?? '';
    const constant = program.variables.find((variable) => variable.name === name && variable.isConstant);
    const value = constant?.value ?? (/^[A-Z_]+$/.test(name) ? program.globalNamed(name)?.value : undefined);
    return Number(bare(value ?? item).text.replace(/(?<=\d)[ulfd]+$/i, ''));
  };
  const isShift = node.operator!.startsWith('<');
  const by =
    node.items
      .slice(Number(isShift))
      .map(numberIn)
      .findLast((value) => value > 0) ?? NaN;
  const factor = isShift ? 2 ** by : by;
  const outer = node.closest(({ kind }) => kind !== 'group');
  const added = outer?.kind === 'binary' ? outer.items.find((item) => !item.contains(node)) : undefined;
  const extra = added ? { '+': numberIn(added), '-': -numberIn(added) }[outer!.operator!] : 0;
  return factor > 1 && factor <= MOST_FACTOR && Number.isInteger(extra) ? [{ factor, extra: extra! }] : [];
}

/** What the size is called, here and wherever it is passed from. */
function namesOfSize(
  program: Program,
  size: Syntax,
  func: SourceFunction,
  names = new Set<string>(),
): Set<string> {
  const name = lastName(measured(size) ?? size);
  if (name === undefined) return names;
  const isNew = !names.has(name);
  names.add(name);
  if (!isNew || size.kind !== 'name') return names;
  const parameter = func.parameters.find((other) => other.name === name);
  for (const { call, from } of parameter ? program.callsTo(func) : []) {
    const argument = argumentFor(call, func, parameter!);
    if (argument) namesOfSize(program, bare(argument), from, names);
  }
  const value = program.writesIn(func.body).find((write) => write.name === name)?.value;
  return value ? namesOfSize(program, bare(value), func, names) : names;
}

/** The outermost values that a condition reads, itself, through a variable or through a function that only computes. */
function readBy(program: Program, node: Syntax, func: SourceFunction, depth = 0): Syntax[] {
  if (depth > 4) return [];
  const callee = node.kind === 'call' ? program.calleeOf(node, func) : undefined;
  const getter =
    node.kind === 'member' ? program.named(lastName(node) ?? '').find(({ isGetter }) => isGetter) : undefined;
  const helper = callee ?? getter;
  const inside = helper
    ? resultsOf(helper).flatMap((result) => readBy(program, result, helper, depth + 1))
    : [];
  if (callee) return [...inside, ...node.args.flatMap((argument) => readBy(program, argument, func, depth))];
  if (getter) return inside;
  if (node.kind === 'member' || measured(node)) return [node];
  if (node.kind === 'assign') return [node];
  if (node.kind !== 'name') return node.items.flatMap((inner) => readBy(program, inner, func, depth));
  if (!program.localsOf(func).has(node.text)) return [node];
  const value = program
    .writesIn(func.body)
    .findLast((write) => write.name === node.text && write.node.end <= node.start)?.value;
  return value ? readBy(program, value, func, depth + 1) : [];
}

/** The load at which a test tips. `outcomes[count]` is 1 where it holds for a table of `size`. */
export function tippingLoad(
  { isInverted }: GrowthTest,
  outcomes: ArrayLike<number>,
  size: number,
): { growAt: number; inclusive: boolean } | undefined {
  const count = Array.from(outcomes).findIndex((outcome) => (outcome !== 0) !== isInverted);
  if (count <= 1) return undefined;
  // A test with `>` tips one key after a round share of the size.
  const inclusive = (100 * (count - 1)) % size !== 0 || size <= 100;
  return { growAt: Math.round((1000 * (inclusive ? count : count - 1)) / size) / 1000, inclusive };
}
