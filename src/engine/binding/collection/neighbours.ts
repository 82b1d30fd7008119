// One menu may serve two structures, as with two stacks in one array. An insert into the other is no part of this one.

import { outputOf } from '../../contract/collection/channel';
import type { Bound, Contract } from '../../contract/collection/model';
import { moveOf, type Use } from '../../contract/collection/operation';
import type { Filler } from './filler';
import type { Verdict } from './verdict';

/** Places among the usual values. */
const ADDED = [12, 4, 18];

/** Those whose values no known operation takes out, and some other operation does. */
export async function insertsElsewhere(
  { session, view }: Contract,
  bounds: readonly Bound[],
  verdicts: readonly Verdict[],
  filler: Filler,
): Promise<Bound[]> {
  const inserts = bounds.filter(
    ({ meaning, use }) =>
      meaning.verb === 'insert' &&
      use.parts.join() === 'value' &&
      use.operation.name !== filler.use.operation.name,
  );
  const takers = bounds.flatMap(({ meaning, use }) => (meaning.verb === 'take' ? use : []));
  const strangers = verdicts.flatMap(({ fit, subject: { uses } }) =>
    !fit && uses[0].parts.length === 0 ? uses[0] : [],
  );
  if (view !== 'unread' || takers.length === 0 || strangers.length === 0) return [];
  const added = ADDED.map((at) => session.values.usual[at]);
  const givesOneBack = async ({ use: insert }: Bound, uses: readonly Use[]): Promise<boolean> => {
    const filling = added.map((value) => moveOf(insert, { value }));
    const outcomes = await session.run(uses.map((use) => [...filling, moveOf(use)]));
    const answers = outcomes.flatMap(({ effects }) => effects.at(added.length) ?? []);
    return answers.some((effect) =>
      [...effect.facts, ...outputOf(effect, session.values).values].some((value) => added.includes(value!)),
    );
  };
  const found: Bound[] = [];
  for (const insert of inserts)
    if (!(await givesOneBack(insert, takers)) && (await givesOneBack(insert, strangers))) found.push(insert);
  return found;
}
