import * as vscode from 'vscode';
import { stillCompares } from '../engine/comparison/plan';
import { selectsKeys, type KeyOptions } from '../engine/keys/options';
import type { Recognition } from '../engine/keys/recognition/recognise';
import { parseHashSource } from '../engine/own-hash/code-error';
import type { TableOptions } from '../engine/tables/options';
import { listSome, withoutFolder } from '../engine/util/format';
import type { BuildOptions, Recipe } from '../protocol/recipe';
import type { Summary } from '../protocol/summary';
import type { Header } from '../protocol/view';
import type { Performed, SourceInput, SourceShape } from '../protocol/worker';
import { OpenTable, type Shown } from './open-table';
import { requireTrust, toolchain } from './settings';
import { readingRemark } from './sources/remarks';
import { hasChanged, modifiedAt, nameOf, resolveSources, sendSource } from './sources/sources';
import { changesBetween, isWhatIf, type Built } from './what-if';
import { WorkerClient } from './worker-client';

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

  get detail(): string {
    const { kind, table, keys } = this.recipe;
    const hash =
      table.hash ??
      table.hashFormula ??
      table.hashColumn ??
      (table.hashSource && withoutFolder(table.hashSource));
    const choices =
      kind === 'table' ? [table.preset, table.probeFormula ?? table.design, hash, table.buckets] : [kind];
    return [keys.columns ?? keys.column ?? keys.field ?? keys.generate, ...choices]
      .filter(Boolean)
      .join(', ');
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

  get codeFile(): vscode.Uri | undefined {
    const hashSource = this.ownTable?.hashSource;
    return hashSource === undefined ? undefined : vscode.Uri.file(parseHashSource(hashSource).file);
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
      hasSource: sources.length > 0 || keys.generate !== undefined,
      undoable: history.length,
    };
  }

  /** Reads the sources in a new worker, which replaces the old one if all goes well. */
  build(
    token: vscode.CancellationToken,
    onProgress?: (share: number) => void,
    change: Partial<Recipe> = {},
  ): Promise<void> {
    return this.inTurn(async () => {
      const recipe = { ...this.realRecipe, ...change };
      if (runsCode(recipe)) requireTrust();
      const readAt = performance.now();
      const sources = await resolveSources(recipe.sources, token, recipe.keys.encoding !== undefined);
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
        // Edits may have moved a selection meanwhile, so the sources are taken from the recipe as it is now.
        this.recipe = { ...recipe, keys, sources: change.sources ?? this.recipe.sources };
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

  private async codeTime(): Promise<number | undefined> {
    return this.codeFile && modifiedAt(this.codeFile);
  }
}

function runsCode({ table }: BuildOptions): boolean {
  return table.hashSource !== undefined;
}
