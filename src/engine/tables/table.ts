import type { HashColumn } from '../hashes/column';
import { ABSENT, type KeySet } from '../keys/key-set';
import type { Reduction } from '../reductions/reduction';
import type { BucketRow, TablePicture } from '../trace/playback';
import type { Tracer } from '../trace/tracer';
import { withRoom } from '../util/arrays';
import { InputError } from '../util/errors';
import { plural } from '../util/format';
import type { GrowthPolicy, Resize } from './growth/policy';

export type Insertion = 'head' | 'tail' | 'sorted';

export interface TableContext {
  keys: KeySet;
  hashes: HashColumn;
  reduction: Reduction;
  growth: GrowthPolicy;
  insertion?: Insertion;
}

export interface Costs {
  hit: number;
  miss: number;
}

/** What a slot holds in place of a key. */
export const EMPTY = -1;
export const TOMBSTONE = -2;

/** The height of a slot that holds a tombstone. */
export const TOMBSTONE_HEIGHT = -1;

export interface Survey extends Costs {
  /** The mean cost of looking for each key in the table without it. `miss` is that for a random hash. */
  similarMiss: number;
  /** Per bucket: its chain's length or, in a table of slots, the cost of finding its key. */
  heights: Int32Array;
  /** By height: how many buckets (chains) or keys (slots) have it. */
  histogram: number[];
}

export class WorkLimitError extends InputError {}

/**
 * What every design shares. A table stores key ids, so equal keys are equal numbers and a key's hash is one
 * read from the hash column. A design says how to search, place, remove and rehash; growth is decided here.
 */
export abstract class Table {
  abstract readonly layout: TablePicture['layout'];
  size = 0;
  buckets: number;
  tombstones = 0;
  /** Entries or slots examined by the last search, or by the last insert with its search for a duplicate. */
  cost = 0;
  /** Probes that may still be made; a build sets it, so that no hash can make one run for hours. */
  workLeft = Infinity;
  /** It will be filled once and surveyed, so it need not count what an insert costs, or be fit for a search. */
  isOnlySurveyed = false;
  /** 1 for each key id that is in the table. */
  stored: Uint8Array;
  readonly hashes: HashColumn;
  readonly reduction: Reduction;
  /** Where a chain takes a new key. */
  readonly insertion: Insertion;
  growth: GrowthPolicy;

  constructor({ hashes, reduction, growth, insertion = 'tail' }: TableContext) {
    this.hashes = hashes;
    this.reduction = reduction;
    this.insertion = insertion;
    this.growth = growth;
    this.buckets = growth.initialBuckets;
    this.stored = new Uint8Array(hashes.size);
  }

  /** Keys and tombstones: what a growth policy counts as load. */
  get occupied(): number {
    return this.size + this.tombstones;
  }

  /** The bucket that holds the key, or `ABSENT`. */
  find(key: number, trace?: Tracer): number {
    const home = this.homeOf(key);
    trace?.say('home', this.explainHome(key), { bucket: home, position: -1 });
    const bucket = this.search(key, home, trace, this.hashes.highOf(key), this.hashes.low[key]);
    this.spend(this.cost);
    return bucket;
  }

  /** Inserts a key that is known to be absent. Returns false, and changes nothing, if there is no room. */
  add(key: number, trace?: Tracer): boolean {
    let bucket = this.place(key, trace);
    while (bucket === ABSENT) {
      const resize = this.whenFull();
      if (!resize || !this.apply(resize, trace)) {
        trace?.say('full', `The table is full: ${trace.name(key)} can reach no free slot. Nothing changes.`);
        return false;
      }
      bucket = this.place(key, trace);
    }
    this.size++;
    this.stored = withRoom(this.stored, key + 1);
    this.stored[key] = 1;
    const { cost } = this;
    const resize = this.growth.afterInsert(this, bucket);
    if (resize) this.apply(resize, trace);
    this.cost = cost;
    return true;
  }

  delete(key: number, trace?: Tracer): boolean {
    const bucket = this.find(key, trace);
    if (bucket === ABSENT) return false;
    this.remove(key, bucket, trace);
    this.size--;
    this.stored[key] = 0;
    const resize = this.growth.afterDelete(this);
    if (resize) this.resize(resize, trace);
    return true;
  }

  /** Returns false, and changes nothing, if the keys do not fit. */
  resize({ buckets, reason }: Resize, trace?: Tracer): boolean {
    if (!this.rehash(buckets, reason, trace)) return false;
    this.growth.afterResize?.(this);
    return true;
  }

  homeOf(key: number): number {
    return this.reduction.home(this.hashes, key, this.buckets);
  }

  /** Up to `most` keys of a bucket, in the order a search meets them, starting at position `first`. */
  abstract keysIn(bucket: number, first?: number, most?: number): number[];
  abstract lengthOf(bucket: number): number;
  abstract survey(): Survey;
  /** Bytes of the table's arrays in a 64-bit C layout, if it had this many buckets. */
  abstract arrayBytes(entrySize: number, buckets?: number): number;
  /** Bytes allocated per key, besides its text. */
  abstract nodeBytes(entrySize: number): number;

  /** What a picture shows for this bucket besides its keys. */
  detail?(bucket: number): Pick<BucketRow, 'tombstone' | 'note' | 'entry' | 'marker'>;
  /** What a picture shows besides its rows. */
  surroundings?(
    rows: readonly BucketRow[],
    name: (key: number) => string,
  ): Pick<TablePicture, 'groupSize' | 'entries'>;

  /** The arrays that have an element per bucket, for a build to load ahead. */
  abstract get bucketArrays(): (Int32Array | Uint8Array)[];

  /** Sets `cost`. Home and hash are passed apart from the key so that absent keys can be sampled. */
  protected abstract search(
    key: number,
    home: number,
    trace: Tracer | undefined,
    high: number,
    low: number,
  ): number;
  /** Stores an absent key and returns its bucket, or `ABSENT`. Sets `cost`. */
  protected abstract place(key: number, trace?: Tracer): number;
  protected abstract remove(key: number, bucket: number, trace?: Tracer): void;
  protected abstract rehash(buckets: number, reason: string, trace?: Tracer): boolean;

  protected explainHome(key: number): string {
    const noun = this.layout === 'chains' ? 'bucket' : 'slot';
    const arithmetic = this.reduction.explain(this.hashes, key, this.buckets);
    return `${arithmetic}, so the search starts at ${noun} ${this.homeOf(key)}.`;
  }

  protected spend(probes: number): void {
    if ((this.workLeft -= probes) >= 0) return;
    throw new WorkLimitError(
      `Stopped at the work limit with ${plural(this.size, 'key')} placed: so many keys collide that each insert ` +
        'searches much of the table. Use a better hash, more buckets, chaining or linear probing.',
    );
  }

  /** The next size to try for a key that finds no room in one of this many buckets. */
  protected whenFull(buckets?: number): Resize | undefined {
    return this.growth.whenFull(this, buckets);
  }

  /** A probe sequence that skips slots may not fit every key even in a larger table, so it may take several tries. */
  private apply(resize: Resize, trace?: Tracer): boolean {
    let next: Resize | undefined = resize;
    while (next && !this.resize(next, trace)) next = this.whenFull(next.buckets);
    return next !== undefined;
  }
}
