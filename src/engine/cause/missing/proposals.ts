// The statements that may be missing from a failing run. Each is only a thing to try: a run says whether it mends.

import type { Location, SourceFunction } from '../../program/program';
import type { Recording } from '../../recording/recording';
import type { Addition, Gap, Statement } from '../../target/addition';
import { nameOf } from '../../target/code';
import type { Target } from '../../target/target';
import { assignmentsAt, LIKELIHOODS, type Likelihood, type Setting } from './assignments';
import { callsOf, helpersOf, type Helper } from './calls';
import { borrowedConditions, conditionsAt, isThere, type Condition } from './conditions';
import { beginsLoop, endsBranch, endsMessage, mayBreak, precedesCrash, returnsFrom } from './exits';
import { gapsPassed, neighboursOf, offsetOf, stretchOf, type Pass, type Passed } from './gaps';
import { Habits } from './habits';
import { inSight, type InSight } from './places';
import { bestGap, isExit, markFor } from './placing';
import { Uses } from './uses';

/** Of the times that a gap was passed, the first and the last few are looked at. */
const LAST_PASSES = 3;
/** A guard is tried if its test is among the first few at some gap. It goes at the earliest gap where it is among these. */
const [GUARDS_AT_FIRST, GUARDS_KNOWN] = [4, 24];

export interface Proposal extends Addition {
  /** Equal for those that would do the same to the recorded run. */
  effect: string;
  /** Other tests to put it under, if it mends this run and spoils another. */
  conditions: () => Condition[];
}

/** For each function that ran, the likeliest first. */
export type Proposals = ReadonlyMap<SourceFunction, readonly Proposal[]>;

interface Idea {
  gap: Gap;
  statement: Statement;
  condition?: Condition;
  key: string;
  effect: string;
  likelihood: Likelihood;
  size: number;
  /** It only offers its gap to the same statement from another. */
  isSpare?: boolean;
  /** A guard, just before the statement that crashed. */
  isAtCrash?: boolean;
  conditions: () => Condition[];
}

interface Look {
  pass: Pass;
  sight: InSight;
}

export function proposalsFor(
  target: Target,
  recording: Recording,
  isSuspect: (line: Location) => boolean,
): Proposals {
  const { code } = target;
  const uses = new Uses(recording);
  const isLookedAt = recording.parts.run.ending === 'done' || recording.parts.run.ending === 'starved';
  const proposals = new Map<SourceFunction, Proposal[]>();
  const passed = gapsPassed(recording);
  for (const { program } of code.units) {
    const setting: Setting = { recording, uses, habits: new Habits(program), isLookedAt };
    const helpers = helpersOf(target, program);
    for (const func of program.functions) {
      const own = passed.filter(
        ({ gap }) => gap.node.source === func.node.source && func.node.contains(gap.node),
      );
      if (own.length === 0 || !isSuspect(code.placeOf(func.body))) continue;
      const ideas = likeliestFirst(placed(own.flatMap((each) => ideasAt(setting, func, helpers, each))));
      const proposed = ideas.map(({ gap, statement, condition, effect, conditions }) => ({
        ...markFor(code, gap, isExit(statement) && condition !== undefined),
        ...{ statement, effect, conditions, condition: condition?.term },
      }));
      if (proposed.length > 0) proposals.set(func, proposed);
    }
  }
  return proposals;
}

function ideasAt(
  setting: Setting,
  func: SourceFunction,
  helpers: readonly Helper[],
  { gap, passes }: Passed,
): Idea[] {
  const { recording, habits } = setting;
  const looks = [...new Set([passes[0], ...passes.slice(-LAST_PASSES)])].map((pass) => ({
    pass,
    sight: inSight(recording, gap, pass, habits.indices),
  }));
  const isMain = nameOf(func) === 'main';
  return [
    ...assignmentIdeas(setting, gap, looks),
    ...(isMain
      ? []
      : [...guardIdeas(setting, func, gap, looks), ...callIdeas(func, helpers, gap, looks.at(-1)!)]),
    ...(endsBranch(gap) ? exitIdeas(recording, func, gap, looks.at(-1)!, isMain) : []),
  ];
}

const allConditions = ({ sight }: Look, habits: Habits): Condition[] => {
  const held = conditionsAt(sight, habits);
  return [...held.slice(0, 12), ...borrowedConditions(sight, habits), ...held.slice(12)];
};

function assignmentIdeas(setting: Setting, gap: Gap, looks: readonly Look[]): Idea[] {
  const ideas = new Map<string, Idea>();
  const nulls = new Set(
    looks.flatMap(({ sight }) => sight.places.flatMap(({ key, value }) => (value === 0 ? key : []))),
  );
  for (const look of looks) {
    setting.recording.seek(look.pass.moment);
    for (const { bases, ...assignment } of assignmentsAt(setting, look.pass, look.sight)) {
      const { key, effect, likelihood } = assignment;
      const earlier = ideas.get(key);
      const missing = bases.find((base) => nulls.has(base.key));
      ideas.set(key, {
        ...{ ...assignment, gap, condition: missing && isThere(missing) },
        effect: `${earlier?.effect ?? ''} ${effect}`,
        likelihood: earlier?.likelihood === 'hinted' ? 'hinted' : likelihood,
        size: assignment.size + Number(missing !== undefined),
        conditions: () => [...bases.map(isThere), ...allConditions(look, setting.habits)],
      });
    }
  }
  return [...ideas.values()];
}

