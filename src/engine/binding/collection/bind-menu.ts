// Learns what each choice of a menu does.

import type { Contract } from '../../contract/collection/model';
import type { Operation } from '../../contract/collection/operation';
import { Session } from '../../contract/collection/session';
import { Values } from '../../contract/collection/values';
import type { Target } from '../../target/target';
import type { Picks } from '../binding';
import { roomOf } from './capacity';
import { attempts, type Attempt } from './filler';
import { linkedReadings, unreadReading } from './readings';
import { withHabits } from './habits';
import { learn } from './learn';
import { subjectsOf } from './verdict';
import { findMenu } from './find-menu';
import { readMenu, type Menu } from './menu';
import { samplesOf } from './probes';
import {
  bindWith,
  filledBy,
  guideFor,
  including,
  isToBlame,
  isWorking,
  openedBy,
  type Bindings,
} from './bind';

/** Nothing, for a program with no menu, or one that keeps a hash table. */
export async function bindMenu(target: Target, picks: Picks): Promise<Bindings | undefined> {
  const values = new Values('numbers', target.code.literals);
  const found = await findMenu(target, values);
  if (!found) return undefined;
  const empty = await readMenu(guideFor(new Session(target, found, values)), found);
  if (empty.operations.length < 2) return undefined;
  const tried = await attemptsAt(target, empty, values);
  if (tried.some(({ result }) => result === 'hashed') && !tried.some(({ result }) => result === 'trie'))
    return undefined;

  const working = tried.find(({ result }) => result === 'trie') ?? tried.find(isWorking);
  const attempt =
    working ??
    [...tried.filter(({ result }) => result !== 'dropped'), ...tried].find((each) => isToBlame(each, true));
  if (!attempt) return bindUnfilled(new Session(target, empty.stage, values), empty.operations, picks);
  const room = await roomOf(attempt, unreadReading(attempt)?.initial.length ?? 0);
  const full =
    working &&
    (await readMenu(guideFor(attempt.session), empty.stage, filledBy(attempt, room), empty.routes));
  const stage = {
    ...empty.stage,
    menu: { ...empty.stage.menu!, quit: full?.stage.menu!.quit ?? empty.stage.menu!.quit },
  };
  const session = new Session(target, stage, attempt.session.values);
  return bindWith({ ...attempt, session }, room, full ? full.operations : [], picks, () => []);
}

/** A choice that forgets the earlier values may be the one that creates the list, and has to come first. */
async function attemptsAt(target: Target, { stage, operations }: Menu, values: Values): Promise<Attempt[]> {
  const alone = await attempts(target, stage, operations, values);
  const opener = alone.find(
    ({ result, filler }) => result === 'forgotten' && !filler.use.parts.includes('batch'),
  );
  if (!opener || alone.some(isWorking)) return alone;
  return [...alone, ...(await attempts(target, stage, operations, values, opener.filler.use))];
}

/** It has only what was read before its menu, if anything. */
async function bindUnfilled(
  session: Session,
  operations: readonly Operation[],
  picks: Picks,
): Promise<Bindings | undefined> {
  const outcome = await session.runOne([]);
  if (!outcome.start) return undefined;
  const attempt = { session, outcome, result: 'nothing' } as const;
  const unread = unreadReading(attempt) ?? { view: 'unread', initial: [] };
  const linked = unread.initial.length > 0 ? linkedReadings(attempt, unread.initial) : [];
  const contracts = (linked.length > 0 ? linked : [unread]).map((reading): Contract => ({
    ...reading,
    session,
    bounds: new Map(),
  }));
  const samples = await samplesOf(contracts, undefined);
  const { contract, verdicts } = await learn(
    contracts,
    samples,
    subjectsOf(operations, () => []),
    picks,
    unread.initial.length > 0,
  );
  const bounds = await withHabits(contract, verdicts, samples);
  return {
    contract: including(contract, bounds),
    bounds,
    verdicts,
    samples,
    isPresumed: false,
    room: { most: 0 },
    opened: await openedBy(session),
  };
}
