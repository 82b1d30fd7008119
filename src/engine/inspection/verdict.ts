// Green means that something was checked and is right.

import type { Finding, Verdict } from '../analysis/report';
import { listSome, plural, withoutFolder } from '../util/format';

export interface Crash {
  /** "a segmentation fault" */
  cause: string;
  /** The innermost line of the program's own. */
  location?: Finding['location'];
  functionName?: string;
}

export type Condition = 'broken' | 'changing' | 'uncertain' | 'partial' | 'empty' | 'sound';

export interface Grounds {
  /** Those that break the structure. */
  faults: readonly Finding[];
  nodes: number;
  isComplete: boolean;
  /** The heap has been looked at too. */
  isChecked: boolean;
  /** Of a table: whether each key was seen to be where the program’s hash sends it. */
  isHashed?: boolean;
  /** Something about the shape has to be asked first. */
  isUncertain: boolean;
  speed?: { grade: Verdict; text: string };
  crash?: Crash;
  /** The function that the program is paused in, if what it has yet to write may end every fault. */
  unfinished?: { call: string; codes: string[] };
}

export interface PausedVerdict {
  condition: Condition;
  grade: Verdict;
  text: string;
  /** It is neither praise nor a warning. */
  isNeutral: boolean;
}

export function verdictOf(grounds: Grounds): PausedVerdict {
  const { crash, faults, nodes, isHashed } = grounds;
  const [condition, grade, text] = ofStructure(grounds);
  const isNeutral =
    condition === 'changing' ||
    condition === 'empty' ||
    condition === 'uncertain' ||
    (grade === 'good' && isHashed === false);
  if (!crash || condition === 'changing') return { condition, grade, text, isNeutral };
  const { cause, location, functionName } = crash;
  const where = location
    ? ` on line ${location.line} of ${withoutFolder(location.file)}${functionName ? `, in ${functionName}` : ''}`
    : '';
  const limit = 'The view sees memory, not the code that uses it.';
  const explanations: Record<typeof condition, string> = {
    broken: `The structure is broken (${listSome(faultNames(faults))}), which may be why.`,
    uncertain: 'Whether the structure is broken depends on the question below.',
    partial: `Nothing in the ${plural(nodes, 'node')} read so far explains that. ${limit}`,
    empty: `The structure is empty, so the program may have followed a NULL pointer in it. ${limit}`,
    sound: `Nothing in its ${plural(nodes, 'node')} explains that. ${limit}`,
  };
  return {
    condition,
    grade: condition === 'broken' ? 'poor' : 'fair',
    text: `Crashed: the program stopped with ${cause}${where}. ${explanations[condition]}`,
    isNeutral: false,
  };
}

const faultNames = (faults: readonly Finding[]): string[] =>
  faults.map(({ code }) => code.replaceAll('-', ' '));

function ofStructure({
  faults,
  nodes,
  isComplete,
  isChecked,
  isHashed,
  isUncertain,
  speed,
  unfinished,
}: Grounds): [Condition, Verdict, string] {
  if (unfinished)
    return [
      'changing',
      'fair',
      `In the middle of ${unfinished.call}: it has more to write. What shows now (${listSome(unfinished.codes).replaceAll('-', ' ')}) is a fault only if it is still so when ${unfinished.call} returns.`,
    ];
  if (faults.length > 0)
    return [
      'broken',
      'poor',
      `Broken: ${listSome(faultNames(faults))}${isComplete ? '' : ', in the part that was read'}.`,
    ];
  if (isUncertain) return ['uncertain', 'fair', 'Uncertain: the verdict depends on the question below.'];
  if (!isComplete)
    return ['partial', 'fair', `Partial: no fault in the ${plural(nodes, 'node')} read so far.`];
  if (!isChecked)
    return ['partial', 'fair', `Partial: its ${plural(nodes, 'node')} are read, but not yet all checked.`];
  if (nodes === 0) return ['empty', 'fair', 'Empty: it holds no keys, so there is nothing to check.'];
  const [grade, text]: [Verdict, string] = speed
    ? [
        speed.grade,
        `${speed.text} Its pointers are sound${isHashed ? ', and each key is where its hash sends it' : ''}.`,
      ]
    : ['good', `Sound: no fault in its ${plural(nodes, 'node')}.`];
  // A key in the wrong bucket looks like any other until the hash has been run.
  return ['sound', grade, grade === 'good' && isHashed === false ? text.replace(':', ' so far:') : text];
}
