import * as vscode from 'vscode';
import { stillCompares } from '../engine/analysis/compare';
import { parseHashSource } from '../engine/own-hash/code-error';
import type { TableOptions } from '../engine/tables/options';
import { InputError } from '../engine/util/errors';
import { listSome, plural } from '../engine/util/format';
import type { Blueprint, Recipe } from '../protocol/recipe';
import type { Comparison, Header, Status, ViewState } from '../protocol/view';
import type { Opened, Performed, SourceInput, SourceShape } from '../protocol/worker';
import { requireTrust, toolchain } from './settings';
import {
  hasChanged,
  isSame,
  modifiedAt,
  nameOf,
  resolveSources,
  sendSource,
  type ResolvedSource,
} from './sources/sources';
import { WorkerClient } from './worker-client';

/** What the view shows of one study. */
export type Shown = Pick<ViewState, 'summary' | 'selection' | 'playback' | 'outcomes' | 'spelling'> & {
  comparison?: Comparison;
};

let nextId = 0;

/** One kept table or other structure: its recipe, its worker, and what is shown of it. A failed change leaves it as it was. */
export class Study {
  readonly id = nextId++;
  status: Status = 'unbuilt';
  remark?: string;
  sources: ResolvedSource[] = [];
  /** The indexes of the sources that were left out. */
  skipped: number[] = [];
  /** Its recipe can build it again, even after a reload. */
  readonly isStorable: boolean = true;
  shown: Shown = {};
  before?: Header['before'];
  /** A file changed on disk while it was being read. */
  isBehindDisk = false;
  /** When the file of the user's hash had last been changed, as it was run. */
  codeModifiedAt?: number;
  /** The table is shown as it was after this many keys. */
  upTo?: number;
  /** Goes up whenever its figures change. */
  revision = 0;
  private client?: WorkerClient;
  private shape?: SourceShape;
  private building?: WorkerClient;
  private setAside?: TableOptions;
  private queue: Promise<unknown> = Promise.resolve();
  protected isClosed = false;

  constructor(
    public recipe: Recipe,
    protected readonly changed: () => void,
  ) {}

  get name(): string {
    const { sources } = this.recipe;
    const names = [...new Set(sources.map(({ uri }) => uri))].map((uri) => nameOf(vscode.Uri.parse(uri)));
    if (names.length === 0) return 'Scratch';
    return sources[0].range ? `Selection in ${names[0]}` : listSome(names, names.length > 2 ? 1 : 2);
  }

  get worker(): WorkerClient {
    if (!this.client) throw new InputError(`${this.name} is not built. Rebuild it first.`);
    return this.client;
  }

  get runsCode(): boolean {
    return runsCode(this.recipe);
  }

  /** It is only a recipe, and building it would run the user's code. */
  get awaitsConsent(): boolean {
    return this.status === 'unbuilt' && this.runsCode;
  }

  /** The latest options that had the user's own hash, even if a built-in one is being tried now. */
  get ownTable(): TableOptions | undefined {
    return this.runsCode ? this.recipe.table : this.setAside;
  }

  get codeFile(): vscode.Uri | undefined {
    const hashSource = this.ownTable?.hashSource;
    return hashSource === undefined ? undefined : vscode.Uri.file(parseHashSource(hashSource).file);
  }

  header(): Header {
    const { id, name, status, remark, shape, upTo, before } = this;
    const { kind, keys, history, sources, table } = this.recipe;

    return {
      id,
      name,
      kind,
      status,
      remark,
      keys,
      shape,
      upTo,
      before,
      runsCode: this.runsCode,
      table,
      ownTable: this.ownTable,
      canRebuild: this.isStorable,
      hasSource: sources.length > 0,
      undoable: history.length,
    };
  }

  /** The index of a source that the document is, or -1. */
  sourceIndex(document: vscode.TextDocument): number {
    return this.sources.findIndex(({ uri }) => isSame(uri, document.uri));
  }

  show(changes: Shown): void {
    this.shown = { ...this.shown, ...changes };
    this.changed();
  }

  setStatus(status: Status, remark?: string): void {
    this.status = status;
    this.remark = remark;
    this.changed();
  }

