/** Sorts code points into the first class whose pattern matches (from 1), or 0, and remembers the answer. */
export function classifier(patterns: readonly RegExp[]): (point: number) => number {
  let known: Uint8Array | undefined;
  return (point) => {
    known ??= new Uint8Array(0x110000);
    if (known[point] === 0) {
      const character = String.fromCodePoint(point);
      known[point] = patterns.findIndex((pattern) => pattern.test(character)) + 2;
    }
    return known[point] - 1;
  };
}

/** A table with 1 for each ASCII byte that matches. */
export function asciiTable(pattern: RegExp): Uint8Array {
  return new Uint8Array(256).map((_, byte) => Number(byte < 0x80 && pattern.test(String.fromCharCode(byte))));
}
