import { ABSENT } from '../keys/key-set';
import type { BucketRow } from '../trace/playback';
import type { Tracer } from '../trace/tracer';
import { plural } from '../util/format';
import { prefetchKeys } from './bulk/prefetch';
import { listTaken } from './survey/slots';
import { EMPTY, Table, TOMBSTONE } from './table';

/** What the open-addressing designs share: one array with at most one key per slot. */
export abstract class SlotTable extends Table {
  readonly layout = 'slots';
  slots: Int32Array = new Int32Array(this.buckets).fill(EMPTY);

  get bucketArrays(): Table['bucketArrays'] {
    return [this.slots];
  }

  /** A key id, `EMPTY` or `TOMBSTONE`. */
  keyAt(slot: number): number {
    return this.slots[slot];
  }

  protected after(slot: number): number {
    return slot + 1 === this.buckets ? 0 : slot + 1;
  }

  /** How many slots on from `home` a slot is, round the end if need be. */
  protected distance(home: number, slot: number): number {
    return slot >= home ? slot - home : slot + this.buckets - home;
  }

  /** Starts again with empty slots. Returns a function that brings the old ones back. */
  protected clear(buckets: number): () => void {
    const { slots, tombstones } = this;
    this.slots = new Int32Array(buckets).fill(EMPTY);
    this.buckets = buckets;
    this.tombstones = 0;
    return () => Object.assign(this, { slots, tombstones, buckets: slots.length });
  }

  /** The keys in the order that a rehash takes them, and the slot of each. */
  protected contents(): { keys: Int32Array; slots: Int32Array } {
    const keys = new Int32Array(this.size);
    const slots = new Int32Array(this.size + 1);
    const count = listTaken(this.slots, 0, this.buckets, slots);
    for (let at = 0; at < count; at++) keys[at] = this.slots[slots[at]];
    return { keys, slots };
  }

  protected rehash(buckets: number, reason: string, trace?: Tracer): boolean {
    if (buckets < this.size) return false;
    const { keys, slots } = this.contents();
    const restore = this.clear(buckets);
    trace?.say('resize', `${reason}: rehash into ${plural(buckets, 'slot')}.`);
    for (this.size = 0; this.size < keys.length; this.size++) {
      prefetchKeys(this, keys, this.size);
      const slot = this.place(keys[this.size]);
      if (slot === ABSENT) {
        this.size = keys.length;
        restore();
        return false;
      }
      trace?.moved(keys[this.size], slots[this.size], slot);
    }
    return true;
  }

  // The three ways in which a search ends. Each returns the search's result.

  protected found(key: number, slot: number, trace?: Tracer): number {
    trace?.say('found', `Slot ${slot} holds ${trace.name(key)}: found after ${plural(this.cost, 'probe')}.`, {
      bucket: slot,
    });
    return slot;
  }

  protected endedAtEmpty(key: number, slot: number, trace?: Tracer): number {
    trace?.say('missing', `Slot ${slot} is empty, so ${trace.name(key)} is absent.`, { bucket: slot });
    return ABSENT;
  }

  protected exhausted(key: number, trace?: Tracer): number {
    trace?.say(
      'missing',
      `The probe sequence has been everywhere it can go, so ${trace.name(key)} is absent.`,
    );
    return ABSENT;
  }

  protected sayPassed(occupant: number, slot: number, trace: Tracer): void {
    if (occupant !== TOMBSTONE) trace.passed(occupant, slot);
    else trace.say('tombstone', `Slot ${slot} is a tombstone: the key may lie beyond it.`, { bucket: slot });
  }

  protected sayPlaced(key: number, slot: number, wasTombstone: boolean, trace: Tracer): void {
    const which = wasTombstone ? 'the first tombstone' : 'the first free slot';
    trace.say('place', `Put ${trace.name(key)} in slot ${slot}, ${which} on its path.`, { bucket: slot });
  }

  protected sayTombstoneLeft(key: number, slot: number, trace: Tracer): void {
    trace.say(
      'remove',
      `Leave a tombstone where ${trace.name(key)} was, so that searches still go past it.`,
      { bucket: slot },
    );
  }

  /** A search for a survey: no trace, and no charge to the work limit. */
  costOfSearch(key: number, home: number, high: number, low: number): number {
    this.search(key, home, undefined, high, low);
    return this.cost;
  }

  keysIn(slot: number, first = 0): number[] {
    return first === 0 && this.keyAt(slot) >= 0 ? [this.keyAt(slot)] : [];
  }

  lengthOf(slot: number): number {
    return this.slots[slot] >= 0 ? 1 : 0;
  }

  arrayBytes(entrySize: number, buckets = this.buckets): number {
    return buckets * entrySize;
  }

  nodeBytes(): number {
    return 0;
  }

  override detail(slot: number): Pick<BucketRow, 'tombstone' | 'note' | 'entry'> {
    return this.slots[slot] === TOMBSTONE ? { tombstone: true } : {};
  }
}
