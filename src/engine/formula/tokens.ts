import { quote } from '../util/format';
import { faultIn, type FormulaText } from './formula';

export interface Token {
  kind: 'number' | 'name' | 'sign' | 'end';
  /** In its plain spelling: `*` for ×, and `^` and a number for a superscript. */
  text: string;
  at: number;
}

const SUPERSCRIPTS = '⁰¹²³⁴⁵⁶⁷⁸⁹';
const SPELLINGS = new Map(
  Object.entries({
    '-': ['−', '–'],
    '*': ['×', '·', '⋅', '∗'],
    '/': ['÷', '//'],
    '^': ['**'],
    mod: ['%'],
    '(': ['['],
    ')': [']'],
  }).flatMap(([plain, others]) => others.map((other) => [other, plain])),
);

const TOKEN =
  /(?<space>\s+)|(?<number>\d+)|(?<power>[⁰¹²³⁴-⁹]+)|(?<sign>mod|floor|\*\*|\/\/|[-+*/%^()[\]⌊⌋,=−–×·⋅∗÷])|(?<name>[a-z]+(?:['′’₁₂]|\d(?=\())?)/iy;

export function tokensOf(formula: FormulaText): Token[] {
  const { text } = formula;
  const tokens: Token[] = [];
  for (let at = 0; at < text.length; at = TOKEN.lastIndex) {
    TOKEN.lastIndex = at;
    const found = TOKEN.exec(text)?.groups;
    if (!found) {
      const character = String.fromCodePoint(text.codePointAt(at)!);
      const hint = character === '.' ? 'takes whole numbers only' : `cannot have ${quote(character)}`;
      throw faultIn(formula, at, hint);
    }
    const { number, power, sign, name } = found;
    if (number) tokens.push({ kind: 'number', text: number, at });
    if (name) tokens.push({ kind: 'name', text: name, at });
    if (sign) tokens.push({ kind: 'sign', text: SPELLINGS.get(sign) ?? sign.toLowerCase(), at });
    if (power) {
      const digits = [...power].map((digit) => SUPERSCRIPTS.indexOf(digit)).join('');
      tokens.push({ kind: 'sign', text: '^', at }, { kind: 'number', text: digits, at });
    }
  }
  return [...tokens, { kind: 'end', text: '', at: text.length }];
}
