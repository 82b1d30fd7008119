// Another build of the same program. Its prompts are at other addresses, so they are matched by running both.

import type { Prompt, Talk } from '../../../../engine/target/talk';
import type { Run, Trial } from '../../../../engine/target/target';
import type { Process } from '../target/process';

const promptsIn = (run: Run): Prompt[] =>
  [...run.answers, run].flatMap(({ talk }) => [
    ...(talk?.typed ?? []).map(({ prompt }) => prompt),
    ...(talk?.waitsAt ? [talk.waitsAt] : []),
  ]);

export class Twin {
  private readonly ours = new Map<number, number>();
  private readonly theirs = new Map<number, Prompt>();
  private readonly sought = new Set<number>();

  constructor(
    private readonly original: Process,
    readonly process: Process,
  ) {}

  async run(trials: readonly Trial[]): Promise<Run[]> {
    await this.match(trials);
    const ours = <T>(id: T): T | number => (typeof id === 'number' ? (this.ours.get(id) ?? id) : id);
    const runs = await this.process.run(
      trials.map((trial) => ({
        ...trial,
        home: ours(trial.home),
        steps: trial.steps.map((step) => ({
          ...step,
          replies: step.replies?.map((reply) => ({ ...reply, to: ours(reply.to) })),
        })),
      })),
    );
    const theirs = (prompt: Prompt): Prompt => this.theirs.get(prompt.id) ?? prompt;
    const translated = (talk?: Talk): Talk | undefined =>
      talk && {
        ...talk,
        typed: talk.typed.map(({ prompt, text }) => ({ prompt: theirs(prompt), text })),
        waitsAt: talk.waitsAt && theirs(talk.waitsAt),
      };
    return runs.map((run) => ({
      ...run,
      talk: translated(run.talk),
      answers: run.answers.map((answer) => ({ ...answer, talk: translated(answer.talk) })),
    }));
  }

  /** Types the same lines into both, and pairs the prompts that take them. */
  private async match(trials: readonly Trial[]): Promise<void> {
    const unknown = trials
      .filter(({ steps, home }) => {
        const ids = [home, ...steps.flatMap(({ replies = [] }) => replies.map(({ to }) => to))].filter(
          (id) => typeof id === 'number',
        );
        const hasNew = ids.some((id) => !this.sought.has(id));
        for (const id of ids) this.sought.add(id);
        return hasNew;
      })
      .map((trial) => ({ ...trial, change: 0, records: undefined }));
    const originals = await this.original.run(unknown);
    const copies = await this.process.run(
      unknown.map((trial, at) => ({
        ...trial,
        steps: trial.steps.map((step, place) => ({
          ...step,
          replies: (originals[at].answers.at(place) ?? originals[at]).talk?.typed,
        })),
      })),
    );
    originals.forEach((run, at) => {
      const own = promptsIn(copies[at]);
      promptsIn(run)
        .slice(0, own.length)
        .forEach((prompt, place) => {
          this.ours.set(prompt.id, own[place].id);
          this.theirs.set(own[place].id, prompt);
        });
    });
    const asked = unknown.flatMap(({ steps }) =>
      steps.flatMap(({ replies = [] }) => replies.map(({ to }) => to)),
    );
    // A prompt that these runs did not reach may be reached by later ones.
    for (const id of asked) if (typeof id === 'number' && !this.ours.has(id)) this.sought.delete(id);
  }
}
