// What the view draws of one step of a recording. All of it is plain data.

import type { Location } from '../program/program';

export interface Cell {
  /** Of a field or an element. */
  name: string;
  /** Empty for a pointer that has an arrow. */
  text: string;
  state?: 'unset' | 'dangling';
  hasChanged?: boolean;
  /** The id of the box or the variable that it points at. */
  to?: string;
  /** The line that last wrote it. */
  writtenAt?: Location;
}

export interface Box {
  id: string;
  cells: Cell[];
  /** A `fold` stands for nodes that are not drawn, and a `bucket` for one element of an array of pointers. */
  state?: 'freed' | 'lost' | 'fold' | 'bucket';
  /** In a tree. */
  depth?: number;
  column?: number;
}

/** A box with no cells keeps the place of a node that is not made yet. */
export interface Group {
  kind: 'chain' | 'tree';
  boxes: Box[];
}

export interface Scene {
  /** From 0. */
  step: number;
  /** The line that runs next, and its code. */
  location: Location;
  code: string;
  /** What the last step did. */
  text: string;
  /** The globals, and then the running functions, the outermost first. */
  frames: { name: string; variables: { id: string; name: string; cells: Cell[] }[] }[];
  groups: Group[];
  /** The fields of each kind of node, in the order of its cells. */
  legend: string[];
  /** The end of what has been printed. */
  output: string;
}

export interface ReplaySummary {
  title: string;
  count: number;
  /** The step to open at, and that of the cause. */
  start: number;
  cause?: number;
  /** Which part of the run this is, if not all. */
  part?: string;
}
