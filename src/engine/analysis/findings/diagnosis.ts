// Gathers the reasons why a table is slow, the costliest first, each with a fix that was tried.

import { formatDecimal, plural } from '../../util/format';
import type { BuildJudgement } from '../build-judgement';
import { overallCost } from '../costs';
import type { Finding } from '../report';
import type { Cause, Fault } from './cause';
import { crowdedRuns, unevenSpread } from './clustering';
import { sampleCollisions } from './colliding-pairs';
import { costlyBuild } from './costly-build';
import type { Evidence, Trial } from './evidence';
import { hashCauses, SAMPLED_PAIRS } from './hash-causes';
import { harmlessTwins } from './identical-hashes';
import { ignoredInput } from './ignored-input';
import { growthCeiling, overloaded } from './overloaded';
import { Placement } from './placement';
import { isSizeInCode, moreRoom } from './remedies';
import { tombstones } from './tombstones';

/** Savings are partly sampled, so a cause overtakes another only if it saves this many times as much. */
const CLEAR_LEAD = 1.25;

export async function diagnose(
  evidence: Evidence,
  build: BuildJudgement,
): Promise<{ findings: Finding[]; faults: Fault[] }> {
  const { model, isCrowded } = evidence;
  const roomy = isCrowded && !isSizeInCode(model) ? await evidence.bestTrial(...moreRoom(model)) : undefined;
  const found = [
    growthCeiling(evidence, roomy),
    overloaded(evidence, roomy),
    ...(await causesInHash(evidence, roomy)),
    await crowdedRuns(evidence),
    tombstones(evidence),
    await costlyBuild(evidence, build),
  ];
  const causes = costliestFirst(found.filter((cause) => cause !== undefined));
  const findings: Finding[] = [];
  for (const cause of causes) findings.push(await withFix(cause, evidence));
  return { findings, faults: causes.flatMap(({ fault }) => fault ?? []) };
}

/** Crowding hides a weak hash, so it is also examined at a sound size. */
async function causesInHash(evidence: Evidence, roomy?: Trial): Promise<Cause[]> {
  const { model, units } = evidence;
  const causes = await hashCauses(evidence);
  if (causes.length > 0) return causes;
  if (roomy && roomy.judgement.hash !== 'good') {
    const placement = new Placement(model, roomy.judgement);
    const hidden = await hashCauses(placement);
    const [first, ...rest] = costliestFirst(hidden.length > 0 ? hidden : [unevenSpread(placement)]);
    const { table, survey, ideal, worstCost } = roomy.judgement;
    const lookup = worstCost === 'hit' ? 'a lookup' : 'a failed lookup';
    const still = `With ${plural(table.buckets, units.place)} ${lookup} would still make ${formatDecimal(survey[worstCost])} ${units.costs}, not ${formatDecimal(ideal.expected[worstCost])}.`;
    // Alone, they save only what a better hash saves in the crowded table.
    const saving = overallCost(evidence.clean.survey) - overallCost(evidence.clean.ideal.expected);
    const further = rest.map((cause) => ({
      ...cause,
      message: `This would show once the table is larger. ${cause.message}`,
    }));
    return [{ ...first, message: `${still} ${first.message}` }, ...further].map((cause) => ({
      ...cause,
      saving: Math.max(0, saving),
      remedies: [],
    }));
  }
  if (evidence.isCrowded && isSizeInCode(model) && model.keys.kind.isSpelledOut && model.table.buckets > 1) {
    const ignored = await ignoredInput(evidence, sampleCollisions(evidence, SAMPLED_PAIRS));
    if (ignored) return [ignored];
  }
  if (evidence.isHashWeak) return [unevenSpread(evidence)];
  const shared = await harmlessTwins(evidence);
  return shared ? [shared] : [];
}

export function costliestFirst(causes: Cause[]): Cause[] {
  const sorted: Cause[] = [];
  for (const cause of causes) {
    const place = sorted.findIndex(({ saving }) => cause.saving > CLEAR_LEAD * Math.max(0, saving));
    sorted.splice(place < 0 ? sorted.length : place, 0, cause);
  }
  return sorted;
}

async function withFix(cause: Cause, evidence: Evidence): Promise<Finding> {
  const { code, message, keys, advice, remedies = [], blamesHash, mixing } = cause;
  if (cause.fix) return { code, message, keys, advice, fix: cause.fix };
  const trial = await evidence.bestTrial(...remedies, ...(blamesHash ? [evidence.strongHash] : []));
  const isAsAdvised = !mixing || remedies.some(({ label }) => label === trial?.label);
  if (isAsAdvised) return { code, message, keys, advice, fix: trial?.fix };
  // Another hash cures more than mixing this one can, if keys share their whole hash.
  const mixed = await evidence.withResultMixed();
  if (!mixed || mixed.judgement.hash === 'good')
    return { code, message, keys, advice: mixing, fix: trial?.fix };
  return {
    code,
    message,
    keys,
    advice: `${mixing} That cannot part keys that have the same hash.`,
    fix: mixed.fix,
  };
}
