// Runs the short experiments that tell what a function does.

import type { ObjectGraph } from '../graph/object-graph';
import { arraysIn, Sight } from '../shape/sight';
import { gives, type Call } from '../target/functions';
import type { Action, Answer, Conditions, Run, Step, Target, Trial } from '../target/target';
import type { Opening, SetUp } from './binding';

/** Enough to clear a table of a million buckets, and little enough that a loop without end is soon given up. */
export const PROBE_LIMIT = 8_000_000;
/** These fit any type, and are unlike the 0, 1 and −1 that report an outcome. */
export const VALUES = [41, 52, 63, 77];
export const WRITE: Action = { do: 'write' };

export type Move = Omit<Step, 'limit'> & { label?: string };

/** A trial whose moves have labels, by which their answers are asked for. */
export class Probe {
  private readonly sights = new Map<string, Sight | undefined>();

  constructor(
    private readonly moves: readonly Move[],
    readonly run: Run,
  ) {}

  get isDone(): boolean {
    return this.run.ending === 'done';
  }

  /** The label of the move that it ended in. */
  get stoppedIn(): string | undefined {
    return this.moves[this.run.answers.length]?.label;
  }

  answer(label: string): Answer | undefined {
    return this.run.answers[this.moves.findIndex((move) => move.label === label)];
  }

  /** Whether that move, or the run if it ended before then, asked for input that was not there. */
  wantedInput(label: string): boolean {
    return this.answer(label)?.wantedInput ?? this.run.wantedInput;
  }

  sight(label: string): Sight | undefined {
    const graph = this.answer(label)?.graph;
    if (!this.sights.has(label)) this.sights.set(label, graph && new Sight(graph));
    return this.sights.get(label);
  }
}

export const trialOf = (moves: readonly Move[], conditions: Conditions): Trial => ({
  ...conditions,
  lacksInput: true,
  steps: moves.map((move) => ({ ...move, limit: PROBE_LIMIT })),
});

export async function probe(
  target: Target,
  experiments: readonly (readonly Move[])[],
  conditions: Conditions = {},
): Promise<Probe[]> {
  const runs = await target.run(experiments.map((moves) => trialOf(moves, conditions)));
  return runs.map((run, at) => new Probe(experiments[at], run));
}

const actions = new WeakMap<object, Action>();

/** One action for each call, so that a target need prepare it only once. */
export function actionOf(call: Call): Action {
  if (!actions.has(call)) actions.set(call, { do: 'call', call });
  return actions.get(call)!;
}

export const calling = (call: Call, label?: string, key?: string, value = VALUES[3]): Move => ({
  action: actionOf(call),
  label,
  key,
  value,
});

export function looking(setUp: SetUp, label?: string): Move {
  if (!actions.has(setUp)) actions.set(setUp, { do: 'look', held: setUp.held });
  return { action: actions.get(setUp)!, label };
}

export const settingUp = ({ actions: all }: SetUp): Move[] =>
  all.map((action) => ({ action, label: 'create' }));

export const isLoader = ({ insert }: Pick<Opening, 'insert'>): boolean => gives(insert, 'file');

/** The nth key gets the nth of `values`. */
export function inserting(
  { insert }: Pick<Opening, 'insert'>,
  keys: readonly string[],
  values = VALUES,
): Move[] {
  if (!isLoader({ insert }))
    return keys.map((key, at) => calling(insert, 'insert', key, values[at % values.length]));
  return keys.length > 0 ? [...keys.map((key) => ({ action: WRITE, key })), calling(insert, 'insert')] : [];
}

/** A new table with these keys in it. */
export const tableOf = (
  opening: Pick<Opening, 'setUp' | 'insert'>,
  keys: readonly string[],
  values = VALUES,
): Move[] => [...settingUp(opening.setUp), ...inserting(opening, keys, values)];

/** For a run that has come the same way as the one that was looked at. */
export function watching(graph: ObjectGraph | undefined, ids: readonly number[]): Move {
  const arrays = (graph ? arraysIn(graph, ids) : []).slice(0, 4);
  return {
    action: {
      do: 'watch',
      arrays: arrays.map(({ address, stride, length }) => ({
        address: graph!.lasting(address),
        stride,
        length,
      })),
    },
  };
}
