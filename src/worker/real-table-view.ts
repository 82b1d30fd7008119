import { listFigures } from '../engine/analysis/figure-list';
import type { Judgement } from '../engine/analysis/judgement';
import { judgeReal, realFigures, type RealTable } from '../engine/shape/placed-table';
import { chaining } from '../engine/tables/designs/chaining';
import { shortKey } from '../engine/util/format';
import type { Selection, Summary } from '../protocol/summary';
import type { Queries } from '../protocol/worker';
import { BucketView } from './bucket-view';

/** The map and figures of the table that the user's own code built. */
export class RealTableView {
  private readonly judgement: Judgement;
  private readonly view: BucketView;

  constructor(private readonly real: RealTable) {
    this.judgement = judgeReal(real);
    this.view = new BucketView(this.judgement, (at) => shortKey(real.entries[at].key));
  }

  readonly queries: Pick<Queries, 'cells' | 'rows'> = {
    cells: (...args) => this.view.cells(...args),
    rows: (...args) => this.view.rows(...args),
  };

  summary(): Pick<Summary, 'map' | 'figures'> {
    const figures = realFigures(this.real, this.judgement);
    const design = figures.design === 'none' ? chaining.id : figures.design;
    return {
      map: this.view.summary().map,
      figures: listFigures({ ...figures, design, tokens: figures.keys }),
    };
  }

  select(target: { bucket: number } | { key: string }): Selection | undefined {
    const { entries, buckets } = this.real;
    const bucket = 'key' in target ? entries.find(({ key }) => key === target.key)?.bucket : target.bucket;
    if (bucket === undefined || bucket >= buckets) return undefined;
    return { bucket, picture: this.view.annotated([bucket]) };
  }
}
