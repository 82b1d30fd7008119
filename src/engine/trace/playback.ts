// What the step player draws. All of it is plain data: the view knows no algorithm.

/** How the thing in focus is coloured. */
export type Tone = 'look' | 'hit' | 'miss' | 'change';

export interface Playback<Drawn = Picture> {
  title: string;
  outcome: string;
  steps: PlaybackStep<Drawn>[];
  /** Pseudocode listings, which steps refer to by index. */
  listings: string[][];
  /** What the operation found, if that is more than a word. */
  result?: Grid;
}

export interface Grid {
  title: string;
  header?: string[];
  rows: string[][];
}

export interface PlaybackStep<Drawn = Picture> {
  kind: string;
  text: string;
  listing: number;
  /** The current line of the listing, or -1. */
  line: number;
  picture: Drawn;
}

export type Picture = HashPicture | TablePicture | Diagram;

export interface HashPicture {
  kind: 'hash';
  /** A window on the key's bytes, which begins at `first`. */
  bytes: number[];
  first: number;
  length: number;
  isText: boolean;
  /** This step takes in the bytes `[from, read)`. */
  from: number;
  read: number;
  state?: string;
}

export interface BucketRow {
  bucket: number;
  /** A window on the bucket's keys, which begins at position `first`. */
  keys: string[];
  first: number;
  length: number;
  tombstone?: boolean;
  /** What the design stores beside the key, such as a tag or a distance. */
  note?: string;
  /** In a compact table: the entry that this index slot points at. */
  entry?: number;
  marker?: string;
  changed?: boolean;
  /** The keys to highlight, in the order of `keys`. */
  tones?: (Tone | undefined)[];
}

export interface TablePicture {
  kind: 'table';
  layout: 'chains' | 'slots';
  buckets: number;
  rows: BucketRow[];
  /** Buckets come in groups or segments of this size. */
  groupSize?: number;
  /** The dense entries of a compact table; a deleted one has no key. */
  entries?: { entry: number; key?: string }[];
  /** The rows were picked from anywhere, so no gaps are drawn between them. */
  isExcerpt?: boolean;
  /** The buckets visited so far, in order. */
  hops: number[];
  focus?: { bucket: number; position: number; tone: Tone };
  /** The key that is looking for a place. */
  held?: string;
}

/** Tables seen from outside, after the same operation. */
export interface Sides {
  kind: 'sides';
  sides: {
    title: string;
    answer: string;
    tone?: Tone;
    /** Some of the keys that can be found in it, or should be; absent if that is not known. */
    keys?: { key: string; state: 'held' | 'lost' | 'extra' }[];
    more: number;
  }[];
}

/** Nodes and arrows, for the structures that are not tables. */
export interface Diagram {
  kind: 'diagram';
  layout: 'chain' | 'tree' | 'indented' | 'graph';
  nodes: DiagramNode[];
  edges: DiagramEdge[];
}

export interface DiagramNode {
  id: string;
  label: string;
  /** The variables that point at it, such as `head`. */
  pointers?: string[];
  note?: string;
  /** A sign or two at its corner, clear of the arrows. */
  badge?: string;
  tone?: Tone;
  /** It stands for, or hides, nodes that are not drawn. */
  collapsed?: boolean;
  /** In a chain: it begins another list. */
  startsLine?: boolean;
  /** It ends a word, or is otherwise a result. */
  terminal?: boolean;
  /** The key to look up when it is chosen. */
  key?: string;
}

export interface DiagramEdge {
  from: string;
  to: string;
  label?: string;
  /** A `back` or `cross` edge takes no part in the layout. */
  style?: 'back' | 'cross' | 'undirected' | 'left' | 'right';
  tone?: Tone;
}

/** A line of pseudocode with the kinds of step during which it is current. */
export type CodeLine<Kind extends string = string> = readonly [text: string, ...kinds: Kind[]];

export function lineOf(code: readonly CodeLine[], kind: string): number {
  return code.findIndex(([, ...kinds]) => kinds.includes(kind));
}
