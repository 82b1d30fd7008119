// A log has no columns, but its lines have a time, and ids or addresses recur in them.

import { compilePattern } from '../splitters/pattern';
import { nearlyAll } from './column';

/** A time near the start, with no delimiter of a table before it, and some words after it. */
const LOG_LINE = /^[^,;\t]{0,100}?\d\d:\d\d:\d\d([.,:]\d+)?[^\s,;]{0,10} +[^\s,;]+ +\S/;
/** Stack traces and wrapped messages have no time. */
const SHARE_TIMED = 0.5;
const LEAST_SHARE_OF_LINES = 0.1;

const KNOWN = [
  { name: 'UUIDs', pattern: String.raw`\b[\da-fA-F]{8}(?:-[\da-fA-F]{4}){3}-[\da-fA-F]{12}\b` },
  { name: 'IP addresses', pattern: String.raw`(?<![\w./])\d{1,3}(?:\.\d{1,3}){3}(?!\.?\w)` },
  // With a gap or all eight groups, since 2024:13:55:00 is a time.
  {
    name: 'IPv6 addresses',
    pattern: String.raw`(?<![\w:])[\da-f]{4}(?=[\da-f:]*::|(?::[\da-f]+){7}):[\da-f:]*[\da-f]`,
  },
  { name: 'e-mail addresses', pattern: String.raw`(?<![\w.+-])[\w.+-]+@[\w-]+(?:\.[\w-]+)+` },
  { name: 'hexadecimal ids', pattern: String.raw`(?<![\w-])(?=\d*[a-f])[\da-f]{12,}(?![\w-])` },
  { name: 'paths', pattern: String.raw`\b(?:GET|POST|PUT|PATCH|DELETE|HEAD) (/[^\s"?]*)` },
];
/** `user=ann`, `order: 17`, `user 42`, and ids such as `req-17`. */
const LABEL = /\b([A-Za-z_]\w*)(=|[-_](?=-?\d)|:? #?(?=[a-z]*-?\d+(?![\d.:])))/g;
const VALUE = String.raw`"?([\w@.+-]*\w)`;

export interface LogField {
  name: string;
  pattern: string;
  values: string[];
}

export function isLog(lines: readonly string[]): boolean {
  return lines.length > 1 && nearlyAll(lines, isLogLine, SHARE_TIMED);
}

export const isLogLine = (line: string): boolean => LOG_LINE.test(line);

/** What recurs in a log, the likeliest key first. */
export function logFields(lines: readonly string[]): LogField[] {
  const scored = [...KNOWN, ...labelsIn(lines)].flatMap(({ name, pattern }, rank) => {
    const expression = compilePattern(pattern);
    const found = lines.map((line) => Array.from(line.matchAll(expression), (match) => match[1] ?? match[0]));
    const share = found.filter(({ length }) => length > 0).length / lines.length;
    const values = found.flat();
    const distinct = new Set(values).size;
    if (share < LEAST_SHARE_OF_LINES || distinct < 2) return [];
    // A size or a duration has many values too, but nothing is looked up by it.
    const isId = (rank < KNOWN.length && name !== 'paths') || /id\b|user|key|session|token|…/i.test(name);
    const isAmount = !isId && nearlyAll(values, (value) => /^[\d.]+[a-zµ]{0,2}$/i.test(value));
    const weight = (isId ? 4 : 1) / (isAmount ? 4 : 1);
    return [{ name, pattern, values, score: weight * share * Math.log(distinct) }];
  });
  return scored
    .sort((first, second) => second.score - first.score)
    .filter(
      ({ values }, at, all) => all.findIndex((other) => String(other.values) === String(values)) === at,
    );
}

function labelsIn(lines: readonly string[]): typeof KNOWN {
  const counts = new Map<string, number>();
  for (const line of lines)
    for (const [label] of line.matchAll(LABEL)) counts.set(label, (counts.get(label) ?? 0) + 1);
  return [...counts]
    .filter(([, count]) => count >= Math.max(2, LEAST_SHARE_OF_LINES * lines.length))
    .map(([label]) =>
      /[-_]$/.test(label)
        ? { name: `ids like ${label}…`, pattern: String.raw`\b${label}-?\d[\w-]*` }
        : { name: `values of ${/^\w+/.exec(label)![0]}`, pattern: String.raw`\b${label}${VALUE}` },
    );
}
