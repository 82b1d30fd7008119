import { HashColumn } from '../../hashes/column';
import { applyChange } from '../../tables/changes';
import { builtInHasherFor } from '../../tables/hashing';
import type { TableModel } from '../../tables/model';
import { MEMORY_OPTIONS, pick, type TableOptions } from '../../tables/options';
import type { TableSpec } from '../../tables/spec';
import type { Table } from '../../tables/table';
import { unlessRefused } from '../../util/errors';
import { formatCost } from '../../util/format';
import { eachCost, overallCost, type LookupCosts } from '../costs';
import { judge, type Judgement } from '../judgement';
import type { Finding, Fix } from '../report';
import { digestOf, hashesAt, randomHash, rebuild, specFor } from './experiments';
import { groupByHash } from './hash-groups';
import { Placement } from './placement';
import { both, isRealTable, moreRoom, strongHash, type Remedy } from './remedies';

/** Looks at the evidence, and at what the detectors before it found. */
export type Detector = (
  evidence: Evidence,
  earlier: readonly Finding[],
) => Promise<Finding | undefined> | Finding | undefined;

/** The table with a remedy. */
export interface Trial {
  label: string;
  judgement: Judgement;
  fix: Fix;
}

function withoutTombstones(model: TableModel, actual: Judgement): Judgement {
  const { table, spec, hashes } = model;
  if (table.tombstones === 0) return actual;
  const options = { ...pick(spec.options, ['design', 'probeFormula', 'reduction']), buckets: table.buckets };
  return judge(rebuild(model, specFor(model, options, true), hashes), spec.design);
}

/** The user's own table, and what remedies make of it. */
export class Evidence extends Placement {
  private readonly trials = new Map<string, Trial | undefined>();

  constructor(
    model: TableModel,
    /** The table as it stands, tombstones and all. */
    readonly actual: Judgement,
  ) {
    super(model, withoutTombstones(model, actual));
  }

  get isCrowded(): boolean {
    return this.clean.load !== 'good' || this.model.unplaced > 0;
  }

  /** A strong hash, and room for it to show if the table is crowded too. */
  get strongHash(): Remedy {
    return both(strongHash(this.model), this.room);
  }

  private get room(): Remedy | undefined {
    return this.isCrowded && !isRealTable(this.model) ? moreRoom(this.model)[0] : undefined;
  }

  /** Nothing, if the table cannot be built: a remedy that runs into the work limit is no remedy. */
  async attempt(remedy: Remedy): Promise<Trial | undefined> {
    if (!this.trials.has(remedy.label))
      this.trials.set(remedy.label, await unlessRefused(() => this.build(remedy)));
    return this.trials.get(remedy.label);
  }

  /** Builds the table with each remedy in turn, and returns the first that cures it, or else the best. */
  async bestTrial(...remedies: Remedy[]): Promise<Trial | undefined> {
    let best: Trial | undefined;
    for (const remedy of remedies) {
      const trial = await this.attempt(remedy);
      if (trial?.judgement.verdict === 'good') return trial;
      if (trial && (!best || overallCost(trial.fix) < overallCost(best.fix))) best = trial;
    }
    return best;
  }

  /** The table if a strong mixer were put after the hash. Nothing, if that would be as good as any strong hash. */
  async withResultMixed(): Promise<Trial | undefined> {
    const groups = await groupByHash(this);
    if (!groups || groups.distinct === this.table.size) return undefined;
    const { label, change } = both({ ...strongHash(this.model), label: 'its result mixed' }, this.room);
    const spec = specFor(this.model, applyChange(this.model.spec, change), false);
    const hashes = new HashColumn(groups.hashes.size, 64);
    for (let key = 0; key < hashes.size; key++) {
      hashes.low[key] = randomHash(digestOf(groups.hashes, key));
      hashes.high[key] = randomHash(hashes.low[key]);
    }
    return unlessRefused(() => {
      const judgement = judge(rebuild(this.model, spec, hashes), spec.design);
      return { label, judgement, fix: this.describe(label, judgement.survey) };
    });
  }

  async bestFix(...remedies: Remedy[]): Promise<Fix | undefined> {
    return (await this.bestTrial(...remedies))?.fix;
  }

  describe(label: string, costs: LookupCosts, options?: TableOptions): Fix {
    const misses = this.table.layout === 'slots' ? `, ${formatCost(costs.similarMiss)} for a miss` : '';
    const text = `With ${label}: ${formatCost(costs.hit)} ${this.units.costs}${misses}`;
    return { text, ...eachCost((cost) => costs[cost]), options };
  }

  /** The stored keys in a table with other options, or other results of the user's function. */
  rebuilt(options: TableOptions, hashes: HashColumn): Table {
    return rebuild(this.model, specFor(this.model, options, true), hashes);
  }

  /** What to build for a change. */
  async prepare(change: TableOptions): Promise<{ spec: TableSpec; hashes: HashColumn }> {
    const { model } = this;
    const { keys } = model;
    const isSameHash = (change.hash ?? change.partitioner) === undefined;
    const spec = specFor(model, applyChange(model.spec, change), isSameHash);
    const hashes = isSameHash
      ? hashesAt(model, change.buckets)
      : builtInHasherFor(spec, keys.kind).hash(keys, 0);
    return { spec, hashes: await hashes };
  }

  /** The options that build a table like this one. */
  optionsOf({ given }: TableSpec): TableOptions {
    return { ...given, ...pick(this.model.spec.given, MEMORY_OPTIONS) };
  }

  private async build({ label, change }: Remedy): Promise<Trial> {
    const { spec, hashes } = await this.prepare(change);
    const judgement = judge(rebuild(this.model, spec, hashes), spec.design);
    return { label, judgement, fix: this.describe(label, judgement.survey, this.optionsOf(spec)) };
  }
}
