import * as vscode from 'vscode';
import { codeSpan, markdownTable } from '../../engine/export/markdown';
import { range as numbers } from '../../engine/util/arrays';
import { plural } from '../../engine/util/format';
import type { KeyFacts } from '../../protocol/worker';
import { ignoreFailure } from '../messages';
import type { OpenTable } from '../open-table';
import type { OpenTables } from '../open-tables';
import { setting } from '../settings';
import { editorLine, keyUnder } from './lines';

const MOST_SELECTED_LINES = 2000;

export function registerHover(tables: OpenTables): vscode.Disposable {
  return vscode.languages.registerHoverProvider('*', {
    provideHover(document, position) {
      const table = tables.built;
      if (!table || !setting('hover') || table.sourceIndex(document) < 0) return undefined;
      return hoverFor(table, document, position).catch(ignoreFailure);
    },
  });
}

async function hoverFor(
  table: OpenTable,
  document: vscode.TextDocument,
  position: vscode.Position,
): Promise<vscode.Hover | undefined> {
  if (table.status !== 'current') {
    const action = table.status === 'stale' ? '[Rebuild](command:hashscope.rebuild)' : 'It is being updated.';
    return new vscode.Hover(trusted(`Hashscope’s table is out of date. ${action}`));
  }
  const editor = vscode.window.activeTextEditor;
  const selection =
    editor?.document === document
      ? editor.selections.find((range) => !range.isEmpty && range.contains(position))
      : undefined;
  const ofSelection = selection && (await describeSelection(table, document, selection));
  const token = await keyUnder(table, document, position);
  const facts = token && (await table.worker.call('describe', token.key));
  if (!token || !facts) return ofSelection ? new vscode.Hover(trusted(ofSelection), selection) : undefined;
  // VS Code decodes a command's arguments twice, so they must hold no percent sign of their own.
  const argument = encodeURIComponent(JSON.stringify([{ key: token.key }]).replaceAll('%', '\\u0025'))
    .replaceAll('(', '%28')
    .replaceAll(')', '%29');
  const link = token.key.length < 1000 ? `[Trace this key](command:hashscope.traceKey?${argument})` : '';
  const [line, start, end] = token.span;
  const ofWord = render(`**Hashscope** ${codeSpan(facts.key)}`, facts, link);
  return new vscode.Hover(
    trusted(ofSelection ? `${ofWord}\n\n---\n\n${ofSelection}` : ofWord),
    new vscode.Range(line, start, line, end),
  );
}

async function describeSelection(
  table: OpenTable,
  document: vscode.TextDocument,
  selection: vscode.Range,
): Promise<string | undefined> {
  const { start, end } = selection;
  const count = Math.min(end.line - start.line + 1, MOST_SELECTED_LINES);
  const lines = numbers(start.line, start.line + count).map((number) => {
    const line = editorLine(document, number);
    return {
      ...line,
      text: line.text.slice(
        number === start.line ? start.character : 0,
        number === end.line ? end.character : undefined,
      ),
    };
  });
  const facts = await table.worker.call('describeText', table.sourceIndex(document), lines);
  const extent =
    start.line + count <= end.line ? `the first ${plural(count, 'line')} of the selection` : 'the selection';
  return facts && render(`**Hashscope**: ${extent}`, facts);
}

function render(title: string, { facts, neighbours }: KeyFacts, link = ''): string {
  const keys = neighbours && [
    ...(neighbours.moreBefore ? ['…'] : []),
    ...neighbours.keys.map((key) => codeSpan(key, 32)),
    ...(neighbours.moreAfter ? ['…'] : []),
  ];
  const around =
    keys && keys.length > 1 && `${neighbours.label}: ${keys.join(neighbours.isLinked ? ' → ' : ', ')}`;
  return [
    title, // A hover's table has no space between its columns.
    markdownTable(
      ['', ''],
      facts.map(([label, value]) => [`${label}\u2003\u200b`, value]),
    ),
    around,
    link,
  ]
    .filter(Boolean)
    .join('\n\n');
}

function trusted(text: string): vscode.MarkdownString {
  const markdown = new vscode.MarkdownString(text);
  markdown.isTrusted = { enabledCommands: ['hashscope.traceKey', 'hashscope.rebuild'] };
  return markdown;
}
