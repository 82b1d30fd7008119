// Memory from malloc is filled with rubbish. If a failure goes away when one line's memory is zeroed instead,
// the program used that memory without setting it.

import type { Location } from '../../program/program';
import { lineName, type Code } from '../../target/code';
import type { Run } from '../../target/target';
import type { CheckFinding } from '../report';
import { allocationAt, finding, who } from './finding';

const MOST_SITES_TRIED = 24;
export const UNSET_ADVICE =
  'malloc and new leave rubbish in memory, not zeros. Use calloc, or set every element and every field, such as next, before it is read.';

/** `at` is where it failed; `effect` is what it does there, such as "crashes", if it stops. */
export async function explainUnset(
  failed: Run,
  fails: (zeroed: number | 'all') => Promise<boolean>,
  code: Code,
  at: Location,
  effect?: string,
): Promise<CheckFinding | undefined> {
  if (await fails('all')) return undefined;
  let culprit: Location | undefined;
  for (const [index, location] of failed.sites().slice(0, MOST_SITES_TRIED).entries())
    if (!culprit && location && !(await fails(index + 1))) culprit = location;
  const outcome = effect
    ? `${who(code, at)} then ${effect} on ${lineName(at)}.`
    : 'The table then answers wrongly.';
  if (!culprit)
    return finding(
      'uninitialised',
      at,
      `Memory from more than one allocation is used without being set. ${outcome}`,
      UNSET_ADVICE,
    );
  const call = allocationAt(code, culprit);
  const from = `from ${call?.name ?? 'the allocation'} on ${lineName(culprit, at)}`;
  const isArray = call?.isArray && !call.text.includes('char');
  const cause = isArray
    ? `The elements ${from} were never set.`
    : `Part of the memory ${from} was never set.`;
  return finding('uninitialised', effect ? at : culprit, `${cause} ${outcome}`, UNSET_ADVICE, {
    Allocated: culprit,
  });
}
