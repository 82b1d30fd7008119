// Tells the changes that mend a failure from those that only move it. A script that shows up one change is cut
// off at the step that does so, and put to all the rest, so most changes cost only a few short runs.

import type { Change } from '../target/study';
import type { Target } from '../target/target';
import type { Case, OtherScript, Relapse } from './case';
import type { Experiment } from './experiment';

/** So many are run at once. The likeliest come first, so the rest often need not be run at all. */
const WAVE = 32;

export interface Candidate {
  change: Change;
  /** The program with that change. */
  target: Target;
}

export class Sieve {
  /** Those with which the failing run goes well. */
  readonly passing: Candidate[] = [];
  /** Those of them that fail only in another way, and no sooner than the program did. It may have a second fault. */
  readonly excused: Candidate[] = [];
  private readonly hurdles: { script: OtherScript; length: number }[] = [];
  private readonly unchanged = new Map<OtherScript, Promise<Relapse | undefined>>();

  constructor(
    private readonly found: Case,
    private readonly experiment: Experiment,
    private readonly original: Target,
  ) {}

  /** Those that pass every script, in their order. */
  async *survivors(candidates: readonly Candidate[]): AsyncGenerator<Candidate> {
    for (let from = 0; from < candidates.length && !this.experiment.isOver; from += WAVE) {
      const wave = candidates.slice(from, from + WAVE);
      const passes = await Promise.all(wave.map(({ target }) => this.found.passes(target)));
      let left = wave.filter((_, at) => passes[at]);
      this.passing.push(...left);
      for (const { script, length } of this.hurdles) left = await this.clearing(left, script, length);
      while (left.length > 0 && !this.experiment.isOver) {
        const first = left.shift()!;
        const hurdle = await this.hurdleFor(first);
        if (!hurdle) yield first;
        else left = await this.clearing(left, hurdle.script, hurdle.length);
      }
    }
  }

  /** No script fails with it as the first did, or sooner than without it. */
  async isHarmless({ target }: Candidate): Promise<boolean> {
    for (const script of this.found.others ?? []) {
      const relapse = await script(target);
      if (relapse && !(await this.isExcused(script, relapse))) return false;
    }
    return true;
  }

  private async hurdleFor(candidate: Candidate): Promise<Sieve['hurdles'][number] | undefined> {
    for (const script of this.found.others ?? []) {
      const relapse = await script(candidate.target);
      if (!relapse) continue;
      if (await this.isExcused(script, relapse)) this.excused.push(candidate);
      const hurdle = { script, length: relapse.length };
      this.hurdles.push(hurdle);
      this.hurdles.sort((one, other) => one.length - other.length);
      return hurdle;
    }
    return undefined;
  }

  private async clearing(candidates: Candidate[], script: OtherScript, length: number): Promise<Candidate[]> {
    const relapses = await Promise.all(candidates.map(({ target }) => script(target, length)));
    for (const [at, relapse] of relapses.entries())
      if (relapse && (await this.isExcused(script, relapse))) this.excused.push(candidates[at]);
    return candidates.filter((_, at) => !relapses[at]);
  }

  private async isExcused(script: OtherScript, { isAlike, length }: Relapse): Promise<boolean> {
    if (isAlike) return false;
    if (!this.unchanged.has(script)) this.unchanged.set(script, script(this.original));
    const before = await this.unchanged.get(script);
    return before !== undefined && (before.length < length || (before.length === length && !before.isAlike));
  }
}
