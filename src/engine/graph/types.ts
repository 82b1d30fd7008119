// The layouts of a program's types. Each part is asked of the debugger when it is first needed, and only once.

const DEEPEST_NESTING = 3;

export interface Type {
  name: string;
  size: number;
  /** A `flag` is a `bool`, an `enum` or a bit field. `string`, `vector` and `list` are libstdc++'s. */
  kind:
    | 'pointer'
    | 'array'
    | 'struct'
    | 'integer'
    | 'char'
    | 'flag'
    | 'void'
    | 'string'
    | 'vector'
    | 'list'
    | 'other';
  isSigned?: boolean;
  /** Of an array; 0 if it is a flexible member. */
  length?: number;
  /** The buckets of `unordered_map`: all nodes form one list, and a bucket points at the node before its first. */
  pointsBefore?: boolean;
  /** Of those buckets: they are a multimap's. */
  repeatsKeys?: boolean;
  fields(): Promise<Field[]>;
  /** What a pointer points at, the element of an array or a vector, or the node of a list. */
  target(): Promise<Type>;
  /** The value at an address as the debugger shows it, where its bytes do not say: an enum's name, or a bit field. */
  print?: (address: number) => Promise<string | undefined>;
}

export interface Field {
  /** With dots, if it is inside a nested struct. */
  name: string;
  offset: number;
  type: Type;
}

/** An object in memory. */
export interface Place {
  name: string;
  address: number;
  type: Type;
}

export function makeType(parts: Pick<Type, 'name' | 'size' | 'kind'> & Partial<Type>): Type {
  return { fields: () => Promise.resolve([]), target: () => Promise.resolve(UNKNOWN), ...parts };
}

export const UNKNOWN: Type = makeType({ name: '?', size: 0, kind: 'other' });

export const lastName = (path: string): string => path.slice(path.lastIndexOf('.') + 1);
export const isScalar = ({ kind }: Type): boolean => kind === 'integer' || kind === 'char' || kind === 'flag';

/** A struct's fields, each nested struct being followed by its own. */
export async function membersOf(type: Type, depth = DEEPEST_NESTING): Promise<Field[]> {
  const withInner = async (field: Field): Promise<Field[]> => [
    field,
    ...(depth > 0 ? await membersOf(field.type, depth - 1) : []).map((inner) => ({
      name: `${field.name}.${inner.name}`,
      offset: field.offset + inner.offset,
      type: inner.type,
    })),
  ];
  return (await Promise.all((await type.fields()).map(withInner))).flat();
}

/** A typedef can give one struct two names, so structs are compared by their fields. */
export async function isSameStruct(first: Type, second: Type): Promise<boolean> {
  if (first.kind !== 'struct' || second.kind !== 'struct' || first.size !== second.size) return false;
  const signature = async (type: Type): Promise<string> =>
    (await type.fields()).map(({ name, offset, type: inner }) => `${name} ${offset} ${inner.name}`).join();
  return first === second || (await signature(first)) === (await signature(second));
}
