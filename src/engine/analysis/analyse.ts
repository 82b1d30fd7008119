import { mod } from '../reductions/mod';
import type { TableModel } from '../tables/model';
import { capitalise, formatCost, plural } from '../util/format';
import { judgeBuild, type BuildJudgement } from './build-judgement';
import { collisionsIn } from './collisions';
import type { Fault } from './findings/cause';
import {
  caseMismatch,
  indexOutOfRange,
  overwrittenKeys,
  platformDependent,
  slowHash,
  undefinedBehaviour,
} from './findings/code-findings';
import { diagnose } from './findings/diagnosis';
import { Evidence, type Detector } from './findings/evidence';
import { mutableKey, neverEqual, unstableHash } from './findings/key-type';
import { groundsOf } from './grounds';
import { figuresOf, judge, type Judgement } from './judgement';
import { otherSizeWarning } from './other-size';
import { processesDisagree } from './partitions/agreement';
import { diagnoseSpread } from './partitions/diagnosis';
import { keylessSentence, spreadOfRows } from './partitions/keyless';
import { spreadSentence, type Spread } from './partitions/spread';
import { worstOf, type Finding, type Report, type Verdict } from './report';
import { costSentence } from './wording';

/** With one of these faults, the user's program gives other answers than this table does. */
const WRONG_ANSWERS: readonly Detector[] = [
  unstableHash,
  processesDisagree,
  neverEqual,
  indexOutOfRange,
  overwrittenKeys,
  caseMismatch,
];

/** Faults that break a program come before all that only slow it. */
const DETECTORS: readonly Detector[] = [...WRONG_ANSWERS, undefinedBehaviour, platformDependent];

/** What each of those does to the verdict. */
const FAULTS: Partial<Record<string, Fault>> = {
  'unstable-hash': { verdict: 'poor', text: 'equal keys hash differently' },
  'never-equal': { verdict: 'poor', text: 'a key does not equal itself' },
  'index-out-of-range': { verdict: 'poor', text: 'the hash returns indexes outside the table' },
  'overwritten-keys': { verdict: 'poor', text: 'keys that collide overwrite each other' },
  'case-mismatch': { verdict: 'poor', text: 'keys that differ only in case land in different buckets' },
  'undefined-behaviour': { verdict: 'fair', text: 'the hash relies on undefined behaviour' },
  'platform-dependent': { verdict: 'fair', text: 'the hash gives other results on other platforms' },
};

const FULL: Fault = { verdict: 'poor', text: 'the table is full, and some keys are left out' };

export interface Analysis {
  report: Report;
  judgement: Judgement;
  /** Present if the buckets are partitions. */
  spread?: Spread;
}

/** How fast the table is, or how even the partitions are, and why. */
interface Performance {
  verdict: Verdict;
  sentence: string;
  /** Follows the sentence of a fault that is worse. */
  aside: string;
  findings: Finding[];
  faults: Fault[];
}

/** Later detectors see the earlier findings. */
async function detect(detectors: readonly Detector[], evidence: Evidence): Promise<Finding[]> {
  const findings: Finding[] = [];
  for (const detector of detectors) {
    const finding = await detector(evidence, findings);
    if (finding) findings.push(finding);
  }
  return findings;
}

export function findWrongAnswers(model: TableModel): Promise<Finding[]> {
  return detect(WRONG_ANSWERS, new Evidence(model, judge(model.table, model.spec.design)));
}

async function ofLookups(evidence: Evidence, build: BuildJudgement): Promise<Performance> {
  const { clean, actual, units } = evidence;
  return {
    verdict: clean.verdict,
    // The hash is judged without tombstones, but the cost that is quoted is that of the table as it stands.
    sentence: costSentence(clean.verdict, { ...clean, survey: actual.survey }),
    aside: ` A lookup makes ${formatCost(actual.survey.hit)} ${units.costs}.`,
    ...(await diagnose(evidence, build)),
  };
}

async function ofPartitions(evidence: Evidence, spread: Spread): Promise<Performance> {
  const findings = await diagnoseSpread(evidence, spread);
  return { verdict: spread.verdict, sentence: spreadSentence(spread), aside: '', findings, faults: [] };
}

/** `isPreliminary` leaves out the checks that build the user's code again. */
export async function analyse(model: TableModel, isPreliminary = false): Promise<Analysis> {
  const { table, spec, corpus, unplaced } = model;
  const judgement = judge(table, spec.design);
  const evidence = new Evidence(model, judgement);
  const build = judgeBuild(model.buildLog, table, spec.design, evidence.clean.ratio);
  const spread = spec.options.partitions ? spreadOfRows(model) : undefined;
  const [inCode, advice] = await Promise.all([
    detect(isPreliminary ? WRONG_ANSWERS : DETECTORS, evidence),
    detect(isPreliminary ? [mutableKey] : [mutableKey, slowHash], evidence),
  ]);
  const { caveat, ...grounds } = await groundsOf(model, inCode, isPreliminary);
  const speed = await (spread ? ofPartitions(evidence, spread) : ofLookups(evidence, build));

  const broken = spec.program?.table?.fault;
  // A fault of the hash may be why the table fails, so it comes first.
  const wrong = inCode.filter(({ code }) => FAULTS[code]?.verdict === 'poor').length;
  const ofCode = broken ? inCode.toSpliced(wrong, 0, { ...broken.finding, keys: [] }) : inCode;
  const faults: Fault[] = [
    ...(unplaced > 0 && !broken ? [FULL] : []),
    ...inCode.flatMap(({ code }) => FAULTS[code] ?? []),
    ...(broken ? [{ verdict: 'poor', text: broken.text } as const] : []),
    ...speed.faults,
  ];
  const verdict = worstOf(speed.verdict, ...faults.map((fault) => fault.verdict));
  const fault =
    verdict === speed.verdict &&
    unplaced === 0 &&
    !broken &&
    !inCode.some(({ code }) => /^(unstable-hash|never-equal)$/.test(code))
      ? undefined
      : faults.find((candidate) => candidate.verdict === verdict)!;
  const evicted = model.budget?.evictions.reduce((sum, sweep) => sum + sweep.evicted, 0);
  const losses = evicted ? ` The memory budget has evicted ${plural(evicted, 'key')}.` : '';
  const figures = figuresOf(judgement);
  const report: Report = {
    tokens: corpus.tokens,
    skipped: corpus.skipped,
    ...figures,
    collisions: collisionsIn(evidence),
    probes: { ...figures.probes, build: build.mean },
    expected: { ...figures.expected, build: build.expected },
    partitions: spread && { used: spread.used, busiest: spread.busiest, skew: spread.skew },
    partitioner: spec.partitioner?.id,
    verdict,
    summary: [
      fault ? `${capitalise(verdict)}: ${fault.text}.${speed.aside}` : speed.sentence,
      keylessSentence(model, spread),
      losses,
      caveat,
      await otherSizeWarning(evidence, grounds.setup),
    ].join(''),
    // What a lookup would cost with a fix says nothing about partitions.
    findings: [
      ...ofCode.map((finding) => (spread ? { ...finding, fix: undefined } : finding)),
      ...speed.findings,
      ...advice,
    ],
    ...grounds,
    design: spec.design.id,
    hash: model.hasher.label,
    preset: spec.preset?.id,
    reduction: spec.reduction.id === mod.id || spec.partitioner ? undefined : spec.reduction.id,
    unplaced,
    memory: model.layout.estimate(table),
    evictions: model.budget?.evictions,
  };
  return { report, judgement, spread };
}
