// What was read from a paused program. It is plain data, so that it can go to a worker.

export const ROLES = [
  'kind',
  'entry',
  'size',
  'head',
  'link',
  'back',
  'key',
  'count',
  'tail',
  'dummy',
  'circular',
] as const;
export type Role = (typeof ROLES)[number];

/**
 * How a variable is understood. Each part names a field, or is empty for none, except that `kind` is `chains`,
 * `slots`, `list` or `tree`, `size` may be any expression, and `dummy` and `circular` are `yes` or `no`.
 * `entry` leads to the buckets or the first node, and `head` from a bucket to its first node.
 */
export type Shape = Partial<Record<Role, string>>;

export interface Overview {
  expression: string;
  shape: Shape;
  /** What else each part could be. */
  choices: Partial<Record<Role, string[]>>;
  buckets: number;
  /** The first node of each chain is part of the array or the header, not pointed at. */
  isEmbedded: boolean;
  /** The variable is a struct around the nodes, so its first node is really the first. */
  hasHeader: boolean;
  /** The header's other integers and node pointers, by field. */
  integers: [name: string, value: number][];
  pointers: [name: string, address: string][];
  /** The address of a bucket array that cannot be read. */
  unreadableArray?: string;
}

export interface ReadNode {
  address: string;
  isUnreadable?: boolean;
  key?: string;
  keyKind?: 'text' | 'cut' | 'integer' | 'flag';
  /** Where a `char *` key points. */
  keyAddress?: string;
  /** One for a chain; one per child in a tree. */
  links: string[];
  back?: string;
  /** In a slot: its other small fields, which may say whether it is in use. */
  states?: [name: string, value: string, isFlag: boolean][];
}

/** One instalment of a read. */
export interface Batch {
  /** The first node of each bucket, following on from the last batch; for a list or a tree, its one root. */
  heads: string[];
  nodes: ReadNode[];
  linkNames?: string[];
  isComplete: boolean;
}

export interface Snapshot extends Overview, Omit<Batch, 'nodes'> {
  nodes: Map<string, ReadNode>;
}

/** No key at all, or one of the values that programs put in a dummy node or an empty slot. */
export function isBlank({ key, keyKind }: ReadNode): boolean {
  return !key || (keyKind === 'integer' && ['0', '-1', '-2147483648'].includes(key));
}

export function labelOf({ key, keyKind, address }: ReadNode): string {
  return key !== undefined && keyKind !== 'flag' ? key : `…${address.slice(-5)}`;
}
