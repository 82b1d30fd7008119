// A model is a list, tree or graph together with its operations, figures and diagrams.
// The structures themselves know nothing of this; they only tell a tracer what they do.

import type { Measurements } from '../analysis/measurements';
import type { ListedFigure } from '../analysis/figure-list';
import type { Finding } from '../analysis/report';
import type { Dictionary } from '../analysis/speller';
import type { Corpus } from '../keys/corpus';
import type { Source, TextPosition } from '../keys/source';
import type { MemoryLayout } from '../tables/memory';
import type { VerbInfo } from '../tables/operations';
import type { Scene } from '../trace/node-recorder';
import type { Diagram, Grid } from '../trace/playback';
import type { NodeTracer } from '../trace/tracer';

export interface Result {
  outcome: string;
  details?: Grid;
  /** What to mark in the text: a key, or every occurrence of a substring. */
  key?: string;
  substring?: string;
}

/** A verb checks everything before it changes anything. */
export interface Verb extends VerbInfo {
  isReadOnly?: boolean;
  run(args: string[], trace?: NodeTracer): Result | string;
}

export interface StructureModel {
  /** The lookup comes first, then the usual way to add something. */
  readonly verbs: readonly Verb[];
  /** "143,091 keys" */
  size(): string;
  report(): object;
  figures(): ListedFigure[];
  findings?(): Finding[];
  grids?(): Grid[];
  /** A large one is drawn collapsed, except for the nodes that have been opened. */
  diagram(opened: readonly string[]): Diagram;
  /** Draws the steps of the operation that is about to begin. */
  painter(): (scene: Scene) => Diagram;
  /** The lines of a hover. */
  facts(key: string): [label: string, value: string][] | undefined;
  /** What finding a key costs, or 0 if it is absent. */
  costOf?(key: string): number;
  /** Tells which keys to underline while this one is selected. */
  relativesOf?(key: string): (other: string) => boolean;
  locate?(key: string): { source: number; position: TextPosition } | undefined;
  dictionary?(): Dictionary;
  /** Throws if an invariant is broken. */
  check(): void;
}

export interface NamedText {
  name: string;
  text: string;
}

export interface Material {
  corpus: Corpus;
  sources: readonly Source[];
  /** Empty unless the structure asked for whole texts. */
  texts: readonly NamedText[];
}

export interface StructureKind {
  id: string;
  label: string;
  summary: string;
  /** It is made from the text as a whole, not from keys. */
  readsText?: boolean;
  /** Its names, if they are not the words of the text. */
  namePattern?: string;
  /** The verb that puts one key in, if doing so for each key builds it. Its steps can then be printed. */
  adds?: string;
  /** Its row in a comparison, if it has one. */
  measure?(corpus: Corpus, layout: MemoryLayout): Measurements;
  create(material: Material): StructureModel | Promise<StructureModel>;
}
