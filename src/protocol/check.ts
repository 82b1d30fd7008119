// What the host asks of Check This Table, and what the view is told of it.

import type { Picks } from '../engine/binding/binding';
import type { CheckReport } from '../engine/check/report';
import type { KeyOptions } from '../engine/keys/options';
import type { Diagram, Picture, Playback, Sides } from '../engine/trace/playback';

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
  | 'structure'
  | 'shape'
> {
  job: CheckJob;
  /** The user's real table, in a sentence. */
  table?: string;
  /** The user's structure, if it is no hash table. */
  picture?: Diagram;
  /** The shortest failure, for the player; and the program, or the keystrokes, that repeat it. */
  failure?: Playback<Picture | Sides>;
  hasProgram: boolean;
  /** That program is in a language that the native debuggers take. */
  canDebug: boolean;
  keystrokes?: string;
  hasAdapter: boolean;
}

/** A failing program that a debugger can start. `line` is that of its last call, from 1. */
export interface Debuggable {
  program: string;
  source: string;
  line: number;
}

export type CheckAction = 'save' | 'copy' | 'debug' | 'adapter' | 'keys' | 'arguments' | 'input';
