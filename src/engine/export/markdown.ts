import { shorten, visible } from '../util/format';

/** Text that no Markdown renderer turns into markup, a link or a mention. */
export function escapeMarkdown(text: string): string {
  return visible(text).replace(/[\\`*_[\]<>|&~#$!@]|:(?=\/\/)|(?<=www)\./g, '\\$&');
}

/** A key as inline code, whatever backticks it holds. Not for a table cell, where `|` would still count. */
export function codeSpan(key: string, longest = 60): string {
  const text = visible(shorten(key, longest)) || '""';
  const fence = '`'.repeat(
    (text.match(/`+/g) ?? []).reduce((most, run) => Math.max(most, run.length), 0) + 1,
  );
  const padding = /^[` ]|[` ]$/.test(text) ? ' ' : '';
  return fence + padding + text + padding + fence;
}

export function markdownTable(header: string[], rows: string[][], alignRight: boolean[] = []): string {
  const line = (cells: string[]): string => `| ${cells.join(' | ')} |`;
  const rule = header.map((_, column) => (alignRight[column] ? '---:' : ':---'));
  return [line(header), line(rule), ...rows.map((row) => line(row.map(escapeMarkdown)))].join('\n');
}
