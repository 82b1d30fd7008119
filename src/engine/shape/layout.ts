// All that the reader needs to know of a structure, as addresses and offsets.
//
//   array.address ─▶ │ bucket │ bucket │ …        a list or a tree is one bucket: its variable
//                        │ start
//                        ▼
//                    │ key │ … │ link │ ─▶ the next node's anchor

import type { KeyLayout } from './keys';
import type { Overview } from './snapshot';

/** One pointer in a node. Its offset is from the node's first byte. */
export interface Link {
  name: string;
  offset: number;
}

/** The way from a bucket, or from a variable, to its first node. */
export interface Start {
  offset: number;
  /** An `embedded` node is in place. So is a `sentinel`, which is only links. A `vector` holds all of a bucket's nodes. */
  form: 'pointer' | 'embedded' | 'sentinel' | 'vector';
  /** From where it points to the node's anchor. */
  shift: number;
}

/** A small field of a slot, which may say whether the slot is in use. */
export interface StateField {
  name: string;
  offset: number;
  size: number;
  isSigned?: boolean;
  /** It is not a plain integer. */
  isFlag: boolean;
  /** The value at an address, where its bytes do not say: an enum's name, or a bit field. */
  print?: (address: number) => Promise<string | undefined>;
}

export interface Layout {
  overview: Overview;
  array: {
    address: number;
    stride: number;
    /** The buckets that can be read. */
    length: number;
    /** A bucket points at the struct that `start` is in. */
    isIndirect: boolean;
    /** As in `unordered_map`: all nodes form one list, and a bucket points at the node before its first. */
    pointsBefore?: boolean;
  };
  /** An array of pointers to the entries that come before each bucket's chain. */
  firstEntries?: number;
  start: Start;
  /** The size of a node's type, and the offset in it that links point at. */
  node: { size: number; anchor: number };
  /** The links that lead onwards: one for a chain, one per child in a tree, and none for a slot. */
  links: Link[];
  back?: Link;
  /** It stands for NULL: a ring may pass through its header, as CIRCLEQ's does. */
  end?: number;
  key?: KeyLayout;
  states: StateField[];
}
