// A table or another structure built again from nothing, one operation at a time, to be printed.

import { MAX_PRINTED_OPERATIONS } from '../limits';
import type { Diagram } from '../trace/playback';
import { InputError } from '../util/errors';
import { capitalise, formatCount } from '../util/format';

/** The keys of each bucket; `null` is a tombstone. */
export type Cells = (string[] | null)[];

export type Figure =
  | { kind: 'slots' | 'chains'; cells: Cells }
  | { kind: 'tree'; diagram: Diagram }
  | { kind: 'row'; items: string[] };

export interface WorkedOperation {
  verb: string;
  /** Its key, or whatever else it takes. */
  argument: string;
  outcome: string;
  /** Each sentence, with a figure if the shape has just changed and will change again. */
  steps: { text: string; figure?: Figure }[];
  /** In a table: the buckets that it looked at, in order. */
  tried?: number[];
  /** How things stand after it. A table has this only if the key found no slot. */
  after: Figure[];
}

export interface Exercise {
  title: string;
  /** What the student is given, such as the hash. */
  rules: string[];
  operations: WorkedOperation[];
  /** The finished table. Other structures are drawn after each operation. */
  table?: Figure & { kind: 'slots' | 'chains' };
}

export function checkLength(operations: number): void {
  if (operations === 0) throw new InputError('There are no steps to print yet. Insert some keys first.');
  if (operations > MAX_PRINTED_OPERATIONS)
    throw new InputError(
      `A page takes up to ${MAX_PRINTED_OPERATIONS} operations, and each key is one: this has ${formatCount(operations)}. Build from fewer keys.`,
    );
}

/** "Insert 10, 22, 31. Delete 22." */
export function taskOf({ operations }: Exercise): string {
  const runs: { verb: string; arguments: string[] }[] = [];
  for (const { verb, argument } of operations) {
    if (argument && runs.at(-1)?.verb === verb) runs.at(-1)!.arguments.push(argument);
    else runs.push({ verb, arguments: [argument] });
  }
  return runs.map((run) => `${titleOf({ verb: run.verb, argument: run.arguments.join(', ') })}.`).join(' ');
}

export function titleOf({ verb, argument }: Pick<WorkedOperation, 'verb' | 'argument'>): string {
  return `${capitalise(verb.replaceAll('-', ' '))}${verb === 'resize' ? ' to' : ''} ${argument}`.trim();
}
