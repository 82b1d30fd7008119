// Separate chaining: each bucket is a linked list of the keys that hash to it.
//
//   heads[0] → "cat" → "act" → END        A key's id is its node, so next[key] is its link
//   heads[1] → END                        and no node is ever allocated.
//   heads[2] → "dog" → END
//
// It never fills up; its chains only get longer.

import { ABSENT, type KeySet } from '../../keys/key-set';
import type { Tracer } from '../../trace/tracer';
import { withRoom } from '../../util/arrays';
import { plural } from '../../util/format';
import { LONG_CHAIN, LongChains } from '../bulk/long-chains';
import { prefetchChains } from '../bulk/prefetch';
import { REHASH_CODE, type Design } from '../design';
import { surveyChains } from '../survey/chains';
import { Table, type Insertion, type Survey, type TableContext } from '../table';
import { chainingTheory } from '../theory/chains';

export const END = -1;
const POINTER_BYTES = 8;

const INSERTION_PLACES = {
  head: 'at the head of its chain',
  tail: 'at the tail of its chain',
  sorted: 'into its chain, in order',
};

export class ChainedTable extends Table {
  readonly layout = 'chains';
  heads: Int32Array = new Int32Array(this.buckets).fill(END);
  /** Meaningful only where the chain is not empty. */
  tails: Int32Array = new Int32Array(this.buckets);
  lengths: Int32Array = new Int32Array(this.buckets);
  next: Int32Array = new Int32Array(this.hashes.size);
  private readonly keys: KeySet;
  private readonly longChains: LongChains;

  constructor(context: TableContext) {
    super(context);
    this.keys = context.keys;
    this.longChains = new LongChains(this.keys, (bucket) => this.keysIn(bucket));
  }

  protected search(key: number, bucket: number, trace?: Tracer): number {
    this.cost = 0;
    for (let node = this.heads[bucket]; node !== END; node = this.next[node]) {
      const position = this.cost++;
      if (node === key) {
        trace?.say('found', `Found ${trace.name(key)} after ${plural(this.cost, 'comparison')}.`, {
          bucket,
          position,
        });
        return bucket;
      }
      if (this.insertion === 'sorted' && this.keys.compareStored(node, key) > 0) {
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
    this.next = withRoom(this.next, key + 1);
    const length = this.lengths[bucket];
    const position = this.link(key, bucket, this.insertion);
    // The search for a duplicate walks the whole chain, or a sorted one up to the first greater key.
    this.cost = this.insertion === 'sorted' ? Math.min(position + 1, length) : length;
    trace?.say('place', `Link ${trace.name(key)} ${INSERTION_PLACES[this.insertion]}.`, { bucket, position });
    return bucket;
  }

  /** Returns the key's position in the chain. */
  protected link(key: number, bucket: number, insertion: Insertion): number {
    const { heads, next } = this;
    const length = this.lengths[bucket]++;
    let previous = END;
    let position = 0;
    if (insertion === 'tail' && length > 0) {
      previous = this.tails[bucket];
      position = length;
    } else if (insertion === 'sorted' && length <= LONG_CHAIN) {
      for (
        let node = heads[bucket];
        node !== END && this.keys.compareStored(node, key) < 0;
        node = next[node]
      ) {
        previous = node;
        position++;
      }
    } else if (insertion === 'sorted') {
      // The same place, found without the walk.
      position = this.longChains.add(key, bucket, length);
      if (position > 0) previous = this.longChains.previous;
    }

    next[key] = position === length ? END : previous === END ? heads[bucket] : next[previous];
    if (previous === END) heads[bucket] = key;
    else next[previous] = key;
    if (position === length) this.tails[bucket] = key;
    return position;
  }

  protected remove(key: number, bucket: number, trace?: Tracer): void {
    let previous = END;
    for (let node = this.heads[bucket]; node !== key; node = this.next[node]) previous = node;
    if (previous === END) this.heads[bucket] = this.next[key];
    else this.next[previous] = this.next[key];
    if (this.tails[bucket] === key) this.tails[bucket] = previous;
    this.lengths[bucket]--;
    this.longChains.forget(bucket);
    const owner = previous === END ? 'the bucket' : trace?.name(previous);
    trace?.say('remove', `Unlink ${trace.name(key)}: ${owner} now points past it.`, { bucket, position: -1 });
  }

  protected rehash(buckets: number, reason: string, trace?: Tracer): boolean {
    const { heads, next } = this;
    this.buckets = buckets;
    this.heads = new Int32Array(buckets).fill(END);
    this.tails = new Int32Array(buckets);
    this.lengths = new Int32Array(buckets);
    this.longChains.forget();
    trace?.say('resize', `${reason}: rehash into ${plural(buckets, 'bucket')}.`);
    for (let old = 0; old < heads.length; old++) {
      prefetchChains(this, heads, next, old);
      for (let key = heads[old]; key !== END;) {
        const following = next[key];
        const bucket = this.homeOf(key);
        const position = this.link(key, bucket, this.insertion);
        trace?.moved(key, old, bucket, position);
        key = following;
      }
    }
    return true;
  }

  /** Empties a bucket and returns what it held. */
  protected takeChain(bucket: number): number[] {
    const chain = this.keysIn(bucket);
    this.heads[bucket] = END;
    this.lengths[bucket] = 0;
    this.longChains.forget(bucket);
    return chain;
  }

  get bucketArrays(): Int32Array[] {
    return [this.heads, this.tails, this.lengths];
  }

  keysIn(bucket: number, first = 0, most = Infinity): number[] {
    const found: number[] = [];
    for (let key = this.heads[bucket], position = 0; key !== END && found.length < most; key = this.next[key])
      if (position++ >= first) found.push(key);
    return found;
  }

  lengthOf(bucket: number): number {
    return this.lengths[bucket];
  }

  survey(): Survey {
    return surveyChains(this, this.lengths);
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
  theory: chainingTheory,
  code: {
    find: ({ code }) => [
      [`bucket = ${code}`, 'home'],
      ['for each node in its chain:', 'compare'],
      ['  if node.key = key: found', 'found'],
      ['otherwise: absent', 'missing'],
    ],
    insert: [['if absent: link a new node', 'place'], ...REHASH_CODE],
    delete: [['if found: previous.next = node.next', 'remove'], ...REHASH_CODE],
  },
  create: (context) => new ChainedTable(context),
};
