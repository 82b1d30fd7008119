// Faults that a program runs on after: leaks, and some undefined behaviour.

import { lostBlocks, type Block, type ObjectGraph } from '../../graph/object-graph';
import type { Location } from '../../program/program';
import { lineName, type Code } from '../../target/code';
import type { Fault } from '../../target/target';
import { plural } from '../../util/format';
import type { CheckFinding } from '../report';
import { explainCrash } from './crash';
import { finding, who } from './finding';

export interface Leak {
  blocks: number;
  location: Location;
  /** It is `kept` if the table still leads to it after it was freed. */
  state: 'lost' | 'kept' | 'open file';
}

/** Those of the first line that made any. */
export function leakOf(blocks: readonly Block[], state: Leak['state']): Leak | undefined {
  const places = blocks.flatMap(({ madeAt }) => madeAt?.() ?? []);
  const [location] = places as (Location | undefined)[];
  return location && { blocks: places.filter(({ line }) => line === location.line).length, location, state };
}

export const lostIn = (graph: ObjectGraph): Leak | undefined => leakOf(lostBlocks(graph), 'lost');

/** `when` ends the sentence: "when main returns". */
export function explainLeak({ location, blocks, state }: Leak, code: Code, when: string): CheckFinding {
  const [maker, line] = [who(code, location), lineName(location)];
  if (state === 'open file')
    return finding(
      'leak',
      location,
      `The file that ${maker} opens on ${line} is never closed.`,
      'Call fclose before returning.',
    );
  const isOne = blocks === 1 || state === 'kept';
  const what = isOne ? 'Memory' : `${plural(blocks, 'block')} of memory`;
  const fate = state === 'kept' ? 'still not freed' : 'never freed: nothing points there';
  return finding(
    'leak',
    location,
    `${what} that ${maker} allocates on ${line} ${isOne ? 'is' : 'are'} ${fate} ${when}.`,
    'Free it before the last pointer to it goes: when an entry is replaced or deleted, after a resize, and for every node of every bucket at the end.',
  );
}

/** The first of each kind that happened on a line of the user's. */
export function explainRemarks(remarks: Iterable<Fault>, code: Code): CheckFinding[] {
  const firsts = new Map(
    [...remarks].toReversed().flatMap((remark) => (remark.at.length > 0 ? [[remark.kind, remark]] : [])),
  );
  return [...firsts.values()].map((remark) => explainCrash(remark, code, remark.at[0]));
}
