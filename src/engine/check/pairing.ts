// A file may have several inserts, lookups and deletes. Which go together is our guess, so a function is convicted
// only if it fails with every partner.

import type { Binding } from '../binding/binding';
import type { Roles } from '../binding/roles';
import { tryBinding, type Court, type Tried } from '../contract/map/trial';
import { wordsOf } from '../names';
import type { Call, Callable } from '../target/functions';

const [ALL_ROUNDS, SHORT_ROUNDS] = [3, 2];
const MOST_PARTNERS = 6;

export interface Judged {
  /** The first is the table's main one. */
  passed: Tried[];
  failed?: Tried;
}

const functionsOf = ({ insert, find, delete: remove, count, update }: Binding): Callable[] =>
  [insert, find, remove, count, update].flatMap((call) => call?.func ?? []);

export async function judgeAll(court: Court, tables: readonly Roles[]): Promise<Judged> {
  const judged: Judged = { passed: [] };
  const results = new Map<Binding, Tried>();
  const all = tables.flatMap((table) => pairingsOf(table, tables.length > 1));
  for (const func of new Set(all.flatMap(functionsOf))) {
    if (judged.passed.some(({ subject }) => functionsOf(subject.binding).includes(func))) continue;
    const having = all.filter((binding) => functionsOf(binding).includes(func));
    // Looking shows less than a lookup does, so it can clear only an insert.
    const asked = having.filter(({ insert, find }) => find ?? insert.func === func);
    const own = asked.length > 0 ? asked : having;
    // With one insert, there is no doubt about what the others are meant for.
    const tried = tables.length > 1 ? [...own.slice(0, MOST_PARTNERS - 1), own.at(-1)!] : own.slice(0, 1);
    for (const binding of tried) {
      const isFirstOfItsInsert = judged.passed.every(
        ({ subject }) => subject.binding.insert.func !== binding.insert.func,
      );
      if (!results.has(binding))
        results.set(
          binding,
          await tryBinding(court, binding, isFirstOfItsInsert ? ALL_ROUNDS : SHORT_ROUNDS),
        );
      if (!results.get(binding)!.conviction) break;
    }
    const passed = tried
      .map((binding) => results.get(binding))
      .find((result) => result && !result.conviction);
    if (!passed) return { ...judged, failed: results.get(tried[0]) };
    judged.passed.push(passed);
  }
  return judged;
}

/** Those whose names go together come first. `mayDoWithout`: the last ones leave out the partners. */
function pairingsOf({ binding, finds, deletes }: Roles, mayDoWithout: boolean): Binding[] {
  const words = wordsOf(binding.insert.func.name);
  const shared = ({ func }: Call): number => wordsOf(func.name).filter((word) => words.includes(word)).length;
  const partners = <T extends Call>(calls: readonly T[]): (T | undefined)[] => [
    ...calls.toSorted((first, second) => shared(second) - shared(first)),
    ...(mayDoWithout || calls.length === 0 ? [undefined] : []),
  ];
  const pairs = partners(finds).flatMap((find) =>
    partners(deletes).map((remove) => ({ ...binding, find, delete: remove })),
  );
  const possible = pairs.filter(({ find, storesKeys }) => find ?? storesKeys);
  return mayDoWithout && (binding.count ?? binding.update)
    ? [...possible, { ...possible.at(-1)!, count: undefined, update: undefined }]
    : possible;
}
