// How one build does in the other scripts, each of which it runs only once.

import type { Target } from '../target/target';
import type { OtherScript, Relapse } from './case';
import { noting } from './reach';

export class Course {
  /** Those that the runs of `noted` have reached. */
  readonly lines = new Set<string>();
  readonly noted: Target;
  private readonly relapses = new Map<OtherScript, Promise<Relapse | undefined>>();

  constructor(readonly target: Target) {
    this.noted = noting(target, this.lines);
  }

  relapseIn(script: OtherScript): Promise<Relapse | undefined> {
    if (!this.relapses.has(script)) this.relapses.set(script, script(this.noted));
    return this.relapses.get(script)!;
  }
}
