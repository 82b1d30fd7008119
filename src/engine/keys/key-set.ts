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
import { prefetch } from '../util/prefetch';
import { ByteBuffer } from './byte-buffer';
import { copyBytes, internHash, sameBytes } from './key-bytes';
import type { KeyKind, KeyList } from './kinds/kind';
import { textKeys } from './kinds/text';
import { compareAsNumbers } from './numeric-order';
import { BATCH_TOKENS, type Tokens } from './splitters/splitter';

export const ABSENT = -1;

/** The arrays grow by this much. A copy costs time and memory, while room that is never written takes neither. */
const GROWTH = 8;

/** Growing the index hashes every key again. But it is written all over, so a large one must grow more slowly. */
const indexGrowth = (slots: number): number => (slots < 2 ** 16 ? 8 : slots < 2 ** 20 ? 4 : 2);

const [tokenHashes, tokenIds, rehashed] = [0, 1, 2].map(() => new Int32Array(BATCH_TOKENS));

export class KeySet implements KeyList {
  size = 0;
  isSigned = false;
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

  constructor(readonly kind: KeyKind = textKeys) {}

  /** The id of the key `source[start, end)`, which is added if it is new. */
  intern(source: ByteBuffer, start: number, end: number): number {
    return this.internHashed(source.view, start, end, internHash(source.view, start, end - start));
  }

  /** The ids of a batch's tokens, in an array that the next call overwrites. */
  internAll({ view }: ByteBuffer, { edges, count }: Tokens): Int32Array {
    for (let token = 0; token < count; token++)
      tokenHashes[token] = internHash(view, edges[2 * token], edges[2 * token + 1] - edges[2 * token]);
    prefetch(this.index, tokenHashes, 0, count, this.index.length - 1);
    for (let token = 0; token < count; token++)
      tokenIds[token] = this.internHashed(view, edges[2 * token], edges[2 * token + 1], tokenHashes[token]);
    return tokenIds;
  }

  find(source: ByteBuffer, start: number, end: number): number {
    const slot = this.slotOf(source.view, start, end, internHash(source.view, start, end - start));
    return (this.index[slot] & (this.index.length - 1)) - 1;
  }

  findBytes(bytes: Uint8Array): number {
    const source = new ByteBuffer();
    source.append(bytes);
    return this.find(source, 0, bytes.length);
  }

  /** Whether this many new keys, of this many bytes in all, are sure to be within the limits. */
  hasRoomFor(keys: number, bytes: number): boolean {
    return (
      bytes <= MAX_KEY_BYTES &&
      this.size + keys <= MAX_KEYS &&
      this.arena.length + bytes <= MAX_KEY_TEXT_BYTES
    );
  }

  byteLength(id: number): number {
    return this.offsets[id + 1] - this.offsets[id];
  }

  text(id: number): string {
    return this.kind.text(this, id);
  }

  /** The order of a tree or a sorted list, in which text that is a number counts as that number. */
  compare(first: number, second: number): number {
    return (
      (this.kind.isSpelledOut && compareAsNumbers(this, first, second)) || this.compareStored(first, second)
    );
  }

  /** The order of a sorted chain, in which text is compared as `strcmp` does. */
  compareStored(first: number, second: number): number {
    return this.kind.compare(this, first, second);
  }

  private internHashed(source: DataView, start: number, end: number, hash: number): number {
    const slot = this.slotOf(source, start, end, hash);
    const entry = this.index[slot];
    return entry === 0 ? this.append(source, start, end, hash, slot) : (entry & (this.index.length - 1)) - 1;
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
    if (!this.hasRoomFor(1, length)) throw this.limitError(length);
    if (this.size === this.counts.length) this.setCapacity(Math.min(GROWTH * this.size, MAX_KEYS));
    if (arena.length + length > arena.capacity)
      arena.setCapacity(Math.min(GROWTH * (arena.length + length), MAX_KEY_TEXT_BYTES));
    copyBytes(source, start, arena.view, arena.length, length);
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
    this.index = new Int32Array(this.index.length * indexGrowth(this.index.length));
    for (let first = 0; first < this.size; first += BATCH_TOKENS)
      this.reindex(first, Math.min(BATCH_TOKENS, this.size - first));
  }

  private reindex(first: number, count: number): void {
    const { index, offsets } = this;
    const { view } = this.arena;
    const mask = index.length - 1;
    for (let id = first; id < first + count; id++)
      rehashed[id - first] = internHash(view, offsets[id], offsets[id + 1] - offsets[id]);
    prefetch(index, rehashed, 0, count, mask);
    for (let at = 0; at < count; at++) {
      let slot = rehashed[at] & mask;
      while (index[slot] !== 0) slot = (slot + 1) & mask;
      index[slot] = (rehashed[at] & ~mask) | (first + at + 1);
    }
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
