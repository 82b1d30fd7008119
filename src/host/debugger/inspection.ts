import * as vscode from 'vscode';
import { checkExpression } from '../../engine/inspection/expression';
import type { Shape } from '../../engine/shape/snapshot';
import { ignoreFailure } from '../messages';
import { OpenTable } from '../open-table';
import type { OpenTables } from '../open-tables';
import { toolchain } from '../settings';
import { WorkerClient } from '../worker-client';
import { whilePaused } from './connection';
import type { Corrections } from './corrections';
import type { Pauses } from './pauses';

/** The first picture comes this soon, and news of the progress at this interval. */
const [FIRST_PICTURE_MS, PROGRESS_MS] = [200, 1000];
/** A step that takes longer than this is reported as a running program. */
const STEP_MS = 800;

export interface Target {
  session: vscode.DebugSession;
  expression: string;
  /** The parts of the shape that the user gave with the command. */
  given: Shape;
  /** The program's hash, as `FILE:FUNCTION`, once the user has asked for it to be run. */
  hashSource?: string;
}

/** A variable of a program under the debugger, read again at every stop. */
export class Inspection extends OpenTable {
  readonly kind = 'variable';
  readonly details = ['variable'];
  /** Called when there is first something to show. */
  onFirstPicture?: () => void;
  private type = '';
  private lastPause?: unknown;
  private lastRequest?: string;
  private timer?: NodeJS.Timeout;
  private readonly subscription: vscode.Disposable;

  constructor(
    readonly target: Target,
    private readonly tables: OpenTables,
    private readonly pauses: Pauses,
    private readonly corrections: Corrections,
  ) {
    super(tables.changed);
    this.subscription = pauses.onDidChange(({ id }) => id === target.session.id && this.follow());
  }

  get name(): string {
    return this.target.expression;
  }

  correct(shape: Shape): Promise<void> {
    // A number of buckets is true of this table today, and not of its type.
    if (!/^\d+$/.test(shape.size ?? '')) this.corrections.add(this.type, shape);
    Object.assign(this.target.given, shape);
    return this.tables.rebuild(this);
  }

  /** Cancelling keeps what was read, labelled as partial. */
  build(token: vscode.CancellationToken, onProgress?: (share: number) => void): Promise<void> {
    const wasUpdating = this.status === 'updating';
    return this.inTurn(async () => {
      const { session, expression, given, hashSource } = this.target;
      // A command that comes during a step's read needs no second one.
      const request = JSON.stringify([given, hashSource]);
      if (wasUpdating && this.status === 'current' && !this.remark && request === this.lastRequest) return;
      this.lastRequest = request;
      if (this.status === 'unbuilt') this.adopt(new WorkerClient());
      const { worker } = this;
      return whilePaused(session, this.pauses, worker, async (stop, pause) => {
        // After a step, VS Code's selection is still that of the stop before.
        const current = this.lastPause ? { ...stop, threadId: pause.threadId, frameId: undefined } : stop;
        this.type = await worker.call('findVariable', current, expression);
        const shape = { ...this.corrections.of(this.type), ...given };
        checkExpression(shape.size ?? '0');
        const hash =
          hashSource === undefined ? undefined : { hashSource, toolchain: toolchain(worker.scratch) };
        await worker.call('beginRead', { shape, isNewStop: pause !== this.lastPause, hash });
        this.lastPause = pause;

        const cancelling = token.onCancellationRequested(
          () => void worker.call('abandonRead').catch(ignoreFailure),
        );
        for (let time = FIRST_PICTURE_MS; ; time = PROGRESS_MS) {
          const { summary, isDone, share, limit } = await worker.call('readFor', time);
          if (this.pauses.stateOf(session) !== pause) throw new vscode.CancellationError();
          const isOver = isDone || token.isCancellationRequested;
          const reason = isDone ? limit : isOver ? 'reading was cancelled' : 'still reading';
          if (summary) this.replaceFigures(summary);
          this.setStatus('current', reason && `Partial: ${reason}.`);
          this.onFirstPicture?.();
          this.onFirstPicture = undefined;
          if (isOver) return void cancelling.dispose();
          onProgress?.(share);
        }
      });
    });
  }

  override dispose(): void {
    super.dispose();
    clearTimeout(this.timer);
    this.subscription.dispose();
  }

  private follow(): void {
    const state = this.pauses.stateOf(this.target.session);
    clearTimeout(this.timer);
    if (this.status === 'unbuilt') return;
    if (state === 'ended') return this.setStatus('stale', 'The debug session has ended.');
    this.setStatus('updating');
    if (state === 'running')
      this.timer = setTimeout(() => this.setStatus('stale', 'The program is running.'), STEP_MS);
    else this.tables.rebuild(this).catch(ignoreFailure);
  }
}
