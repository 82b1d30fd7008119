import { keyBytes, type KeyList } from '../keys/key-list';
import type { KeyKind } from '../keys/kinds/kind';
import { InputError, lookUp } from '../util/errors';
import { HashColumn } from './column';
import type { HashContext, HashDefinition } from './definition';
import { hashes } from './registry';

/** The state of a hash after it has taken in `read` bytes of a key. */
export interface HashState {
  read: number;
  hex: string;
}

/** A fault that the compiler reported, or a sanitizer while the function ran. */
export interface CodeFault {
  message: string;
  file: string;
  line: number;
  column: number;
  key?: number;
}

/** Nanoseconds per key of a user's function, and of FNV-1a in the same process. */
export interface Timing {
  own: number;
  reference: number;
  location: Omit<CodeFault, 'message'>;
}

/** Fills hash columns. It is asynchronous because a user's own function runs in another process. */
export interface Hasher {
  readonly label: string;
  readonly code: HashDefinition['code'];
  /** The function's results depend on the table size, and so hold for one size only. */
  readonly needsBuckets?: boolean;
  /** Its results change with the table size, but the table works each home out afresh and so may be resized. */
  readonly dependsOnSize?: boolean;
  /** The user wrote it, so it is checked for faults that the built-in hashes do not have. */
  readonly isOwn?: boolean;
  hash(keys: KeyList, buckets: number): Promise<HashColumn>;
  /** The hashes in a process that differs from the first as one on another machine would. */
  hashElsewhere?(keys: KeyList, buckets: number): Promise<HashColumn>;
  /** For each two keys in turn: whether their type takes them for equal. Absent if it has no equality to run. */
  areEqual?(pairs: KeyList): Promise<boolean[]>;
  states?(keys: KeyList, key: number): HashState[];
  /** Nothing, if no sanitizer could be run. */
  findFaults?(keys: KeyList, buckets: number): Promise<CodeFault[] | undefined>;
  time?(keys: KeyList, buckets: number): Promise<Timing | undefined>;
  /** The hashes on a platform whose plain `char` is, or is not, signed. */
  hashWithChar?(sign: 'signed' | 'unsigned', keys: KeyList, buckets: number): Promise<HashColumn>;
}

export function variesWithSize({ needsBuckets, dependsOnSize }: Hasher): boolean {
  return Boolean(needsBuckets || dependsOnSize);
}

export function builtInHash(id: string, kind: KeyKind, seed = 0): HashDefinition {
  if (/\.\w+:/.test(id)) throw new InputError(`A function of your own is given with --hash-source ${id}.`);
  const definition = lookUp(hashes, id, 'hash');
  if (!definition[kind.hashedAs]) {
    throw new InputError(
      definition.text
        ? `The hash ${id} takes text${definition.integer ? ' or one number' : ''}, not ${kind.noun}.${kind.fields ? ' Give your type’s own, with --hash-source or --hash-column.' : ''}`
        : `The hash ${id} takes integers. Read the keys as integers (--integers).`,
    );
  }
  if (seed !== 0 && !definition.seeded) {
    const seeded = hashes.filter((hash) => hash.seeded).map((hash) => hash.id);
    throw new InputError(`The hash ${id} has no seed. These have one: ${seeded.join(', ')}.`);
  }
  return definition;
}

export function hashAll(definition: HashDefinition, keys: KeyList, seed = 0): HashColumn {
  const hash = definition[keys.kind.hashedAs]!;
  const context: HashContext = { seed, signed: keys.isSigned, watch: undefined };
  const column = new HashColumn(keys.size, definition.bits);
  const { low, high } = column;
  const { offsets, size } = keys;
  const { bytes } = keys.arena;
  for (let key = 0; key < size; key++) {
    const value = hash(bytes, offsets[key], offsets[key + 1], context);
    if (typeof value === 'number') {
      low[key] = value;
    } else {
      low[key] = value.low;
      high[key] = value.high;
    }
  }
  return column;
}

export function builtInHasher(definition: HashDefinition, seed = 0): Hasher {
  return {
    label: definition.id,
    code: definition.code,
    hash: (keys) => Promise.resolve(hashAll(definition, keys, seed)),
    states(keys, key) {
      const states: HashState[] = [];
      const bytes = keyBytes(keys, key);
      const watch: HashContext['watch'] = (read, state) => {
        const [value, digits] = typeof state === 'number' ? [state >>> 0, 8] : [state.toBigInt(), 16];
        states.push({ read, hex: value.toString(16).padStart(digits, '0') });
      };
      const hash = definition[keys.kind.hashedAs]!;
      hash(bytes, 0, bytes.length, { seed, signed: keys.isSigned, watch });
      return states;
    },
  };
}
