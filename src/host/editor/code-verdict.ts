// The verdict in the user's own code: above the function, beside each line at fault, and as a Quick Fix.
// The cause is in the hover of the line's problem. Some editors hide problems and hovers, but not these.

import * as vscode from 'vscode';
import { formatCount, shorten } from '../../engine/util/format';
import {
  codeMarks,
  digitsOf,
  sizeFixOf,
  sizeInCode,
  verdictPlace,
  type SizeFix,
} from '../../protocol/code-marks';
import { titleOf, iconOf, type Summary } from '../../protocol/summary';
import { plainLabel } from '../messages';
import type { OpenTables } from '../open-tables';
import { setting } from '../settings';
import { isSame } from '../sources/sources';

const LONGEST_LENS = 90;
const ASK_AGAIN_MS = 2000;
const SHOW_VERDICT = 'hashscope.showVerdict';
const FILES = { scheme: 'file' };

export class CodeVerdict implements vscode.Disposable, vscode.CodeLensProvider, vscode.CodeActionProvider {
  private readonly changes = new vscode.EventEmitter<void>();
  readonly onDidChangeCodeLenses = this.changes.event;
  private readonly label = vscode.window.createTextEditorDecorationType({
    after: {
      color: new vscode.ThemeColor('editorWarning.foreground'),
      margin: '0 0 0 2em',
      fontStyle: 'italic',
    },
  });
  private readonly subscriptions: vscode.Disposable;
  private summaries: Summary[] = [];
  private askingAgain?: NodeJS.Timeout;

  constructor(tables: OpenTables) {
    this.subscriptions = vscode.Disposable.from(
      this.changes,
      this.label,
      vscode.languages.registerCodeLensProvider(FILES, this),
      vscode.languages.registerCodeActionsProvider(FILES, this, {
        providedCodeActionKinds: [vscode.CodeActionKind.QuickFix],
      }),
      vscode.commands.registerCommand(SHOW_VERDICT, (place: unknown) => showVerdict(tables, place)),
      tables.onDidChange(() => {
        const summaries = tables.verdictsOnCode;
        const isNews =
          summaries.length !== this.summaries.length ||
          summaries.some((one) => !this.summaries.includes(one));
        this.summaries = summaries;
        if (isNews) this.redraw();
      }),
      vscode.window.onDidChangeVisibleTextEditors(() => this.summaries.length > 0 && this.redraw()),
      vscode.workspace.onDidChangeTextDocument(({ document }) => {
        const files = this.summaries.flatMap(({ code, check }) => (code ?? check)?.files ?? []);
        if (files.some((file) => isIn(document, { file }))) this.redraw();
      }),
    );
  }

  provideCodeLenses(document: vscode.TextDocument): vscode.CodeLens[] {
    if (!setting('codeLens')) return [];
    return this.summariesFor(document).flatMap((summary) => {
      const [{ verdict }, location] = [summary, verdictPlace(summary)];
      if (!verdict || !location || !isIn(document, location)) return [];
      const [clause] = verdict.text.split(/[.;](?: |$)/);
      const title = `$(${iconOf(verdict)})\u00a0${plainLabel(shorten(clause, LONGEST_LENS))}`;
      const assumes = verdict.text.includes('Assumed: ') ? ' (with assumptions)' : '';
      const { range } = document.lineAt(Math.min(location.line, document.lineCount) - 1);
      return new vscode.CodeLens(range, {
        title: title + assumes,
        tooltip: verdict.text,
        command: SHOW_VERDICT,
        arguments: [location],
      });
    });
  }

  provideCodeActions(
    document: vscode.TextDocument,
    range: vscode.Range,
    { diagnostics }: vscode.CodeActionContext,
  ): vscode.CodeAction[] {
    return [
      ...this.confirmedChanges(document, range, diagnostics),
      ...this.sizeChange(document, range, diagnostics),
    ];
  }

  /** Each is offered only while its line is still the one that it was tried on. */
  private confirmedChanges(
    document: vscode.TextDocument,
    range: vscode.Range,
    diagnostics: readonly vscode.Diagnostic[],
  ): vscode.CodeAction[] {
    const edits = this.summaries.flatMap(({ findings }) =>
      findings.flatMap(({ edit }) => (edit && isIn(document, edit) ? edit : [])),
    );
    return edits.flatMap(({ line, before, after }) => {
      const own = line <= document.lineCount && document.lineAt(line - 1);
      if (!own || own.text !== before || !own.range.intersection(range)) return [];
      const title = after.trim()
        ? `Change to ${plainLabel(shorten(after.trim(), LONGEST_LENS))}`
        : 'Remove this statement';
      const action = new vscode.CodeAction(title, vscode.CodeActionKind.QuickFix);
      action.edit = new vscode.WorkspaceEdit();
      action.edit.replace(document.uri, own.range, after);
      return Object.assign(action, {
        diagnostics: diagnostics.filter(({ source }) => source === 'Hashscope'),
      });
    });
  }

