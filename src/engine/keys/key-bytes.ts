// Hashing and comparing keys for the key set. Most keys are short, and a loop over a short key ends in a
// mispredicted branch, which costs more than the work. So the first twelve bytes are always loaded, and those
// past the key's end are masked off. Buffers are padded, which makes such loads safe.

const HEAD_BYTES = 12;
/** `MASKS[8 + n]` keeps the first n bytes of a word, for n from −8 to 12. */
const MASKS = Int32Array.from({ length: 21 }, (_, index) =>
  index >= 12 ? -1 : index <= 8 ? 0 : (1 << (8 * (index - 8))) - 1,
);

function absorb(hash: number, word: number): number {
  hash = Math.imul(hash ^ word, 0x7feb352d);
  hash = Math.imul(hash ^ (hash >>> 15), 0x846ca68b);
  return hash ^ (hash >>> 16);
}

export function internHash(view: DataView, start: number, length: number): number {
  const head = length < HEAD_BYTES ? length : HEAD_BYTES;
  let hash = absorb(Math.imul(length, 0x9e3779b1), view.getInt32(start, true) & MASKS[head + 8]);
  hash = absorb(hash, view.getInt32(start + 4, true) & MASKS[head + 4]);
  hash = absorb(hash, view.getInt32(start + 8, true) & MASKS[head]);
  // The last word overlaps the one before it.
  for (let at = HEAD_BYTES; at < length; at += 4)
    hash = absorb(hash, view.getInt32(start + Math.min(at, length - 4), true));
  return hash;
}

export function sameBytes(
  first: DataView,
  firstAt: number,
  second: DataView,
  secondAt: number,
  length: number,
): boolean {
  const head = length < HEAD_BYTES ? length : HEAD_BYTES;
  let difference =
    ((first.getInt32(firstAt, true) ^ second.getInt32(secondAt, true)) & MASKS[head + 8]) |
    ((first.getInt32(firstAt + 4, true) ^ second.getInt32(secondAt + 4, true)) & MASKS[head + 4]) |
    ((first.getInt32(firstAt + 8, true) ^ second.getInt32(secondAt + 8, true)) & MASKS[head]);
  for (let at = HEAD_BYTES; at < length; at += 4) {
    const word = Math.min(at, length - 4);
    difference |= first.getInt32(firstAt + word, true) ^ second.getInt32(secondAt + word, true);
  }
  return difference === 0;
}

/** It may write up to twelve bytes past the key's end. */
export function copyBytes(
  source: DataView,
  start: number,
  target: DataView,
  targetAt: number,
  length: number,
): void {
  const end = Math.max(length, HEAD_BYTES);
  for (let at = 0; at < end; at += 4) target.setInt32(targetAt + at, source.getInt32(start + at, true), true);
}
