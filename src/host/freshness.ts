import * as vscode from 'vscode';
import { CodeFollower, CODE_CHANGED } from './code-follower';
import { ignoreFailure } from './messages';
import type { OpenTables } from './open-tables';
import { RecipeTable } from './recipe-table';
import { setting } from './settings';
import { exclusions } from './sources/folders';
import { movedRecipe, onDidMove, type Moved } from './sources/moves';
import { hasChanged, isSame, modifiedAt, openDocument } from './sources/sources';

const PAUSE_MS = 400;

const folderOf = (file: vscode.Uri): vscode.Uri => vscode.Uri.joinPath(file, '..');

/** Sees to it that no table shows old figures as current: it follows its sources, or says that it has not. */
export class Freshness implements vscode.Disposable {
  private readonly timers = new Map<RecipeTable, NodeJS.Timeout>();
  private readonly watchers = new Map<RecipeTable, vscode.Disposable>();
  private readonly subscriptions: vscode.Disposable[];

  constructor(private readonly tables: OpenTables) {
    this.subscriptions = [
      tables.onDidChange(() => this.review()),
      vscode.workspace.onDidChangeTextDocument((event) => this.edited(event)),
      vscode.workspace.onDidCloseTextDocument((document) => this.closed(document)),
      onDidMove((moved) => this.moved(moved)),
      new CodeFollower(tables),
    ];
  }

  private get builtTables(): RecipeTable[] {
    return this.tables.withRecipes.filter(({ status }) => status !== 'unbuilt');
  }

  private review(): void {
    const built = this.builtTables;
    for (const table of this.watchers.keys()) if (!built.includes(table)) this.unwatch(table);
    for (const table of built) {
      if (!this.watchers.has(table)) this.watchers.set(table, this.watch(table));
      // An edit may have come while it was being built.
      const isBehind = table.sources.some(
        ({ document, version }) => document && document.version !== version,
      );
      if (table.status === 'current' && (isBehind || table.isBehindDisk)) this.outdate(table);
    }
  }

  private edited(event: vscode.TextDocumentChangeEvent): void {
    const { document, contentChanges } = event;
    for (const table of this.tables.withRecipes) {
      if (contentChanges.length > 0) table.followEdits(event);
      const source = table.sources[table.sourceIndex(document)];
      const isNews =
        source?.document === document ? source.version !== document.version : contentChanges.length > 0;
      if (source && isNews && table.status !== 'unbuilt') this.outdate(table);
    }
  }

  /** What was not saved goes with its document. */
  private closed(document: vscode.TextDocument): void {
    for (const table of this.builtTables)
      if (table.sources.some((source) => source.document === document && source.wasUnsaved))
        this.outdate(table);
  }

  private moved(moved: Moved): void {
    this.tables.moveClosed(moved);
    for (const table of this.tables.all) {
      const recipe = table instanceof RecipeTable && table.realRecipe;
      table.move?.(moved);
      if (!recipe || movedRecipe(recipe, moved) === recipe) continue;
      this.unwatch(table);
      if (table.isBuilt) this.outdate(table);
    }
    this.tables.changed();
  }

  private unwatch(table: RecipeTable): void {
    this.watchers.get(table)?.dispose();
    this.watchers.delete(table);
    clearTimeout(this.timers.get(table));
    this.timers.delete(table);
  }

  private outdate(table: RecipeTable): void {
    clearTimeout(this.timers.get(table));
    const size = table.sources.reduce((sum, source) => sum + source.size, 0);
    if (size > setting('liveUpdateLimit') * 2 ** 20)
      return table.setStatus('stale', 'The source has changed since this was built.');
    table.setStatus('updating');
    const changedAt = performance.now();
    this.timers.set(
      table,
      setTimeout(() => void this.catchUp(table, changedAt).catch(ignoreFailure), PAUSE_MS),
    );
  }

  /** A command may have rebuilt the table during the pause. */
  private async catchUp(table: RecipeTable, changedAt: number): Promise<void> {
    await table.settled();
    if (table.readAt <= changedAt && this.watchers.has(table)) await this.tables.rebuild(table);
  }

  /** A watcher may report a write long after it, when the table has already been built from what was written. */
  private async touched(table: RecipeTable, uri: vscode.Uri): Promise<void> {
    const document = openDocument(uri);
    if (document && table.sourceIndex(document) >= 0) return;
    const read = table.sources.filter((source) => `${source.uri.path}/`.startsWith(`${uri.path}/`));
    const wasOnDisk = read.length > 0 && read.every(({ mtime }) => mtime !== undefined);
    const isAsRead = wasOnDisk && !(await Promise.all(read.map(hasChanged))).includes(true);
    if (!isAsRead && this.watchers.has(table)) this.outdate(table);
  }

  /** An open document reports its own changes; this is for files that change on disk. */
  private watch(table: RecipeTable): vscode.Disposable {
    const roots = table.recipe.sources
      .map(({ uri }) => vscode.Uri.parse(uri))
      .filter(({ scheme }) => scheme !== 'untitled');
    const watchers = roots.map((root) => {
      const isFolder = !table.sources.some(({ uri }) => isSame(uri, root));
      const pattern = isFolder
        ? new vscode.RelativePattern(root, '**/*')
        : new vscode.RelativePattern(folderOf(root), '*');
      const isExcluded = exclusions(root);
      const isHidden = (uri: vscode.Uri): boolean =>
        uri.path.length > root.path.length && (isExcluded(uri) || isHidden(folderOf(uri)));
      return onTouch(pattern, (uri) => {
        if (isFolder ? isHidden(uri) : !isSame(uri, root)) return;
        void this.touched(table, uri);
      });
    });
    return vscode.Disposable.from(...watchers, ...this.watchCode(table));
  }

  /** Code that changes outside the editor is not run unasked. */
  private watchCode(table: RecipeTable): vscode.Disposable[] {
    const { codeFile } = table;
    if (!codeFile) return [];
    const check = async (uri: vscode.Uri): Promise<void> => {
      if (!isSame(uri, codeFile) || (await modifiedAt(uri)) === table.codeModifiedAt) return;
      if (table.runsCode && table.status === 'current') table.setStatus('stale', CODE_CHANGED);
    };
    return [onTouch(new vscode.RelativePattern(folderOf(codeFile), '*'), (uri) => void check(uri))];
  }

  dispose(): void {
    this.timers.forEach(clearTimeout);
    vscode.Disposable.from(...this.subscriptions, ...this.watchers.values()).dispose();
  }
}

function onTouch(pattern: vscode.RelativePattern, listener: (uri: vscode.Uri) => void): vscode.Disposable {
  const watcher = vscode.workspace.createFileSystemWatcher(pattern);
  return vscode.Disposable.from(
    watcher,
    watcher.onDidChange(listener),
    watcher.onDidCreate(listener),
    watcher.onDidDelete(listener),
  );
}
