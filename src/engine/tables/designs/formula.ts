// Open addressing in the order of a formula: try i, for i from 0 to m − 1, goes to slot formula(h, i, k, m) mod m.
//
//   h + i + 3i², with h = 2 and m = 11        i      0   1   2    3
//                                             slot   2   6   5   10
//
// A formula need not reach every slot, so a key can be refused while some are free.
//
// Insert and delete are in probing-table.ts.

import { evaluate, remainder } from '../../formula/evaluate';
import type { Formula, Term, Values } from '../../formula/formula';
import { parseProbeFormula } from '../../formula/parse';
import { printTerm, working } from '../../formula/print';
import { ABSENT } from '../../keys/key-set';
import { keyInteger } from '../../keys/kinds/integer';
import type { Tracer } from '../../trace/tracer';
import { InputError } from '../../util/errors';
import { plural } from '../../util/format';
import { probingCode, type Design } from '../design';
import type { Resize } from '../growth/policy';
import type { ProbeSequence } from '../probe-sequence';
import { ProbingTable } from '../probing-table';
import { EMPTY, TOMBSTONE, type TableContext } from '../table';

/** A probe that works out a formula takes as long as this many plain ones, and the work limit is meant as a time. */
const PROBE_WEIGHT = 20;
/** A formula such as (h + i) mod 11 reaches no further in a larger table, so trying and growing must both end. */
const [MOST_TRIES, MOST_SLOTS_PER_KEY] = [2 ** 16, 16];

class FormulaSequence implements ProbeSequence {
  private values: Values = {};
  /** A survey or a simulation made the key up, so the formula never promised it a value. */
  private isImagined = false;

  constructor(
    private readonly formula: Formula,
    private readonly context: TableContext,
  ) {}

  start(_high: number, low: number, slots: number, key: number): void {
    const { keys, hashes, reduction } = this.context;
    this.isImagined = key >= keys.size;
    const home = key < hashes.size ? reduction.home(hashes, key, slots) : (low >>> 0) % slots;
    const hasInteger = this.formula.uses.has('k') && !this.isImagined;
    this.values = {
      h: BigInt(home),
      i: 0n,
      k: hasInteger ? keyInteger(keys, key) : BigInt(low >>> 0),
      m: BigInt(slots),
    };
  }

  next(slot: number, tried: number, slots: number): number {
    this.values.i = BigInt(tried);
    try {
      return Number(remainder(evaluate(this.formula, this.values), this.values.m!));
    } catch (error) {
      if (this.isImagined && error instanceof InputError) return (slot + 1) % slots;
      throw error;
    }
  }

  length(slots: number): number {
    return Math.min(slots, MOST_TRIES);
  }

  /** The arithmetic of the last try. */
  explain(): string {
    return `i = ${this.values.i}: ${working(modSize(this.formula), this.values)}.`;
  }
}

/** The formula with "mod m" after it, unless it ends so already. */
export function modSize(formula: Formula): Formula {
  const { root } = formula;
  const isSize = (term: Term): boolean => term.kind === 'variable' && term.name === 'm';
  if (root.kind === 'operation' && root.operator === 'mod' && isSize(root.right)) return formula;
  const left: Term = root.kind === 'operation' ? { kind: 'brackets', inner: root, at: 0 } : root;
  const right: Term = { kind: 'variable', name: 'm', at: 0 };
  return { ...formula, root: { kind: 'operation', operator: 'mod', left, right, at: 0 } };
}

class FormulaTable extends ProbingTable {
  /** The slot of try 0, which is h only if the formula says so. */
  override homeOf(key: number): number {
    this.sequence.start!(0, this.hashes.low[key], this.buckets, key);
    return this.sequence.next(0, 0, this.buckets);
  }

  protected override search(
    key: number,
    home: number,
    trace: Tracer | undefined,
    high: number,
    low: number,
  ): number {
    if (!trace) return super.search(key, home, trace, high, low);
    const { sequence, buckets } = this;
    sequence.start!(high, low, buckets, key);
    const tries = sequence.length(buckets);
    for (let tried = 0; tried < tries; tried++) {
      const slot = sequence.next(home, tried, buckets);
      const [occupant, place] = [this.keyAt(slot), { bucket: slot }];
      const said = (what: string): string => `${sequence.explain()} Slot ${slot} ${what}.`;
      this.cost = tried + 1;
      if (occupant === key) {
        trace.say(
          'found',
          said(`holds ${trace.name(key)}: found after ${plural(this.cost, 'probe')}`),
          place,
        );
        return slot;
      }
      if (occupant === EMPTY) {
        trace.say('missing', said('is empty'), place);
        return ABSENT;
      }
      if (occupant === TOMBSTONE) trace.say('tombstone', () => said('is a tombstone'), place);
      else trace.say('compare', () => said(`holds ${trace.name(occupant)}`), place);
    }
    trace.say('missing', `All ${plural(tries, 'try', 'tries')} are used, so ${trace.name(key)} is absent.`);
    return ABSENT;
  }

  protected override explainHome(key: number): string {
    return `${this.reduction.explain(this.hashes, key, this.buckets)}. The tries begin with i = 0.`;
  }

  protected override whenFull(buckets = this.buckets): Resize | undefined {
    return buckets > MOST_SLOTS_PER_KEY * (this.size + 1) ? undefined : super.whenFull(buckets);
  }

  protected override spend(probes: number): void {
    super.spend(probes * PROBE_WEIGHT);
  }
}

export function formulaDesign(formula: Formula): Design {
  const slot = printTerm(modSize(formula).root);
  return {
    id: 'formula',
    variant: slot,
    label: 'Probing by a formula',
    summary: 'Try the slots that a formula gives',
    layout: 'slots',
    growth: { sizes: 'prime', growAt: 0.5 },
    crowdedLoad: 0.9,
    leavesTombstones: true,
    code: {
      ...probingCode(''),
      find: ({ code }) => [
        [`i = 0; h = ${code}`, 'home'],
        [`slot = ${slot}`],
        ['if slot is empty: absent', 'missing'],
        ['if slot holds key: found', 'found'],
        ['i += 1; repeat if i < m', 'compare', 'tombstone'],
      ],
    },
    create: (context) => new FormulaTable(context, new FormulaSequence(formula, context)),
  };
}

export const FIRST_PROBE_FORMULA = 'h + i';

/** What the design is until it is given a formula. */
export const byFormula = formulaDesign(parseProbeFormula(FIRST_PROBE_FORMULA));
