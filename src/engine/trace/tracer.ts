export type StepKind =
  | 'home'
  | 'compare'
  | 'tombstone'
  | 'group'
  | 'found'
  | 'missing'
  | 'place'
  | 'displace'
  | 'stash'
  | 'remove'
  | 'shift'
  | 'resize'
  | 'move'
  | 'evict'
  | 'full';

export interface StepPlace {
  bucket?: number;
  /** The place in the bucket's chain, from 0. */
  position?: number;
  /** The key that is now looking for a place. */
  held?: number;
}

/**
 * Tables report what they do to an optional tracer, as they do it. The two steps that can happen a million
 * times in one operation have methods of their own, so that no sentence is built for those not shown.
 */
export interface Tracer {
  /** A key, quoted for a sentence. */
  name(key: number): string;
  say(kind: StepKind, text: string, place?: StepPlace): void;
  /** The search met another key. */
  passed(other: number, bucket: number, position?: number): void;
  /** A rehash or a split moved a key. */
  moved(key: number, from: number, to: number, position?: number): void;
}
