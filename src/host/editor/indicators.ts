// What shows outside the view: the status bar, the Problems view, and which commands are offered.

import * as vscode from 'vscode';
import type { Finding } from '../../engine/analysis/report';
import type { CodeFault } from '../../engine/hashes/hasher';
import { codeMarks } from '../../protocol/code-marks';
import { iconOf } from '../../protocol/summary';
import type { OpenTables } from '../open-tables';

export function showStatus(tables: OpenTables): vscode.Disposable {
  const item = vscode.window.createStatusBarItem('hashscope.status', vscode.StatusBarAlignment.Right, 200);
  item.name = 'Hashscope';
  let hadTable = false;
  const update = (): void => {
    const hasTable = tables.active !== undefined;
    if (hasTable !== hadTable)
      void vscode.commands.executeCommand('setContext', 'hashscope.hasTable', hasTable);
    hadTable = hasTable;
    const table = tables.built;
    const summary = table?.realSummary;
    if (!table || !summary) return item.hide();
    const { verdict } = summary;
    const size = table.header().upTo === undefined ? summary.size : `${summary.size} so far`;
    // “Crashed”, “Empty” or “No verdict” says more than a grade does.
    const word =
      (summary.paused ?? verdict?.isNeutral)
        ? verdict?.text.split(':')[0].replace(/^./, (first) => first.toLowerCase())
        : verdict?.grade;
    const texts = {
      current: verdict ? `$(${iconOf(verdict)}) ${size} · ${word}` : `$(symbol-structure) ${size}`,
      updating: '$(sync) Updating table',
      stale: '$(history) Table out of date',
      unbuilt: '',
    };
    item.text = texts[table.status];
    item.tooltip =
      `Hashscope: ${table.name}\n${(table.status === 'current' ? verdict?.text : table.remark) ?? ''}`.trim();
    item.command = table.status === 'stale' ? 'hashscope.rebuild' : 'hashscope.view.focus';
    item.show();
  };
  return vscode.Disposable.from(item, tables.onDidChange(update));
}

/** A key that can change is advice: nothing shows that the program is wrong. */
const severityOf = (code: string): vscode.DiagnosticSeverity =>
  code === 'mutable-key' ? vscode.DiagnosticSeverity.Information : vscode.DiagnosticSeverity.Warning;

export function showProblems(tables: OpenTables): vscode.Disposable {
  const collection = vscode.languages.createDiagnosticCollection('hashscope');
  const entry = (
    { file, line, column, message }: CodeFault,
    severity: vscode.DiagnosticSeverity,
    code?: string,
    related: Finding['related'] = [],
  ): [vscode.Uri, vscode.Diagnostic[]] => {
    const range = new vscode.Range(line - 1, column - 1, line - 1, Number.MAX_SAFE_INTEGER);
    const relatedInformation = related.map(
      ({ label, location }) =>
        new vscode.DiagnosticRelatedInformation(
          new vscode.Location(vscode.Uri.file(location.file), new vscode.Position(location.line - 1, 0)),
          `${label} here`,
        ),
    );
    return [
      vscode.Uri.file(file),
      [
        Object.assign(new vscode.Diagnostic(range, message, severity), {
          source: 'Hashscope',
          code,
          relatedInformation,
        }),
      ],
    ];
  };
  let shown = '[]';
  const update = (): void => {
    const summaries = tables.verdictsOnCode;
    const entries = [
      ...[...tables.faults, ...summaries.flatMap(({ code }) => code?.errors ?? [])].map((fault) =>
        entry(fault, vscode.DiagnosticSeverity.Error),
      ),
      ...summaries
        .flatMap(codeMarks)
        .map(({ location, message, code, related }) =>
          entry({ ...location, message }, severityOf(code), code, related),
        ),
    ];
    const distinct = [...new Map(entries.map((one) => [JSON.stringify(one), one])).values()];
    const wanted = JSON.stringify(distinct);
    if (wanted === shown) return;
    shown = wanted;
    collection.clear();
    collection.set(distinct);
  };
  return vscode.Disposable.from(collection, tables.onDidChange(update));
}
