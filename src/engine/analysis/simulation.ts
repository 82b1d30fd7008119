// For what has no formula: small tables of the same design and load, filled with random hashes.

import { HashColumn } from '../hashes/column';
import { KeySet } from '../keys/key-set';
import { mod } from '../reductions/mod';
import type { Design } from '../tables/design';
import { FixedSize } from '../tables/growth/policy';
import type { Table } from '../tables/table';
import type { Theory } from '../tables/theory/theory';
import { clamp, isPowerOfTwo, primeAtLeast, seededRandom } from '../util/numbers';
import { eachCost, type LookupCosts } from './costs';

/** Larger tables are simulated at this size: their means are the same, and their spread shrinks as 1/√n. */
const SIMULATED_KEYS = 2048;
const SIMULATED_SLOTS = 16_384;
const SIMULATED_INSERTS = 49_152;
const MOST_SIMULATIONS_KEPT = 200;
/** A mean settles with this share of the tables that a spread needs. */
const GLANCE = 1 / 3;
/** Small tables cut long runs short. With no formula to correct that, a spread comes from this many times the keys. */
const TAIL_SCALE = 4;
/** The cost of a build needs no spread, so a few tables are enough. */
const SIMULATED_BUILDS = 4;

export interface Simulation {
  keys: number;
  mean: LookupCosts;
  spread: LookupCosts;
  /** The share of keys at each cost. */
  shares: number[];
}

const simulations = new Map<string, Simulation>();

export function simulateLookups(
  design: Design,
  size: number,
  buckets: number,
  wanted: 'mean' | 'spread',
): Simulation {
  let slots = buckets;
  const scale = wanted === 'spread' && !design.theory?.lookups ? TAIL_SCALE : 1;
  while (slots > SIMULATED_SLOTS || (size * slots) / buckets > scale * SIMULATED_KEYS) slots /= 2;
  // Some probe sequences behave differently in a power of two, so the model keeps that property.
  if (slots !== buckets && !isPowerOfTwo(buckets)) slots = primeAtLeast(slots);
  const keys = clamp(Math.round((size * slots) / buckets), Math.min(size, 1), slots);
  const name = `${design.variant ?? design.id} ${keys} ${slots} ${wanted}`;
  if (simulations.size === MOST_SIMULATIONS_KEPT) simulations.clear();
  if (!simulations.has(name))
    simulations.set(name, runSimulation(design, keys, slots, wanted === 'mean' ? GLANCE : 1));
  return simulations.get(name)!;
}

/** Each call gives an empty table, with new random hashes for `keys` keys. */
function randomTables(design: Design, keys: number, slots: number): () => Table {
  const random = seededRandom(keys);
  const [noKeys, hashes] = [new KeySet(), new HashColumn(keys, 32)];
  return () => {
    for (let key = 0; key < keys; key++) hashes.low[key] = random();
    // Every reduction spreads random hashes evenly.
    return design.create({ keys: noKeys, hashes, reduction: mod, growth: new FixedSize(slots) });
  };
}

function runSimulation(design: Design, keys: number, slots: number, effort: number): Simulation {
  const runs = Math.round(effort * clamp(SIMULATED_INSERTS / Math.max(keys, slots / 8), 24, 200));
  const nextTable = randomTables(design, keys, slots);
  const shares: number[] = [];
  const surveys = Array.from({ length: runs }, () => {
    const table = nextTable();
    for (let key = 0; key < keys; key++) table.add(key);
    const survey = table.survey();
    survey.histogram.forEach(
      (count, cost) => (shares[cost] = (shares[cost] ?? 0) + count / (runs * (table.size || 1))),
    );
    return eachCost((cost) => survey[cost]);
  });
  const average = (value: (costs: LookupCosts) => number): number =>
    surveys.reduce((sum, costs) => sum + value(costs), 0) / runs;
  const mean = eachCost((cost) => average((costs) => costs[cost]));
  const spread = eachCost((cost) => Math.sqrt(average((costs) => (costs[cost] - mean[cost]) ** 2)));
  return { keys, mean, spread, shares };
}

const insertTotals = new Map<string, Float64Array>();

/** Stands in for a design's formula for inserts, up to the load `fullest`. Their cost depends only on the load. */
export function simulateInserts(design: Design, fullest: number): Theory {
  const slots = design.growth.sizes === 'prime' ? primeAtLeast(SIMULATED_KEYS) : SIMULATED_KEYS;
  const keys = Math.min(Math.ceil((Math.ceil(fullest * 32) * slots) / 32), slots);
  const name = `${design.variant ?? design.id} ${keys}`;
  if (!insertTotals.has(name)) insertTotals.set(name, totalsOfInserts(design, keys, slots));
  const totals = insertTotals.get(name)!;
  const totalAt = (load: number): number => {
    const place = Math.min(load * slots, keys);
    const whole = Math.min(Math.floor(place), keys - 1);
    return totals[whole] + (place - whole) * (totals[whole + 1] - totals[whole]);
  };
  return {
    inserts: ({ size, buckets }, count) =>
      ((totalAt((size + count) / buckets) - totalAt(size / buckets)) * buckets) / slots,
  };
}

/** At index i, what the first i inserts cost. */
function totalsOfInserts(design: Design, keys: number, slots: number): Float64Array {
  const nextTable = randomTables(design, keys, slots);
  const totals = new Float64Array(keys + 1);
  for (let run = 0; run < SIMULATED_BUILDS; run++) {
    const table = nextTable();
    for (let key = 0, total = 0; key < keys; key++) {
      table.add(key);
      totals[key + 1] += (total += table.cost) / SIMULATED_BUILDS;
    }
  }
  return totals;
}
