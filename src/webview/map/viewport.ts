// The map reads like text: bucket 0 at the top left, `span` buckets to a row. Zooming halves the span.
// While a row has more buckets than there is room for cells, each cell stands for `per` of them.

import { clamp, powerOfTwoAtLeast } from '../../engine/util/numbers';

const SMALLEST_CELL = 4;
const LARGEST_CELL = 44;

export interface Position {
  /** Buckets to a row, a power of two. At 1, the map is a list of buckets with their keys. */
  span: number;
  /** A bucket in the top row. */
  top: number;
}

export class Viewport implements Position {
  readonly span: number;
  readonly top: number;
  readonly columns: number;
  /** Buckets to a cell. */
  readonly per: number;
  readonly cell: number;
  /** The rows on show. */
  readonly rows: number;
  /** The span at which every bucket is on show, and the least that is drawn as cells. */
  readonly widest: number;
  private readonly narrowest: number;

  constructor(
    readonly buckets: number,
    readonly width: number,
    readonly mostHeight: number,
    wanted?: Position,
  ) {
    const mostColumns = powerOfTwoAtLeast(width / SMALLEST_CELL + 1) / 2;
    const rowsAt = (span: number): number =>
      Math.floor(span === 1 ? mostHeight / 26 : (mostHeight * Math.min(span, mostColumns)) / width);
    this.widest = this.narrowest = Math.max(2, powerOfTwoAtLeast(width / LARGEST_CELL));
    while (this.widest * rowsAt(this.widest) < buckets) this.widest *= 2;

    this.span = wanted?.span === 1 ? 1 : clamp(wanted?.span ?? Infinity, this.narrowest, this.widest);
    this.columns = Math.min(this.span, mostColumns);
    this.per = this.span / this.columns;
    this.cell = width / this.columns;
    const allRows = Math.ceil(buckets / this.span);
    this.rows = Math.min(allRows, rowsAt(this.span));
    this.top = clamp(Math.floor((wanted?.top ?? 0) / this.span), 0, allRows - this.rows) * this.span;
  }

  get end(): number {
    return Math.min(this.buckets, this.top + this.rows * this.span);
  }

  get showsAll(): boolean {
    return this.top === 0 && this.end === this.buckets;
  }

  /** The corner of the cell that holds a bucket. */
  placeOf(bucket: number): { x: number; y: number } {
    const cells = Math.floor((bucket - this.top) / this.per);
    return { x: (cells % this.columns) * this.cell, y: Math.floor(cells / this.columns) * this.cell };
  }

  /** The first bucket of the cell at a point. */
  bucketAt(x: number, y: number): number {
    return (
      this.top +
      Math.floor(y / this.cell) * this.span +
      clamp(Math.floor(x / this.cell), 0, this.columns - 1) * this.per
    );
  }

  panned(rows: number): Position {
    return { span: this.span, top: this.top + rows * this.span };
  }

  /** One level in or out, with a bucket in the middle. */
  zoomed(direction: 'in' | 'out', around = (this.top + this.end) / 2): Position {
    const closer = this.span > this.narrowest ? this.span / 2 : 1;
    const span = direction === 'in' ? closer : this.span === 1 ? this.narrowest : this.span * 2;
    return new Viewport(this.buckets, this.width, this.mostHeight, { span, top: 0 }).centred(around);
  }

  /** Moves only if the bucket is out of sight. */
  showing(bucket: number): Position {
    return bucket >= this.top && bucket < this.end
      ? { span: this.span, top: this.top }
      : this.centred(bucket);
  }

  private centred(bucket: number): Position {
    return { span: this.span, top: bucket - Math.floor(this.rows / 2) * this.span };
  }
}
