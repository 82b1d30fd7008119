import type { Dictionary } from '../engine/analysis/speller';
import type { Selection, Summary } from '../protocol/summary';
import type { Eventually, KeyFacts, Performed, Queries, WorkerApi } from '../protocol/worker';

/** What a worker holds: a table, another structure, or what was read from a paused program. */
export interface Subject {
  /** Answers to the view's questions; those that make no sense for it are absent. */
  readonly queries: Partial<Eventually<Queries>>;
  /** Brings every figure up to date. */
  summarise(): Promise<Summary> | Summary;
  report(): object;
  /** Checks the whole script before it changes anything. */
  perform(script: string, play: boolean): Promise<Outcomes> | Outcomes;
  lookUp(key: string): Promise<object> | object;
  select(target: { bucket: number } | { key: string }): Selection | undefined;
  describe?(key: string): KeyFacts | undefined;
  /** What finding the key costs, or 0 if it is absent. */
  costOf?(key: string): number;
  /** Tells how each key of the text relates to the selection. */
  relationTo?(selection: Selection): Relation;
  dictionary?(): Dictionary | undefined;
  /** Where something that is not a key of the corpus first occurs. */
  locate?: WorkerApi['locate'];
}

export type Relation = (key: string) => 'selected' | 'mate' | undefined;

export type Outcomes = Omit<Performed, 'summary'> & { changed: boolean };
