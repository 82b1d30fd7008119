// The things that can be done to a user's structure, whether by calling a function or by choosing from a menu.

import type { Location } from '../../program/program';
import type { Callable, Held } from '../../target/functions';
import type { Asked, Prompt } from '../../target/talk';
import type { Step } from '../../target/target';
import type { Given, Part } from './meaning';

/** A parameter or a prompt whose answer is up to the script. */
export interface Hole {
  asks: Asked;
  /** Of a prompt that is asked again and again: which time this is. */
  round?: number;
}

/** An answer at a prompt. Its text is a `choice` of the menu's, or is `fixed`, or only stands in for a `hole`. */
export interface Turn {
  prompt: Prompt;
  text: string;
  kind: 'choice' | 'fixed' | 'hole';
}

export type CallStep = Pick<Step, 'action' | 'key' | 'value'>;

export interface Operation {
  /** A function's name, or "choice 2". */
  name: string;
  /** The functions that it is, or that it alone enters. */
  functions: Callable[];
  location: Location;
  /** Those of the call, and then those of the turns. */
  holes: Hole[];
  call?: (texts: readonly string[]) => CallStep;
  turns: Turn[];
  /** It may be no proper use of the program, so it is held only to what it is seen to do. */
  isDoubtful?: boolean;
  /** It is given the first node and cannot give back another, so it has no way to change an empty list. */
  lacksHead?: boolean;
  /** Its result is the structure, and no answer. */
  givesHead?: boolean;
}

/** So many calls tell apart the prompts of one function that reads for all. */
export const PROMPT_DEPTH = 4;

/** A program that has been made ready for operations. */
export interface Stage {
  start: Step[];
  held: Held[];
  promptDepth: number;
  menu?: {
    home: Prompt;
    /** What is printed each time round. */
    text: string;
    /** The keystrokes that end the program. */
    quit?: Operation;
  };
}

/** An operation, with the part that each of its holes plays. */
export interface Use {
  operation: Operation;
  parts: Part[];
}

export interface Move extends Given {
  use: Use;
  /** The shrinker drops the moves with one key together. */
  key: string;
}

export type Script = readonly Move[];

export const batchSize = ({ operation }: Use): number =>
  Math.max(0, ...operation.holes.map(({ round = -1 }) => round + 1));

/** The values that a script of inserts adds. */
export const valuesIn = (script: Script): number[] =>
  script.flatMap(({ value, batch }) => (batch.length > 0 ? batch : value));

export function moveOf(
  use: Use,
  { value = 0, member = 0, position = 0, batch = [] }: Partial<Given> = {},
): Move {
  return {
    use,
    value,
    member,
    position,
    batch: batch.slice(0, batchSize(use)),
    key: String(value || member),
  };
}

/** Of an operation's holes, only the first few are tried as a position or a member. */
const MOST_HOLES_CAST = 4;

/** Every part that its holes might play. Holes that play one part get one value, so any of them may be the key. */
export function usesOf(operation: Operation): Use[] {
  const { holes } = operation;
  const all = (part: Part): Part[] => holes.map(() => part);
  const isBatch = holes.some(({ round }) => round);
  const single = (part: Part): Part[][] =>
    holes
      .slice(0, MOST_HOLES_CAST)
      .flatMap(({ asks }, at) =>
        part === 'position' && (asks === 'letter' || (asks === 'word' && operation.call))
          ? []
          : [all('value').with(at, part)],
      );
  const castings = isBatch
    ? [all('batch')]
    : [all('value'), all('member'), ...single('position'), ...single('member')];
  return [...new Map(castings.map((parts) => [parts.join(), parts])).values()].map((parts) => ({
    operation,
    parts,
  }));
}
