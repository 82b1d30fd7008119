// Why a table was slow to fill: the order of the keys, or keys that collide at a size on the way.

import { HashColumn } from '../../hashes/column';
import { createTable, fill } from '../../tables/build';
import { BuildLog, type BuildStage } from '../../tables/build-log';
import type { TableOptions } from '../../tables/options';
import type { TableSpec } from '../../tables/spec';
import type { Table } from '../../tables/table';
import { range, spreadSample, topIndexes } from '../../util/arrays';
import { unlessRefused } from '../../util/errors';
import { formatCost, formatCount, plural } from '../../util/format';
import { seededRandom } from '../../util/numbers';
import { judgeBuild, type BuildJudgement } from '../build-judgement';
import { BUILD_SCALE } from '../grades';
import type { Fix } from '../report';
import type { Cause } from './cause';
import type { Evidence } from './evidence';
import { EXAMPLE_KEYS } from './placement';
import { isRealTable } from './remedies';

const SAMPLED_STEPS = 500;
/** The homes of a table's neighbouring keys are at most this far apart, as a rule. */
const NEAR = 32;

type Explanation = Pick<Cause, 'message' | 'keys' | 'advice' | 'fix'>;

interface Build extends BuildJudgement {
  table: Table;
}

export async function costlyBuild(evidence: Evidence, build: BuildJudgement): Promise<Cause | undefined> {
  const { model, units } = evidence;
  const stage = build.worstStage;
  if (!stage) return undefined;
  const { lastBuckets: size } = model.buildLog.stages.at(-1)!;
  const change = isRealTable(model) ? { buckets: size } : { initialBuckets: size };
  const reserved = await attempt(evidence, `${plural(size, units.place)} reserved`, change);
  // Otherwise the last size is as bad as those on the way, and the findings about lookups say why.
  if (!reserved || reserved.ratio * BUILD_SCALE[0] > build.ratio) return undefined;

  const explanation =
    (await iterationOrder(evidence, build, stage)) ?? (await collisionsOnTheWay(evidence, stage));
  const cost = `${formatCost(build.mean)} ${units.costs}`;
  return {
    code: 'costly-build',
    ...explanation,
    fix: explanation.fix ?? reserved.fix,
    saving: build.mean - reserved.mean,
    fault: {
      verdict: build.verdict,
      text: `an insert makes ${cost} while the table is filled, where ${formatCost(build.expected!)} would do`,
    },
  };
}

function buildWith(
  { model }: Evidence,
  spec: TableSpec,
  hashes: HashColumn,
  count = model.timeline.total,
): Build {
  const table = createTable(spec, model.keys, hashes);
  const log = new BuildLog(table);
  fill(table, count, { log });
  return { ...judgeBuild(log, table, spec.design), table };
}

function attempt(
  evidence: Evidence,
  label: string,
  change: TableOptions,
): Promise<(Build & { fix: Fix }) | undefined> {
  return unlessRefused(async () => {
    const { spec, hashes } = await evidence.prepare(change);
    const build = buildWith(evidence, spec, hashes);
    const fix = evidence.describe(label, build.table.survey(), evidence.optionsOf(spec));
    const text = `With ${label}: ${formatCost(build.mean)} ${evidence.units.costs} per insert`;
    return { ...build, fix: { ...fix, text, build: build.mean } };
  });
}

/** Keys come in the order of their homes, and in a random order they are cheap. */
async function iterationOrder(
  evidence: Evidence,
  build: BuildJudgement,
  stage: BuildStage,
): Promise<Explanation | undefined> {
  const { model, units } = evidence;
  const { hashes, table, spec } = model;
  const steps = spreadSample(range(stage.size + 1, stage.size + stage.inserts), SAMPLED_STEPS);
  const isInOrderAt = (buckets: number): boolean => {
    const gaps = steps.map((key) =>
      Math.abs(table.reduction.home(hashes, key, buckets) - table.reduction.home(hashes, key - 1, buckets)),
    );
    // Keys with one home are near each other too, but they are in no order.
    const near = gaps.filter((gap) => gap <= Math.min(NEAR, buckets / 16));
    return near.length > gaps.length / 2 && near.filter((gap) => gap > 0).length > gaps.length / 3;
  };
  const sizes = [table.buckets, ...model.buildLog.stages.map(({ buckets }) => buckets)];
  if (!sizes.some((buckets) => buckets >= stage.buckets && isInOrderAt(buckets))) return undefined;
  const mixed = await unlessRefused(() => buildWith(evidence, spec, shuffled(hashes, model.timeline.total)));
  if (!mixed || mixed.ratio * BUILD_SCALE[0] > build.ratio) return undefined;
  const last = stage.size + stage.inserts;
  return {
    message:
      `The keys arrive in the order of their ${units.places}, as when iterating over another table with the same hash. ` +
      `While this one is smaller, they pile up in one part of it. In a random order an insert makes ${formatCost(mixed.mean)} ${units.costs}.`,
    keys: evidence.names(range(Math.max(0, last - EXAMPLE_KEYS), last)),
    advice: 'Reserve the size before copying, or give each table a seed of its own.',
  };
}

function shuffled(hashes: HashColumn, count: number): HashColumn {
  const column = new HashColumn(count, hashes.width);
  const random = seededRandom(count);
  for (let key = 0; key < count; key++) {
    const other = random() % (key + 1);
    for (const half of hashes.width === 64 ? (['low', 'high'] as const) : (['low'] as const)) {
      column[half][key] = column[half][other];
      column[half][other] = hashes[half][key];
    }
  }
  return column;
}

async function collisionsOnTheWay(evidence: Evidence, stage: BuildStage): Promise<Explanation> {
  const { model, units } = evidence;
  const { hashes, keys, spec } = model;
  // Just before the insert that made it grow.
  const { table } = buildWith(evidence, spec, hashes, stage.size + stage.inserts - 1);
  const counts = new Int32Array(table.buckets);
  for (let key = 0; key < table.size; key++) counts[table.homeOf(key)]++;
  const [busiest] = topIndexes(counts, 1);
  const crowd = range(0, table.size).filter((key) => table.homeOf(key) === busiest);
  const size = formatCount(table.buckets);
  const sample = spreadSample(crowd, SAMPLED_STEPS);
  const areMultiples = sample.every((key) => hashes.value(key) % BigInt(table.buckets) === 0n);
  const owner = sample.every((key) => keys.text(key) === String(hashes.value(key))) ? 'they' : 'their hashes';
  const each = stage.cost / stage.inserts;
  const isCrowd = crowd.length > 1 && crowd.length >= each / 8;
  const [costliest] = topIndexes(table.survey().heights, 1);
  const reason = isCrowd
    ? `${formatCount(crowd.length)} keys hashed to ${units.place} ${busiest}${areMultiples ? `, as ${owner} are multiples of ${size}` : ''}`
    : 'the keys’ homes lay close together';
  const seeded = await attempt(evidence, 'siphash13 and a secret seed', { hash: 'siphash13', seed: 1 });
  return {
    message: `The keys collide at a size on the way. With ${size} ${units.places}, ${reason}, and an insert made ${formatCost(each)} ${units.costs}.`,
    keys: evidence.names(isCrowd ? crowd : table.keysIn(costliest)),
    advice:
      'Reserving the size skips that one, but only a hash with a secret seed resists keys that were chosen.',
    fix: seeded?.fix,
  };
}
