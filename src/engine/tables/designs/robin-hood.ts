// Robin Hood hashing: linear probing in which a key far from home takes the slot of a key nearer to its own.
//
//   slot       1     2     3     4
//             cat   act   dog    ·
//   distance   0     1     1             within a run, keys are ordered by their home
//
// The mean cost is that of linear probing, but the worst is far lower, and a search can stop at the first key
// nearer to its home than the wanted one would be. Deletion shifts the run back, so there are no tombstones.

import { ABSENT } from '../../keys/key-set';
import type { Tracer } from '../../trace/tracer';
import { REHASH_CODE, type Design } from '../design';
import { SlotTable } from '../slot-table';
import { surveyRobinHood } from '../survey/runs';
import { EMPTY, type Survey } from '../table';
import { robinHoodTheory } from '../theory/linear';

class RobinHoodTable extends SlotTable {
  private distanceAt(slot: number): number {
    return this.distance(this.homeOf(this.slots[slot]), slot);
  }

  /** It ends even in a full table, where no key is `buckets` slots from home. */
  protected search(key: number, home: number, trace?: Tracer): number {
    for (let slot = home, distance = 0; ; slot = this.after(slot), distance++) {
      const occupant = this.slots[slot];
      this.cost = distance + 1;
      if (occupant === key) return this.found(key, slot, trace);
      if (occupant === EMPTY) return this.endedAtEmpty(key, slot, trace);
      if (this.distanceAt(slot) < distance) {
        trace?.say(
          'missing',
          `${trace.name(occupant)} is nearer its home than ${trace.name(key)} would be, so that key is absent.`,
          { bucket: slot },
        );
        return ABSENT;
      }
      trace?.passed(occupant, slot);
    }
  }

  protected place(key: number, trace?: Tracer): number {
    if (this.size === this.buckets) return ABSENT;
    let [held, slot, distance, placedAt] = [key, this.homeOf(key), 0, ABSENT];
    for (this.cost = 1; this.slots[slot] !== EMPTY; slot = this.after(slot), distance++, this.cost++) {
      const occupantDistance = this.distanceAt(slot);
      if (occupantDistance >= distance) continue;
      const occupant = this.slots[slot];
      this.slots[slot] = held;
      trace?.say(
        'displace',
        `${trace.name(held)} is ${distance} from home and ${trace.name(occupant)} only ${occupantDistance}: they swap.`,
        { bucket: slot, held: occupant },
      );
      if (held === key) placedAt = slot;
      held = occupant;
      distance = occupantDistance;
    }
    this.slots[slot] = held;
    trace?.say('place', `Put ${trace.name(held)} in the empty slot ${slot}.`, { bucket: slot });
    this.spend(this.cost);
    return held === key ? slot : placedAt;
  }

  protected remove(key: number, slot: number, trace?: Tracer): void {
    this.slots[slot] = EMPTY;
    trace?.say('remove', `Take ${trace.name(key)} out of slot ${slot}.`, { bucket: slot });
    for (
      let next = this.after(slot);
      this.slots[next] !== EMPTY && this.distanceAt(next) > 0;
      next = this.after(next)
    ) {
      this.slots[slot] = this.slots[next];
      this.slots[next] = EMPTY;
      trace?.say('shift', `Shift ${trace.name(this.slots[slot])} back to slot ${slot}, nearer its home.`, {
        bucket: slot,
      });
      this.spend(1);
      slot = next;
    }
  }

  survey(): Survey {
    return surveyRobinHood(this);
  }

  override detail(slot: number): { note?: string } {
    return this.slots[slot] === EMPTY ? {} : { note: `+${this.distanceAt(slot)}` };
  }
}

export const robinHood: Design = {
  id: 'robin-hood',
  label: 'Robin Hood',
  summary: 'The key farther from home keeps the slot',
  layout: 'slots',
  growth: { sizes: 'power-of-two', growAt: 0.8 },
  crowdedLoad: 0.92,
  staysNearHome: true,
  theory: robinHoodTheory,
  code: {
    find: ({ code }) => [
      [`slot = ${code}; d = 0`, 'home'],
      ['if empty or its distance < d: absent', 'missing'],
      ['if slot holds key: found', 'found'],
      ['slot += 1; d += 1; repeat', 'compare'],
    ],
    insert: [
      ['if absent: swap with each nearer key', 'displace'],
      ['  until an empty slot takes the one held', 'place', 'full'],
      ...REHASH_CODE,
    ],
    delete: [
      ['if found: empty the slot', 'remove'],
      ['  shift back each key not at home', 'shift'],
      ...REHASH_CODE,
    ],
  },
  create: (context) => new RobinHoodTable(context),
};
