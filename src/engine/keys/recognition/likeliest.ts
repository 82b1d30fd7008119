// Which column or field of a table most looks like its key.

import { nearlyAll, type Column } from './column';

/** `user_id` and `userId` both end in the word `id`. */
function lastWordOf(name: string): string {
  return (
    name
      .replace(/(\p{Ll})(\p{Lu})/gu, '$1 $2')
      .toLowerCase()
      .split(/[^\p{L}]+/u)
      .findLast(Boolean) ?? ''
  );
}

const NAME_BONUSES: [RegExp, number][] = [
  [/^(id|uuid|guid|key|pk)$/, 0.4],
  [/^(sku|isbn|email|code|username|login|url|ip|address|slug|word|number|no)$/, 0.2],
];

/** Values that happen to be distinct, but that nobody looks a row up by. */
const PENALTIES: [RegExp, number][] = [
  [/^[-+]?\d*[.,]\d+(e[-+]?\d+)?$/i, 0.6],
  [/^\d{4}-\d\d-\d\d|^\d\d?[/.]\d\d?[/.]\d{2,4}\b/, 0.5],
  [/\S+ \S+ \S+ \S/, 0.3],
];

export function distinctShare({ values }: Column, rows = values.length): number {
  return new Set(values).size / Math.max(1, rows);
}

function scoreOf(column: Column, rows: number): number {
  const { name, values } = column;
  const distinct = distinctShare(column, rows);
  const bonus = NAME_BONUSES.find(([pattern]) => pattern.test(lastWordOf(name)))?.[1] ?? 0;
  const penalty = PENALTIES.find(([pattern]) => nearlyAll(values, (value) => pattern.test(value)))?.[1] ?? 0;
  // A column that only numbers the rows gives way to a real id.
  const isRowNumber = values.every(
    (value, row) => Number(value) === Number(values[0]) + row && Number(values[0]) <= 1,
  );
  const isCode = nearlyAll(values, (value) => /^\S*\d\S*$/.test(value));
  return distinct * (1 + bonus + (isCode ? 0.05 : 0) - penalty - (isRowNumber ? 0.1 : 0));
}

/** The likeliest first. Among equals, the leftmost. */
export function byLikeness(columns: readonly Column[]): Column[] {
  const rows = Math.max(...columns.map(({ values }) => values.length));
  // In JSON, an array inside each record has more values than there are records.
  const counts = columns
    .map(({ values }) => values.length)
    .filter((count) => count > 1)
    .sort((a, b) => a - b);
  const records = Math.min(rows, counts[Math.floor((counts.length - 1) / 2)] ?? rows);
  return columns
    .filter(({ values }) => values.length > 0 || rows === 0)
    .map((column) => ({
      column,
      score: Math.round(50 * scoreOf(column, Math.max(records, column.values.length))),
    }))
    .sort((first, second) => second.score - first.score)
    .map(({ column }) => column);
}
