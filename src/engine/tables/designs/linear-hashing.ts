// Larson's linear hashing: a chained table that grows one bucket at a time, and so never stops to rehash.
//
//   0 1 2 | 3 4 5 6 7 | 8 9 10          base = 8, split pointer = 3
//   split   not yet     their partners
//
// A key's address is hash mod base; if that bucket has been split, it is hash mod 2·base. When the pointer
// reaches the base, the base doubles and a new round begins. In C the buckets lie in equal segments under a
// directory, so that growing never copies them; here one array stands for the segments laid end to end.

import type { BucketRow } from '../../trace/playback';
import type { Tracer } from '../../trace/tracer';
import { withRoom } from '../../util/arrays';
import { powerOfTwoAtLeast, roundUp } from '../../util/numbers';
import type { Design } from '../design';
import { surveySplitChains } from '../survey/chains';
import type { Survey } from '../table';
import { linearHashingTheory } from '../theory/chains';
import { chaining, ChainedTable, END } from './chaining';

export class LinearHashingTable extends ChainedTable {
  private base = this.buckets;
  /** The table starts as one segment, and one segment always remains. */
  private readonly segmentSize = this.buckets;

  private get splitPointer(): number {
    return this.buckets - this.base;
  }

  override homeOf(key: number): number {
    const address = this.reduction.home(this.hashes, key, this.base);
    return address < this.splitPointer ? this.reduction.home(this.hashes, key, 2 * this.base) : address;
  }

  protected override rehash(buckets: number, reason: string, trace?: Tracer): boolean {
    if (buckets < this.segmentSize) return false;
    while (this.buckets < buckets) this.split(reason, trace);
    while (this.buckets > buckets) this.contract(reason, trace);
    return true;
  }

  private split(reason: string, trace?: Tracer): void {
    const old = this.splitPointer;
    const partner = this.buckets;
    this.heads = withRoom(this.heads, partner + 1);
    this.tails = withRoom(this.tails, partner + 1);
    this.lengths = withRoom(this.lengths, partner + 1);
    this.heads[partner] = END;
    trace?.say(
      'resize',
      `${reason}: split bucket ${old}, at the split pointer, with a new bucket ${partner}.`,
      {
        bucket: old,
        position: -1,
      },
    );
    if (++this.buckets === 2 * this.base) this.base *= 2;
    for (const key of this.takeChain(old)) {
      const bucket = this.homeOf(key);
      const position = this.link(key, bucket, this.insertion === 'sorted' ? 'sorted' : 'tail');
      trace?.moved(key, old, bucket, position);
    }
    trace?.say('move', `The split pointer moves on to bucket ${this.splitPointer}.`, {
      bucket: partner,
      position: -1,
    });
  }

  private contract(reason: string, trace?: Tracer): void {
    if (this.splitPointer === 0) this.base /= 2;
    const last = this.buckets - 1;
    const partner = last - this.base;
    trace?.say('resize', `${reason}: merge the last bucket, ${last}, into bucket ${partner}.`, {
      bucket: last,
      position: -1,
    });
    this.buckets--;
    for (const key of this.takeChain(last).reverse()) {
      const position = this.link(key, partner, this.insertion === 'sorted' ? 'sorted' : 'head');
      trace?.moved(key, last, partner, position);
    }
    trace?.say('move', `The split pointer moves back to bucket ${partner}.`, {
      bucket: partner,
      position: -1,
    });
  }

  protected override explainHome(key: number): string {
    const address = this.reduction.home(this.hashes, key, this.base);
    const home = this.homeOf(key);
    const again = `, which is before the split pointer; mod ${2 * this.base} = ${home}`;
    const arithmetic = this.reduction.explain(this.hashes, key, this.base);
    const segment = `segment ${Math.floor(home / this.segmentSize)}, place ${home % this.segmentSize}`;
    return `${arithmetic}${address < this.splitPointer ? again : ''}: the directory leads to ${segment}.`;
  }

  override survey(): Survey {
    return surveySplitChains(this, this.lengths, this.base);
  }

  override arrayBytes(entrySize: number, buckets = this.buckets): number {
    const directory = powerOfTwoAtLeast(buckets / this.segmentSize);
    return super.arrayBytes(entrySize, roundUp(buckets, this.segmentSize) + directory);
  }

  override detail(bucket: number): Pick<BucketRow, 'marker'> {
    return bucket === this.splitPointer ? { marker: 'next split' } : {};
  }

  override surroundings(): { groupSize: number } {
    return { groupSize: this.segmentSize };
  }
}

export const linearHashing: Design = {
  id: 'linear-hashing',
  label: 'Linear hashing',
  summary: 'Chains that split one bucket at a time',
  layout: 'chains',
  growth: { sizes: 'one-by-one', growAt: 1.5, shrinkAt: 0.5 },
  crowdedLoad: chaining.crowdedLoad,
  needsMod: 'splits a bucket by the remainder of twice the size',
  theory: linearHashingTheory,
  code: {
    find: (reduction) => [
      ['b = hash mod base; if b < p: mod 2·base', 'home'],
      ...chaining.code.find(reduction).slice(1),
    ],
    insert: [
      chaining.code.insert[0],
      ['if the load is too high: split bucket p++', 'resize'],
      ['  send each key to p or base + p', 'move'],
    ],
    delete: [
      chaining.code.delete[0],
      ['if the load is too low: p--', 'resize'],
      ['  move the last bucket’s keys to p', 'move'],
    ],
  },
  create: (context) => new LinearHashingTable(context),
};
