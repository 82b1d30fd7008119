import { analyse, type Analysis } from '../engine/analysis/analyse';
import { listFigures } from '../engine/analysis/figure-list';
import { loadCurve } from '../engine/analysis/load-curve';
import { measureMixing } from '../engine/analysis/mixing';
import { tableDictionary, type Dictionary } from '../engine/analysis/speller';
import { TABLE_NOT_RUN } from '../engine/check/offer';
import { tableExercise } from '../engine/exercise/of-table';
import { ABSENT } from '../engine/keys/key-set';
import { MAX_PRINTED_BUCKETS, MAX_PRINTED_OPERATIONS } from '../engine/limits';
import { secondArgumentOf } from '../engine/program/signature';
import type { TableModel } from '../engine/tables/model';
import { parseScript, type VerbInfo } from '../engine/tables/operations';
import { ARGUMENT_ROLES, pick, type TableOptions } from '../engine/tables/options';
import { designNamed } from '../engine/tables/registry';
import { keyLabel } from '../engine/trace/pictures';
import { playOperation, traceLookup } from '../engine/trace/play';
import { plural, shortKey } from '../engine/util/format';
import type { CodeSummary } from '../protocol/code';
import type { Selection, Summary, TableChoices } from '../protocol/summary';
import type { KeyFacts } from '../protocol/worker';
import { BucketView } from './bucket-view';
import type { BuildContext, BuiltTable } from './build-context';
import { buildTable } from './build-table';
import type { ComparedPart } from '../engine/comparison/plan';
import { Comparison } from './comparison';
import { frequentKeys } from './listings';
import { partitionMap } from './partition-map';
import type { Outcomes, Presenter, Relation, TextPresenter } from './presenter';
import { SideBySide } from './side-by-side';
import { TableKeys } from './table-keys';

const VERBS: VerbInfo[] = [
  { verb: 'find', takes: 'key', summary: 'Look a key up' },
  { verb: 'insert', takes: 'key', summary: 'Add a key' },
  { verb: 'delete', takes: 'key', summary: 'Remove a key' },
  { verb: 'resize', takes: 'size', summary: 'Rehash into another size' },
];
const [EVICTIONS_LISTED, REFUSALS_LISTED] = [100, 12];

export class TablePresenter implements TextPresenter {
  private readonly model: TableModel;
  private readonly sideBySide: SideBySide;
  /** Keys whose last insert found no room. */
  private readonly refused = new Set<number>();
  private analysis!: Analysis;
  private isPreliminary = false;
  private view!: BucketView;
  private facts!: TableKeys;

  private constructor(
    readonly context: BuildContext,
    private readonly built: BuiltTable,
  ) {
    this.model = built.model;
    this.sideBySide = new SideBySide(context);
  }

  static async create(context: BuildContext, options: TableOptions, upTo?: number): Promise<TablePresenter> {
    const built = await buildTable(context, options, upTo);
    const own = built.model.hasher.isOwn ? built : context.own;
    return new TablePresenter({ ...context, latest: built, own, isHurried: false }, built);
  }

  readonly queries: Presenter['queries'] = {
    cells: (...args) => this.view.cells(...args),
    rows: (...args) => this.view.rows(...args),
    mixing: () => measureMixing(this.model),
    loadCurve: (design) => loadCurve(this.model, designNamed(design)),
    sideBySide: async (key, tables) => {
      await this.model.admit([{ key }]);
      return this.sideBySide.trace(key, tables);
    },
  };

  async summarise(isPreliminary = false): Promise<Summary> {
    const { model, timeline } = this.built;
    this.analysis = await analyse(model, isPreliminary);
    this.isPreliminary = isPreliminary;
    const { report, judgement, spread } = this.analysis;
    const partitions = spread && partitionMap(spread);
    this.view = new BucketView(judgement, (key) => keyLabel(model.keys, key), partitions?.heights);
    this.facts = new TableKeys(model, this.view, judgement.survey.heights);
    return {
      size: partitions ? plural(report.tokens + report.skipped, 'row') : plural(report.keys, 'key'),
      verdict: report.keys > 0 ? { grade: report.verdict, text: report.summary } : undefined,
      findings: report.findings.map((finding) => ({ ...finding, keys: finding.keys.map(shortKey) })),
      figures: listFigures(report),
      verbs: partitions ? VERBS.slice(0, 1) : VERBS,
      isPrintable:
        !partitions &&
        model.corpus.size <= MAX_PRINTED_OPERATIONS &&
        model.table.buckets <= MAX_PRINTED_BUCKETS,
      refused: [...this.refused].slice(0, REFUSALS_LISTED).map((key) => shortKey(model.keys.text(key))),
      isComparable: !partitions,
      choices: this.choices(),
      code: this.code(),
      ...(partitions ? { map: partitions.map } : this.view.summary()),
      frequent: frequentKeys(model.corpus),
      timeline: timeline.total > 1 && !partitions ? timeline : undefined,
      evictions: report.evictions
        ?.slice(-EVICTIONS_LISTED)
        .map((sweep) => ({ ...sweep, trigger: shortKey(sweep.trigger), keys: sweep.keys.map(shortKey) })),
    };
  }

