// From the loosest to the tightest:   + −   then   * / mod   then   3k, side by side   then   ^

import { MAX_FORMULA_LENGTH } from '../limits';
import { InputError } from '../util/errors';
import { quote } from '../util/format';
import { faultIn, type Formula, type FormulaText, type Operator, type Term, type Variable } from './formula';
import { tokensOf, type Token } from './tokens';

/** Books call the first hash by any of these names. */
const FIRST_HASH = /^h['′’1₁]?$/;

export function parseHashFormula(text: string): Formula {
  return parse({ noun: 'hash formula', text }, ['k', 'm']);
}

export function parseProbeFormula(text: string): Formula {
  const formula = parse({ noun: 'probe formula', text }, ['h', 'i', 'k', 'm']);
  if (formula.uses.has('i')) return formula;
  throw faultIn(formula, 0, 'has no i, so every try would be the same slot. Write it like h + i²');
}

function parse(source: FormulaText, variables: readonly Variable[]): Formula {
  if (typeof source.text !== 'string') throw new InputError(`The ${source.noun} must be text.`);
  if (source.text.length > MAX_FORMULA_LENGTH)
    throw faultIn(source, MAX_FORMULA_LENGTH, `is longer than ${MAX_FORMULA_LENGTH} characters`);
  const parser = new Parser(source, variables);
  return { ...source, root: parser.whole(), uses: parser.uses };
}

class Parser {
  readonly uses = new Set<Variable>();
  private readonly tokens: Token[];
  private readonly names: Map<string, Variable>;
  private place = 0;

  constructor(
    private readonly source: FormulaText,
    private readonly variables: readonly Variable[],
  ) {
    this.tokens = tokensOf(source);
    this.names = new Map(variables.map((name) => [name, name]));
  }

  whole(): Term {
    this.heading();
    const term = this.sum();
    if (this.next.text === ')') throw this.fault('closes a bracket that was not opened');
    if (this.next.kind !== 'end') throw this.fault(`needs an operator before ${quote(this.next.text)}`);
    return term;
  }

  private get next(): Token {
    return this.tokens[this.place];
  }

  private take(...signs: string[]): Token | undefined {
    return this.next.kind === 'sign' && signs.includes(this.next.text)
      ? this.tokens[this.place++]
      : undefined;
  }

  private fault(problem: string, { at } = this.next): InputError {
    return faultIn(this.source, at, problem);
  }

  /** `h(x, j) =` may come first, and names the key and the try. */
  private heading(): void {
    const end = this.tokens.findIndex(({ text }) => text === '=');
    if (end < 0) return;
    const head = this.tokens.slice(0, end);
    const pattern = head.map(({ kind, text }) => (kind === 'name' ? 'n' : text)).join('');
    if (!['n', 'n(n)', 'n(n,n)'].includes(pattern))
      throw this.fault('can have = only after a name, as in h(k) =', this.tokens[end]);
    const [, key, attempt] = head.filter(({ kind }) => kind === 'name');
    if (key && !this.names.has(key.text)) this.names.set(key.text, 'k');
    if (attempt && !this.names.has(attempt.text) && this.names.has('i')) this.names.set(attempt.text, 'i');
    this.place = end + 1;
  }

  private sum(): Term {
    return this.chain(['+', '-'], () =>
      this.chain(['*', '/', 'mod'], () => this.signed(() => this.factors())),
    );
  }

  private chain(operators: Operator[], operand: () => Term): Term {
    let left = operand();
    for (let sign = this.take(...operators); sign; sign = this.take(...operators))
      left = { kind: 'operation', operator: sign.text as Operator, left, right: operand(), at: sign.at };
    return left;
  }

  private signed(operand: () => Term): Term {
    const minus = this.take('-');
    return minus ? { kind: 'negation', inner: this.signed(operand), at: minus.at } : operand();
  }

  private factors(): Term {
    let left = this.power();
    while (this.next.kind === 'name' || ['(', '⌊', 'floor'].includes(this.next.text)) {
      const { at } = this.next;
      left = { kind: 'operation', operator: '*', left, right: this.power(), at };
    }
    return left;
  }

  private power(): Term {
    const left = this.atom();
    const sign = this.take('^');
    if (!sign) return left;
    return { kind: 'operation', operator: '^', left, right: this.signed(() => this.power()), at: sign.at };
  }

  private atom(): Term {
    const token = this.next;
    const { at } = token;
    if (this.take('(')) return { kind: 'brackets', inner: this.upTo(')', token), at };
    if (this.take('⌊')) return { kind: 'floor', inner: this.upTo('⌋', token), at };
    if (this.take('floor')) {
      if (!this.take('(')) throw this.fault('needs a bracket after floor');
      return { kind: 'floor', inner: this.upTo(')', token), at };
    }
    if (token.kind === 'name') return this.variable();
    if (token.kind !== 'number') throw this.fault(`needs a number, a bracket, ${this.choices}`);
    this.place++;
    return { kind: 'number', value: BigInt(token.text), at };
  }

  private upTo(closing: string, opening: Token): Term {
    const inner = this.sum();
    if (this.take(closing)) return inner;
    if (this.next.kind === 'end') throw this.fault('opens a bracket that is not closed', opening);
    throw this.fault(`needs an operator or ${closing} before ${quote(this.next.text)}`);
  }

  private variable(): Term {
    const { text, at } = this.next;
    const name = this.names.get(FIRST_HASH.test(text) ? 'h' : text);
    if (!name) throw this.fault(`does not know ${quote(text)}. Write it out with ${this.choices}`);
    this.place++;
    // h(k) is the hash, not h times k.
    const [open, argument, close] = this.tokens.slice(this.place).map((token) => token.text);
    if (name === 'h' && open === '(' && this.names.get(argument) === 'k' && close === ')') this.place += 3;
    this.uses.add(name);
    return { kind: 'variable', name, at };
  }

  /** "k or m" */
  private get choices(): string {
    return `${this.variables.slice(0, -1).join(', ')} or ${this.variables.at(-1)}`;
  }
}
