const PRECEDENCE: Record<string, number> = { '<<': 1, '+': 2, '-': 2, '*': 3, '/': 3, '**': 4 };
const MOST_INDIRECTIONS = 8;

/** The value of an integer expression such as `N` or `(1 << 16) - 1`, with names looked up in `code`. */
export function evaluateConstant(expression: string, code: string, depth = 0): number | undefined {
  const withoutCasts = expression.replace(/\((?:unsigned|int|long|size_t|u?int\d+_t|\s)+\)/g, '');
  const tokens = withoutCasts.match(/[\w.]+|<<|\*\*|\S/g) ?? [];
  let at = 0;

  const operand = (): number => {
    const token = tokens[at++] ?? '';
    if (token === '(') {
      const inner = binary(0);
      return tokens[at++] === ')' ? inner : NaN;
    }
    if (/^\d/.test(token)) return Number(token.replace(/_|[uln]+$/gi, ''));
    const definition =
      depth < MOST_INDIRECTIONS && /^[\w.]+$/.test(token) ? definitionOf(token, code) : undefined;
    return (definition && evaluateConstant(definition, code, depth + 1)) || NaN;
  };
  const binary = (floor: number): number => {
    let left = operand();
    while (PRECEDENCE[tokens[at]] > floor) {
      const operator = tokens[at++];
      const right = binary(PRECEDENCE[operator]);
      const results = {
        '<<': left * 2 ** right,
        '+': left + right,
        '-': left - right,
        '*': left * right,
        '**': left ** right,
      };
      left = operator === '/' ? Math.floor(left / right) : results[operator as keyof typeof results];
    }
    return left;
  };

  const value = binary(0);
  return at === tokens.length && Number.isInteger(value) ? value : undefined;
}

function definitionOf(path: string, code: string): string | undefined {
  const [name, owner] = path.split('.').reverse();
  if (name === 'length' && owner) {
    const array = `\\b${owner}\\s*=[^;\\n]*?(?:\\b(?:Array|range)\\(([\\w.]+)\\)|\\]\\s*\\*\\s*([\\w.]+))`;
    return new RegExp(array).exec(code)?.slice(1).find(Boolean);
  }
  const macro = new RegExp(`^\\s*#\\s*define\\s+${name}[ \\t]+(.+)`, 'm').exec(code);
  if (macro) return macro[1];
  const assignments = code.matchAll(
    new RegExp(`\\b${name}\\s*(?::\\s*\\w+\\s*)?=(?!=)\\s*((?:[^;,(){}\\n]|\\([^()\\n]*\\))+)`, 'g'),
  );
  return [...assignments].map((match) => match[1]).find((value) => value.trim() !== name);
}
