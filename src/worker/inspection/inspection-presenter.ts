import type { Finding, Report } from '../../engine/analysis/report';
import { unfinishedCall, type OpenCall } from '../../engine/inspection/unfinished';
import { verdictOf, type Crash, type Grounds, type PausedVerdict } from '../../engine/inspection/verdict';
import { describeKind, describeShape, ROLE_LABELS } from '../../engine/shape/description';
import { examine, type Examination } from '../../engine/shape/examine';
import { checkHomes } from '../../engine/shape/misplaced';
import { ROLES, type Placed, type Role, type Shape, type Snapshot } from '../../engine/shape/snapshot';
import { countFigure } from '../../engine/structures/figures';
import { parseScript } from '../../engine/tables/operations';
import type { Diagram } from '../../engine/trace/playback';
import { InputError } from '../../engine/util/errors';
import { plural } from '../../engine/util/format';
import type { KeyListing } from '../../protocol/debugger';
import type { PausedSummary, Selection, ShapeGuess, Summary } from '../../protocol/summary';
import type { Outcomes, Presenter } from '../presenter';
import { Highlights } from './highlights';
import { drawList, drawTree } from './inspected-nodes';
import { InspectedTable } from './inspected-table';
import type { HashCheck, LiveHash } from './live-hash';

const MOST_ANSWERS = 3;
const CONFIRMED_ROLES: Role[] = ['kind', 'link', 'back', 'key', 'circular', 'count', 'tail'];

/** What has been read from a paused program at one stop. */
export class InspectionPresenter implements Presenter {
  /** The checks of the heap and of the hash are over. */
  isChecked = false;
  /** Those that the program is paused inside. */
  calls: OpenCall[] = [];
  private examination!: Examination;
  private highlights!: Highlights;
  private table?: InspectedTable;
  /** What the user's hash made of the keys, or why it could not be run. */
  private hashed?: HashCheck | string;
  /** The analysis with that hash, if it is the one that placed the keys. */
  private analysis?: Report;

  constructor(
    /** It grows while the read goes on. */
    readonly snapshot: Snapshot,
    /** What was read at the stop before. */
    readonly earlier?: Snapshot,
    private readonly crash?: Crash,
  ) {}

  readonly queries: Presenter['queries'] = {
    cells: (...args) => this.table?.cells(...args) ?? { heights: [], worst: [] },
    rows: (...args) => this.table!.rows(...args),
    diagram: (opened) => this.diagram(opened),
  };

  async checkWith(hash: LiveHash): Promise<void> {
    const { buckets, shape, isComplete } = this.snapshot;
    const keyed = withWholeKeys(examine(this.snapshot).placed);
    if (!this.isTable || !isComplete || keyed.length === 0) return;
    const [keys, integers] = [keyed.map(({ node }) => node.key!), keyed[0].node.keyKind === 'integer'];
    try {
      this.hashed = await hash.check({ keys, integers, buckets, isChained: shape.kind === 'chains' });
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      this.hashed = error.message.replace(/ Finish the adapter.*|\.$/, '');
    }
  }

  keyListing(): KeyListing {
    const keyed = withWholeKeys(this.examination.placed).filter(({ node }) => !/[\r\n]/.test(node.key!));
    return {
      text: keyed.map(({ node }) => `${node.key}\n`).join(''),
      integers: keyed[0]?.node.keyKind === 'integer',
      buckets: this.isTable ? this.snapshot.buckets : undefined,
      isChained: this.snapshot.shape.kind !== 'slots',
    };
  }

  /** The parts of the guess that a sound, whole read has borne out, to be kept while the program is stepped through. */
  get confirmed(): Shape {
    const { shape, placed, doubts } = this.examination;
    if (this.verdict().condition !== 'sound' || placed.length < 2) return {};
    // A part that was in doubt is not proved by having shown no fault yet.
    const parts = CONFIRMED_ROLES.filter((role) => !doubts[role] && (shape[role] || role === 'back'));
    return Object.fromEntries(parts.map((role) => [role, shape[role]]));
  }

  summarise(): Summary {
    const { snapshot } = this;
    const { chains, branches, placed, faults } = (this.examination = examine(snapshot));
    const count = placed.length;
    if (typeof this.hashed === 'object') {
      const { homes, report } = this.hashed;
      const isTheHash = checkHomes(
        withWholeKeys(placed),
        chains,
        snapshot.shape.kind === 'slots',
        homes,
        faults,
      );
      this.analysis = isTheHash ? report : undefined;
    }
    this.highlights = new Highlights(snapshot, faults, this.earlier);
    this.table = this.isTable ? new InspectedTable(snapshot, chains, this.highlights) : undefined;
    const { grade, text, isNeutral } = this.verdict();
    const height =
      branches.length > 0
        ? [countFigure('Height', branches.at(-1)!.depth, 'The nodes on the longest path from the root.')]
        : [];
    return {
      size: plural(count, 'node') + (snapshot.isComplete ? '' : ', partial'),
      verdict: { grade, text, isNeutral },
      findings: this.findings(),
      paused: this.paused(),
      verbs: [],
      guess: this.guess(),
      ...(this.table?.summary() ?? {
        figures: [
          countFigure('Nodes', count, 'The nodes that can be reached, without dummy ones.'),
          ...height,
        ],
        diagram: this.diagram([]),
      }),
    };
  }

