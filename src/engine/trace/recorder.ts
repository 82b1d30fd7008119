import type { KeySet } from '../keys/key-set';
import type { Table } from '../tables/table';
import { range } from '../util/arrays';
import { keyName } from '../keys/key-list';
import { plural } from '../util/format';
import { keyLabel, pictureOf } from './pictures';
import type { TablePicture, Tone } from './playback';
import type { StepKind, StepPlace, Tracer } from './tracer';

export interface Step {
  kind: StepKind;
  text: string;
  bucket?: number;
  picture?: TablePicture;
}

/** Steps of these kinds can repeat for as long as the table is; past a limit they are summed up. */
const REPEATING: readonly StepKind[] = [
  'compare',
  'tombstone',
  'group',
  'displace',
  'shift',
  'move',
  'resize',
];
const SEARCHING: readonly StepKind[] = [
  'home',
  'compare',
  'tombstone',
  'group',
  'found',
  'missing',
  'displace',
];
const TONES: Partial<Record<StepKind, Tone>> = {
  home: 'look',
  compare: 'look',
  tombstone: 'look',
  group: 'look',
  found: 'hit',
  missing: 'miss',
};

/** A table this small is drawn whole; of a larger one, only the buckets touched lately. */
export const WHOLE_TABLE = 32;
const RECENT_BUCKETS = 10;

/** Turns what a table reports into steps, each with a picture of the table at that moment if wanted. */
export class Recorder implements Tracer {
  readonly steps: Step[] = [];
  private touched: number[] = [];
  private hops: number[] = [];
  private repeats = 0;
  private skipped?: { kind: StepKind; count: number };

  constructor(
    private readonly table: Table,
    private readonly keys: KeySet,
    private readonly options: { pictures: boolean; mostRepeats: number },
  ) {}

  name(key: number): string {
    return keyName(this.keys, key);
  }

  passed(other: number, bucket: number, position = 0): void {
    if (this.skips('compare')) return;
    const text =
      this.table.layout === 'chains'
        ? `${this.name(other)} is a different key: follow its link.`
        : `Slot ${bucket} holds ${this.name(other)}, a different key.`;
    this.record('compare', text, { bucket, position });
  }

  moved(key: number, from: number, to: number, position = 0): void {
    if (this.skips('move')) return;
    const noun = this.table.layout === 'chains' ? 'bucket' : 'slot';
    const text = from === to ? `stays in ${noun} ${to}` : `moves from ${noun} ${from} to ${to}`;
    this.record('move', `${this.name(key)} ${text}.`, { bucket: to, position });
  }

  say(kind: StepKind, text: string, place: StepPlace = {}): void {
    if (!this.skips(kind)) this.record(kind, text, place);
  }

  /** Call when the operation is over. */
  finish(): Step[] {
    this.sumUpSkipped();
    return this.steps;
  }

  private skips(kind: StepKind): boolean {
    if (!REPEATING.includes(kind)) {
      this.sumUpSkipped();
      this.repeats = 0;
      return false;
    }
    if (++this.repeats <= this.options.mostRepeats) return false;
    (this.skipped ??= { kind, count: 0 }).count++;
    return true;
  }

  private sumUpSkipped(): void {
    if (!this.skipped) return;
    this.record(this.skipped.kind, `… and ${plural(this.skipped.count, 'more step')} like that.`, {});
    this.skipped = undefined;
  }

  private record(kind: StepKind, text: string, place: StepPlace): void {
    const step: Step = { kind, text, bucket: place.bucket };
    if (this.options.pictures) step.picture = this.draw(kind, place);
    this.steps.push(step);
  }

  private draw(kind: StepKind, { bucket, position = 0, held }: StepPlace): TablePicture {
    const { table } = this;
    if (kind === 'resize') this.hops = [];
    if (bucket !== undefined) {
      if (SEARCHING.includes(kind) && this.hops.at(-1) !== bucket) this.hops.push(bucket);
      if (kind === 'place' && !this.hops.includes(bucket) && this.hops.length > 0) this.hops.push(bucket);
      const group =
        kind === 'group' ? range(bucket, bucket + table.surroundings!([], String).groupSize!) : [bucket];
      this.touched = [...this.touched.filter((other) => !group.includes(other)), ...group].slice(
        -RECENT_BUCKETS,
      );
    }
    const shown =
      table.buckets <= WHOLE_TABLE ? range(0, table.buckets) : this.touched.toSorted((a, b) => a - b);
    const focus = bucket === undefined ? undefined : { bucket, position, tone: TONES[kind] ?? 'change' };
    return {
      ...pictureOf(
        table,
        (key) => keyLabel(this.keys, key),
        shown.filter((other) => other < table.buckets),
        focus,
      ),
      hops: this.hops.slice(-WHOLE_TABLE),
      held: held === undefined ? undefined : keyLabel(this.keys, held),
    };
  }
}
