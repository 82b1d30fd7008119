// The one rule for what a command acts on: whatever the user turned to last. Turning to a file shows the table that
// was made from it, so the view always names what a command would act on.

import * as vscode from 'vscode';
import { Inspection } from './debugger/inspection';
import { activeFile } from './editor/tabs';
import type { OpenTables } from './open-tables';
import type { Speller } from './speller';
import { isSame } from './sources/sources';

export class Front implements vscode.Disposable {
  /** How many activations of tables there had been when the user last turned to a file. */
  private turnedAt = 0;
  private lastFile = activeFile();
  private readonly subscriptions = vscode.Disposable.from(
    // A file over 50 MB has a tab and no editor, so both are listened to.
    vscode.window.tabGroups.onDidChangeTabs(() => this.review()),
    vscode.window.onDidChangeActiveTextEditor(() => this.review()),
    vscode.window.onDidChangeTextEditorSelection(({ kind, textEditor }) => {
      const isByHand =
        kind === vscode.TextEditorSelectionChangeKind.Mouse ||
        kind === vscode.TextEditorSelectionChangeKind.Keyboard;
      if (isByHand && this.lastFile && isSame(textEditor.document.uri, this.lastFile))
        this.turnTo(this.lastFile);
    }),
  );

  constructor(
    private readonly tables: OpenTables,
    private readonly speller: Speller,
  ) {}

  /** The file in the editor, unless the user has since chosen a table or used the view. */
  get file(): vscode.Uri | undefined {
    return this.turnedAt === this.tables.activations ? activeFile() : undefined;
  }

  turnToView(): void {
    this.turnedAt = -1;
  }

  dispose(): void {
    this.subscriptions.dispose();
  }

  private review(): void {
    const [before, file] = [this.lastFile, activeFile()];
    this.lastFile = file;
    if (file && !(before && isSame(before, file))) this.turnTo(file);
  }

  private turnTo(file: vscode.Uri): void {
    const { tables, speller } = this;
    // Stepping through a program opens its files, and a checked text belongs with its dictionary.
    const isStepping = tables.active instanceof Inspection && vscode.debug.activeDebugSession !== undefined;
    const isSpelled = speller.document !== undefined && isSame(speller.document.uri, file);
    const table = isStepping || isSpelled ? undefined : tables.about(file);
    if (table && table !== tables.active) tables.activate(table);
    this.turnedAt = tables.activations;
  }
}