  /** Reads the sources in a new worker, which replaces the old one if all goes well. */
  build(
    token: vscode.CancellationToken,
    onProgress?: (share: number) => void,
    change: Partial<Recipe> = {},
  ): Promise<void> {
    return this.inTurn(async () => {
      const recipe = { ...this.recipe, ...change };
      if (runsCode(recipe)) requireTrust();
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
        // Edits may have moved a selection meanwhile, so the sources are taken from the recipe as it is now.
        this.recipe = { ...recipe, sources: change.sources ?? this.recipe.sources, keys: opened.keys };
        Object.assign(this, { sources, isBehindDisk, codeModifiedAt });
        this.skipped = opened.skipped.map(({ source }) => source);
        this.shape = opened.shape;
        this.replaceFigures(opened.summary, { comparison: undefined });
        this.setStatus('current', skippedRemark(opened.skipped));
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
    changing: Partial<Blueprint> | ((recipe: Recipe) => Partial<Blueprint>),
    { recompile = false, upTo }: { recompile?: boolean; upTo?: number } = {},
  ): Promise<void> {
    return this.inTurn(async () => {
      const change = typeof changing === 'function' ? changing(this.recipe) : changing;
      const blueprint = { ...this.recipe, ...change };
      if (runsCode(blueprint)) requireTrust();
      const codeModifiedAt = recompile ? await this.codeTime() : this.codeModifiedAt;
      const summary = await this.worker.call('configure', blueprint, {
        upTo,
        recompile: recompile ? toolchain(this.worker.scratch) : undefined,
      });
      this.setAside = this.ownTable;
      this.recipe = { ...this.recipe, ...change };
      this.codeModifiedAt = codeModifiedAt;
      const rows = this.shown.comparison?.rows ?? [];
      const keepsComparison =
        !recompile && (!summary.choices || stillCompares(rows, summary.choices.options));
      this.replaceFigures(summary, keepsComparison ? {} : { comparison: undefined }, upTo);
    });
  }

  async perform(script: string): Promise<Performed> {
    if (this.upTo !== undefined && !/^find .*$/.test(script)) await this.configure({});
    return this.inTurn(async () => {
      const performed = await this.worker.call('perform', script);
      const { summary, playback, outcomes } = performed;
      const key = performed.selection?.key;
      const selection = key === undefined ? performed.selection : await this.worker.call('select', { key });
      if (summary) {
        this.recipe = { ...this.recipe, history: [...this.recipe.history, script] };
        this.replaceFigures(summary);
      }
      this.show({ playback, selection, outcomes: outcomes.length > 1 ? tally(outcomes) : undefined });
      return performed;
    });
  }

  /** Frees its memory. Its recipe can build it again. */
  unload(remark?: string): void {
    this.client?.dispose();
    this.client = undefined;
    this.shown = {};
    this.setAside = undefined;
    this.revision++;
    this.setStatus('unbuilt', remark);
  }

  dispose(): void {
    this.isClosed = true;
    this.building?.dispose();
    this.client?.dispose();
  }

  private async codeTime(): Promise<number | undefined> {
    return this.codeFile && modifiedAt(this.codeFile);
  }

  protected adopt(client: WorkerClient): void {
    this.client?.dispose();
    this.client = client;
    client.onDeath = ({ message }) => this.unload(message);
  }

  /** Whatever was drawn from the old figures goes with them. */
  protected replaceFigures(summary: Shown['summary'], more: Shown = {}, upTo?: number): void {
    this.upTo = upTo;
    this.before = undefined;
    this.revision++;
    this.show({
      summary,
      selection: undefined,
      playback: undefined,
      outcomes: undefined,
      spelling: undefined,
      ...more,
    });
  }

  /** Changes run one after another, each on the result of the last. */
  protected inTurn<T>(work: () => Promise<T>): Promise<T> {
    const result = this.queue.then(work);
    this.queue = result.catch(() => undefined);
    return result;
  }
}

function runsCode({ table }: Blueprint): boolean {
  return table.hashSource !== undefined;
}

function skippedRemark(skipped: Opened['skipped']): string | undefined {
  const describe = (reason: string, noun: string, nouns: string): string[] => {
    const names = skipped.filter((source) => source.reason === reason).map(({ name }) => name);
    return names.length > 0 ? [`Skipped ${plural(names.length, noun, nouns)}: ${listSome(names, 3)}.`] : [];
  };
  const remarks = [
    ...describe('binary', 'binary file', 'binary files'),
    ...describe('encoding', 'file that is not UTF-8', 'files that are not UTF-8'),
  ];
  return remarks.join(' ') || undefined;
}

function tally(outcomes: readonly string[]): string {
  const counts = new Map<string, number>();
  for (const outcome of outcomes) counts.set(outcome, (counts.get(outcome) ?? 0) + 1);
  const kinds = [...counts].map(([outcome, count]) => `${count} ${outcome}`);
  return `${plural(outcomes.length, 'operation')}: ${listSome(kinds, 6)}. The last is shown.`;
}
