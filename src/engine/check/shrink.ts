// Cuts a failing script down to the fewest operations that fail in the same way. It knows no contract.

import { addNew, range } from '../util/arrays';

/** A failure that needs thousands of keys cannot be shrunk much, and would take long to try. */
const [MOST_OPERATIONS, MOST_RUNS, MOST_MS] = [500_000, 500, 15_000];
/** Candidates are run in batches, since starting the program costs more than a short script. */
const BATCH = 8;
const [SHORT, LONG] = [10, 100];

export interface Failure<Operation> {
  kind: string;
  /** It ends with the operation that fails. */
  script: readonly Operation[];
}

export interface Tester<Operation, Found> {
  /** Without the operations that would not be valid. */
  allowed(script: readonly Operation[]): readonly Operation[];
  /** It changes nothing, so a failure seldom needs it. */
  isQuestion(operation: Operation): boolean;
  /** Equal for equal operations. */
  idOf(operation: Operation): string;
  failuresOf(scripts: readonly (readonly Operation[])[]): Promise<(Found | undefined)[]>;
}

export async function shrink<Operation extends { key: string }, Found extends Failure<Operation>>(
  tester: Tester<Operation, Found>,
  failure: Found,
): Promise<Found> {
  type Script = readonly Operation[];
  let best = failure;
  const deadline = Date.now() + MOST_MS;
  let [operations, runs] = [0, 0];
  const hasBudget = (): boolean => operations < MOST_OPERATIONS && runs < MOST_RUNS && Date.now() < deadline;
  const tried = new Set<string>();

  /** Takes the first batch's shortest candidate that still fails. */
  const improve = async (candidates: (() => Script)[]): Promise<boolean> => {
    for (let at = 0; at < candidates.length && hasBudget(); at += BATCH) {
      const scripts = candidates
        .slice(at, at + BATCH)
        .map((make) => tester.allowed(make()))
        .filter(({ length }) => length < best.script.length)
        .filter(
          (script) =>
            script.length > LONG || addNew(tried, script.map((each) => tester.idOf(each)).join('\n')),
        );
      runs += scripts.length;
      operations += scripts.reduce((sum, { length }) => sum + length, 0);
      const alike = (await tester.failuresOf(scripts)).filter(
        (other) => other?.kind === failure.kind,
      ) as Found[];
      if (alike.length === 0) continue;
      [best] = alike.sort((first, second) => first.script.length - second.script.length);
      return true;
    }
    return false;
  };

  /** Delta debugging, over whatever `partsOf` cuts a script into. */
  const removeParts = async <Part>(
    partsOf: (script: Script) => Part[],
    without: (script: Script, gone: Set<Part>) => Script,
  ): Promise<void> => {
    for (let pieces = 2; hasBudget();) {
      const { script } = best;
      const parts = partsOf(script);
      pieces = Math.min(pieces, parts.length);
      const edge = (piece: number): number => Math.floor((piece * parts.length) / pieces);
      const candidates = range(0, pieces).map(
        (piece) => () => without(script, new Set(parts.slice(edge(piece), edge(piece + 1)))),
      );
      if (await improve(candidates)) pieces = Math.max(2, pieces - 1);
      else if (pieces >= parts.length) return;
      else pieces *= 2;
    }
  };

  await improve([
    () =>
      failure.script.filter(
        (operation, at, { length }) => !tester.isQuestion(operation) || at === length - 1,
      ),
  ]);
  await removeParts(
    (script) => [...new Set(script.map(({ key }) => key))],
    (script, gone) => script.filter(({ key }) => !gone.has(key)),
  );
  await removeParts(
    (script) => range(0, script.length),
    (script, gone) => script.filter((_, at) => !gone.has(at)),
  );
  // An insert and its delete may only go together.
  const withoutPairs = (script: Script): (() => Script)[] =>
    range(0, script.length).flatMap((first) =>
      range(first + 1, script.length).map(
        (second) => () => script.filter((_, at) => at !== first && at !== second),
      ),
    );
  while (best.script.length > 4 && best.script.length <= SHORT && (await improve(withoutPairs(best.script))));
  return best;
}
