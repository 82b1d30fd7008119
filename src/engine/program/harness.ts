// A harness is a copy of the user's program with a few values watched, and with routines that drive it.

import { MAX_BUCKETS } from '../limits';
import type { Divisor } from './divisor';
import type { Use } from './flow';
import type { GrowthTest } from './growth';
import type { MadeUp } from './made-up';
import type { Location, Program, SourceFunction, Variable } from './program';
import type { RecordPlan } from './records';
import type { Routine } from './routine';
import type { Signature } from './signature';
import type { Edit, Syntax } from './syntax';

/** A modulus above this keeps a running value small; it is not a table's size. */
export const LARGEST_SIZE = MAX_BUCKETS / 8;

export interface OwnFunction {
  program: Program;
  hash: SourceFunction;
  signature: Signature;
  /** The user has given a seed, which takes the place of the program's. */
  hasSeed: boolean;
  /** Present if the keys are records. */
  plan?: RecordPlan;
}

export interface Harness {
  /** `index` first; then any of `capacity`, `probe`, `equal` and `growth0`… */
  routines: Routine[];
  edit: Edit;
  /** The parameter that the key is passed as. */
  key: Variable;
  /** The call that the result is taken from, as it reads. */
  call: string;
  /** Where the program's own index comes from. Absent if the function is only called. */
  use?: Use;
  /** All that lead to the same table. */
  uses: Use[];
  divisor?: Divisor;
  /** The macro or constant that the divisor is. */
  sizeConstant?: { name: string; location: Location };
  /** With no subscript in sight: the one array that looks like the table. */
  guessedArray?: Syntax;
  probeLoop?: Syntax;
  growth: GrowthTest[];
  /** On the way to the index, something that may change it was left out, or was run where it may not be. */
  isDoubtful: boolean;
  /** Some size had to be made up. */
  asksForSize: boolean;
  madeAt?: Location;
  unset: string[];
  /** What `index` passes that the program does not give. */
  madeUp: MadeUp[];
}
