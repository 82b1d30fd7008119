// Finds function definitions with patterns rather than a parser: it has to work on files that do not compile,
// and whatever it gets wrong, the compiler or the user corrects.

export type Language = 'c' | 'cpp' | 'javascript' | 'python';

export interface SourceFunction {
  /** With its class or namespace: `Table::hash`, `Table.hash`. */
  name: string;
  parameters: string[];
  /** What precedes the name: in C, its return type. */
  prefix: string;
  /** Without comments and string contents. */
  body: string;
  /** Offsets of the name and of the end of the body. */
  start: number;
  end: number;
}

const EXTENSIONS: [RegExp, Language][] = [
  [/\.[ch]$/, 'c'],
  [/\.(cc|cpp|cxx|c\+\+|hh|hpp|hxx|C)$/, 'cpp'],
  [/\.[cm]?[jt]s$/, 'javascript'],
  [/\.py$/, 'python'],
];

export function languageOf(path: string, text = ''): Language | undefined {
  const language = EXTENSIONS.find(([pattern]) => pattern.test(path))?.[1];
  return path.endsWith('.h') && /\bstd::|^\s*(namespace|class|template)\b/m.test(text) ? 'cpp' : language;
}

/** The text with comments and the insides of strings blanked out, at the same offsets. */
export function withoutNoise(text: string, language: Language): string {
  const strings = /"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'/.source;
  const others =
    language === 'python' ? /#.*|"""[^]*?"""|'''[^]*?'''/ : /\/\/.*|\/\*[^]*?\*\/|`(?:\\.|[^`\\])*`/;
  return text.replace(new RegExp(`${others.source}|${strings}`, 'g'), (noise) =>
    noise.replace(/[^\n]/g, ' '),
  );
}

export function findFunctions(text: string, language: Language): SourceFunction[] {
  const code = withoutNoise(text, language);
  return language === 'python' ? pythonFunctions(code) : bracedFunctions(code, language);
}

const KEYWORDS =
  /^(if|for|while|switch|catch|return|sizeof|function|constructor|defined|with|__attribute__)$/;
const SCOPE = /\b(?:namespace|class|struct)\s+(\w+)\b(?!\s*[>,=])[^;{}()]*\{/g;
const PARAMETERS = /\(((?:[^(){};]|\([^(){};]*\))*)\)/.source;
const C_HEAD = new RegExp(
  `(?<![\\w:])((?:\\w+::)*(?:operator\\s*\\(\\s*\\)|\\w+))\\s*${PARAMETERS}\\s*(?:(?:const|noexcept|override)\\s*)*(?:->[^{;]{1,80})?\\{`,
  'g',
);
const SCRIPT_HEAD = new RegExp(
  `(?<![\\w$.])([\\w$]+)\\s*(?:(?::[^=;{}]{1,80})?=\\s*(?:function\\s*[\\w$]*\\s*)?)?` +
    `(?:${PARAMETERS}|(?<==\\s*)([\\w$]+)(?=\\s*=>))\\s*(?::\\s*[\\w| ]{1,40})?(?:(?:=>\\s*)?\\{|=>)`,
  'g',
);

function bracedFunctions(code: string, language: Language): SourceFunction[] {
  const separator = language === 'javascript' ? '.' : '::';
  const scopes = [...(language === 'c' ? [] : code.matchAll(SCOPE))].map((match) => ({
    name: match[1],
    start: match.index,
    end: closingBrace(code, match.index + match[0].length),
  }));
  const found: SourceFunction[] = [];
  for (const match of code.matchAll(language === 'javascript' ? SCRIPT_HEAD : C_HEAD)) {
    const start = match.index;
    if (KEYWORDS.test(match[1]) || start < (found.at(-1)?.end ?? 0)) continue;
    const bodyStart = start + match[0].length;
    const isExpression = !match[0].endsWith('{');
    const end = isExpression
      ? bodyStart + code.slice(bodyStart).search(/;|\n\n|$/)
      : closingBrace(code, bodyStart);
    const owners = scopes
      .filter((scope) => scope.start < start && start < scope.end)
      .map((scope) => scope.name);
    found.push({
      name: [...owners, match[1].replace(/\s/g, '')].join(separator),
      parameters: splitParameters(match[2] ?? match[3]),
      prefix: /[^;{}]*$/
        .exec(code.slice(Math.max(0, start - 200), start))![0]
        .replace(/^\s*#.*/gm, '')
        .trim(),
      body: (isExpression ? 'return ' : '') + code.slice(bodyStart, end),
      start,
      end,
    });
  }
  return found;
}

function pythonFunctions(code: string): SourceFunction[] {
  const head = /^([ \t]*)def\s+(\w+)\s*\(((?:[^()]|\([^()]*\))*)\)[^:\n]*:/gm;
  return [...code.matchAll(head)].flatMap((match) => {
    const [whole, indent, name, parameters] = match;
    const owner = indent && [...code.slice(0, match.index).matchAll(/^(class|def)\s+(\w+)/gm)].at(-1);
    if (owner && owner[1] === 'def') return [];
    const bodyStart = match.index + whole.length;
    const length = code.slice(bodyStart).search(new RegExp(`\\n[ \\t]{0,${indent.length}}\\S|$`));
    return {
      name: owner ? `${owner[2]}.${name}` : name,
      parameters: splitParameters(parameters).filter((parameter) => !/^(self|cls|\*|\/)$/.test(parameter)),
      prefix: '',
      body: code.slice(bodyStart, bodyStart + length),
      start: match.index + indent.length,
      end: bodyStart + length,
    };
  });
}

function closingBrace(code: string, at: number): number {
  for (let depth = 1; at < code.length && depth > 0; at++)
    depth += code[at] === '{' ? 1 : code[at] === '}' ? -1 : 0;
  return at;
}

function splitParameters(list: string): string[] {
  const parameters = list.split(/,(?![^<>]*>|[^[\]]*\])/).map((parameter) => parameter.trim());
  return parameters.filter((parameter) => parameter !== '' && parameter !== 'void');
}
