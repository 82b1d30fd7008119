// Keeps a driver running between batches, since a runtime takes longer to start than most trials take to run.

import type { ChildProcess } from 'node:child_process';
import type { Socket } from 'node:net';
import { createInterface } from 'node:readline';
import { InputError } from '../../../engine/util/errors';
import { kill, start, type Command } from '../../own-hash/process';
import type { Order, Result } from './protocol';

/** A trial that is silent for so long is held up where no statement of the user's is counted. */
const STALL_MS = 15_000;
const IDLE_MS = 3000;
const ERRORS_KEPT = 2000;

export class Driver {
  private child?: ChildProcess;
  private onLine?: (line: string | undefined) => void;
  private errors = '';
  private hasAnswered = false;
  private idle?: NodeJS.Timeout;
  private queue: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly command: Command,
    private readonly cwd: string,
  ) {}

  run(orders: readonly Order[]): Promise<Result[]> {
    const results = this.queue.then(() => this.runAll(orders));
    this.queue = results.catch(() => undefined);
    return results;
  }

  private async runAll(orders: readonly Order[]): Promise<Result[]> {
    clearTimeout(this.idle);
    const results: Result[] = [];
    while (results.length < orders.length) results.push(...(await this.send(orders.slice(results.length))));
    this.idle = setTimeout(() => this.stop(), IDLE_MS).unref();
    return results;
  }

  /** Up to the one that the driver does not survive. */
  private send(orders: readonly Order[]): Promise<Result[]> {
    const child = (this.child ??= this.launch());
    const results: Result[] = [];
    return new Promise((resolve, reject) => {
      const end = (ending?: Result['ending']): void => {
        clearTimeout(watchdog);
        this.onLine = undefined;
        if (ending) this.stop();
        if (ending === 'crashed' && !this.hasAnswered)
          return reject(
            new InputError(
              `${this.command.program} could not be run: ${this.errors.trim().split('\n').at(-1)}`,
            ),
          );
        resolve(ending ? [...results, { outcomes: [], ending }] : results);
      };
      const watchdog = setTimeout(() => end('waiting'), STALL_MS);
      this.onLine = (line) => {
        if (line === undefined) return end(this.errors.includes('memory') ? 'hoarding' : 'crashed');
        this.hasAnswered = true;
        watchdog.refresh();
        if (results.push(JSON.parse(line) as Result) === orders.length) end();
      };
      child.stdin!.write(`${JSON.stringify(orders)}\n`);
    });
  }

  private launch(): ChildProcess {
    const child = start(this.command, this.cwd, ['pipe', 'pipe', 'pipe']);
    const tell = (line?: string): void => (child === this.child ? this.onLine?.(line) : undefined);
    this.errors = '';
    createInterface({ input: child.stdout! }).on('line', tell);
    child.stderr!.on(
      'data',
      (chunk: Buffer) => (this.errors = (this.errors + chunk.toString()).slice(-ERRORS_KEPT)),
    );
    child.on('error', ({ message }) => (this.errors = message));
    child.on('close', () => {
      tell();
      if (child === this.child) this.child = undefined;
    });
    // Its end is told by `close`.
    child.stdin!.on('error', () => undefined);
    // An idle driver must not keep Hashscope from ending. It ends by itself when its input does.
    for (const handle of [child, child.stdin, child.stdout, child.stderr]) (handle as Socket).unref();
    return child;
  }

  private stop(): void {
    if (this.child) kill(this.child);
    this.child = undefined;
  }
}
