import { MAX_FORMULA_BITS } from '../limits';
import { formatCount } from '../util/format';
import { faultIn, type Formula, type Term, type Values } from './formula';

const [MOST, LEAST] = [1n << BigInt(MAX_FORMULA_BITS), -1n << BigInt(MAX_FORMULA_BITS)];
const TOO_LARGE = `makes a number of more than ${formatCount(MAX_FORMULA_BITS)} bits`;

/** Never negative, as in mathematics and unlike C. */
export function remainder(value: bigint, divisor: bigint): bigint {
  const rest = value % divisor;
  return rest >= 0n ? rest : rest + (divisor < 0n ? -divisor : divisor);
}

function roundedDown(value: bigint, divisor: bigint): bigint {
  const quotient = value / divisor;
  const wasRoundedUp = quotient * divisor !== value && value < 0n !== divisor < 0n;
  return wasRoundedUp ? quotient - 1n : quotient;
}

/** The exact value of a formula, or of one of its terms. */
export function evaluate(formula: Formula, values: Values, term: Term = formula.root): bigint {
  switch (term.kind) {
    case 'number':
      return term.value;
    case 'variable':
      return values[term.name]!;
    case 'negation':
      return -evaluate(formula, values, term.inner);
    case 'brackets':
    case 'floor':
      return evaluate(formula, values, term.inner);
    case 'operation': {
      const result = operate(
        term,
        evaluate(formula, values, term.left),
        evaluate(formula, values, term.right),
      );
      if (typeof result === 'bigint' && result < MOST && result > LEAST) return result;
      const given = [...formula.uses].map((name) => `${name} = ${values[name]}`).join(', ');
      const problem = typeof result === 'string' ? result : TOO_LARGE;
      throw faultIn(formula, term.at, given ? `${problem} when ${given}` : problem);
    }
  }
}

/** The result, or why there is none. */
function operate({ operator }: Term & { kind: 'operation' }, left: bigint, right: bigint): bigint | string {
  switch (operator) {
    case '+':
      return left + right;
    case '-':
      return left - right;
    case '*':
      return left * right;
    case '/':
      return right === 0n ? 'divides by zero' : roundedDown(left, right);
    case 'mod':
      return right === 0n ? 'divides by zero' : remainder(left, right);
    case '^':
      return power(left, right);
  }
}

function power(base: bigint, exponent: bigint): bigint | string {
  if (exponent < 0n) return 'has a negative power';
  const size = base < 0n ? -base : base;
  // Of 0, 1 and −1, any power is one of the first three.
  if (size <= 1n) return base ** (exponent === 0n ? 0n : 2n - (exponent % 2n));
  // The size is estimated first: working out 9^9^9 would take minutes.
  const leastBits = BigInt(size.toString(2).length - 1) * exponent;
  return leastBits > MAX_FORMULA_BITS ? TOO_LARGE : base ** exponent;
}
