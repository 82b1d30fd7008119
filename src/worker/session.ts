import { compareTables, planComparison, type ComparisonRow } from '../engine/analysis/compare';
import { utf8Chunks, type NotTextError } from '../engine/keys/decoding';
import type { KeyOptions } from '../engine/keys/options';
import { readKeys, type Reading } from '../engine/keys/read';
import { positionsAt, type Source } from '../engine/keys/source';
import { compareStructure, comparedStructures } from '../engine/structures/build';
import type { StructureKind } from '../engine/structures/exhibit';
import { structures } from '../engine/structures/registry';
import { InputError, lookUp } from '../engine/util/errors';
import type { Blueprint } from '../protocol/recipe';
import type { Summary } from '../protocol/summary';
import type { Toolchain } from '../engine/own-hash/toolchain';
import type { Eventually, Opened, Performed, Queries, SourceInput, WorkerApi } from '../protocol/worker';
import { cleanUp } from '../system/own-hash/own-hasher';
import { keyOptionsFor } from '../system/prepare';
import { describeText, keyAt, marksFor } from './editor-marks';
import { Inputs, shapeOf } from './inputs';
import { InspectionSubject } from './inspection/inspection-subject';
import { SideBySide } from './side-by-side';
import { SpellCheck } from './spell-check';
import { StructureSubject } from './structure-subject';
import type { Subject } from './subject';
import { TableSubject } from './table-subject';

type Api = Eventually<WorkerApi>;

const PROGRESS_BYTES = 2 ** 21;
/** Between batches of comparison rows, other calls get their turn. */
const COMPARISON_BATCH_MS = 100;

/** One text, read once, and whatever is currently built from it. A call that fails leaves it as it was. */
export class Session implements Api {
  private readonly inputs = new Inputs();
  private sources: Source[] = [];
  private reading!: Reading;
  private subject!: Subject;
  /** Finds the subject's keys in a line of an editor. */
  private lexer!: Reading;
  private toolchain: Toolchain = {};
  /** The latest table, whose hashes and compiled code the next one may use again. */
  private table?: TableSubject;
  /** The latest table with the user's own hash, which stays in the comparison while others are tried. */
  private own?: TableSubject;
  private rivals?: SideBySide;
  private comparison?: { tables: Iterator<ComparisonRow>; structures: StructureKind[] };
  private spellCheck?: SpellCheck;
  private inspection?: InspectionSubject;

  constructor(private readonly reportProgress: (bytes: number) => void) {}

  hold: Api['hold'] = (held, content) => this.inputs.hold(held, content);
  peek: Api['peek'] = (input, encoding) => shapeOf(this.inputs.take(input), encoding);
  close: Api['close'] = cleanUp;

  open = async (
    inputs: SourceInput[],
    keyOptions: KeyOptions,
    blueprint: Blueprint,
    toolchain: Toolchain,
  ): Promise<Opened> => {
    this.toolchain = toolchain;
    this.sources = inputs.map((input) => this.inputs.take(input));
    const keys = await keyOptionsFor(keyOptions, blueprint.table);
    const skipped: Opened['skipped'] = [];
    let [read, reported] = [0, 0];
    const onProgress = (bytes: number): void => {
      if ((read += bytes) - reported >= PROGRESS_BYTES) this.reportProgress((reported = read));
    };
    const onRefused = (source: Source, error: NotTextError): void => {
      if (
        skipped.push({ source: this.sources.indexOf(source), name: source.name, reason: error.kind }) <
        inputs.length
      )
        return;
      throw inputs.length === 1
        ? error
        : new InputError(`None of the ${inputs.length} files is readable text. ${error.message}`);
    };
    this.reading = await readKeys(this.sources, keys, { onProgress, onRefused });
    const shape = inputs.length === 1 ? await shapeOf(this.sources[0], keys.encoding) : undefined;
    return { summary: await this.configure(blueprint, {}), keys, shape, skipped };
  };

  configure = async (
    blueprint: Blueprint,
    { upTo, recompile }: Parameters<Api['configure']>[1],
  ): Promise<Summary> => {
    this.toolchain = recompile ?? this.toolchain;
    const { corpus } = this.reading;
    const kind = blueprint.kind === 'table' ? undefined : lookUp(structures, blueprint.kind, 'structure');
    const subject = kind
      ? await StructureSubject.create(kind, corpus, this.sources)
      : await TableSubject.create(
          corpus,
          blueprint.table,
          this.toolchain,
          recompile ? undefined : this.table,
          upTo,
        );
    if (upTo === undefined) for (const script of blueprint.history) await subject.perform(script, false);
    const summary = await subject.summarise();
    this.subject = subject;
    this.lexer = kind?.namePattern ? await readKeys([], { pattern: kind.namePattern }) : this.reading;
    if (subject instanceof TableSubject) this.table = subject;
    else if (recompile) this.table = undefined;
    if (recompile || this.table?.model.hasher.isOwn) this.own = this.table;
    this.rivals = undefined;
    return summary;
  };

