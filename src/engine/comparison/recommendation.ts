// What to take from a comparison: a hash, a design for speed, one for memory, what to use in a language, and what to avoid.

import { lookLikeIntegers } from '../keys/recognition/recognise';
import type { Design } from '../tables/design';
import { presets } from '../tables/presets';
import { range } from '../util/arrays';
import { formatBytes, formatCost, formatCount, formatDecimal, listSome, plural } from '../util/format';
import { primeAtLeast } from '../util/numbers';
import { gradeOfCell, gridOf, penaltyOf, type GridLine } from './grid';
import { RUST } from './languages';
import { measureTable, TIE } from './measure';
import { loadOf, type ComparisonPlan, type Contender } from './plan';
import { RealTables } from './real-tables';
import type { Advice, ComparisonRow, Purpose } from './row';

/** Designs are raced at one load: the highest that all of them, cuckoo and quadratic too, can hold. */
const LEVEL_LOAD = 0.45;
const MOST_KEYS_RACED = 8192;
const MOST_NAMED = 4;
const KEYS_LOOKED_AT = 200;

export interface Recommendation {
  advice: Advice[];
  /** The rows that it chose. */
  picks: Partial<Record<Purpose, ComparisonRow>>;
}

interface Entrant {
  row: ComparisonRow;
  score: number;
}

export function recommend(plan: ComparisonPlan, rows: readonly ComparisonRow[]): Recommendation {
  const { lines } = gridOf(rows);
  const isMeasured = ({ cells }: GridLine): boolean => cells.some((row) => row && !row.stopped);
  if (plan.corpus.size === 0 || !lines.some(isMeasured)) return { advice: [], picks: {} };
  const contenderOf = ({ hash }: GridLine): Contender => plan.contenders.find(({ label }) => label === hash)!;
  const real = new RealTables(plan, rows.find(({ sample }) => sample)?.sample ?? plan.corpus.size);
  const { line, advice: hashAdvice } = chooseHash(plan, lines.filter(isMeasured), contenderOf, real);

  const built = line.cells.filter((row): row is ComparisonRow => row !== undefined && !row.stopped);
  // A crowded table hides a weak hash, so a tie there recommends nothing.
  if (built.every(({ verdict, hashVerdict }) => verdict !== hashVerdict))
    return { advice: [moreRoom(built[0], plan.corpus.size), ...whatToAvoid(lines)], picks: {} };
  const sound = built.filter(({ verdict }) => verdict === 'good');
  const usable = sound.length > 0 ? sound : built;
  const advice = [hashAdvice];
  const picks: Recommendation['picks'] = {};
  if (plan.designs.length > 1) {
    const [speed, memory] = [race(plan, contenderOf(line), usable), weigh(usable, plan.corpus.size)];
    advice.push(speed.advice, memory.advice);
    Object.assign(picks, { speed: speed.row, memory: memory.row });
  }
  return { advice: [...advice, ...real.advise(), ...whatToAvoid(lines), ...doubtAboutKeys(plan)], picks };
}

function doubtAboutKeys({ corpus: { keys, size } }: ComparisonPlan): Advice[] {
  const sample = range(0, Math.min(size, KEYS_LOOKED_AT)).map((key) => keys.text(key));
  const reason = 'If your program holds them as integers, compare them as integers: the answer may differ.';
  return keys.kind.isSpelledOut && lookLikeIntegers(sample)
    ? [{ topic: 'Keys', choice: 'read as text', reason }]
    : [];
}

function chooseHash(
  { corpus: { keys, size }, designs }: ComparisonPlan,
  lines: GridLine[],
  contenderOf: (line: GridLine) => Contender,
  real: RealTables,
): { line: GridLine; advice: Advice } {
  const operationsOf = (line: GridLine): number => {
    const { operations } = contenderOf(line).definition ?? {};
    if (!operations) return Number.MAX_VALUE;
    const forInteger = keys.kind.hashedAs === 'integer' ? operations.forInteger : undefined;
    return forInteger ?? operations.fixed + (operations.perByte * keys.offsets[size]) / size;
  };
  // Where the language is not known, Rust's table is the test: it asks the most of a hash, as other Swiss tables do.
  const table = real.usersTable ?? RUST;
  const suits = (line: GridLine): boolean => real.suits(contenderOf(line), table);
  const say = (line: GridLine, reason: string): { line: GridLine; advice: Advice } => {
    const isFit = (!contenderOf(line).definition && !real.usersTable) || !line.isIdeal || suits(line);
    const warning = isFit
      ? ''
      : ` It does not suit ${table.language}’s ${table.table}, which reads other bits of it.`;
    return { line, advice: { topic: 'Hash', choice: line.hash, reason: reason + warning } };
  };
  const isAnyUnfit = lines[0].cells.some((row) => row && gradeOfCell(row) === 'unfit');
  const everywhere =
    designs.length > 1 ? `in every design${isAnyUnfit ? ' that fits' : ''}` : `in ${designs[0].id}`;
  const tied = lines.filter(({ isIdeal }) => isIdeal);
  const own = tied.find((line) => !contenderOf(line).definition);
  if (own && (!real.usersTable || suits(own)))
    return say(own, `Keep yours: on these keys it is as good as ideal ${everywhere}.`);
  if (tied.length === 0) {
    const closest = lines.reduce((best, line) => (penaltyOf(line) < penaltyOf(best) ? line : best));
    return say(closest, `None of these is as good as ideal ${everywhere}; this comes closest.`);
  }
  if (tied.length === 1) return say(tied[0], `The only one that is as good as ideal ${everywhere}.`);
  const byCost = tied.toSorted((first, second) => operationsOf(first) - operationsOf(second));
  const cheapest = (real.isOpen ? byCost.find(suits) : undefined) ?? byCost[0];
  const operations = operationsOf(cheapest);
  const among =
    cheapest === byCost[0]
      ? `the ${tied.length} that are as good as ideal ${everywhere}`
      : `those that are as good as ideal ${everywhere}, and suit ${table.language}’s ${table.table} too`;
  if (operations === Number.MAX_VALUE) return say(cheapest, `One of ${among}.`);
  const work =
    operations === 0 ? 'no work at all' : `about ${plural(Math.round(operations), 'operation')} a key`;
  return say(cheapest, `The cheapest to compute (${work}) of ${among}.`);
}

