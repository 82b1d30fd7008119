import type { Overview, Role, Shape } from '../shape/snapshot';

/** Records each part of a guess, with what else it could be. What the user has `fixed` is never in doubt. */
export class Choices {
  constructor(
    readonly overview: Overview,
    readonly fixed: Shape,
  ) {}

  choose(role: Role, choices: string[], usual = choices[0]): string {
    const { overview, fixed } = this;
    overview.choices[role] = choices;
    return (overview.shape[role] = choices.includes(fixed[role]!) ? fixed[role]! : (usual ?? ''));
  }

  doubt(role: Role, question: string, isAlwaysAsked = false): void {
    const { overview, fixed } = this;
    if (fixed[role] !== overview.shape[role]) overview.doubts[role] = { question, isAlwaysAsked };
  }
}
