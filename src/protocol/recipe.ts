import type { KeyOptions } from '../engine/keys/options';
import type { TextPosition } from '../engine/keys/source';
import type { TableOptions } from '../engine/tables/options';

export interface TextRange {
  start: TextPosition;
  end: TextPosition;
}

/** Enough to know a selection's text again, and to look for it. */
export interface Fingerprint {
  length: number;
  /** Its first characters. */
  head: string;
  digest: string;
}

/** A file, a folder, an open document or, with a range, a selection. */
export interface SourceReference {
  uri: string;
  range?: TextRange;
  /** What the range should hold. Without it, the range is taken on trust, once. */
  fingerprint?: Fingerprint;
}

/** What a structure is built from besides its text. */
export interface BuildOptions {
  /** `table`, or the id of another structure. */
  kind: string;
  table: TableOptions;
  /** The scripts performed since it was built, one per step of Undo. */
  history: string[];
}

/** Everything needed to build a table again. It is stored across reloads: see stored-tables.ts before changing it. */
export interface Recipe extends BuildOptions {
  sources: SourceReference[];
  keys: KeyOptions;
}
