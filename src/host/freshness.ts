import * as vscode from 'vscode';
import { languageOf } from '../engine/own-hash/functions';
import { mayImport } from '../engine/own-hash/imports';
import type { SourceReference } from '../protocol/recipe';
import { explain, ignoreFailure, isCancellation } from './messages';
import { setting } from './settings';
import { exclusions } from './sources/folders';
import { followEdit } from './sources/selections';
import { isSame, modifiedAt, openDocument } from './sources/sources';
import type { Study } from './study';
import type { Workbench } from './workbench';

const PAUSE_MS = 400;
const CODE_CHANGED = 'The hash function has changed since this was built.';

const folderOf = (file: vscode.Uri): vscode.Uri => vscode.Uri.joinPath(file, '..');

/** Sees to it that no table shows old figures as current: it follows its sources, or says that it has not. */
export class Freshness implements vscode.Disposable {
  private readonly timers = new Map<Study, NodeJS.Timeout>();
  private readonly watchers = new Map<Study, vscode.Disposable>();
  private readonly subscriptions: vscode.Disposable[];

  constructor(private readonly workbench: Workbench) {
    this.subscriptions = [
      workbench.onDidChange(() => this.review()),
      vscode.workspace.onDidChangeTextDocument((event) => this.edited(event)),
      vscode.workspace.onDidSaveTextDocument(({ uri }) => void this.codeSaved(uri)),
    ];
  }

  private get builtStudies(): Study[] {
    return this.workbench.studies.filter(({ status }) => status !== 'unbuilt');
  }

  private review(): void {
    const built = this.builtStudies;
    for (const [study, watcher] of this.watchers) {
      if (built.includes(study)) continue;
      watcher.dispose();
      this.watchers.delete(study);
      clearTimeout(this.timers.get(study));
      this.timers.delete(study);
    }
    for (const study of built) {
      if (!this.watchers.has(study)) this.watchers.set(study, this.watch(study));
      // An edit may have come while it was being built.
      const isBehind = study.sources.some(
        ({ document, version }) => document && document.version !== version,
      );
      if (study.status === 'current' && (isBehind || study.isBehindDisk)) this.outdate(study);
    }
  }

  private edited({ document, contentChanges }: vscode.TextDocumentChangeEvent): void {
    for (const study of this.workbench.studies) {
      const source = study.sources[study.sourceIndex(document)];
      const moves = ({ uri, range }: SourceReference): boolean =>
        range !== undefined && uri === document.uri.toString();
      if (contentChanges.length > 0 && study.recipe.sources.some(moves)) {
        const sources = study.recipe.sources.map((reference) =>
          moves(reference) ? contentChanges.reduce(followEdit, reference) : reference,
        );
        study.recipe = { ...study.recipe, sources };
      }
      const isNews =
        source?.document === document ? source.version !== document.version : contentChanges.length > 0;
      if (source && isNews && study.status !== 'unbuilt') this.outdate(study);
    }
  }

  private outdate(study: Study): void {
    clearTimeout(this.timers.get(study));
    const size = study.sources.reduce((sum, source) => sum + source.size, 0);
    if (size > setting('liveUpdateLimit') * 2 ** 20)
      return study.setStatus('stale', 'The source has changed since this was built.');
    study.setStatus('updating');
    this.timers.set(
      study,
      setTimeout(() => void this.workbench.rebuild(study).catch(ignoreFailure), PAUSE_MS),
    );
  }

  /** Saving the file of a hash under test, or a file that it uses, runs it again. */
  private async codeSaved(uri: vscode.Uri): Promise<void> {
    this.workbench.forgetFaults(uri);
    for (const study of this.builtStudies) {
      const { codeFile } = study;
      if (!codeFile || !(isSame(uri, codeFile) || (await mayUse(codeFile, uri)))) continue;
      if (study === this.workbench.active) void this.rerun(study);
      else if (study.runsCode) study.setStatus('stale', CODE_CHANGED);
    }
  }

  private async rerun(study: Study): Promise<void> {
    // If a built-in hash was being tried, the save goes back to the user's own.
    const table = study.ownTable;
    const before = table === study.recipe.table ? study.shown.summary?.verdict : study.before;
    const hadOldKeys = study.status !== 'current';
    study.setStatus('updating');
    this.workbench.forgetFaults();
    try {
      if (hadOldKeys) await this.workbench.rebuild(study, { table });
      else
        await this.workbench.run(
          'Running your hash',
          () => study.configure({ table }, { recompile: true }),
          false,
        );
      study.before = before;
      study.setStatus('current');
    } catch (error) {
      if (!isCancellation(error)) study.setStatus('stale', explain(error));
    }
  }

  /** An open document reports its own changes; this is for files that change on disk. */
  private watch(study: Study): vscode.Disposable {
    const roots = study.recipe.sources
      .map(({ uri }) => vscode.Uri.parse(uri))
      .filter(({ scheme }) => scheme !== 'untitled');
    const watchers = roots.map((root) => {
      const isFolder = !study.sources.some(({ uri }) => isSame(uri, root));
      const pattern = isFolder
        ? new vscode.RelativePattern(root, '**/*')
        : new vscode.RelativePattern(folderOf(root), '*');
      const isExcluded = exclusions(root);
      const isHidden = (uri: vscode.Uri): boolean =>
        uri.path.length > root.path.length && (isExcluded(uri) || isHidden(folderOf(uri)));
      return onTouch(pattern, (uri) => {
        if (isFolder ? isHidden(uri) : !isSame(uri, root)) return;
        const document = openDocument(uri);
        if (!document || study.sourceIndex(document) < 0) this.outdate(study);
      });
    });
    return vscode.Disposable.from(...watchers, ...this.watchCode(study));
  }

  /** Code that changes outside the editor is not run unasked. */
  private watchCode(study: Study): vscode.Disposable[] {
    const { codeFile } = study;
    if (!codeFile) return [];
    const check = async (uri: vscode.Uri): Promise<void> => {
      if (!isSame(uri, codeFile) || (await modifiedAt(uri)) === study.codeModifiedAt) return;
      if (study.runsCode && study.status === 'current') study.setStatus('stale', CODE_CHANGED);
    };
    return [onTouch(new vscode.RelativePattern(folderOf(codeFile), '*'), (uri) => void check(uri))];
  }

  dispose(): void {
    this.timers.forEach(clearTimeout);
    vscode.Disposable.from(...this.subscriptions, ...this.watchers.values()).dispose();
  }
}

async function mayUse(codeFile: vscode.Uri, other: vscode.Uri): Promise<boolean> {
  // Most saves are not of code, and need no read.
  if (!languageOf(other.path)) return false;
  // A header beside it may be included by another header.
  if (/\.h(h|pp|xx)?$/.test(other.path) && isSame(folderOf(other), folderOf(codeFile))) return true;
  const bytes = await vscode.workspace.fs.readFile(codeFile).then(undefined, () => undefined);
  return mayImport(new TextDecoder().decode(bytes), other.path);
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
