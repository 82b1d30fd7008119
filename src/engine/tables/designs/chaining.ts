// Separate chaining: each bucket is a linked list of the keys that hash to it.
//
//   heads[0] → "cat" → "act" → END        A key's id is its node, so next[key] is its link
//   heads[1] → END                        and no node is ever allocated.
//   heads[2] → "dog" → END
//
// It never fills up; its chains only get longer.

import { ABSENT, type KeySet } from '../../keys/key-set';
import type { Tracer } from '../../trace/tracer';
import { largest, withRoom } from '../../util/arrays';
import { plural } from '../../util/format';
import { prefetch, PREFETCH_STRETCH } from '../../util/prefetch';
import { REHASH_CODE, type Design } from '../design';
import { Table, type Costs, type Insertion, type Survey, type TableContext } from '../table';

export const END = -1;
const POINTER_BYTES = 8;
/** Past this length a sorted chain is appended to and sorted when next read, so a bad hash builds in linear time. */
const LONGEST_SORTED_WALK = 64;

const INSERTION_PLACES = {
  head: 'at the head of its chain',
  tail: 'at the tail of its chain',
  sorted: 'into its chain, in order',
};

export class ChainedTable extends Table {
  readonly layout = 'chains';
  /** Meaningful only where `lengths` is positive. */
  protected heads: Int32Array = new Int32Array(this.buckets);
  protected tails: Int32Array = new Int32Array(this.buckets);
  protected lengths: Int32Array = new Int32Array(this.buckets);
  protected next: Int32Array = new Int32Array(this.hashes.size);
  protected readonly insertion: Insertion;
  private readonly keys: KeySet;
  private readonly unsorted = new Set<number>();
  /**
   * While keys arrive in order of id, go to the tails, and the table grows by whole multiples, each chain is in
   * order of id. So a build only counts `lengths`, and `settle` makes the links once, not at every rehash.
   */
  private isUnlinked: boolean;

  constructor(context: TableContext) {
    super(context);
    this.keys = context.keys;
    this.insertion = context.insertion ?? 'tail';
    this.isUnlinked = this.insertion === 'tail';
  }

  protected get bucketArrays(): Int32Array[] {
    return this.isUnlinked ? [this.lengths] : [this.heads, this.tails, this.lengths];
  }

  override settle(): void {
    if (!this.isUnlinked) return;
    this.isUnlinked = false;
    const { heads, tails, size } = this;
    const next = (this.next = withRoom(this.next, size));
    heads.fill(END);
    for (let key = 0; key < size; key++) tails[this.homeOf(key)] = key;
    for (let key = size - 1; key >= 0; key--) {
      const bucket = this.homeOf(key);
      next[key] = heads[bucket];
      heads[bucket] = key;
    }
  }

  protected search(key: number, _high: number, _low: number, trace?: Tracer): number {
    const bucket = this.homeOf(key);
    this.cost = 0;
    for (let node = this.firstIn(bucket); node !== END; node = this.next[node]) {
      const position = this.cost++;
      if (node === key) {
        trace?.say('found', `Found ${trace.name(key)} after ${plural(this.cost, 'comparison')}.`, {
          bucket,
          position,
        });
        return bucket;
      }
      if (this.insertion === 'sorted' && this.keys.compare(node, key) > 0) {
        trace?.say(
          'missing',
          `${trace.name(node)} sorts after ${trace.name(key)}, which is therefore absent.`,
          { bucket, position },
        );
        return ABSENT;
      }
      trace?.passed(node, bucket, position);
    }
    trace?.say('missing', `The chain ${this.cost > 0 ? 'ends' : 'is empty'}: ${trace.name(key)} is absent.`, {
      bucket,
      position: this.cost,
    });
    return ABSENT;
  }

  protected place(key: number, trace?: Tracer): number {
    const bucket = this.homeOf(key);
    if (this.isUnlinked && key === this.size && !trace) {
      this.cost = this.lengths[bucket]++;
      return bucket;
    }
    this.settle();
    this.next = withRoom(this.next, key + 1);
    const length = this.lengths[bucket];
    const position = this.link(key, bucket, this.insertion);
    this.cost = this.insertion === 'sorted' ? Math.min(position + 1, length) : length;
    trace?.say('place', `Link ${trace.name(key)} ${INSERTION_PLACES[this.insertion]}.`, { bucket, position });
    return bucket;
  }

  protected remove(key: number, bucket: number, trace?: Tracer): void {
    let previous = END;
    for (let node = this.heads[bucket]; node !== key; node = this.next[node]) previous = node;
    if (previous === END) this.heads[bucket] = this.next[key];
    else this.next[previous] = this.next[key];
    if (this.tails[bucket] === key) this.tails[bucket] = previous;
    this.lengths[bucket]--;
    const owner = previous === END ? 'the bucket' : trace?.name(previous);
    trace?.say('remove', `Unlink ${trace.name(key)}: ${owner} now points past it.`, { bucket, position: -1 });
  }

