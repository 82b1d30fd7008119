import type { Dictionary } from '../engine/analysis/speller';
import type { ComparedPart } from '../engine/comparison/plan';
import type { Exercise } from '../engine/exercise/exercise';
import type { LineToken } from '../engine/keys/read';
import type { Selection, Summary } from '../protocol/summary';
import type { Eventually, KeyFacts, KeyPlace, Performed, Queries } from '../protocol/worker';
import type { BuildContext } from './build-context';
import type { Comparison } from './comparison';

/** Turns a table, another structure or a paused program into what the view and the editor show of it. */
export interface Presenter {
  /** Answers to the view's questions; those that make no sense for it are absent. */
  readonly queries: Partial<Eventually<Queries>>;
  /** Brings every figure up to date. */
  /** `isPreliminary`: leave out the checks that take long. `runChecks` then does them ahead of the next summary. */
  summarise(isPreliminary?: boolean): Promise<Summary> | Summary;
  runChecks?(): Promise<void>;
  /** It was built before the user's own table had been run, which may overrule it. */
  readonly awaitsTable?: boolean;
  report(): object;
  /** Checks the whole script before it changes anything. */
  perform(script: string, play: boolean): Promise<Outcomes> | Outcomes;
  lookUp(key: string): Promise<object> | object;
  select(target: { bucket: number } | { key: string }): Selection | undefined;
  /** Starts a comparison of hashes and designs on its keys, or says why there can be none. */
  compare(part: ComparedPart): Comparison;
  /** Finds its keys in a line of one of its sources. */
  tokensOf(source: number, line: string): LineToken[];
  describe?(key: string): KeyFacts | undefined;
  /** What finding the key costs, or 0 if it is absent. */
  costOf?(key: string): number;
  /** Tells how each key of the text relates to the selection. */
  relationTo?(selection: Selection): Relation;
  /** Builds it again from nothing, step by step, and then performs the scripts. */
  exercise?(scripts: readonly string[]): Promise<Exercise>;
  dictionary?(): Dictionary | undefined;
  /** Where a key first occurs. */
  locate?(key: string): Promise<KeyPlace | undefined>;
}

/** A presenter of something that was built from text. */
export interface TextPresenter extends Presenter {
  /** What the next build starts from. */
  readonly context: BuildContext;
}

export type Relation = (key: string) => 'selected' | 'mate' | undefined;

export type Outcomes = Omit<Performed, 'summary'> & { changed: boolean };
