import * as vscode from 'vscode';
import { stillCompares } from '../engine/comparison/plan';
import { selectsKeys, type KeyOptions } from '../engine/keys/options';
import type { Recognition } from '../engine/keys/recognition/recognise';
import { parseHashSource } from '../engine/own-hash/code-error';
import type { TableOptions } from '../engine/tables/options';
import { HistoryError } from '../engine/util/errors';
import { listSome, plural, withoutFolder } from '../engine/util/format';
import type { BuildOptions, Recipe, SourceReference } from '../protocol/recipe';
import type { Summary } from '../protocol/summary';
import type { Header } from '../protocol/view';
import type { Performed, SourceInput, SourceShape } from '../protocol/worker';
import { OpenTable, type Shown } from './open-table';
import { requireTrust, toolchain } from './settings';
import { movedRecipe } from './sources/moves';
import { readingRemark } from './sources/remarks';
import { anchored, followEdits } from './sources/selections';
import {
  documentAt,
  hasChanged,
  isSame,
  modifiedAt,
  nameOf,
  resolveSources,
  sendSource,
  type ResolvedSource,
} from './sources/sources';
import { changesBetween, isWhatIf, type Built } from './what-if';
import { WorkerClient } from './worker-client';

const MOST_FILES_ASKED = 64;

export type RecipeChange = Partial<Omit<Recipe, 'sources'>>;

/** A table or other structure that its recipe can build again, even after a reload. A failed change leaves it as it was. */
export class RecipeTable extends OpenTable {
  /** The indexes of the sources that were left out. */
  skipped: number[] = [];
  before?: Header['before'];
  /** A file changed on disk while it was being read. */
  isBehindDisk = false;
  /** When the last build that succeeded began to read, by `performance.now()`. */
  readAt = 0;
  /** When the file of the user's hash had last been changed, as it was run. */
  codeModifiedAt?: number;
  /** The table is shown as it was after this many keys. */
  upTo?: number;
  /** The files that the user's hash was last built from. */
  codeFiles: string[] = [];
  /** The documents in which its selections are known to lie on their text. */
  private anchoredIn = new Set<vscode.TextDocument>();
  private keysAsRead?: KeyOptions;
  private shape?: SourceShape;
  private building?: WorkerClient;
  private recognition?: Recognition;
  /** The user's code as it is written, and its summary, while a change to it is only being tried. */
  private asWritten?: Built;

  constructor(
    public recipe: Recipe,
    changed: () => void,
  ) {
    super(changed);
  }

  get name(): string {
    const { sources } = this.recipe;
    const names = [...new Set(sources.map(({ uri }) => uri))].map((uri) => nameOf(vscode.Uri.parse(uri)));
    if (names.length === 0) return this.recipe.keys.generate === undefined ? 'Scratch' : 'Generated keys';
    return sources[0].range ? `Selection in ${names[0]}` : listSome(names, names.length > 2 ? 1 : 2);
  }

  get kind(): string {
    return this.recipe.kind;
  }

  get details(): string[] {
    const { kind, table, keys, sources, history } = this.recipe;
    const hash =
      table.hash ??
      table.hashFormula ??
      table.hashColumn ??
      (table.hashSource && withoutFolder(table.hashSource));
    const size = table.partitions
      ? plural(table.partitions, 'partition')
      : table.buckets && plural(table.buckets, 'bucket');
    const [first] = sources;
    return [
      first && vscode.workspace.asRelativePath(vscode.Uri.joinPath(vscode.Uri.parse(first.uri), '..'), true),
      first?.range && `line ${first.range.start.line + 1}`,
      keys.columns ?? keys.column ?? keys.field ?? keys.generate ?? keys.pattern ?? keys.split,
      keys.integers && 'integers',
      keys.ignoreCase && 'any case',
      ...(kind === 'table'
        ? [table.preset, table.probeFormula ?? table.design, table.partitioner ?? hash, size]
        : [kind]),
      history.length > 0 && 'with operations',
    ].filter((word) => typeof word === 'string');
  }

  /** With what the user's code says of them. The recipe has only what was given, since the code may change. */
  get keys(): KeyOptions {
    return this.keysAsRead ?? this.recipe.keys;
  }

  override get runsCode(): boolean {
    return runsCode(this.realRecipe);
  }

  /** The recipe without a change that is only being tried. It is what is stored, and built again. */
  get realRecipe(): Recipe {
    if (!this.asWritten) return this.recipe;
    const { kind, table } = this.asWritten;
    return { ...this.recipe, kind, table, history: kind === this.recipe.kind ? this.recipe.history : [] };
  }

