// What the host asks of Check This Table, and what the view is told of it.

import type { Picks } from '../engine/binding/binding';
import type { Replay } from '../engine/check/replay';
import type { CheckReport } from '../engine/check/report';
import type { KeyOptions } from '../engine/keys/options';

/** Paths are absolute. */
export interface CheckJob {
  files: string[];
  /** Without it, sample keys are used. */
  keys?: { file: string; options: KeyOptions };
  picks?: Picks;
  /** For `main`. */
  arguments?: string[];
  input?: { text: string } | { file: string };
}

export interface CheckSummary extends Pick<
  CheckReport,
  | 'calls'
  | 'promises'
  | 'unchecked'
  | 'steps'
  | 'keys'
  | 'tenth'
  | 'main'
  | 'needs'
  | 'files'
  | 'hashSource'
  | 'binding'
  | 'functions'
> {
  job: CheckJob;
  /** The user's real table, in a sentence. */
  table?: string;
  /** The shortest failure, for the player. A program can be made of it. */
  failure?: Replay;
  hasAdapter: boolean;
}

/** A failing program that a debugger can start. `line` is that of its last call, from 1. */
export interface Debuggable {
  program: string;
  source: string;
  line: number;
}

export type CheckAction = 'save' | 'debug' | 'adapter' | 'keys' | 'arguments' | 'input';
