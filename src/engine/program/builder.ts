// What the parts that fill in a routine share.

import { soundsLike } from '../names';
import type { MadeUp } from './made-up';
import type { Location, Program, SourceFunction } from './program';
import type { Step } from './routine';
import type { Slice } from './slice';

export interface Builder {
  readonly program: Program;
  /** Run none of the program's constructors, in case one of them is what fails. */
  readonly isCautious: boolean;
  /** Where the program makes the table, or passes its size. */
  madeAt?: Location;
  /** Globals that the hash reads, and that only code which cannot be run sets. */
  readonly unset: string[];
  readonly madeUp: MadeUp[];
  slice(func: SourceFunction): Slice;
  /** The steps that give a slice's parameters the values that some caller gives them. */
  parametersOf(slice: Slice): Step[];
  /** One for steps that run in another scope. Its names differ from this one's. */
  apart(): Builder;
}

export const isMain = ({ shortName }: SourceFunction): boolean =>
  /^(|main|hashscope_unused_main)$/.test(shortName);
export const isResizer = ({ shortName }: SourceFunction): boolean => soundsLike.resizer(shortName);
