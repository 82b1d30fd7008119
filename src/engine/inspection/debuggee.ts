// A paused program, as any debugger shows it. host/debugger/dialects.ts turns each adapter's output into this.

export const NULL = '0x0';

export interface Value {
  name: string;
  type: string;
  /** `text` is a `char *` or a `char[N]`; a `flag` is a `bool`, an `enum` or a single `char`. */
  kind: 'pointer' | 'struct' | 'array' | 'text' | 'integer' | 'flag' | 'other';
  /** What a pointer or `char *` holds, or where a struct is. */
  address?: string;
  /** A string's characters, or a scalar as it is printed. */
  text?: string;
  /** The debugger showed only the start of the string. */
  isCut?: boolean;
  isUnreadable?: boolean;
  length?: number;
  /** C for it, unless that would be long. */
  expression?: string;
  /** The debugger's number for its children, or 0. */
  reference: number;
}

/** The same parts of many nodes. */
export interface ManyNodes {
  /** A node of their type, or a pointer to one. */
  like: Value;
  /** Their addresses. */
  starts: readonly string[];
  /** What follows `node->` for each part, and that part of `like`. */
  parts: readonly { path: string; value: Value }[];
  /** From each start, this link is followed for up to so many steps. */
  link?: string;
  steps: number;
}

export interface Debuggee {
  evaluate(expression: string): Promise<Value | undefined>;
  /** The fields of a struct, or of the struct that a pointer points at. Anything else it points at is one value named `*`. */
  fields(value: Value): Promise<Value[]>;
  elements(array: Value, start: number, count: number): Promise<Value[]>;
  /** What a pointer points at, as an array. */
  asArray(pointer: Value, length: number): Promise<Value>;
  /** A pointer to `address`, of the same type as `like`. */
  pointerLike(like: Value, address: string): Promise<Value | undefined>;
  /** The values of the parts, by each node's address. Undefined unless all of them can be read at once. */
  readMany(nodes: ManyNodes): Promise<Map<string, Value[]> | undefined>;
  /** The string in a `text` value, for debuggers that do not print it. */
  spelled(value: Value): Promise<Value>;
  variablesInScope(): Promise<Value[]>;
}

export function isNull({ kind, address }: Value): boolean {
  return (kind === 'pointer' || kind === 'text') && address === NULL;
}

/** Follows a path such as `item.name`, through pointers too. */
export async function fieldAt(
  debuggee: Debuggee,
  fields: readonly Value[],
  path: string,
): Promise<Value | undefined> {
  const [name, ...rest] = path.split('.');
  const field = fields.find((candidate) => candidate.name === name);
  if (!field || rest.length === 0) return field;
  return isNull(field) ? undefined : fieldAt(debuggee, await debuggee.fields(field), rest.join('.'));
}
