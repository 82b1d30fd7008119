// The harnesses to try: the first follows the program most closely, and the last only calls the function.

import { isResizer } from './builder';
import { describeCall, directCall, innermost, isFieldByField } from './calls';
import { probeRoutine } from './probing';
import { constantOf, lastDivisor, sizeIn, type Divisor } from './divisor';
import { usesOf, type Use } from './flow';
import { growthTests } from './growth';
import { LARGEST_SIZE, type Harness, type OwnFunction } from './harness';
import type { MadeUp } from './made-up';
import { argumentFor, resultsOf } from './program';
import { usesSize, type Step } from './routine';
import { RoutineBuilder } from './routine-builder';
import { arrayRoutine, capacityRoutine, equalityRoutine, growthRoutine, likelyTable } from './side-routines';
import { editFor } from './watchers';

export function* harnessesFor(own: OwnFunction): Generator<Harness> {
  const { program, hash, signature } = own;
  const uses =
    signature.roles.includes('out') || signature.call || isFieldByField(own)
      ? []
      : usesOf(program, hash, signature);
  const inHash = program.reachedFrom(hash);
  const reducesAgain = (use: Use): boolean => {
    const divisor = sizeDivisor(lastDivisor(program, use.index, use.func, use.descents), false);
    return divisor !== undefined && !inHash.has(divisor.func);
  };
  const takesKey = ({ origin: { from, call, callee, key } }: Use): boolean =>
    from.parameters.some(({ name }) => argumentFor(call, callee, key)!.text.includes(name));
  const merit = (use: Use): number => 4 * Number(!isResizer(use.origin.from)) + Number(takesKey(use));
  const ranked = uses.toSorted(
    (first, second) =>
      merit(second) - merit(first) ||
      first.origin.call.start - second.origin.call.start ||
      first.descents.length - second.descents.length ||
      first.index.start - second.index.start,
  );
  const indexing = ranked.filter(({ element }) => element);
  const firstPerCall = (list: Use[]): Use[] =>
    list.filter((use, at) => list.findIndex(({ origin }) => origin === use.origin) === at);
  const calls = hash.parameters.length > 1 ? firstPerCall(ranked.filter(({ origin }) => !origin.inner)) : [];
  const candidates = [
    ...firstPerCall(indexing).slice(0, 2),
    ...(indexing.length > 0 ? [] : ranked.filter(reducesAgain)).slice(0, 1),
    ...calls.slice(0, 1).map(({ origin, carriers }): Use => ({
      origin,
      carriers,
      descents: [],
      func: origin.from,
      index: origin.call,
    })),
    undefined,
  ];
  for (const use of candidates) {
    const harness = build(own, use, ranked, false);
    if (!harness) continue;
    yield harness;
    const cautious = build(own, use, ranked, true)!;
    const outline = ({ routines: [{ globals, setUp, object }] }: Harness): string =>
      [globals.length, setUp.length, object?.args].join();
    if (outline(cautious) !== outline(harness)) yield cautious;
  }
}

/** Leaves out what only cuts a number down to a word. */
function sizeDivisor(divisor: Divisor | undefined, hasTable: boolean): Divisor | undefined {
  const size = divisor && sizeIn(divisor);
  if (size?.kind !== 'number') return divisor;
  const value = Number(size.text.replace(/_|[uln]+$/gi, ''));
  return value > LARGEST_SIZE || (!hasTable && /^0x(ff)+[uln]*$/i.test(size.text)) ? undefined : divisor;
}

function build(
  own: OwnFunction,
  use: Use | undefined,
  allUses: Use[],
  isCautious: boolean,
): Harness | undefined {
  const { program, hash, signature } = own;
  const uses = use?.element ? allUses : [];
  const ownDivisor = resultsOf(hash)
    .map((result) => lastDivisor(program, result, hash))
    .findLast(Boolean);
  const lastOne = sizeDivisor(
    use ? lastDivisor(program, use.index, use.func, use.descents) : ownDivisor,
    use?.element !== undefined,
  );
  // What is added after the remainder, such as a probe's offset, must not hide that the table grows.
  const grown = lastOne ?? sizeDivisor(ownDivisor, true);
  const tests = grown && allUses.length > 0 ? growthTests(program, allUses, grown) : [];
  // A bare call is the last resort, so it runs no test; but its table still grows.
  const growth = use ? tests : tests.map((test) => ({ ...test, counts: [], sizes: [] }));
  const divisor = growth.length > 0 ? grown : lastOne;
  const edit = editFor(own, use, divisor, growth);
  const newBuilder = (): RoutineBuilder => new RoutineBuilder(program, edit, isCautious);
  const builder = newBuilder();
  const reads = [hash, ...(use ? [use.origin.callee] : [])];

  let steps: Step[];
  let last: Step[];
  let call: string;
  if (use) {
    const slice = builder.sliceAt(use);
    last = [{ kind: 'run', text: `hashscope_index(${slice.take(use.index)})` }];
    const path = builder.stepsTo(use, slice, use.index);
    // The variable was given some other value on the way.
    if (!path.taken.some((node) => node.contains(use.origin.call))) return undefined;
    steps = path.steps;
    call = describeCall(own, innermost(use.origin));
  } else {
    ({ steps, last, call } = directCall(own, builder));
  }
  const index = builder.finish('index', steps, last, reads);
  const probe = probeRoutine(
    program,
    uses.filter(({ element }) => element),
    hash,
    newBuilder,
  );
  const guessed = use?.element ? undefined : likelyTable(program);
  const others = [
    ...(use?.element ? [capacityRoutine(use, reads, newBuilder())] : []),
    ...(guessed ? [arrayRoutine(guessed, program, newBuilder())] : []),
    ...(probe?.routine ? [probe.routine] : []),
    ...equalityRoutine(own, newBuilder()),
    ...growth.flatMap((test, at) =>
      test.counts.length > 0 ? growthRoutine(`growth${at}`, test, hash, newBuilder()) : [],
    ),
  ];
  const { globals, setUp, perKey, object } = index;
  const constructionSteps: Step[] = [
    ...(object?.steps ?? []),
    { kind: 'run', text: object?.args.join() ?? '' },
  ];
  return {
    routines: [index, ...others],
    edit,
    key: use?.origin.key ?? signature.key,
    call,
    use: use && (use.element || use.index !== use.origin.call) ? use : undefined,
    uses,
    divisor,
    sizeConstant: divisor && constantOf(program, divisor),
    guessedArray: guessed?.node,
    probeLoop: probe?.loop,
    growth,
    asksForSize: usesSize([...globals, ...setUp, ...perKey, ...constructionSteps]),
    isDoubtful: builder.isDoubtful,
    madeAt: builder.madeAt,
    unset: builder.unset,
    madeUp: [
      ...builder.madeUp,
      ...builder.unset.map((name): MadeUp => ({ name, passed: 'unset', isNumber: false })),
    ],
  };
}
