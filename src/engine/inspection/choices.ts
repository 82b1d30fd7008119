import { byName, standsOut, type Hint } from '../names';
import type { Doubt, Overview, Role, Shape } from '../shape/snapshot';

/** Records each part of a guess, with what else it could be. What the user has `fixed` is never in doubt. */
export class Choices {
  constructor(
    readonly overview: Overview,
    readonly fixed: Shape,
  ) {}

  choose(role: Role, choices: string[], usual = choices[0]): string {
    const { overview, fixed } = this;
    overview.choices[role] = [...new Set(choices)];
    return (overview.shape[role] = choices.includes(fixed[role]!) ? fixed[role]! : (usual ?? ''));
  }

  /**
   * Chooses among `rivals` that memory does not tell apart, and offers `others` too. The choice is in doubt unless
   * their order and their names agree on it, so no fault is reported that another name would have hidden.
   */
  pick(
    role: Role,
    rivals: string[],
    others: string[],
    hint: Hint,
    question: (name: string) => string,
  ): string {
    const chosen = this.choose(role, [...byName(rivals, hint), ...others]);
    if (chosen !== rivals[0] || !standsOut(chosen, rivals, hint)) this.doubt(role, question(chosen));
    return chosen;
  }

  doubt(role: Role, question: string, more: Omit<Doubt, 'question'> = {}): void {
    const { overview, fixed } = this;
    if (fixed[role] !== overview.shape[role]) overview.doubts[role] = { question, ...more };
  }
}