/** A test that holds the last time that the gap is passed, and held in no earlier operation. */
function guardIdeas(
  { recording, habits }: Setting,
  func: SourceFunction,
  gap: Gap,
  looks: readonly Look[],
): Idea[] {
  const { moments } = recording;
  const last = looks.at(-1)!;
  if (!neighboursOf(gap).next) return [];
  const earlier = looks.filter(
    ({ pass }) => moments[pass.moment].operation < moments[last.pass.moment].operation,
  );
  const held = new Set(earlier.flatMap(({ sight }) => conditionsAt(sight, habits).map(({ key }) => key)));
  const conditions = (): Condition[] => allConditions(last, habits).filter(({ key }) => !held.has(key));
  const exits = [
    ...(beginsLoop(gap) ? [{ statement: { does: 'break' as const }, name: `break ${gap.node.start}` }] : []),
    ...returnsFrom(func, last.sight).map((statement, at) => ({ statement, name: `return ${at}` })),
  ];
  const isAtCrash = precedesCrash(recording, gap, last.pass);
  const isLastOperation = moments[last.pass.moment].operation === moments.at(-1)!.operation;
  return conditions()
    .slice(0, GUARDS_KNOWN)
    .flatMap((condition, rank) =>
      exits.map(({ statement, name }, at): Idea => ({
        ...{ gap, statement, condition, conditions, isAtCrash, size: 2 + rank + at },
        key: `${condition.key} ${name}`,
        effect: `${condition.key} ${name}`,
        isSpare: rank >= GUARDS_AT_FIRST,
        likelihood: isLastOperation || rank === 0 ? 'usual' : 'unusual',
      })),
    );
}

function exitIdeas(
  recording: Recording,
  func: SourceFunction,
  gap: Gap,
  { sight, pass }: Look,
  isMain: boolean,
): Idea[] {
  const followsMessage = endsMessage(recording, gap, pass);
  const exits: Statement[] = [
    ...(isMain ? [] : returnsFrom(func, sight)),
    ...(mayBreak(gap) ? [{ does: 'break' as const }] : []),
  ];
  return exits.map((statement, at) => ({
    ...{ gap, statement, key: `exit ${at}`, effect: `exit ${at} ${gap.node.start}` },
    ...{ likelihood: followsMessage ? 'hinted' : 'usual', size: 1, conditions: () => [] },
  }));
}

function callIdeas(func: SourceFunction, helpers: readonly Helper[], gap: Gap, { sight }: Look): Idea[] {
  // What a call does is not known, so no two gaps are alike for it.
  return helpers
    .filter((helper) => helper.func.owner === undefined || helper.func.owner === func.owner)
    .filter((helper) => helper.func.owner !== undefined || helper.func.node.start <= func.node.start)
    .flatMap((helper) =>
      callsOf(helper, sight).map(({ statement, key }): Idea => ({
        ...{
          gap,
          statement,
          key,
          effect: `${key} ${gap.side} ${gap.node.start}`,
          size: 3,
          conditions: () => [],
        },
        likelihood: helper.isUnused ? 'hinted' : 'usual',
      })),
    );
}

/** Of the gaps in which a statement does the same, one is kept. */
function placed(ideas: readonly Idea[]): Idea[] {
  const groups = new Map<string, Idea[]>();
  for (const idea of ideas) {
    const key = [idea.key, idea.condition?.key, idea.effect, stretchOf(idea.gap)].join('|');
    groups.set(key, [...(groups.get(key) ?? []), idea]);
  }
  return [...groups.values()].flatMap((group) => {
    const [best, leader] = [bestGap(group, group[0].statement), group.find(({ isSpare }) => !isSpare)];
    if (!leader) return [];
    return best.isSpare ? { ...leader, gap: best.gap } : best;
  });
}

/** Other ways to write one effect come after the first few. */
function likeliestFirst(ideas: Idea[]): Idea[] {
  const rank = ({ likelihood }: Idea): number => LIKELIHOODS.indexOf(likelihood);
  const seen = new Map<string, number>();
  const [first, rest]: Idea[][] = [[], []];
  // A guard belongs early, and anything else late.
  const order = ({ gap, statement }: Idea): number => (statement.does === 'return' ? 1 : -1) * offsetOf(gap);
  ideas.sort((one, other) => rank(one) - rank(other) || one.size - other.size || order(one) - order(other));
  for (const idea of ideas) {
    const count = seen.get(idea.effect) ?? 0;
    seen.set(idea.effect, count + 1);
    (count < 3 ? first : rest).push(idea);
  }
  return [...first, ...rest];
}
