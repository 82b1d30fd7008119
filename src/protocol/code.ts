// What the host and the view are told of a user's code.

import type { Offered } from '../engine/check/offer';
import type { CodeFault } from '../engine/hashes/hasher';
import type { KeyOptions } from '../engine/keys/options';
import type { ProgramFacts, SetupItem } from '../engine/own-hash/setup';

/** A function of a file, as it is written. Lines count from 0. */
export interface ListedFunction {
  name: string;
  firstLine: number;
  lastLine: number;
  /** It takes a key and gives a number; it also looks like a hash. */
  isCallable: boolean;
  isLikelyHash: boolean;
  /** Check This Table would start from it. */
  checks?: Offered;
}

/** How a user's own hash was run. */
export interface CodeSummary extends Pick<
  ProgramFacts,
  'call' | 'location' | 'nameLocation' | 'sizeConstant' | 'assumptions'
> {
  setup: SetupItem[];
  /** As its program reads them. */
  keys: KeyOptions;
  /** Saving one of these runs it again. */
  files: string[];
  /** Errors in parts of the file that the hash does not need. */
  errors: CodeFault[];
  unchecked: string[];
  /** The checks that take longer are still to come. */
  isPreliminary: boolean;
  /** One of those is a run of the user's own table, which may change the verdict. */
  awaitsTable: boolean;
}
