// Where a node keeps its key, and how to read it.

import { hex, NULL, realIn, type Memory } from '../graph/memory';
import type { ReadNode } from './snapshot';

const LONGEST_KEY = 1024;
const decoder = new TextDecoder();

export interface KeyLayout {
  /** The offset of the pointer to the struct that holds it, if the node itself does not. */
  via?: number;
  offset: number;
  size: number;
  /** `chars` are in place, `text` is behind a pointer, and nothing is known of what an `opaque` pointer points at. */
  form: 'chars' | 'text' | 'string' | 'integer' | 'real' | 'char' | 'bool' | 'opaque';
  isSigned?: boolean;
  /** The field beside it that holds its length. */
  length?: { offset: number; size: number };
}

export type ReadKey = Pick<ReadNode, 'key' | 'keyKind' | 'keyAddress' | 'keyFault'>;

export const isText = ({ form }: KeyLayout): boolean =>
  form === 'chars' || form === 'text' || form === 'string';

export function readKey(memory: Memory, node: number, key: KeyLayout): ReadKey {
  const holder = key.via === undefined ? node : memory.unsigned(node + key.via);
  if (!holder) return {};
  const at = holder + key.offset;
  if (!memory.isReadable(at))
    return {
      keyAddress: key.via === undefined ? undefined : memory.pointer(node + key.via),
      keyFault: 'unreadable',
    };
  const read = readAt(
    memory,
    at,
    key,
    key.length && memory.unsigned(holder + key.length.offset, key.length.size),
  );
  if (key.via !== undefined) read.keyAddress ??= memory.pointer(node + key.via);
  return read;
}

function readAt(memory: Memory, at: number, { form, size, isSigned }: KeyLayout, length?: number): ReadKey {
  const textAt = (address: number, most = LONGEST_KEY): Uint8Array | undefined =>
    length === undefined ? memory.string(address, most) : memory.bytes(address, Math.min(length, most));
  switch (form) {
    case 'integer':
      return { key: memory.integer(at, size, isSigned), keyKind: 'integer' };
    case 'real':
      return { key: realIn(memory.bytes(at, size)!), keyKind: 'integer' };
    case 'bool':
      return { key: String(memory.unsigned(at, size) !== 0), keyKind: 'flag' };
    case 'char': {
      const code = memory.unsigned(at, 1)!;
      return {
        key: code >= 32 && code < 127 ? `'${String.fromCharCode(code)}'` : String(code),
        keyKind: 'integer',
      };
    }
    case 'chars':
      return decoded(textAt(at, size > 1 ? Math.min(size, LONGEST_KEY) : LONGEST_KEY));
    case 'string': {
      const [data, count] = [memory.unsigned(at), memory.unsigned(at + memory.word)];
      const bytes = data && count! < 2 ** 32 ? memory.bytes(data, Math.min(count!, LONGEST_KEY)) : undefined;
      return bytes ? decoded(bytes) : { keyAddress: memory.pointer(at), keyFault: 'unreadable' };
    }
    default: {
      const keyAddress = memory.pointer(at);
      if (keyAddress === NULL) return {};
      if (form === 'opaque') return { key: hex(keyAddress!), keyKind: 'pointer' };
      const read = decoded(textAt(Number(keyAddress)));
      read.keyAddress = keyAddress;
      return read;
    }
  }
}

function decoded(bytes?: Uint8Array): ReadKey {
  if (!bytes) return { keyFault: 'unreadable' };
  // A stored length may count the final zero.
  const key = decoder.decode(bytes.at(-1) === 0 ? bytes.subarray(0, -1) : bytes);
  return { key, keyKind: bytes.length >= LONGEST_KEY || key.includes('\ufffd') ? 'cut' : 'text' };
}