  override get realSummary(): Summary | undefined {
    return this.asWritten?.summary ?? this.shown.summary;
  }

  /** The options that judge the user's own hash, even if something else is being tried now. */
  get ownTable(): TableOptions | undefined {
    return runsCode(this.realRecipe) ? this.realRecipe.table : undefined;
  }

  override get codeFile(): vscode.Uri | undefined {
    const hashSource = this.ownTable?.hashSource;
    return hashSource === undefined ? undefined : vscode.Uri.file(parseHashSource(hashSource).file);
  }

  override isAbout(file: vscode.Uri): boolean {
    const named = this.recipe.sources.map(({ uri }) => vscode.Uri.parse(uri));
    return super.isAbout(file) || [...named, this.codeFile].some((uri) => uri && isSame(uri, file));
  }

  /** A watcher may be late, so a command asks the disk itself. */
  async isBehind(): Promise<boolean> {
    return (await Promise.all(this.sources.slice(0, MOST_FILES_ASKED).map(hasChanged))).includes(true);
  }

  override move(moved: (uri: vscode.Uri) => vscode.Uri): void {
    const recipe = movedRecipe(this.recipe, moved);
    const asWritten = this.asWritten && movedRecipe(this.realRecipe, moved).table;
    if (asWritten) this.asWritten = { ...this.asWritten!, table: asWritten };
    this.recipe = recipe;
  }

  override header(): Header {
    const { shape, recognition, upTo, before, ownTable, keys, asWritten } = this;
    const { history, sources, table } = this.recipe;
    return {
      ...super.header(),
      keys,
      table,
      shape,
      recognition,
      whatIf: asWritten && {
        real: asWritten.summary.verdict,
        change: changesBetween(asWritten.summary, this.shown.summary!),
      },
      upTo,
      before,
      ownTable,
      canRebuild: true,
      remedy: this.failure instanceof HistoryError ? 'undo' : undefined,
      hasSource: sources.length > 0 || keys.generate !== undefined,
      undoable: history.length,
    };
  }

  /** Moves its selections with an edit. */
  followEdits(event: vscode.TextDocumentChangeEvent): void {
    const { document } = event;
    const moves = ({ uri, range }: SourceReference): boolean =>
      range !== undefined && uri === document.uri.toString();
    if (!this.recipe.sources.some(moves)) return;
    const wasOwn = this.anchoredIn.has(document);
    const sources = this.recipe.sources.map((before) => {
      if (!moves(before)) return before;
      const { reference, isOwn } = followEdits(before, event, wasOwn);
      if (!isOwn) this.anchoredIn.delete(document);
      return reference;
    });
    this.recipe = { ...this.recipe, sources };
  }

  /** The next build takes whatever its selections' ranges hold. */
  forgetSelectedText(): void {
    this.recipe = { ...this.recipe, sources: this.recipe.sources.map(({ uri, range }) => ({ uri, range })) };
  }

  /** Reads the sources in a new worker, which replaces the old one if all goes well. */
  build(
    token: vscode.CancellationToken,
    onProgress?: (share: number) => void,
    change: RecipeChange = {},
  ): Promise<void> {
    return this.inTurn(async () => {
      const recipe = { ...this.realRecipe, ...change };
      if (runsCode(recipe)) requireTrust();
      const readAt = performance.now();
      const sources = await this.resolve(token, recipe.keys.encoding !== undefined);
      const total = sources.reduce((sum, { size }) => sum + size, 0);
      const codeModifiedAt = await this.codeTime();
      if (this.isClosed) throw new vscode.CancellationError();
      const client = (this.building = new WorkerClient());
      client.onProgress = (bytes) => onProgress?.(Math.min(1, bytes / total));
      const cancellation = token.onCancellationRequested(() => client.dispose());
      try {
        const inputs: SourceInput[] = [];
        for (const source of sources) inputs.push(await sendSource(client, source));
        const opened = await client.call('open', inputs, recipe.keys, recipe, toolchain(client.scratch));
        const isBehindDisk = (await Promise.all(sources.map(hasChanged))).includes(true);
        if (this.isClosed || token.isCancellationRequested) throw new vscode.CancellationError();
        this.adopt(client);
        // What was recognised is kept, so that an edit cannot turn the table into one of other keys.
        const found = opened.recognition?.selector ?? (selectsKeys(opened.keys) ? {} : { split: 'words' });
        const keys = { ...found, ...recipe.keys };
        // An edit or a rename may have moved the sources meanwhile, so they are taken from the recipe as it is now.
        this.recipe = { ...recipe, keys, sources: this.recipe.sources };
        this.recognition = change.keys ? undefined : (opened.recognition ?? this.recognition);
        this.asWritten = undefined;
        this.keysAsRead = opened.keys;
        Object.assign(this, { sources, readAt, isBehindDisk, codeModifiedAt });
        this.skipped = opened.skipped.map(({ source }) => source);
        this.shape = opened.shape;
        this.replaceFigures(opened.summary, { comparison: undefined });
        this.setStatus('current', readingRemark(opened));
      } catch (error) {
        client.dispose();
        throw error;
      } finally {
        cancellation.dispose();
      }
    });
  }

