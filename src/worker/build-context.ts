import type { Toolchain } from '../engine/own-hash/toolchain';
import type { TableModel } from '../engine/tables/model';
import type { TimelineData } from '../engine/tables/timeline';
import type { KeyPlan, Prepared } from '../system/prepare';
import type { SourceText } from './source-text';

export interface BuiltTable {
  model: TableModel;
  prepared: Prepared;
  /** Of the whole build, even when the table stops short of it. */
  timeline: TimelineData;
}

/** What one build hands on to the next. It is replaced, never changed, so a build that fails leaves no mark. */
export interface BuildContext {
  readonly text: SourceText;
  readonly plan: KeyPlan;
  readonly toolchain: Toolchain;
  /** The user's own table is left to be run after the first verdict. */
  readonly isHurried?: boolean;
  /** The latest table, whose hashes and compiled code the next one may use again. */
  readonly latest?: BuiltTable;
  /** The latest table with the user's own hash, which stays in the comparison while others are tried. */
  readonly own?: BuiltTable;
}