  beginInspection: Api['beginInspection'] = (overview, isNewStop) => {
    const last = this.inspection;
    this.inspection = new InspectionSubject(overview, isNewStop ? last?.snapshot : last?.earlier);
  };

  inspect: Api['inspect'] = (batch) => {
    const inspection = (this.subject = this.inspection!);
    inspection.add(batch);
    return { summary: inspection.summarise(), confirmed: inspection.confirmed };
  };

  perform = async (script: string): Promise<Performed> => {
    const { changed, ...performed } = await this.subject.perform(script, true);
    return { ...performed, summary: changed ? await this.subject.summarise() : undefined };
  };

  report: Api['report'] = () => this.subject.report();
  lookUp: Api['lookUp'] = (key) => this.subject.lookUp(key);
  select: Api['select'] = (target) => this.subject.select(target);
  describe: Api['describe'] = (key) => this.subject.describe?.(key);
  keyAt: Api['keyAt'] = (source, line, character) => keyAt(this.lexer, source, line, character);
  describeText: Api['describeText'] = (source, lines) =>
    describeText(this.lexer, this.subject, source, lines);
  marks: Api['marks'] = (...args) => marksFor(this.lexer, this.subject, ...args);

  locate: Api['locate'] = async (key) => {
    if (this.inspection) return undefined;
    const { corpus } = this.reading;
    const own = this.subject.locate?.(key);
    const place = corpus.firstOccurrence(corpus.knownId(key));
    if (own || !place) return own;
    const [position] = await positionsAt(utf8Chunks(this.sources[place.source], corpus.options.encoding), [
      place.offset,
    ]);
    return { source: place.source, position };
  };

  cells = this.query('cells');
  rows = this.query('rows');
  mixing = this.query('mixing');
  loadCurve = this.query('loadCurve');
  diagram = this.query('diagram');

  sideBySide: Api['sideBySide'] = async (key, tables) => {
    if (this.subject !== this.table) throw new InputError('Only hash tables can be traced side by side.');
    await this.table.model.admit([{ key }]);
    this.rivals ??= new SideBySide(async (options) => {
      // The view may only name the function that the user has already asked to run.
      if (options.hashSource !== undefined && options.hashSource !== this.own?.model.spec.given.hashSource)
        throw new InputError('Test that function again first.');
      const earlier = options.hashSource === undefined ? this.table : this.own;
      return (await TableSubject.create(this.reading.corpus, options, this.toolchain, earlier)).model;
    });
    return this.rivals.trace(key, tables);
  };

  startComparison = (): number => {
    if (this.inspection)
      throw new InputError('A comparison needs keys from a file or a selection, not from a paused program.');
    const plan = planComparison(this.reading.corpus, this.table?.model.spec.given ?? {}, this.own?.model);
    this.comparison = { tables: compareTables(plan), structures: [...comparedStructures] };
    return plan.contenders.length * plan.designs.length + comparedStructures.length;
  };

  compareMore = async (): Promise<ComparisonRow[]> => {
    const rows: ComparisonRow[] = [];
    for (const started = Date.now(); Date.now() - started < COMPARISON_BATCH_MS;) {
      const next = this.comparison?.tables.next();
      if (!next || next.done) break;
      rows.push(next.value);
    }
    const kind = rows.length === 0 ? this.comparison?.structures.shift() : undefined;
    return kind
      ? [await compareStructure(kind, this.reading.corpus, this.table?.model.spec.given ?? {})]
      : rows;
  };

  spell: Api['spell'] = async (input, options) => {
    const dictionary = this.subject.dictionary?.();
    if (!dictionary) throw new InputError('Only a hash table or a trie can serve as a dictionary.');
    this.spellCheck = await SpellCheck.run(dictionary, this.inputs.take(input), options);
    return this.spellCheck.summary;
  };
  spellingReport: Api['spellingReport'] = () => this.spellCheck!.report();
  misspelledIn: Api['misspelledIn'] = (lines) => this.spellCheck?.marks(lines) ?? {};

  private query<Method extends keyof Queries>(method: Method): Api[Method] {
    return ((...args: unknown[]): unknown => {
      const answer = this.subject.queries[method];
      if (!answer) throw new InputError('That does not apply to this structure.');
      return Reflect.apply(answer, undefined, args);
    }) as Api[Method];
  }
}
