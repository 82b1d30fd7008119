// Keys are stored as UTF-8. A lone surrogate, which an editor or a JSON escape can hold, is encoded like
// any other code point (WTF-8), so that it stays distinct from U+FFFD.

const encoder = new TextEncoder();
const strictDecoder = new TextDecoder('utf-8', { fatal: true, ignoreBOM: true });
const LONE_SURROGATE = /\p{Cs}/u;
const SHORT_TEXT = 32;

export function encodeText(text: string): Uint8Array {
  if (!LONE_SURROGATE.test(text)) return encoder.encode(text);
  const bytes = new Uint8Array(text.length * 3);
  return bytes.slice(0, writeText(text, bytes));
}

/** Writes into `target`, which needs three bytes per UTF-16 unit, and returns the length. */
export function writeText(text: string, target: Uint8Array): number {
  let length = 0;
  for (let index = 0; index < text.length; index++) {
    const point = text.codePointAt(index)!;
    if (point < 0x80) {
      target[length++] = point;
      continue;
    }
    const continuations = point < 0x800 ? 1 : point < 0x10000 ? 2 : 3;
    target[length++] = (0xff80 >> continuations) | (point >> (6 * continuations));
    for (let shift = 6 * (continuations - 1); shift >= 0; shift -= 6) {
      target[length++] = 0x80 | ((point >> shift) & 0x3f);
    }
    if (continuations === 3) index++;
  }
  return length;
}

export function decodeText(bytes: Uint8Array, start = 0, end = bytes.length): string {
  if (end - start > SHORT_TEXT) {
    try {
      return strictDecoder.decode(bytes.subarray(start, end));
    } catch {
      // A lone surrogate: the loop below keeps it.
    }
  }
  let text = '';
  for (let at = start; at < end; at += sequenceLength(bytes[at])) {
    text += String.fromCodePoint(Math.min(codePointAt(bytes, at), 0x10ffff));
  }
  return text;
}

export function isContinuation(byte: number): boolean {
  return (byte & 0xc0) === 0x80;
}

export function sequenceLength(lead: number): number {
  return lead < 0xc0 ? 1 : lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
}

export function codePointAt(bytes: Uint8Array, at: number): number {
  const length = sequenceLength(bytes[at]);
  if (length === 1) return bytes[at];
  let point = bytes[at] & (0x7f >> length);
  for (let index = 1; index < length; index++) point = (point << 6) | (bytes[at + index] & 0x3f);
  return point;
}

/** The UTF-16 units that this byte adds to a string; the lead byte counts for the whole character. */
export function unitsOf(byte: number): number {
  return isContinuation(byte) ? 0 : byte >= 0xf0 ? 2 : 1;
}

/** The byte offset that lies `units` UTF-16 units after `at`. */
export function skipUnits(bytes: Uint8Array, at: number, units: number): number {
  while (units > 0) {
    units -= unitsOf(bytes[at]);
    at += sequenceLength(bytes[at]);
  }
  return at;
}

/** `end`, moved back past a character that it cuts in two. */
export function lastBoundary(bytes: Uint8Array, end: number): number {
  let lead = end - 1;
  while (lead > 0 && end - lead < 4 && isContinuation(bytes[lead])) lead--;
  return lead >= 0 && lead + sequenceLength(bytes[lead]) > end ? lead : end;
}

/** The offset of the first byte that is not part of a valid character, or -1. */
export function firstInvalidByte(view: DataView, start: number, end: number): number {
  let at = start;
  while (at < end) {
    while (at + 8 <= end && ((view.getInt32(at, true) | view.getInt32(at + 4, true)) & 0x80808080) === 0)
      at += 8;
    if (at === end) break;
    const lead = view.getUint8(at);
    const length = sequenceLength(lead);
    if (lead >= 0x80) {
      if (lead < 0xc2 || lead > 0xf4 || at + length > end) return at;
      // These bounds on the second byte rule out overlong forms, surrogates and values past U+10FFFF.
      const second = view.getUint8(at + 1);
      if (second < (lead === 0xe0 ? 0xa0 : lead === 0xf0 ? 0x90 : 0x80)) return at;
      if (second > (lead === 0xed ? 0x9f : lead === 0xf4 ? 0x8f : 0xbf)) return at;
      for (let index = 2; index < length; index++) if (!isContinuation(view.getUint8(at + index))) return at;
    }
    at += length;
  }
  return -1;
}
