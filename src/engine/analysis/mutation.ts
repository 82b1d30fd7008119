import type { KeyKind } from '../keys/key-list';
import { isContinuation } from '../keys/utf8';

/** Whether the flip leaves a key that any language can hold: valid UTF-8 with no NUL. */
export function isFlippable(kind: KeyKind, byte: number, bit: number): boolean {
  if (kind !== 'text') return true;
  return byte < 0x80 ? bit < 7 && byte !== 1 << bit : isContinuation(byte) && bit < 4;
}

export function flippedBit(bytes: Uint8Array, position: number, bit: number): Uint8Array {
  const copy = bytes.slice();
  copy[position] ^= 1 << bit;
  return copy;
}
