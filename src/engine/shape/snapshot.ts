// What was read from a paused program.

import { hex, type Address } from '../graph/memory';

export const ROLES = [
  'kind',
  'entry',
  'size',
  'first',
  'head',
  'link',
  'back',
  'key',
  'state',
  'count',
  'tail',
  'dummy',
  'circular',
] as const;
export type Role = (typeof ROLES)[number];

/**
 * How a variable is understood. Each part names a field, or is empty for none, except that `kind` is `chains`,
 * `slots`, `list` or `tree`, `size` may be any expression, and `dummy` and `circular` are `yes` or `no`.
 * `entry` leads to the buckets or the first node, and `head` from a bucket to its first node. `first` is an array of
 * the entries that come before each chain, and `state` one that says which slots are in use.
 */
export type Shape = Partial<Record<Role, string>>;

export type Use = 'live' | 'empty' | 'dead';
/** Memory that can be read, but is no longer the program's to use. */
type Expiry = 'freed' | 'dead-stack';

/** The header, or the array of buckets. */
export interface Block {
  /** The variable or field that leads to it. */
  what: string;
  address: number;
  size: number;
  elements?: number;
  fault?: Expiry;
  /** The size of its allocation, if that is too small. */
  room?: number;
  /** Its end cannot be read. */
  isEndless?: boolean;
}

/** A part of the shape that was guessed on weak evidence. */
export interface Doubt {
  question: string;
  /** Otherwise it is asked only if a fault would rest on it. */
  isAlwaysAsked?: boolean;
  /** Of the key: the field is not in doubt, only whether all of it was read. */
  isOfExtent?: boolean;
}

export type Integer = [name: string, value: number];

export interface Overview {
  expression: string;
  shape: Shape;
  /** What else each part could be. */
  choices: Partial<Record<Role, string[]>>;
  doubts: Partial<Record<Role, Doubt>>;
  buckets: number;
  /** The first node of each chain is part of the array or the header, not pointed at. */
  isEmbedded: boolean;
  /** The variable is a struct around the nodes, so its first node is really the first. */
  hasHeader: boolean;
  isNamedCircular?: boolean;
  /** It is a multimap. */
  repeatsKeys?: boolean;
  /** The header's other integers and node pointers, by field. */
  integers: Integer[];
  pointers: [name: string, address: Address][];
  blocks: Block[];
  /** The bytes that a node is allocated with, and the offset in it that links point at. */
  node: { size: number; anchor: number };
  /** The address of a bucket array that cannot be read. */
  unreadableArray?: Address;
  /** What the `state` array says of each slot. */
  uses?: Use[];
}

export type State = [name: string, value: string, isFlag: boolean];

export interface ReadNode {
  address: Address;
  isUnreadable?: boolean;
  /** It is only links, in a header or a bucket. */
  isSentinel?: boolean;
  /** It is a bucket's first entry, kept in another array, and has no link of its own. */
  isApart?: boolean;
  fault?: Expiry;
  key?: string;
  /** Of a `cut` key only a part is known, and of a `pointer` only the address. */
  keyKind?: 'text' | 'cut' | 'integer' | 'flag' | 'pointer';
  /** Where a key that is not in the node lies. */
  keyAddress?: Address;
  keyFault?: Expiry | 'unreadable';
  /** The size of its allocation, and of its key's, if that is too small. */
  room?: number;
  keyRoom?: number;
  /** One for a chain; one per child in a tree. */
  links: Address[];
  back?: Address;
  /** In a slot: its other small fields, which may say whether it is in use. */
  states?: State[];
}

/** A node that holds a key, with its bucket if it is in a table. */
export interface Placed {
  node: ReadNode;
  bucket?: number;
}

/** Blocks of the heap that look like nodes, and are not in the structure. */
export interface Strays {
  count: number;
  /** Those that nothing points at, and some of their keys. */
  lost: number;
  keys: string[];
  /** There is no other thread, whose stack might point at them. */
  isAlone: boolean;
  /** The integer variables in scope, of which one may count the nodes. */
  integers: Integer[];
}

export interface Snapshot extends Overview {
  /** The first node of each bucket that has been read; for a list or a tree, its one root. */
  heads: Address[];
  nodes: Map<Address, ReadNode>;
  linkNames: string[];
  /** Every node has been read. */
  isComplete: boolean;
  strays?: Strays;
  /** What could not be looked for in the heap. Absent until the heap has been read. */
  unchecked?: string[];
}

export const isDamaged = ({ fault, keyFault }: ReadNode): boolean => (fault ?? keyFault) !== undefined;

/** No key at all, or one of the values that programs put in a dummy node or an empty slot. */
export function isBlank(node: ReadNode): boolean {
  const { key, keyKind } = node;
  return !isDamaged(node) && (!key || (keyKind === 'integer' && ['0', '-1', '-2147483648'].includes(key)));
}

export function labelOf({ key, keyKind, address, fault, keyFault }: ReadNode): string {
  if (fault) return fault === 'freed' ? 'freed' : 'dead node';
  if (keyFault) return 'bad key';
  if (keyKind === 'pointer') return `→…${key!.slice(-5)}`;
  return key !== undefined && keyKind !== 'flag' ? key : `…${hex(address).slice(-5)}`;
}
