import type * as vscode from 'vscode';
import type { ComparedPart } from '../engine/comparison/plan';
import type { ComparisonProgress } from '../protocol/worker';
import { ignoreFailure } from './messages';
import type { OpenTable } from './open-table';
import type { OpenTables } from './open-tables';
import type { WorkerClient } from './worker-client';

interface Request {
  part: ComparedPart;
  /** The worker that has the comparison. A rebuild replaces it. */
  worker: WorkerClient;
  isRunning: boolean;
}

/** A comparison that was asked for stays on show: when its table is read afresh, it is made again. */
export class Comparer implements vscode.Disposable {
  private readonly requests = new WeakMap<OpenTable, Request>();
  private readonly subscription: vscode.Disposable;

  constructor(private readonly tables: OpenTables) {
    this.subscription = tables.onDidChange(() => this.review());
  }

  /** It takes the place of one that is running. `onStart` is called once there is something to show. */
  async compare(
    table: OpenTable,
    part: ComparedPart,
    onStart?: () => Promise<void>,
  ): Promise<ComparisonProgress> {
    const request: Request = { part, worker: table.worker, isRunning: true };
    const { kind } = table;
    const isWanted = (): boolean => this.requests.get(table) === request;
    let comparison: ComparisonProgress = { rows: [], advice: [], done: 0, total: 0, isRunning: true };
    const start = (): Promise<void> =>
      table.withWorker(async (worker) => {
        await worker.call('startComparison', part);
        request.worker = worker;
        comparison = { rows: [], advice: [], done: 0, total: 0, isRunning: true };
        table.show({ comparison });
      });
    const isDropped = (): boolean =>
      table.isBuilt && (table.worker !== request.worker || !table.shown.comparison);

    await start();
    this.requests.set(table, request);
    await onStart?.();
    await this.tables.run('Comparing hashes and designs', async (token, onProgress) => {
      try {
        while (isWanted() && !token.isCancellationRequested && table.kind === kind) {
          if (isDropped()) await start();
          else if (!comparison.isRunning) break;
          const progress = await request.worker.call('comparisonProgress').catch((error: unknown) => {
            if (!isDropped()) throw error;
          });
          if (!progress || isDropped() || !isWanted()) continue;
          comparison = progress;
          table.show({ comparison });
          onProgress(progress.done / progress.total);
        }
      } finally {
        request.isRunning = false;
        if (isWanted() && comparison.isRunning) await this.stop(table);
      }
    });
    return comparison;
  }

  dispose(): void {
    this.subscription.dispose();
  }

  private async stop(table: OpenTable): Promise<void> {
    const { comparison } = table.shown;
    const { worker } = this.requests.get(table)!;
    this.requests.delete(table);
    if (comparison) table.show({ comparison: { ...comparison, isRunning: false } });
    await worker.call('stopComparison').catch(ignoreFailure);
  }

  private review(): void {
    const table = this.tables.built;
    const request = table && this.requests.get(table);
    if (!request || request.isRunning || table.status !== 'current' || table.shown.comparison) return;
    this.requests.delete(table);
    // In the same worker, it was a choice of the user's that put the comparison aside.
    if (table.worker !== request.worker && table.shown.summary?.isComparable)
      this.compare(table, request.part).catch(ignoreFailure);
  }
}
