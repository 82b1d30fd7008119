import * as vscode from 'vscode';
import type { TextPosition } from '../engine/keys/source';
import type { SourceReference } from '../protocol/recipe';
import { explain, ignoreFailure, isCancellation } from './messages';
import { setting } from './settings';
import { exclusions } from './sources/folders';
import { isSame, openDocument, toRange } from './sources/sources';
import type { Study } from './study';
import type { Workbench } from './workbench';

const PAUSE_MS = 400;

/** Sees to it that no table shows old figures as current: it follows its sources, or says that it has not. */
export class Freshness implements vscode.Disposable {
  private readonly timers = new Map<Study, NodeJS.Timeout>();
  private readonly watchers = new Map<Study, vscode.Disposable>();
  private readonly subscriptions: vscode.Disposable[];

  constructor(private readonly workbench: Workbench) {
    this.subscriptions = [
      workbench.onDidChange(() => this.review()),
      vscode.workspace.onDidChangeTextDocument((event) => this.edited(event)),
      vscode.workspace.onDidSaveTextDocument(({ uri }) => this.codeSaved(uri)),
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
      if (study.status === 'current' && isBehind) this.outdate(study);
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

  /** Saving the file of a hash under test, or a header beside it, runs it again. */
  private codeSaved(uri: vscode.Uri): void {
    const folderOf = (file: vscode.Uri): vscode.Uri => vscode.Uri.joinPath(file, '..');
    for (const study of this.builtStudies) {
      const { codeFile } = study;
      const isHeaderOf = (file: vscode.Uri): boolean =>
        /\.h(h|pp|xx)?$/.test(uri.path) && isSame(folderOf(uri), folderOf(file));
      if (!codeFile || !(isSame(uri, codeFile) || isHeaderOf(codeFile))) continue;
      if (study === this.workbench.active) void this.rerun(study);
      else if (study.recipe.table === study.ownTable)
        study.setStatus('stale', 'The hash function has changed since this was built.');
    }
  }

  private async rerun(study: Study): Promise<void> {
    // If a built-in hash was being tried, the save goes back to the user's own.
    const table = study.ownTable;
    const before = table === study.recipe.table ? study.shown.summary?.verdict : study.before;
    const hadOldKeys = study.status !== 'current';
    study.setStatus('updating');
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
        : new vscode.RelativePattern(vscode.Uri.joinPath(root, '..'), '*');
      const watcher = vscode.workspace.createFileSystemWatcher(pattern);
      const isExcluded = exclusions(root);
      const isHidden = (uri: vscode.Uri): boolean =>
        uri.path.length > root.path.length && (isExcluded(uri) || isHidden(vscode.Uri.joinPath(uri, '..')));
      const touched = (uri: vscode.Uri): void => {
        if ((isFolder ? !isHidden(uri) : isSame(uri, root)) && !openDocument(uri)) this.outdate(study);
      };
      return vscode.Disposable.from(
        watcher,
        watcher.onDidChange(touched),
        watcher.onDidCreate(touched),
        watcher.onDidDelete(touched),
      );
    });
    return vscode.Disposable.from(...watchers);
  }

  dispose(): void {
    this.timers.forEach(clearTimeout);
    vscode.Disposable.from(...this.subscriptions, ...this.watchers.values()).dispose();
  }
}

/** A selection grows with text typed inside it or at its edges, and moves with text typed before it. */
function followEdit(
  reference: SourceReference,
  { range: replaced, text }: vscode.TextDocumentContentChangeEvent,
): SourceReference {
  const lines = text.split('\n');
  const insertedEnd = {
    line: replaced.start.line + lines.length - 1,
    character: lines.at(-1)!.length + (lines.length > 1 ? 0 : replaced.start.character),
  };
  const shifted = ({ line, character }: vscode.Position): TextPosition => ({
    line: line + insertedEnd.line - replaced.end.line,
    character:
      line === replaced.end.line ? character + insertedEnd.character - replaced.end.character : character,
  });
  const plain = ({ line, character }: vscode.Position): TextPosition => ({ line, character });
  const { start, end } = toRange(reference.range!);
  return {
    uri: reference.uri,
    range: {
      start: start.isBeforeOrEqual(replaced.start)
        ? plain(start)
        : start.isBefore(replaced.end)
          ? plain(replaced.start)
          : shifted(start),
      end: end.isBefore(replaced.start)
        ? plain(end)
        : end.isBefore(replaced.end)
          ? insertedEnd
          : shifted(end),
    },
  };
}