  report(): object {
    const { shape, placed, branches } = this.examination;
    const count = placed.length;
    const { expression, isComplete, nodes } = this.snapshot;
    const { grade, text, condition } = this.verdict();
    const changed = [...nodes.values()].filter((node) => this.highlights.hasChanged(node)).length;
    const figures = this.table?.figures ?? { height: branches.at(-1)?.depth };
    return {
      expression,
      shape,
      partial: !isComplete,
      tokens: count,
      keys: count,
      ...figures,
      changed,
      verdict: grade,
      summary: text,
      findings: this.findings(),
      condition,
      question: this.question()?.text,
      crash: this.crash,
      unchecked: this.unchecked(),
      setup: this.analysis?.setup,
    };
  }

  /** Only a lookup, which selects the key's bucket. */
  perform(script: string): Outcomes {
    const [operation, ...rest] = parseScript(script);
    if (operation?.verb !== 'find' || rest.length > 0)
      throw new InputError('Hashscope only reads a paused program; it never changes it.');
    return {
      outcomes: [this.has(operation.key) ? 'found' : 'missing'],
      changed: false,
      selection: { key: operation.key },
    };
  }

  lookUp(key: string): object {
    return { key, found: this.has(key), bucket: this.select({ key })?.bucket, steps: [] };
  }

  select(target: { bucket: number } | { key: string }): Selection | undefined {
    return this.table?.select(target);
  }

  compare(): never {
    throw new InputError('To compare designs on a paused program’s keys, choose Open Keys as Table first.');
  }

  /** Its keys are in no document. */
  tokensOf: Presenter['tokensOf'] = () => [];

  private get isTable(): boolean {
    return ['chains', 'slots'].includes(this.snapshot.shape.kind!);
  }

  private has(key: string): boolean {
    return this.examination.placed.some(({ node }) => node.key === key);
  }

  /** A fix is only described: there is no recipe to apply it to. */
  private findings(): Finding[] {
    const causes = (this.analysis?.findings ?? []).map(({ fix, ...finding }) => ({
      ...finding,
      fix: fix && { ...fix, options: undefined, resize: undefined },
    }));
    return [...(this.unfinished ? [] : this.examination.faults.findings), ...causes];
  }

  /** A count that is one short also casts doubt on its field, so faults that are in doubt are looked at too. */
  private get unfinished(): Grounds['unfinished'] {
    const { faults, shape } = this.examination;
    const codes = [...faults.findings.map(({ code }) => code), ...faults.withheld];
    const call = unfinishedCall(codes, shape, this.calls);
    return call === undefined ? undefined : { call, codes };
  }

  private verdict(): PausedVerdict {
    const { analysis, crash } = this;
    const { placed, faults } = this.examination;
    return verdictOf({
      faults: faults.findings,
      nodes: placed.length,
      isComplete: this.snapshot.isComplete,
      isChecked: this.isChecked,
      isUncertain: this.question() !== undefined,
      speed: analysis ? { grade: analysis.verdict, text: analysis.summary } : this.table?.speed,
      isHashed: this.isTable ? analysis !== undefined : undefined,
      crash,
      unfinished: this.unfinished,
    });
  }

  private question(): PausedSummary['question'] {
    const { faults, doubts, shape, choices } = this.examination;
    const role = faults.doubted ?? ROLES.find((candidate: Role) => doubts[candidate]?.isAlwaysAsked);
    if (!role || this.unfinished) return undefined;
    const value = shape[role] ?? '';
    const others = (choices[role] ?? []).filter((choice) => choice !== value);
    // None comes last, and is always offered.
    const offered = others.filter((choice, index) => index < MOST_ANSWERS || choice === '');
    return { text: doubts[role]!.question, role, value, others: offered };
  }

  private unchecked(): string[] {
    const { hashed, analysis, isTable } = this;
    const { placed } = this.examination;
    const stranger =
      typeof hashed === 'object' && `${hashed.report.hash} does not seem to be the hash that placed them`;
    const reason = placed.some(hasWholeKey) ? stranger || hashed : 'no key could be read as text or a number';
    const why = typeof reason === 'string' ? `, since ${reason}` : '';
    const isUnhashed = isTable && !analysis && placed.length > 0;
    return [
      ...this.examination.faults.unchecked,
      ...(this.snapshot.unchecked ?? []),
      ...(isUnhashed ? [`whether the keys are in the right buckets${why}`] : []),
    ];
  }

  private paused(): PausedSummary {
    const hasKeys = this.examination.placed.some(hasWholeKey);
    return {
      crash: this.crash,
      question: this.question(),
      unchecked: this.unchecked(),
      hasKeys,
      canRunHash: hasKeys && this.isTable && this.snapshot.isComplete && !this.analysis && !this.question(),
    };
  }

  private guess(): ShapeGuess {
    const { shape, choices } = this.examination;
    const parts = ROLES.flatMap((role) =>
      (choices[role]?.length ?? 0) > 1
        ? [{ role, label: ROLE_LABELS[role], value: shape[role] ?? '', choices: choices[role]! }]
        : [],
    );
    const { buckets, linkNames } = this.snapshot;
    return {
      title: `Read as ${describeKind(shape, buckets, linkNames)}`,
      description: describeShape(shape, buckets, linkNames),
      parts,
    };
  }

  private diagram(opened: readonly string[]): Diagram {
    const { chains, branches, shape } = this.examination;
    return chains.length > 0
      ? drawList(this.snapshot, chains[0], shape.tail, this.highlights, opened)
      : drawTree(this.snapshot, branches, this.highlights, opened);
  }
}

const hasWholeKey = ({ node: { key, keyKind } }: Placed): boolean =>
  Boolean(key) && (keyKind === 'text' || (keyKind === 'integer' && !key!.startsWith("'")));
const withWholeKeys = (placed: readonly Placed[]): Placed[] => placed.filter(hasWholeKey);
