// The layout of a type, as the program's compiler gives it.

export interface DataType {
  /** A `flag` is a truth value or an enumeration. `string` and `vector` are C++'s. */
  kind:
    | 'integer'
    | 'char'
    | 'flag'
    | 'real'
    | 'pointer'
    | 'array'
    | 'record'
    | 'string'
    | 'vector'
    | 'function'
    | 'void'
    | 'other';
  /** Without aliases, so that one type has one name. */
  name: string;
  size: number;
  isSigned?: boolean;
  /** What a pointer points at, the element of an array or a vector, or what a function returns. */
  target?: DataType;
  /** Of an array; 0 if it runs to the end of its block. */
  length?: number;
  /** The fields of a record, or the parameters of a function. */
  members: Member[];
}

export interface Member {
  /** Empty for a base class. */
  name: string;
  offset: number;
  type: DataType;
}

/** Whether a record is, or begins with, a type: a derived class, or a struct with a link as its first field. */
export function beginsWith(type: DataType, name: string): boolean {
  const first = type.kind === 'record' ? type.members.find(({ offset }) => offset === 0) : undefined;
  return type.name === name || (first !== undefined && beginsWith(first.type, name));
}

export const VOID: DataType = { kind: 'void', name: 'void', size: 0, members: [] };
