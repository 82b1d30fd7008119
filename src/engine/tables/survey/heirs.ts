import { prefetch, PREFETCH_STRETCH } from '../../util/prefetch';
import type { Slots } from './slots';

/**
 * Tells how a table would look without one key, without building it again. The key's place would have gone to
 * its heir, the first key that had to pass it. The heir's place would have gone to its own heir, and so on to a
 * place that no key passed. That one would be free, and all the others taken as they are now.
 *
 * "First" goes by key id. After a rehash has placed keys in another order, it is one that could have been first.
 */
export class Heirs {
  /** For each place, 1 + the slot of its heir; 0 if it has none. */
  private readonly heirs: Int32Array;
  private readonly line: number[] = [];
  /** Passes wait here, so that their places can be loaded together. */
  private readonly places = new Int32Array(PREFETCH_STRETCH);
  private readonly keys = new Int32Array(PREFETCH_STRETCH);
  private readonly slots = new Int32Array(PREFETCH_STRETCH);
  private waiting = 0;

  /** A place is a slot, or a group of 2^`groupBits` slots. */
  constructor(
    private readonly table: Slots,
    private readonly groupBits = 0,
  ) {
    this.heirs = new Int32Array((table.buckets >> groupBits) + 1);
  }

  /** `key` passed `place` on its way to `slot`. */
  note(place: number, key: number, slot: number): void {
    this.places[this.waiting] = place;
    this.keys[this.waiting] = key;
    this.slots[this.waiting] = slot;
    if (++this.waiting === PREFETCH_STRETCH) this.settle();
  }

  private settle(): void {
    const { heirs, places, keys, slots, waiting } = this;
    prefetch(heirs, places, 0, waiting);
    for (let at = 0; at < waiting; at++) {
      const known = heirs[places[at]];
      if (known === 0 || keys[at] < this.table.keyAt(known - 1)) heirs[places[at]] = slots[at] + 1;
    }
    this.waiting = 0;
  }

  /** The place that would be free without a key of `place`. Call it only when every pass has been noted. */
  gapWithout(place: number): number {
    const { heirs, line, groupBits } = this;
    if (this.waiting > 0) this.settle();
    // Keys that reuse tombstones can be each other's heirs. Cutting the links behind us ends such a circle.
    while (heirs[place] !== 0) {
      const heir = (heirs[place] - 1) >> groupBits;
      line.push(place);
      heirs[place] = 0;
      place = heir;
    }
    while (line.length > 0) {
      const passed = line.pop()!;
      if (passed !== place) heirs[passed] = (place << groupBits) + 1;
    }
    return place;
  }
}