  async runChecks(): Promise<void> {
    const { hasher, keys, table } = this.model;
    await Promise.all([hasher.findFaults?.(keys, table.buckets), hasher.time?.(keys, table.buckets)]);
    await this.built.prepared.runTable?.();
  }

  get awaitsTable(): boolean {
    return this.built.prepared.runTable !== undefined;
  }

  async report(): Promise<object> {
    return (this.isPreliminary ? await analyse(this.model) : this.analysis).report;
  }

  async perform(script: string, play: boolean): Promise<Outcomes> {
    const operations = parseScript(script);
    await this.model.prepare(operations);
    const last = play ? operations.at(-1) : undefined;
    const outcomes = operations.slice(0, last && -1).map((operation) => this.model.perform(operation));
    const playback = last && playOperation(this.model, last);
    if (playback) outcomes.push(playback.outcome);
    let changed = outcomes.some((outcome) => /inserted|deleted|resized/.test(outcome));
    for (const [at, operation] of operations.entries()) {
      if (operation.verb !== 'insert') continue;
      const key = this.model.corpus.knownId(operation.key);
      if (outcomes[at] === 'full') this.refused.add(key);
      else this.refused.delete(key);
      // A refused insert is kept, so that a larger table takes the key and a printed page shows it.
      changed ||= outcomes[at] === 'full';
    }
    return {
      outcomes,
      playback,
      changed,
      selection: last && last.verb !== 'resize' ? { key: last.key } : undefined,
    };
  }

  async lookUp(key: string): Promise<object> {
    await this.model.admit([{ key }]);
    return traceLookup(this.model, key);
  }

  select(target: { bucket: number } | { key: string }): Selection | undefined {
    return 'key' in target ? this.facts.selectKey(target.key) : this.facts.selectBucket(target.bucket);
  }

  describe(key: string): KeyFacts | undefined {
    return this.facts.describe(key);
  }

  costOf(key: string): number {
    return this.facts.costOf(key);
  }

  relationTo({ key, bucket }: Selection): Relation {
    const { corpus, table } = this.model;
    const selected = key === undefined ? ABSENT : corpus.knownId(key);
    const home = selected === ABSENT ? bucket : table.homeOf(selected);
    return (text) => {
      const other = corpus.knownId(text);
      if (other === ABSENT) return undefined;
      return other === selected
        ? 'selected'
        : table.stored[other] && table.homeOf(other) === home
          ? 'mate'
          : undefined;
    };
  }

  dictionary(): Dictionary {
    return tableDictionary(this.model);
  }

  exercise: Presenter['exercise'] = (scripts) => {
    const { corpus, spec, hasher } = this.model;
    return tableExercise(corpus, spec, hasher, scripts);
  };

  compare(part: ComparedPart): Comparison {
    return new Comparison(this.context, part);
  }

  tokensOf: Presenter['tokensOf'] = (source, line) => this.context.text.reading.tokensOf(source, line);

  locate: Presenter['locate'] = (key) => this.context.text.locate(key);

  private code(): CodeSummary | undefined {
    const { program } = this.model.spec;
    const { setup, errors = [], unchecked = [] } = this.analysis.report;
    const { isPreliminary, awaitsTable } = this;
    return (
      program && {
        ...pick(program, ['call', 'location', 'nameLocation', 'sizeConstant', 'assumptions', 'files']),
        keys: this.context.plan.keys,
        setup,
        errors,
        unchecked: awaitsTable ? unchecked.filter((what) => what !== TABLE_NOT_RUN) : unchecked,
        isPreliminary,
        awaitsTable,
      }
    );
  }

  private choices(): TableChoices {
    const { requested, spec, own: hash } = this.built.prepared;
    const roles = hash?.own.signature.roles ?? [];
    const role = roles[secondArgumentOf(roles)];
    const own = spec.program && {
      name: this.model.hasher.label,
      secondArgument: role === 'multiplier' ? 'seed' : ARGUMENT_ROLES.find((known) => known === role),
    };
    // A resize has the last word on a fixed size.
    const buckets = spec.options.buckets === undefined ? {} : { buckets: this.model.table.buckets };
    return { given: requested, options: { ...spec.options, ...buckets }, own };
  }
}
