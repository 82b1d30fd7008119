// Marks the line that a replay has come to.

import * as vscode from 'vscode';
import type { Location } from '../../engine/program/program';
import type { OpenTables } from '../open-tables';
import { isSame } from '../sources/sources';
import { isPanelActive } from './tabs';

export class ReplayLine implements vscode.Disposable {
  private readonly style = vscode.window.createTextEditorDecorationType({
    isWholeLine: true,
    backgroundColor: new vscode.ThemeColor('editor.stackFrameHighlightBackground'),
    // A theme of high contrast has no such background.
    border: '1px solid',
    borderColor: new vscode.ThemeColor('contrastActiveBorder'),
  });
  private readonly subscriptions: vscode.Disposable;
  private location?: Location;

  constructor(tables: OpenTables) {
    this.subscriptions = vscode.Disposable.from(
      this.style,
      vscode.window.onDidChangeVisibleTextEditors(() => this.redraw()),
      tables.onDidChange(() => {
        if (!this.location || tables.active?.shown.replay) return;
        this.location = undefined;
        this.redraw();
      }),
    );
  }

  /** The focus stays in the view, whose keys move the replay on. */
  async mark(location: Location): Promise<void> {
    this.location = location;
    const uri = vscode.Uri.file(location.file);
    const editor =
      vscode.window.visibleTextEditors.find(({ document }) => isSame(document.uri, uri)) ??
      (await vscode.window.showTextDocument(uri, {
        preserveFocus: true,
        viewColumn: isPanelActive() ? vscode.ViewColumn.Beside : undefined,
      }));
    editor.revealRange(rangeOf(location), vscode.TextEditorRevealType.InCenterIfOutsideViewport);
    this.redraw();
  }

  dispose(): void {
    this.subscriptions.dispose();
  }

  private redraw(): void {
    const { location } = this;
    for (const editor of vscode.window.visibleTextEditors) {
      const isThere = location && isSame(editor.document.uri, vscode.Uri.file(location.file));
      editor.setDecorations(this.style, isThere ? [rangeOf(location)] : []);
    }
  }
}

const rangeOf = ({ line }: Location): vscode.Range => new vscode.Range(line - 1, 0, line - 1, 0);
