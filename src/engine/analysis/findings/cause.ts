import type { Finding, Verdict } from '../report';
import type { Remedy } from './remedies';

/** A cause is named when removing it takes away this share of the cost above the ideal. */
export const TELLING_SHARE = 0.2;

/** A reason why a table is slow, which an experiment has confirmed. */
export interface Cause extends Finding {
  /** By how much the cost falls when this cause alone is removed. */
  saving: number;
  /** The changes to try for a fix, best first, if it has no fix of its own. */
  remedies?: Remedy[];
  /** It can be cured by a better hash, which is tried after the remedies. */
  blamesHash?: boolean;
  /** Its advice is to mix the hash's result. This is that advice, for when no remedy cures it. */
  mixing?: string;
  /** It lowers the verdict, however cheap a hit is. */
  fault?: Fault;
}

export interface Fault {
  verdict: Verdict;
  /** How the summary then reads, after "Poor: ". */
  text: string;
}