/** A chain is reached through its bucket, which is one more read than its comparisons. */
function readsOf({ hit, similarMiss }: Partial<ComparisonRow>, { layout }: Design): number {
  return hit === undefined ? Infinity : (hit + similarMiss!) / 2 + Number(layout === 'chains');
}

function race(plan: ComparisonPlan, contender: Contender, rows: ComparisonRow[]): ReturnType<typeof winner> {
  const designOf = (row: ComparisonRow): Design => plan.designs.find(({ id }) => id === row.design)!;
  const count = Math.min(plan.corpus.size, MOST_KEYS_RACED);
  const isLevel = rows[0].options!.buckets !== undefined;
  const buckets = primeAtLeast(Math.ceil(count / LEVEL_LOAD));
  const [hashes, load] = [contender.hashes(count), loadOf(plan, count)];
  const entrants = rows.map((row) => ({
    row,
    score: readsOf(isLevel ? row : measureTable({ ...row.options, buckets }, hashes, load), designOf(row)),
  }));
  const where = isLevel ? 'at this size' : `with every design at a load of ${LEVEL_LOAD}`;
  return winner('For speed', entrants, (reads) => `${formatDecimal(reads)} reads a lookup, ${where}`);
}

function weigh(rows: ComparisonRow[], keyCount: number): ReturnType<typeof winner> {
  const entrants = rows.map((row) => ({ row, score: row.memory! }));
  const count = rows[0].sample ?? keyCount;
  return winner(
    'For memory',
    entrants,
    (bytes) => `${formatBytes(bytes)}, or ${formatCount(bytes / count)} bytes a key`,
  );
}

function winner(
  topic: string,
  entrants: Entrant[],
  describe: (score: number) => string,
): { row: ComparisonRow; advice: Advice } {
  const [best, ...rest] = entrants.toSorted((first, second) => first.score - second.score);
  const ties = rest.filter(({ score }) => score <= best.score * (1 + TIE)).map(({ row }) => row.design);
  const tie = ties.length > 0 ? ` Tied with ${listSome(ties, MOST_NAMED)}.` : '';
  return {
    row: best.row,
    advice: { topic, choice: best.row.design, reason: `${describe(best.score)}.${tie}` },
  };
}

function moreRoom({ buckets }: ComparisonRow, keys: number): Advice {
  const crowd = `${plural(keys, 'key')} in ${plural(buckets!, 'bucket')} are slow under any hash, and a weak one does not show`;
  const size = formatCount(primeAtLeast(Math.ceil(keys / LEVEL_LOAD)));
  return {
    topic: 'Size',
    choice: 'more buckets',
    reason: `${crowd}. Compare again with ${size}, which every design can take.`,
  };
}

function whatToAvoid(lines: GridLine[]): Advice[] {
  const faulty = lines.toReversed().flatMap(({ hash, cells }) => {
    const fit = cells.filter((row) => row && gradeOfCell(row) !== 'unfit') as ComparisonRow[];
    const bad = fit.filter((row) => ['fair', 'poor'].includes(gradeOfCell(row)));
    return bad.length > 0 ? [{ hash, bad, isGeneral: bad.length > fit.length / 2 }] : [];
  });
  const avoid = (topic: string, hashes: typeof faulty, reason: string): Advice[] => {
    const names = hashes.map(({ hash }) => hash);
    return names.length > 0 ? [{ topic, choice: names.join(', '), reason }] : [];
  };
  const general = faulty.filter(({ isGeneral }) => isGeneral);
  const partial = faulty.filter(({ isGeneral }) => !isGeneral);
  const cells = partial.flatMap(({ bad }) => bad);
  const designs = listSome([...new Set(cells.map(({ design }) => design))], MOST_NAMED);
  const worst = Math.max(...cells.map(({ ratio = 1 }) => ratio));
  const harm = worst > 1 ? `, at up to ${formatCost(worst)} times the ideal` : '';
  return [
    ...avoid(
      'Avoid',
      general,
      `Fair or poor in most designs, on these keys.${aboutRealTables(general.map(({ hash }) => hash))}`,
    ),
    ...avoid('Take care with', partial, `Fair or poor in some designs (${designs})${harm}.`),
  ];
}

/** GCC's hash of an integer is poor in a power of two, and fine in the prime sizes of its own map. */
function aboutRealTables(hashes: string[]): string {
  const real = presets.filter(({ exactGrowth, options }) => exactGrowth && hashes.includes(options.hash!));
  const names = real.map(({ id }) => id).join(' or ');
  return names && ` A runtime’s own table may still do well: try the preset ${names}.`;
}