  private sizeChange(
    document: vscode.TextDocument,
    range: vscode.Range,
    diagnostics: readonly vscode.Diagnostic[],
  ): vscode.CodeAction[] {
    const ours = diagnostics.filter(({ source }) => source === 'Hashscope');
    return this.summaries.flatMap((summary) => {
      const fix = sizeFixOf(summary);
      const isTooSmall = summary.findings.some(({ code }) => code === 'overloaded');
      const place = fix?.location ?? (isTooSmall ? sizeInCode(summary)?.location : undefined);
      if (!place || !isIn(document, place) || place.line > document.lineCount) return [];
      const line = place.line - 1;
      const isOnLine = range.start.line <= line && line <= range.end.line;
      const digits =
        fix && (isOnLine || ours.length > 0) && digitsOf(fix, document.lineAt(line).text, document.getText());
      if (!digits) return isOnLine && !document.isDirty ? whyNoSize(summary, fix) : [];
      const title = `Change ${fix.name ?? 'the size'} to ${formatCount(fix.to)} (${fix.measured.replace(/^.*: /, 'your hash then makes ')})`;
      const action = new vscode.CodeAction(title, vscode.CodeActionKind.QuickFix);
      action.edit = new vscode.WorkspaceEdit();
      action.edit.replace(document.uri, new vscode.Range(line, digits[0], line, digits[1]), String(fix.to));
      return Object.assign(action, { diagnostics: ours });
    });
  }

  dispose(): void {
    clearTimeout(this.askingAgain);
    this.subscriptions.dispose();
  }

  /** The verdict is on the code as it was saved. */
  private summariesFor(document: vscode.TextDocument): Summary[] {
    return document.isDirty ? [] : this.summaries;
  }

  private redraw(): void {
    this.changes.fire();
    // VS Code drops a refresh of the lenses if the editor loses the focus first, as it does at a click in the view.
    clearTimeout(this.askingAgain);
    this.askingAgain = setTimeout(() => this.changes.fire(), ASK_AGAIN_MS);
    for (const editor of vscode.window.visibleTextEditors) {
      const { document } = editor;
      const titles = new Map<number, Set<string>>();
      for (const mark of this.summariesFor(document).flatMap(codeMarks)) {
        const { line } = mark.location;
        if (isIn(document, mark.location) && line <= document.lineCount)
          titles.set(line, (titles.get(line) ?? new Set<string>()).add(titleOf(mark)));
      }
      const labels = [...titles].map(([line, names]) => {
        const { end } = document.lineAt(line - 1).range;
        return {
          range: new vscode.Range(end, end),
          renderOptions: { after: { contentText: [...names].join(' · ') } },
        };
      });
      editor.setDecorations(this.label, labels);
    }
  }
}

/** An action that is disabled is seldom shown, so this one opens the verdict. */
function whyNoSize(summary: Summary, fix?: SizeFix): vscode.CodeAction {
  const title = fix
    ? `Set the size to ${formatCount(fix.to)} by hand, as it is not one number here. Show why`
    : 'A larger size alone would not help: mend the hash first. Show why';
  const command = { title, command: SHOW_VERDICT, arguments: [verdictPlace(summary)] };
  return Object.assign(new vscode.CodeAction(title, vscode.CodeActionKind.QuickFix), { command });
}

/** The verdict that was clicked need not be that of the active table. */
function showVerdict(tables: OpenTables, place: unknown): Thenable<unknown> {
  const summary = tables.verdictsOnCode.find(
    (one) => JSON.stringify(verdictPlace(one)) === JSON.stringify(place),
  );
  const table = summary && tables.all.find(({ realSummary }) => realSummary === summary);
  if (table) tables.activate(table);
  return vscode.commands.executeCommand('hashscope.view.focus');
}

function isIn(document: vscode.TextDocument, { file }: { file: string }): boolean {
  return isSame(vscode.Uri.file(file), document.uri);
}
