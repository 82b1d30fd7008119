// The worker reads a paused program; the host only passes its requests on to the debug adapter.

import type { Toolchain } from '../engine/own-hash/toolchain';
import type { Shape } from '../engine/shape/snapshot';
import type { Summary } from './summary';

/** The only requests that are passed on. None of them runs or changes the program. */
export const DAP_COMMANDS = [
  'threads',
  'stackTrace',
  'scopes',
  'variables',
  'evaluate',
  'readMemory',
] as const;
export type DapCommand = (typeof DAP_COMMANDS)[number];

/** Sends one request. It resolves to `undefined` if the adapter refuses, and rejects once the program has moved on. */
export type DapRequest = <Body>(command: DapCommand, args: object) => Promise<Body | undefined>;

/** The body of a `stopped` event. */
export interface Stopped {
  threadId?: number;
  reason?: string;
  description?: string;
  text?: string;
}

/** One stop of a program. */
export interface Stop extends Stopped {
  /** The `type` of the launch configuration. */
  adapter: string;
  /** The adapter has said that it answers `readMemory`. */
  readsMemory: boolean;
  /** The frame that the user has selected. */
  frameId?: number;
  /** A private folder, through which an adapter that offers no memory may hand it over. */
  scratch?: string;
}

export interface ReadOptions {
  /** What the user has corrected or given. */
  shape: Shape;
  /** Compare with the last read. */
  isNewStop: boolean;
  /** Present once the user has asked for their hash to be run. */
  hash?: { hashSource: string; toolchain: Toolchain };
}

export interface ReadProgress {
  /** Absent if the last picture will do for now. */
  summary?: Summary;
  isDone: boolean;
  share: number;
  /** Why not all of it could be read. */
  limit?: string;
}

export interface LikelyVariable {
  name: string;
  type: string;
  /** "26 buckets of chains" */
  description: string;
}

/** The keys of a paused program's table, one per line. */
export interface KeyListing {
  text: string;
  integers: boolean;
  buckets?: number;
  isChained: boolean;
}