  protected rehash(buckets: number, reason: string, trace?: Tracer): boolean {
    if (trace || buckets % this.buckets !== 0) this.settle();
    const { heads, lengths, next } = this;
    this.buckets = buckets;
    this.heads = new Int32Array(buckets);
    this.tails = new Int32Array(buckets);
    this.lengths = new Int32Array(buckets);
    this.unsorted.clear();
    if (this.isUnlinked) {
      for (let key = 0; key < this.size; key++) this.lengths[this.homeOf(key)]++;
      return true;
    }
    trace?.say('resize', `${reason}: rehash into ${plural(buckets, 'bucket')}.`);
    for (let old = 0; old < heads.length; old++) {
      if (old % PREFETCH_STRETCH === 0)
        for (const array of [next, this.hashes.low]) prefetch(array, heads, old, PREFETCH_STRETCH);
      for (let key = heads[old], left = lengths[old]; left > 0; left--) {
        const following = next[key];
        const bucket = this.homeOf(key);
        const position = this.link(key, bucket, this.insertion);
        trace?.moved(key, old, bucket, position);
        key = following;
      }
    }
    return true;
  }

  /** Returns the key's position in the chain. */
  protected link(key: number, bucket: number, insertion: Insertion): number {
    const length = this.lengths[bucket]++;
    let previous = length === 0 || insertion === 'head' ? END : this.tails[bucket];
    let position = previous === END ? 0 : length;
    if (insertion === 'sorted' && length > LONGEST_SORTED_WALK) {
      this.unsorted.add(bucket);
    } else if (insertion === 'sorted') {
      [previous, position] = [END, 0];
      for (let node = this.heads[bucket]; position < length && this.keys.compare(node, key) < 0; position++) {
        previous = node;
        node = this.next[node];
      }
    }
    this.next[key] = position === length ? END : previous === END ? this.heads[bucket] : this.next[previous];
    if (previous === END) this.heads[bucket] = key;
    else this.next[previous] = key;
    if (position === length) this.tails[bucket] = key;
    return position;
  }

  /** Empties a bucket and returns what it held. */
  protected takeChain(bucket: number): number[] {
    const chain: number[] = [];
    for (let key = this.heads[bucket]; chain.length < this.lengths[bucket]; key = this.next[key])
      chain.push(key);
    this.lengths[bucket] = 0;
    this.unsorted.delete(bucket);
    return chain;
  }

  private firstIn(bucket: number): number {
    this.settle();
    if (this.unsorted.size > 0 && this.unsorted.has(bucket)) {
      const chain = this.takeChain(bucket).sort((first, second) => this.keys.compare(first, second));
      for (const key of chain) this.link(key, bucket, 'tail');
    }
    return this.lengths[bucket] === 0 ? END : this.heads[bucket];
  }

  keysIn(bucket: number, first = 0, most = Infinity): number[] {
    const found: number[] = [];
    for (
      let key = this.firstIn(bucket), position = 0;
      key !== END && found.length < most;
      key = this.next[key]
    ) {
      if (position++ >= first) found.push(key);
    }
    return found;
  }

  lengthOf(bucket: number): number {
    return this.lengths[bucket];
  }

  survey(): Survey {
    const heights = this.lengths.subarray(0, this.buckets);
    const counts = new Int32Array(largest(heights) + 1);
    for (let bucket = 0; bucket < heights.length; bucket++) counts[heights[bucket]]++;
    let [hits, misses] = [0, 0];
    for (let length = 1; length < counts.length; length++) {
      hits += (counts[length] * length * (length + 1)) / 2;
      misses += counts[length] * this.missIn(length);
    }
    return {
      heights,
      histogram: Array.from(counts),
      hit: hits / (this.size || 1),
      miss: misses / this.buckets,
    };
  }

  override theory(): Costs {
    let [collision, miss] = [0, 0];
    for (const { buckets, chance } of this.bucketChances()) {
      collision += buckets * chance * chance;
      miss += buckets * chance * this.idealMiss(chance);
    }
    return { hit: this.size === 0 ? 0 : 1 + ((this.size - 1) * collision) / 2, miss };
  }

  /** The chance that a random hash lands in one given bucket, with how many buckets have that chance. */
  bucketChances(): { buckets: number; chance: number }[] {
    return [{ buckets: this.buckets, chance: 1 / this.buckets }];
  }

  /** A sorted chain is left at the first greater key; the absent key is equally likely to sort anywhere. */
  protected missIn(length: number): number {
    return this.insertion === 'sorted' ? length / 2 + length / (length + 1) : length;
  }

  /** The mean of `missIn` when the chain's length is binomial. */
  private idealMiss(chance: number): number {
    const mean = this.size * chance;
    if (this.insertion !== 'sorted') return mean;
    return mean / 2 + 1 - (1 - (1 - chance) ** (this.size + 1)) / ((this.size + 1) * chance);
  }

  arrayBytes(_entrySize: number, buckets = this.buckets): number {
    return buckets * POINTER_BYTES;
  }

  nodeBytes(entrySize: number): number {
    return entrySize + POINTER_BYTES;
  }
}

export const chaining: Design = {
  id: 'chaining',
  label: 'Separate chaining',
  summary: 'A linked list per bucket',
  layout: 'chains',
  growth: { sizes: 'power-of-two', growAt: 1 },
  crowdedLoad: 4,
  code: {
    find: [
      ['bucket = hash mod size', 'home'],
      ['for each node in its chain:', 'compare'],
      ['  if node.key = key: found', 'found'],
      ['otherwise: absent', 'missing'],
    ],
    insert: [['if absent: link a new node', 'place'], ...REHASH_CODE],
    delete: [['if found: previous.next = node.next', 'remove'], ...REHASH_CODE],
  },
  create: (context) => new ChainedTable(context),
};