  /** Builds again from the keys that were read. A change that depends on the recipe is worked out when its turn comes. */
  configure(
    changing: Partial<BuildOptions> | ((recipe: Recipe) => Partial<BuildOptions>),
    { recompile = false, isFix = false, upTo }: { recompile?: boolean; isFix?: boolean; upTo?: number } = {},
  ): Promise<void> {
    return this.inTurn(async () => {
      const change = typeof changing === 'function' ? changing(this.recipe) : changing;
      const options = { ...this.recipe, ...change };
      if (runsCode(options)) requireTrust();
      const codeModifiedAt = recompile ? await this.codeTime() : this.codeModifiedAt;
      const summary = await this.worker.call('configure', options, {
        upTo,
        recompile: recompile ? toolchain(this.worker.scratch) : undefined,
      });
      const { kind, table } = this.realRecipe;
      const real = { kind, table, summary: this.realSummary! };
      const isTried =
        !recompile && isWhatIf(real, { ...options, summary }, isFix || this.asWritten !== undefined);
      this.asWritten = isTried ? real : undefined;
      this.keysAsRead = summary.code?.keys ?? this.keysAsRead;
      this.recipe = { ...this.recipe, ...change };
      this.codeModifiedAt = codeModifiedAt;
      const rows = this.shown.comparison?.rows ?? [];
      const keepsComparison =
        !recompile && (!summary.choices || stillCompares(rows, summary.choices.options));
      this.replaceFigures(summary, keepsComparison ? {} : { comparison: undefined });
      this.upTo = upTo;
    });
  }

  /** Adds the checks that a preliminary verdict went without. Other changes need not wait for them. */
  async finishChecks(): Promise<void> {
    const { revision } = this;
    await this.worker.call('runChecks');
    await this.inTurn(async () => {
      if (revision !== this.revision) return;
      const summary = await this.worker.call('summarise');
      // The user's own table may have another size, in which a selected bucket means nothing.
      const isResized = summary.choices?.options.buckets !== this.shown.summary?.choices?.options.buckets;
      this.codeFiles = summary.code?.files ?? this.codeFiles;
      this.show({ summary, ...(isResized && { selection: undefined }) });
    });
  }

  override async perform(script: string): Promise<Performed> {
    if (this.upTo !== undefined && !/^find .*$/.test(script)) await this.configure({});
    return super.perform(script);
  }

  override unload(remark?: string): void {
    this.recipe = this.realRecipe;
    this.asWritten = undefined;
    super.unload(remark);
  }

  override dispose(): void {
    super.dispose();
    this.building?.dispose();
  }

  protected override remember(script: string): void {
    this.recipe = { ...this.recipe, history: [...this.recipe.history, script] };
  }

  protected override replaceFigures(summary: Shown['summary'], more?: Shown): void {
    this.upTo = undefined;
    this.before = undefined;
    this.codeFiles = summary?.code?.files ?? this.codeFiles;
    super.replaceFigures(summary, more);
  }

  /** Puts each selection on its text, and starts again if an edit moves one before all are read. */
  private async resolve(token: vscode.CancellationToken, fromDisk: boolean): Promise<ResolvedSource[]> {
    for (;;) {
      const given = this.recipe.sources;
      const documents = await Promise.all(
        given.map(async ({ uri, range }) => range && documentAt(vscode.Uri.parse(uri))),
      );
      if (this.recipe.sources !== given) continue;
      const references = given.map((reference, at) =>
        documents[at] ? anchored(reference, documents[at]) : reference,
      );
      this.recipe = { ...this.recipe, sources: references };
      this.anchoredIn = new Set(documents.filter((document) => document !== undefined));
      const sources = await resolveSources(references, token, fromDisk);
      if (this.recipe.sources === references) return sources;
    }
  }

  private async codeTime(): Promise<number | undefined> {
    return this.codeFile && modifiedAt(this.codeFile);
  }
}

function runsCode({ table }: BuildOptions): boolean {
  return table.hashSource !== undefined;
}
