// A hash that is a formula. Its value may be negative, wider than a hash column, or change with the table's size,
// so each home is worked out from the key itself.

import { HashColumn } from '../hashes/column';
import { hashAll, type Hasher } from '../hashes/hasher';
import { identity } from '../hashes/integers';
import { keyInteger } from '../keys/kinds/integer';
import { mod } from '../reductions/mod';
import type { Hashes, Reduction } from '../reductions/reduction';
import { evaluate, remainder } from './evaluate';
import type { Formula, Values } from './formula';
import { printNumber, printTerm, working } from './print';

/** A table that grows has no one size, so its column holds the values for the largest prime of 31 bits. */
const VAST_SIZE = 2 ** 31 - 1;

export function formulaHasher(formula: Formula): Hasher {
  const label = printTerm(formula.root);
  return {
    label,
    code: [`h = ${label}`, '', ''],
    dependsOnSize: formula.uses.has('m'),
    hash(keys, buckets) {
      const column = new HashColumn(keys.size, 64);
      const m = BigInt(buckets || VAST_SIZE);
      for (let key = 0; key < keys.size; key++) {
        const value = evaluate(formula, { k: keyInteger(keys, key), m });
        column.low[key] = Number(BigInt.asIntN(32, value));
        column.high[key] = Number(BigInt.asIntN(32, value >> 32n));
      }
      column.integers = Object.assign(hashAll(identity, keys), { isSigned: keys.isSigned });
      return Promise.resolve(column);
    },
  };
}

function valuesOf(integers: NonNullable<Hashes['integers']>, key: number, buckets: number): Values {
  const bits = integers.value(key);
  return { k: integers.isSigned ? BigInt.asIntN(64, bits) : bits, m: BigInt(buckets) };
}

/** The formula's value for a key, and the sum that gives it: "h(10) = (3 × 10 + 5) mod 11 = 35 mod 11 = 2". */
export function workOut(
  formula: Formula,
  hashes: Hashes,
  key: number,
  buckets: number,
): { value: bigint; text: string } {
  const values = valuesOf(hashes.integers!, key, buckets);
  return {
    value: evaluate(formula, values),
    text: `h(${printNumber(values.k!)}) = ${working(formula, values)}`,
  };
}

/** The remainder of the formula's exact value. Hashes that an experiment has made up have no keys behind them. */
export function formulaReduction(formula: Formula): Reduction {
  const home: Reduction['home'] = (hashes, key, buckets) => {
    if (!hashes.integers) return mod.home(hashes, key, buckets);
    const values = valuesOf(hashes.integers, key, buckets);
    return Number(remainder(evaluate(formula, values), values.m!));
  };
  return {
    ...mod,
    code: 'h mod m',
    home,
    explain(hashes, key, buckets) {
      const [{ value }, slot] = [workOut(formula, hashes, key, buckets), home(hashes, key, buckets)];
      return value === BigInt(slot) ? `h = ${slot}` : `${printNumber(value)} mod ${buckets} = ${slot}`;
    },
  };
}
