import { listFigures } from '../../engine/analysis/figure-list';
import { figuresOf, type Judgement } from '../../engine/analysis/judgement';
import type { Figures, Verdict } from '../../engine/analysis/report';
import { costSentence } from '../../engine/analysis/wording';
import { hex, NULL } from '../../engine/graph/memory';
import type { Chain } from '../../engine/shape/chains';
import { judgePlaced, type Entry } from '../../engine/shape/placed-table';
import { labelOf, type ReadNode, type Snapshot } from '../../engine/shape/snapshot';
import { chaining } from '../../engine/tables/designs/chaining';
import { linear } from '../../engine/tables/designs/linear';
import { WHOLE_TABLE } from '../../engine/trace/pictures';
import type { BucketRow, TablePicture } from '../../engine/trace/playback';
import { shorten, shortKey } from '../../engine/util/format';
import type { Selection, Summary } from '../../protocol/summary';
import type { Queries } from '../../protocol/worker';
import { BucketView } from '../bucket-view';
import type { Highlights } from './highlights';

const MOST_HIGHLIGHTED = 16;

/** A paused program's table, measured like any other. */
export class InspectedTable {
  readonly figures: Partial<Figures>;
  private readonly judgement: Judgement;
  private readonly view: BucketView;
  private readonly isChained: boolean;

  constructor(
    private readonly snapshot: Snapshot,
    private readonly chains: Chain[],
    private readonly highlights: Highlights,
  ) {
    this.isChained = snapshot.shape.kind === 'chains';
    const design = this.isChained ? chaining : linear;
    const entries = chains.flatMap(({ nodes, isTombstone }, bucket): (Entry & { node?: ReadNode })[] =>
      isTombstone ? [{ bucket, isTombstone }] : nodes.map((node) => ({ bucket, node })),
    );
    this.judgement = judgePlaced(entries, chains.length, design);
    this.view = new BucketView(this.judgement, (key) => shortKey(labelOf(entries[key].node!)));
    const { keys, usedBuckets, loadFactor, tombstones, ...costs } = figuresOf(this.judgement);
    // Without the program's hash, nothing says how far a key is from its home slot.
    this.figures = {
      ...(this.isChained ? costs : {}),
      keys,
      buckets: snapshot.buckets,
      usedBuckets,
      loadFactor,
      tombstones,
    };
  }

  get speed(): { grade: Verdict; text: string } | undefined {
    const grade = this.judgement.verdict;
    return this.isChained && this.judgement.table.size > 0
      ? { grade, text: costSentence(grade, this.judgement) }
      : undefined;
  }

  summary(): Pick<Summary, 'figures' | 'map' | 'histogram' | 'longest' | 'buckets'> {
    const { map, histogram, longest } = this.view.summary();
    const measured = figuresOf(this.judgement);
    const all = listFigures({
      ...measured,
      tokens: measured.keys,
      design: this.isChained ? chaining.id : linear.id,
    });
    const figures = this.isChained ? all : all.filter(({ label }) => !/^Cost|^Longest/.test(label));
    if (this.chains.length === 0) return { figures: [] };
    const buckets = this.highlighted();
    return this.isChained
      ? {
          figures,
          map,
          histogram,
          buckets,
          longest: this.chains.length > WHOLE_TABLE ? this.marked(longest!) : undefined,
        }
      : { figures, map: { ...map!, unit: 'key' }, buckets };
  }

  cells: Queries['cells'] = (...args) => this.view.cells(...args);
  rows: Queries['rows'] = (...args) => this.marked(this.view.rows(...args));

  select(target: { bucket: number } | { key: string }): Selection | undefined {
    const bucket =
      'bucket' in target
        ? target.bucket
        : this.chains.findIndex(({ nodes }) => nodes.some((node) => shortKey(labelOf(node)) === target.key));
    return (
      this.chains[bucket] && {
        bucket,
        picture: { ...this.marked(this.view.picture([bucket])), isExcerpt: true },
      }
    );
  }

  /** A small table whole; of a large one, the buckets that are at fault or have changed. */
  private highlighted(): TablePicture | undefined {
    const { chains, highlights } = this;
    if (chains.length <= WHOLE_TABLE) return this.rows(0, WHOLE_TABLE);
    const changed: number[] = [];
    for (let bucket = 0; bucket < chains.length && changed.length < MOST_HIGHLIGHTED; bucket++)
      if (highlights.hasHeadChanged(bucket) || chains[bucket].all.some((node) => highlights.hasChanged(node)))
        changed.push(bucket);
    const buckets = [...new Set([...highlights.faults.buckets, ...changed])]
      .slice(0, MOST_HIGHLIGHTED)
      .sort((first, second) => first - second);
    return buckets.length > 0 ? this.marked(this.view.picture(buckets)) : undefined;
  }

  private marked(picture: TablePicture): TablePicture {
    const mark = (row: BucketRow): BucketRow => {
      const { nodes = [], all = [], end } = this.chains.at(row.bucket) ?? {};
      const target = end && this.snapshot.nodes.get(end.address);
      const name = target && shorten(labelOf(target), 12);
      const notes = {
        ring: '↺',
        cycle: `↺ ${name}`,
        shared: `→ ${name} again`,
        bad: all.at(-1)?.fault ? undefined : `→ ${hex(end?.address ?? NULL)} ✗`,
        unread: '→ not read',
      };
      return {
        ...row,
        note: end && !(end.kind === 'ring' && all[0].isSentinel) ? notes[end.kind] : undefined,
        changed:
          this.highlights.hasHeadChanged(row.bucket) ||
          (all.length > nodes.length && this.highlights.hasChanged(all[0])),
        tones: nodes
          .slice(row.first, row.first + row.keys.length)
          .map((node) => this.highlights.toneOf(node)),
      };
    };
    return { ...picture, rows: picture.rows.map(mark) };
  }
}
