import { InputError } from '../util/errors';
import { quote } from '../util/format';

export type KeyVerb = 'insert' | 'find' | 'delete';
export type Operation =
  { verb: KeyVerb; key: string; line?: number } | { verb: 'resize'; buckets: number; line?: number };
export type Outcome = 'inserted' | 'present' | 'found' | 'missing' | 'deleted' | 'full' | 'resized';

export interface VerbInfo {
  verb: string;
  /** What follows it: "key", "position key". */
  takes: string;
  summary: string;
}

/** The lines of a script that say something, as a verb and the rest. Blank lines and `#` comments do not. */
export function scriptLines(script: string): { verb: string; rest?: string; line?: number }[] {
  return script.split(/\r\n?|\n/).flatMap((text, index, all) => {
    const match = /^\s*([^\s#]\S*)(?:[ \t](.*))?/s.exec(text);
    return match
      ? [{ verb: match[1].toLowerCase(), rest: match[2], line: all.length > 1 ? index + 1 : undefined }]
      : [];
  });
}

/** A key in double quotes is read as a JSON string, so that any key can be written. */
export function unquote(key: string): string {
  if (!/^".*"$/s.test(key)) return key;
  try {
    return JSON.parse(key) as string;
  } catch {
    return key;
  }
}

/** One line of a script, for any key. */
export function scriptLine(verb: string, key: string): string {
  return `${verb} ${/^[^\s"\p{C}]+$/u.test(key) ? key : JSON.stringify(key)}`;
}

/** Numbers as an exercise lists them: "10, 22, 31 and 4". */
export function listedKeys(text: string): string[] {
  return text
    .replaceAll('−', '-')
    .split(/[\s,;{}]+/)
    .filter((word) => word && word !== 'and');
}

/** Reads `insert K`, `find K`, `delete K` and `resize N`, one per line. A key is the rest of its line. */
export function parseScript(script: string): Operation[] {
  return scriptLines(script).map(({ verb, rest, line }) => ({
    ...atLine(line, () => parseOperation(verb, rest)),
    line,
  }));
}

function parseOperation(verb: string, rest?: string): Operation {
  if (verb === 'resize') {
    if (!/^\s*\d+\s*$/.test(rest ?? '')) throw new InputError('A resize needs a number of buckets.');
    return { verb, buckets: Number(rest) };
  }
  if (verb !== 'insert' && verb !== 'find' && verb !== 'delete') {
    throw new InputError(`${quote(verb)} is not an operation. Use insert, find, delete or resize.`);
  }
  if (rest === undefined) throw new InputError(`There is no key to ${verb}. Write the empty key as "".`);
  return { verb, key: unquote(rest) };
}

/** Runs one line's work, and names that line in any complaint. */
export function atLine<T>(line: number | undefined, work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw error instanceof InputError && line ? new InputError(`Line ${line}: ${error.message}`) : error;
  }
}

export function withoutResizes(script: string): string {
  return script
    .split(/\r\n?|\n/)
    .filter((line) => scriptLines(line)[0]?.verb !== 'resize')
    .join('\n');
}
