// The statements that may be missing from a failing run. Each is only a thing to try: a run says whether it mends.

import type { SourceFunction } from '../../program/program';
import type { Recording } from '../../recording/recording';
import type { Addition, Gap, Statement } from '../../target/addition';
import { nameOf } from '../../target/code';
import type { Target } from '../../target/target';
import { assignmentsAt, LIKELIHOODS, type Likelihood, type Setting } from './assignments';
import { callsOf, helpersOf, type Helper } from './calls';
import { borrowedConditions, conditionsAt, isThere, type Condition } from './conditions';
import { endsBranch, mayBreak, returnsFrom } from './exits';
import { gapsPassed, neighboursOf, offsetOf, stretchOf, type Pass, type Passed } from './gaps';
import { Habits } from './habits';
import { inSight, type InSight } from './places';
import { bestGap, markFor } from './placing';
import { Uses } from './uses';

/** Of the times that a gap was passed, the first and the last few are looked at. */
const LAST_PASSES = 3;
const GUARDS_AT_FIRST = 4;

export interface Proposal extends Addition {
  func: SourceFunction;
  /** Equal for those that would do the same to the recorded run. */
  effect: string;
  /** Other tests to put it under, if it mends this run and spoils another. */
  conditions: () => Condition[];
}

interface Idea {
  gap: Gap;
  statement: Statement;
  condition?: Condition;
  key: string;
  effect: string;
  likelihood: Likelihood;
  size: number;
  conditions: () => Condition[];
}

interface Look {
  pass: Pass;
  sight: InSight;
}

/** For each function that ran, its proposals, the likeliest first. */
export function proposalsFor(target: Target, recording: Recording): Map<SourceFunction, Proposal[]> {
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
      const ideas = likeliestFirst(placed(own.flatMap((each) => ideasAt(setting, func, helpers, each))));
      const proposed = ideas.map(({ gap, statement, condition, effect, conditions }) => ({
        ...markFor(code, gap, statement.does === 'return' && condition !== undefined),
        ...{ func, statement, effect, conditions, condition: condition?.term },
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
    ...(endsBranch(gap) ? exitIdeas(func, gap, looks.at(-1)!, isMain) : []),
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
  { recording: { moments }, habits }: Setting,
  func: SourceFunction,
  gap: Gap,
  looks: readonly Look[],
): Idea[] {
  const last = looks.at(-1)!;
  if (!neighboursOf(gap).next) return [];
  const earlier = looks.filter(
    ({ pass }) => moments[pass.moment].operation < moments[last.pass.moment].operation,
  );
  const held = new Set(earlier.flatMap(({ sight }) => conditionsAt(sight, habits).map(({ key }) => key)));
  const conditions = (): Condition[] => allConditions(last, habits).filter(({ key }) => !held.has(key));
  const isLastOperation = moments[last.pass.moment].operation === moments.at(-1)!.operation;
  return conditions()
    .slice(0, GUARDS_AT_FIRST)
    .flatMap((condition, rank) =>
      returnsFrom(func, last.sight).map((statement, at): Idea => ({
        ...{
          gap,
          statement,
          condition,
          conditions,
          key: `${condition.key} return ${at}`,
          size: 2 + rank + at,
        },
        effect: `${condition.key} return ${at}`,
        likelihood: isLastOperation || rank === 0 ? 'usual' : 'unusual',
      })),
    );
}

function exitIdeas(func: SourceFunction, gap: Gap, { sight }: Look, isMain: boolean): Idea[] {
  const exits: Statement[] = [
    ...(isMain ? [] : returnsFrom(func, sight)),
    ...(mayBreak(gap) ? [{ does: 'break' as const }] : []),
  ];
  return exits.map((statement, at) => ({
    ...{ gap, statement, key: `exit ${at}`, effect: `exit ${at} ${gap.node.start}` },
    ...{ likelihood: 'usual', size: 1, conditions: () => [] },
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
  return [...groups.values()].map((group) => bestGap(group, group[0].statement));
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
