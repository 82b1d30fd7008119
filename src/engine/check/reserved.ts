// The usual scripts keep away from 0 and 1, which cannot be told from a count or a flag in what is printed. Here each is
// stored alone, and what follows is set beside the same run with an ordinary value.

import { filling } from '../binding/collection/filler';
import type { Bindings } from '../binding/collection/bind';
import { MIDDLING } from '../binding/collection/probes';
import { Teller, titleOf } from '../contract/collection/explain';
import { contentsOf, type Contract } from '../contract/collection/model';
import { moveOf, type Script } from '../contract/collection/operation';
import type { Effect } from '../contract/collection/session';
import { quote, shorten } from '../util/format';
import { onTarget, trialsOf } from './cases';
import { finding } from './faults/finding';
import type { CheckFinding, Contrast } from './report';

const SIGNS = [0, 1];
const ADVICE =
  'One number stands both for a value and for “nothing there”. Test whether the structure is empty, in place of testing the value.';

export async function reservedIn({
  contract,
  bounds,
  filler,
}: Bindings): Promise<{ finding: CheckFinding; contrast: Contrast } | undefined> {
  const { session, initial } = contract;
  const { values, target } = session;
  if (filler?.use.parts.join() !== 'value' || values.spelling !== 'numbers' || initial.length > 0)
    return undefined;
  const ordinary = values.usual[MIDDLING];
  const asking = bounds.filter(
    ({ meaning }) =>
      ['take', 'peek', 'print', 'find', 'delete'].includes(meaning.verb) &&
      !meaning.takes.includes('position'),
  );
  const scripts = asking.flatMap(({ use }) =>
    [ordinary, ...SIGNS].map((value): Script => [
      ...filling(filler, [value]),
      moveOf(use, { member: value }),
    ]),
  );
  const outcomes = await session.run(scripts);
  for (const [at, outcome] of outcomes.entries()) {
    const usual = outcomes[at - (at % (SIGNS.length + 1))];
    const { script, effects } = outcome;
    const { value } = script[0];
    if (effects.length < 2 || usual.effects.length < 2) continue;
    const [isStoredAlike, isAskedAlike] = [0, 1].map(
      (move) => pathOf(effects[move]) === pathOf(usual.effects[move]),
    );
    const [said, due] = [deedOf(contract, effects[1]), deedOf(contract, usual.effects[1])];
    const isAlike = said === due.replace(new RegExp(`(?<!\\d)${ordinary}(?!\\d)`, 'g'), String(value));
    if (!isStoredAlike || isAskedAlike || isAlike) continue;
    const { operation } = script[1].use;
    const message = `With only ${value} in it, ${titleOf(operation)} ${shown(contract, effects[1])}. With only ${ordinary}, it ${shown(contract, usual.effects[1])}.`;
    const [trial, other] = await trialsOf(target, (on) =>
      onTarget(contract, on).session.run([script, usual.script]),
    );
    const evidence = new Teller(contract, '').evidenceOf({ script, outcome });
    return {
      finding: {
        ...finding('reserved-value', operation.location, message, ADVICE),
        ...evidence,
        replay: undefined,
      },
      contrast: { trial, usual: other, value: String(value) },
    };
  }
  return undefined;
}

const pathOf = ({ answer }: Effect): number | undefined => answer.talk?.path?.id;

/** All that it was seen to do. */
function deedOf(contract: Contract, { printed, facts, graph }: Effect): string {
  return [printed.replace(/\s+/g, ' '), ...facts, contentsOf(contract, graph)?.items.length].join('|');
}

function shown(contract: Contract, { printed, facts, graph }: Effect): string {
  const text = shorten(printed.trim().replace(/\s+/g, ' '), 60);
  const answer = text ? `prints ${quote(text)}` : facts.length > 0 ? `gives ${facts[0]}` : 'prints nothing';
  return contentsOf(contract, graph)?.items.length === 0 ? `${answer} and removes it` : answer;
}
