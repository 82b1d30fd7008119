// A Swiss-style table: slots come in groups, and each has a control byte with seven bits of its key's hash.
//
//   control   5a  ··  13  5a  ✝   ··  71  ··        one instruction compares a whole group with a tag,
//   slots     cat     dog act         emu           so only keys whose tag matches are compared
//
// A search ends at the first group with an empty slot. Its cost is the groups it loads plus the keys it
// compares in vain.

import { ABSENT } from '../../keys/key-set';
import type { Tracer } from '../../trace/tracer';
import { plural } from '../../util/format';
import { isPowerOfTwo } from '../../util/numbers';
import { REHASH_CODE, type Design } from '../design';
import { SlotTable } from '../slot-table';
import { surveyGroups } from '../survey/groups';
import { EMPTY, TOMBSTONE, type Survey } from '../table';

/** As in the portable version, where a group's control bytes are one 64-bit word. */
const GROUP_SIZE = 8;

const hex = (tag: number): string => tag.toString(16).padStart(2, '0');

class SwissTable extends SlotTable {
  /** Meaningful only where the slot holds a key. */
  tags = new Uint8Array(this.buckets);

  get groups(): number {
    return Math.ceil(this.buckets / GROUP_SIZE);
  }

  override get bucketArrays(): (Int32Array | Uint8Array)[] {
    return [this.slots, this.tags];
  }

  /** Seven bits from the end of the hash that the home does not come from. */
  private tagOf(high: number, low: number): number {
    if (this.reduction.usesTopBits) return low & 0x7f;
    return (this.hashes.width === 64 ? high : low) >>> 25;
  }

  /** Growing strides visit every group only if their number is a power of two. */
  nextGroup(group: number, tried: number): number {
    return (group + (isPowerOfTwo(this.groups) ? tried : 1)) % this.groups;
  }

  private endOf(group: number): number {
    return Math.min((group + 1) * GROUP_SIZE, this.buckets);
  }

  private hasEmptySlot(group: number): boolean {
    for (let slot = group * GROUP_SIZE; slot < this.endOf(group); slot++)
      if (this.slots[slot] === EMPTY) return true;
    return false;
  }

  protected search(key: number, home: number, trace: Tracer | undefined, high: number, low: number): number {
    const tag = this.tagOf(high, low);
    let group = Math.floor(home / GROUP_SIZE);
    this.cost = 0;
    for (let tried = 1; tried <= this.groups; group = this.nextGroup(group, tried++)) {
      const first = group * GROUP_SIZE;
      this.cost++;
      trace?.say(
        'group',
        `Compare the control bytes of group ${group} with the tag ${hex(tag)}, all at once.`,
        {
          bucket: first,
          position: -1,
        },
      );
      for (let slot = first, end = this.endOf(group); slot < end; slot++) {
        if (this.tags[slot] !== tag || this.slots[slot] < 0) continue;
        if (this.slots[slot] === key) return this.found(key, slot, trace);
        this.cost++;
        trace?.passed(this.slots[slot], slot);
      }
      if (this.hasEmptySlot(group)) {
        trace?.say('missing', `Group ${group} has an empty slot, so ${trace.name(key)} is absent.`, {
          bucket: first,
          position: -1,
        });
        return ABSENT;
      }
    }
    trace?.say(
      'missing',
      `All ${plural(this.groups, 'group')} were searched, so ${trace.name(key)} is absent.`,
    );
    return ABSENT;
  }

  /** Placing reads no tags, so what an insert costs is its search for a duplicate. */
  override add(key: number, trace?: Tracer): boolean {
    if (this.size === this.buckets || this.isOnlySurveyed) return super.add(key, trace);
    const searched = this.costOfSearch(key, this.homeOf(key), this.hashes.highOf(key), this.hashes.low[key]);
    const isAdded = super.add(key, trace);
    this.cost = searched;
    return isAdded;
  }

  protected place(key: number, trace?: Tracer): number {
    if (this.size === this.buckets) return ABSENT;
    const home = this.homeOf(key);
    let group = Math.floor(home / GROUP_SIZE);
    for (this.cost = 1; ; group = this.nextGroup(group, this.cost++)) {
      const first = group * GROUP_SIZE;
      const width = this.endOf(group) - first;
      this.spend(GROUP_SIZE);
      for (let step = home % GROUP_SIZE, end = step + width; step < end; step++) {
        const slot = first + (step < width ? step : step % width);
        if (this.slots[slot] >= 0) continue;
        if (this.slots[slot] === TOMBSTONE) this.tombstones--;
        this.slots[slot] = key;
        this.tags[slot] = this.tagOf(this.hashes.highOf(key), this.hashes.low[key]);
        trace?.say(
          'place',
          `Put ${trace.name(key)} and its tag in slot ${slot}, a free slot of group ${group}.`,
          { bucket: slot },
        );
        return slot;
      }
    }
  }

  protected remove(key: number, slot: number, trace?: Tracer): void {
    // No search has ever gone past a group that still has an empty slot.
    const wasNeverFull = this.hasEmptySlot(Math.floor(slot / GROUP_SIZE));
    this.slots[slot] = wasNeverFull ? EMPTY : TOMBSTONE;
    if (!wasNeverFull) this.tombstones++;
    const outcome = wasNeverFull
      ? 'Searches stop at this group, so the slot is empty'
      : 'Its group is full, so a tombstone stays';
    trace?.say('remove', `Take ${trace.name(key)} out. ${outcome}.`, { bucket: slot });
  }

  protected override clear(buckets: number): () => void {
    // Only a full table refuses a key, so a rehash never has to be undone.
    this.tags = new Uint8Array(buckets);
    return super.clear(buckets);
  }

  protected override explainHome(key: number): string {
    const tag = hex(this.tagOf(this.hashes.highOf(key), this.hashes.low[key]));
    const end = this.reduction.usesTopBits ? 'low' : 'top';
    return `${super.explainHome(key)} That is in group ${Math.floor(this.homeOf(key) / GROUP_SIZE)}; the ${end} seven bits are the tag, ${tag}.`;
  }

  survey(): Survey {
    return surveyGroups(this, Math.log2(GROUP_SIZE));
  }

  override arrayBytes(entrySize: number, buckets = this.buckets): number {
    return buckets * (entrySize + 1);
  }

  override detail(slot: number): { tombstone?: boolean; note?: string } {
    return this.slots[slot] >= 0 ? { note: hex(this.tags[slot]) } : super.detail(slot);
  }

  override surroundings(): { groupSize: number } {
    return { groupSize: GROUP_SIZE };
  }
}

export const swiss: Design = {
  id: 'swiss',
  label: 'Swiss groups',
  summary: 'Groups of slots, filtered by 7-bit tags',
  layout: 'slots',
  growth: { sizes: 'power-of-two', growAt: 0.875 },
  crowdedLoad: 0.94,
  staysNearHome: true,
  leavesTombstones: true,
  code: {
    find: ({ code, usesTopBits }) => [
      [`group = (${code}) / 8; tag = ${usesTopBits ? 'low' : 'top'} bits`, 'home'],
      ['match the group’s control bytes with tag', 'group'],
      ['for each match: compare the key', 'compare'],
      ['  if equal: found', 'found'],
      ['if a slot is empty: absent; else next group', 'missing'],
    ],
    insert: [['if absent: fill the first free slot', 'place', 'full'], ...REHASH_CODE],
    delete: [['if found: empty it, or leave a tombstone', 'remove'], ...REHASH_CODE],
  },
  create: (context) => new SwissTable(context),
};
