import type { KeySet } from '../../keys/key-set';

/** A sorted chain longer than this is not walked to insert a key. */
export const LONG_CHAIN = 64;

/** A chain in order, cut into pieces of about √n keys, so that no insert moves or counts many. */
type Pieces = number[][];

const pieceLength = (keys: number): number => Math.ceil(Math.sqrt(keys));

/** Finds a key's place in a long sorted chain by bisection, so that a terrible hash does not take hours. */
export class LongChains {
  /** The key that the last one added follows, if its position is not 0. */
  previous = 0;
  private readonly chains = new Map<number, Pieces>();

  constructor(
    private readonly keys: KeySet,
    private readonly keysIn: (bucket: number) => number[],
  ) {}

  /** Call when a chain, or every chain, changes other than through `add`. */
  forget(bucket?: number): void {
    if (bucket === undefined) this.chains.clear();
    else if (this.chains.size > 0) this.chains.delete(bucket);
  }

  /** Notes a key that is about to be linked into a chain of `length`, and returns its position. */
  add(key: number, bucket: number, length: number): number {
    const pieces = this.chains.get(bucket) ?? this.read(bucket);
    let index = pieces.length - 1;
    let [place, position] = [pieces[index].length, length];
    // A rehash, like a dictionary, brings its keys in order.
    if (this.keys.compareStored(pieces[index][place - 1], key) > 0) {
      index = Math.max(0, this.countBefore(key, pieces.length, (at) => pieces[at][0]) - 1);
      position = place = this.countBefore(key, pieces[index].length, (at) => pieces[index][at]);
      for (let before = 0; before < index; before++) position += pieces[before].length;
    }
    const piece = pieces[index];
    if (place > 0) this.previous = piece[place - 1];
    if (place === piece.length) piece.push(key);
    else piece.splice(place, 0, key);
    if (piece.length > 2 * pieceLength(length)) pieces.splice(index + 1, 0, piece.splice(piece.length >> 1));
    return position;
  }

  private read(bucket: number): Pieces {
    const chain = this.keysIn(bucket);
    const length = pieceLength(chain.length);
    const pieces: Pieces = [];
    for (let first = 0; first < chain.length; first += length)
      pieces.push(chain.slice(first, first + length));
    this.chains.set(bucket, pieces);
    return pieces;
  }

  /** How many of `count` sorted keys come before `key`. */
  private countBefore(key: number, count: number, keyAt: (index: number) => number): number {
    let [low, high] = [0, count];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.keys.compareStored(keyAt(middle), key) < 0) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}
