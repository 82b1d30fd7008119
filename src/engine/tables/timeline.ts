import type { Table } from './table';

/** A stretch of consecutive inserts, with the table as it stood after the last. */
export interface TimelinePoint {
  inserts: number;
  load: number;
  meanCost: number;
  worstCost: number;
}

export interface TimelineData {
  total: number;
  points: TimelinePoint[];
  resizes: { inserts: number; buckets: number }[];
}

const MOST_POINTS = 240;

/** Watches a build. */
export class Timeline implements TimelineData {
  readonly points: TimelinePoint[] = [];
  readonly resizes: TimelineData['resizes'] = [];
  private readonly stretch: number;
  private inserts = 0;
  private inStretch = 0;
  private costs = 0;
  private worstCost = 0;

  constructor(
    readonly total: number,
    private markedBuckets: number,
  ) {
    this.stretch = Math.ceil(total / MOST_POINTS);
  }

  record({ cost, size, buckets }: Table): void {
    this.inserts++;
    this.costs += cost;
    if (cost > this.worstCost) this.worstCost = cost;
    // A table that grows one bucket at a time is marked when it has doubled.
    if (buckets !== this.markedBuckets && (buckets >= 2 * this.markedBuckets || this.total <= MOST_POINTS)) {
      this.resizes.push({ inserts: this.inserts, buckets });
      this.markedBuckets = buckets;
    }
    if (++this.inStretch < this.stretch && this.inserts < this.total) return;
    const { inserts, worstCost } = this;
    this.points.push({ inserts, load: size / buckets, meanCost: this.costs / this.inStretch, worstCost });
    this.inStretch = this.costs = this.worstCost = 0;
  }
}
