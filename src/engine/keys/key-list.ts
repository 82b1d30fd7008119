import { quote } from '../util/format';
import { ByteBuffer } from './byte-buffer';
import { decodeText } from './utf8';

/** Integer keys are stored as eight little-endian bytes; `signed` ones include a negative number. */
export type KeyKind = 'text' | 'unsigned' | 'signed';

/** Keys laid end to end: key `id` is `arena.bytes[offsets[id], offsets[id + 1])`. */
export interface KeyList {
  readonly kind: KeyKind;
  readonly size: number;
  readonly arena: ByteBuffer;
  readonly offsets: Int32Array;
}

export function keyBytes({ arena, offsets }: KeyList, id: number): Uint8Array {
  return arena.bytes.subarray(offsets[id], offsets[id + 1]);
}

export function keyInteger({ arena, offsets, kind }: KeyList, id: number): bigint {
  const bits = arena.view.getBigUint64(offsets[id], true);
  return kind === 'signed' ? BigInt.asIntN(64, bits) : bits;
}

export function keyText(keys: KeyList, id: number): string {
  if (keys.kind !== 'text') return String(keyInteger(keys, id));
  return decodeText(keys.arena.bytes, keys.offsets[id], keys.offsets[id + 1]);
}

/** A key as it stands in a sentence. */
export function keyName(keys: KeyList, id: number): string {
  return keys.kind === 'text' ? quote(keyText(keys, id)) : keyText(keys, id);
}

export function keyListOf(kind: KeyKind, keys: readonly Uint8Array[]): KeyList {
  const arena = new ByteBuffer();
  const offsets = new Int32Array(keys.length + 1);
  keys.forEach((key, id) => {
    arena.append(key);
    offsets[id + 1] = arena.length;
  });
  return { kind, size: keys.length, arena, offsets };
}
