// Runs the changes of one build, each as a target of its own, for as long as there is time for them.

import type { Run, Target, Trial } from '../target/target';

/** In steps of a trial, so that a slow machine finds the same cause as a fast one. It comes to a few seconds. */
const ALLOWANCE = 36_000;
/** Starting a trial takes as long as so many steps. */
const START = 12;

export class Experiment {
  private spent = 0;

  constructor(private readonly target: Target) {}

  get isOver(): boolean {
    return this.spent > ALLOWANCE;
  }

  /** Their runs go to the program together, since starting it costs more than a short script. */
  targetsFor(run: Target['run']): (change: number) => Target {
    let waiting: { trials: Trial[]; resolve: (runs: Run[]) => void; reject: (error: unknown) => void }[] = [];
    let queue = Promise.resolve();
    const flush = async (): Promise<void> => {
      const batch = waiting;
      waiting = [];
      try {
        const runs = await run(batch.flatMap(({ trials }) => trials));
        for (const { answers } of runs) this.spent += START + answers.length;
        for (const { trials, resolve } of batch) resolve(runs.splice(0, trials.length));
      } catch (error) {
        for (const { reject } of batch) reject(error);
      }
    };
    return (change) => ({
      ...this.target,
      run: (trials) =>
        new Promise((resolve, reject) => {
          if (waiting.push({ trials: trials.map((trial) => ({ ...trial, change })), resolve, reject }) === 1)
            queue = queue.then(flush);
        }),
    });
  }

  /** Some work that has a limit of its own. */
  async aside<T>(work: () => Promise<T>): Promise<T> {
    const { spent } = this;
    const result = await work();
    this.spent = spent;
    return result;
  }
}
