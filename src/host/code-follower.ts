import * as vscode from 'vscode';
import type { Header } from '../protocol/view';
import { ignoreFailure, isCancellation } from './messages';
import type { OpenTables } from './open-tables';
import type { RecipeTable } from './recipe-table';
import { isSame } from './sources/sources';

export const CODE_CHANGED = 'The hash function has changed since this was built.';

/** Runs a hash again when the user saves its file, or a file that it uses. */
export class CodeFollower implements vscode.Disposable {
  private isAutosave = false;
  /** Tables that are being run, and whether a further save has come meanwhile. */
  private readonly running = new Map<RecipeTable, { again: boolean }>();
  /** The verdict from before a run of autosaves, with the revision that the last of them made. */
  private readonly baselines = new WeakMap<RecipeTable, { verdict: Header['before']; revision: number }>();
  private readonly subscriptions = vscode.Disposable.from(
    vscode.workspace.onWillSaveTextDocument(
      ({ reason }) => (this.isAutosave = reason !== vscode.TextDocumentSaveReason.Manual),
    ),
    vscode.workspace.onDidSaveTextDocument(({ uri }) => this.saved(uri)),
  );

  constructor(private readonly tables: OpenTables) {}

  dispose(): void {
    this.subscriptions.dispose();
  }

  private saved(uri: vscode.Uri): void {
    const { tables } = this;
    const affected = tables.withRecipes.filter((table) => {
      const { codeFile, codeFiles, isBuilt, failure } = table;
      // One that was only restored has not been asked for since the reload.
      if (!codeFile || !(isBuilt || failure)) return false;
      const others = [...codeFiles, ...tables.faultsOf(table).map(({ file }) => file)];
      return [codeFile, ...others.map((file) => vscode.Uri.file(file))].some((file) => isSame(uri, file));
    });
    tables.forgetFaultsIn(uri);
    for (const table of affected) void this.follow(table);
  }

  private async follow(table: RecipeTable): Promise<void> {
    const current = this.running.get(table);
    if (current) return void (current.again = true);
    const run = { again: true };
    this.running.set(table, run);
    while (run.again) {
      run.again = false;
      await this.rerun(table);
    }
    this.running.delete(table);
    if (table.status === 'current' && table.shown.summary?.code?.isPreliminary)
      await table.finishChecks().catch(ignoreFailure);
  }

  private async rerun(table: RecipeTable): Promise<void> {
    const { tables, isAutosave } = this;
    // A save ends any what-if.
    const { kind, table: own, history } = table.realRecipe;
    const baseline = this.baselines.get(table);
    // An editor that saves as they type would otherwise compare with half-typed code.
    const before = baseline?.revision === table.revision ? baseline.verdict : table.realSummary?.verdict;
    const hadOldKeys = table.status !== 'current';
    if (table.isBuilt) table.setStatus('updating');
    try {
      if (hadOldKeys) await tables.rebuild(table);
      else
        await tables.runCode(
          table.codeFile,
          'Running your hash',
          () => table.configure({ kind, table: own, history }, { recompile: true }),
          false,
        );
      table.before = before;
      if (isAutosave) this.baselines.set(table, { verdict: before, revision: table.revision });
      table.setStatus('current');
    } catch (error) {
      if (!isCancellation(error)) table.fail(error);
    }
  }
}
