// The distinct keys of a text, numbered in the order they were first seen.
//
//   arena     t h e c a t s a t          the keys' bytes, end to end
//   offsets   0     3     6     9        where each begins
//   counts    2     1     1              how often each occurred
//   index     · 2 · · 0 · 1 ·            an open-addressing table of ids, for interning
//
// The index uses a strong hash of its own, so the hash under study cannot slow down reading.

import { MAX_KEY_BYTES, MAX_KEY_TEXT_BYTES, MAX_KEYS } from '../limits';
import { resized } from '../util/arrays';
import { InputError } from '../util/errors';
import { formatBytes, formatCount } from '../util/format';
import { ByteBuffer } from './byte-buffer';
import { keyInteger, keyText, type KeyKind, type KeyList } from './key-list';

export const ABSENT = -1;

/** Room left after trimming for keys that the user traces or inserts. */
const SPARE_KEYS = 1024;

export class KeySet implements KeyList {
  size = 0;
  readonly arena = new ByteBuffer();
  offsets: Int32Array = new Int32Array(65);
  counts: Uint32Array = new Uint32Array(64);
  /** The byte offset of each key's first occurrence in its source. */
  positions: Uint32Array = new Uint32Array(64);
  /**
   * At most half full, so every search meets an empty (zero) slot. The bits of a slot under the mask hold
   * id + 1; those above hold the same bits of the hash, which spares most comparisons of bytes.
   */
  private index = new Int32Array(128);

  constructor(public kind: KeyKind = 'text') {}

  /** The id of the key `source[start, end)`, which is added if it is new. */
  intern(source: ByteBuffer, start: number, end: number): number {
    const hash = internHash(source.view, start, end);
    const slot = this.slotOf(source.view, start, end, hash);
    const entry = this.index[slot];
    return entry === 0
      ? this.append(source.view, start, end, hash, slot)
      : (entry & (this.index.length - 1)) - 1;
  }

  find(source: ByteBuffer, start: number, end: number): number {
    const slot = this.slotOf(source.view, start, end, internHash(source.view, start, end));
    return (this.index[slot] & (this.index.length - 1)) - 1;
  }

  byteLength(id: number): number {
    return this.offsets[id + 1] - this.offsets[id];
  }

  text(id: number): string {
    return keyText(this, id);
  }

  /** Orders integers by value and text by bytes, as `strcmp` does. */
  compare(first: number, second: number): number {
    if (this.kind !== 'text') return Number(keyInteger(this, first) - keyInteger(this, second));
    const { bytes } = this.arena;
    const [firstStart, secondStart] = [this.offsets[first], this.offsets[second]];
    const shared = Math.min(this.byteLength(first), this.byteLength(second));
    for (let at = 0; at < shared; at++) {
      const difference = bytes[firstStart + at] - bytes[secondStart + at];
      if (difference !== 0) return difference;
    }
    return this.byteLength(first) - this.byteLength(second);
  }

  /** Gives back the room that was reserved for growth. */
  trim(): void {
    this.setCapacity(this.size + SPARE_KEYS);
    this.arena.setCapacity(this.arena.length + 16 * SPARE_KEYS);
  }

  /** The slot that holds this key, or the empty slot where it belongs. */
  private slotOf(source: DataView, start: number, end: number, hash: number): number {
    const { index, offsets } = this;
    const mask = index.length - 1;
    for (let slot = hash & mask; ; slot = (slot + 1) & mask) {
      const entry = index[slot];
      if (entry === 0) return slot;
      if (((entry ^ hash) & ~mask) !== 0) continue;
      const id = (entry & mask) - 1;
      const sameLength = offsets[id + 1] - offsets[id] === end - start;
      if (sameLength && sameBytes(source, start, this.arena.view, offsets[id], end - start)) return slot;
    }
  }

  private append(source: DataView, start: number, end: number, hash: number, slot: number): number {
    const { arena } = this;
    const length = end - start;
    if (length > MAX_KEY_BYTES || this.size === MAX_KEYS || arena.length + length > MAX_KEY_TEXT_BYTES) {
      throw this.limitError(length);
    }
    if (this.size === this.counts.length) this.setCapacity(this.size * 2);
    arena.reserve(arena.length + length);
    for (let at = 0; at < length; at += 4) {
      arena.view.setInt32(arena.length + at, source.getInt32(start + at, true), true);
    }
    arena.length += length;
    this.offsets[++this.size] = arena.length;
    this.index[slot] = (hash & ~(this.index.length - 1)) | this.size;
    if (this.size * 2 > this.index.length) this.growIndex();
    return this.size - 1;
  }

  private setCapacity(keys: number): void {
    this.offsets = resized(this.offsets, keys + 1);
    this.counts = resized(this.counts, keys);
    this.positions = resized(this.positions, keys);
  }

  private growIndex(): void {
    const index = new Int32Array(this.index.length * 2);
    const mask = index.length - 1;
    const { offsets, arena } = this;
    for (let id = 0; id < this.size; id++) {
      const hash = internHash(arena.view, offsets[id], offsets[id + 1]);
      let slot = hash & mask;
      while (index[slot] !== 0) slot = (slot + 1) & mask;
      index[slot] = (hash & ~mask) | (id + 1);
    }
    this.index = index;
  }

  private limitError(length: number): KeyLimitError {
    if (length > MAX_KEY_BYTES) {
      return new KeyLimitError(
        `a key of ${formatCount(length)} bytes is over the limit of ${formatBytes(MAX_KEY_BYTES)}.`,
      );
    }
    const limit = this.size === MAX_KEYS ? `${formatCount(MAX_KEYS)} keys` : '2 GiB of text';
    return new KeyLimitError(`the distinct keys are over the limit of ${limit}.`);
  }
}

export class KeyLimitError extends InputError {}

/** The last one to three bytes of a key, or none. Buffers are padded, so the load is safe. */
function tailAt(view: DataView, at: number, count: number): number {
  return view.getInt32(at, true) & ((1 << (count << 3)) - 1);
}

function internHash(view: DataView, start: number, end: number): number {
  let hash = Math.imul(end - start, 0x9e3779b1);
  let at = start;
  for (; at + 4 <= end; at += 4) {
    hash = Math.imul(hash ^ view.getInt32(at, true), 0x7feb352d);
    hash = Math.imul(hash ^ (hash >>> 15), 0x846ca68b);
    hash ^= hash >>> 16;
  }
  hash = Math.imul(hash ^ tailAt(view, at, end - at), 0x7feb352d);
  hash = Math.imul(hash ^ (hash >>> 15), 0x846ca68b);
  return hash ^ (hash >>> 16);
}

function sameBytes(
  first: DataView,
  firstAt: number,
  second: DataView,
  secondAt: number,
  length: number,
): boolean {
  let at = 0;
  for (; at + 4 <= length; at += 4) {
    if (first.getInt32(firstAt + at, true) !== second.getInt32(secondAt + at, true)) return false;
  }
  return tailAt(first, firstAt + at, length - at) === tailAt(second, secondAt + at, length - at);
}
