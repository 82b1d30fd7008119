import { structureExercise } from '../engine/exercise/of-structure';
import type { Corpus } from '../engine/keys/corpus';
import { readKeys, type Reading } from '../engine/keys/read';
import { MAX_PRINTED_OPERATIONS } from '../engine/limits';
import { buildStructureModel } from '../engine/structures/build';
import type { StructureModel, StructureKind } from '../engine/structures/model';
import { execute, parseInstructions, play } from '../engine/structures/script';
import { shortKey } from '../engine/util/format';
import type { Selection, Summary } from '../protocol/summary';
import type { KeyFacts } from '../protocol/worker';
import type { BuildContext } from './build-context';
import type { ComparedPart } from '../engine/comparison/plan';
import { Comparison } from './comparison';
import { frequentKeys } from './listings';
import type { Outcomes, Presenter, Relation, TextPresenter } from './presenter';

/** A list, tree, trie, suffix tree or graph. */
export class StructurePresenter implements TextPresenter {
  private readonly corpus: Corpus;
  private readonly history: string[] = [];

  private constructor(
    readonly context: BuildContext,
    private readonly kind: StructureKind,
    private model: StructureModel,
    /** Finds its keys or names in a line. */
    private readonly lexer: Reading,
  ) {
    this.corpus = context.text.reading.corpus;
  }

  static async create(context: BuildContext, kind: StructureKind): Promise<StructurePresenter> {
    const lexer = kind.namePattern ? await readKeys([], { pattern: kind.namePattern }) : context.text.reading;
    return new StructurePresenter(context, kind, await build(context, kind), lexer);
  }

  readonly queries: Presenter['queries'] = { diagram: (opened) => this.model.diagram(opened) };

  summarise(): Summary {
    const { model, kind } = this;
    return {
      size: model.size(),
      findings: model.findings?.() ?? [],
      figures: model.figures(),
      verbs: model.verbs.map(({ verb, takes, summary }) => ({ verb, takes, summary })),
      diagram: model.diagram([]),
      grids: model.grids?.(),
      frequent: kind.readsText ? undefined : frequentKeys(this.corpus),
      isPrintable: kind.adds !== undefined && this.corpus.size <= MAX_PRINTED_OPERATIONS,
      isComparable: !kind.readsText,
    };
  }

  report(): object {
    return { structure: this.kind.id, ...this.model.report() };
  }

  async perform(script: string, isPlayed: boolean): Promise<Outcomes> {
    const instructions = parseInstructions(this.model, script);
    const changed = instructions.some(({ verb }) => !verb.isReadOnly);
    try {
      const outcomes = instructions
        .slice(0, isPlayed ? -1 : undefined)
        .map((instruction) => execute(instruction).outcome);
      const last = isPlayed && instructions.length > 0 ? play(this.model, instructions.at(-1)!) : undefined;
      if (changed) this.history.push(script);
      if (!last) return { outcomes, changed };
      const { outcome, playback, key, substring } = last;
      return {
        outcomes: [...outcomes, outcome],
        changed,
        playback,
        selection: (key ?? substring) === undefined ? undefined : { key, substring },
      };
    } catch (error) {
      // Whether a line can be done depends on those before it, so the lines that were done are taken back.
      if (changed && instructions.length > 1) await this.restore();
      throw error;
    }
  }

  lookUp(key: string): object {
    const { outcome, playback } = play(this.model, { verb: this.model.verbs[0], args: [key] });
    return {
      key,
      found: outcome !== 'missing',
      steps: playback.steps.map(({ kind, text }) => ({ kind, text })),
    };
  }

  select(target: { bucket: number } | { key: string }): Selection | undefined {
    return 'key' in target ? { key: target.key } : undefined;
  }

  describe(key: string): KeyFacts | undefined {
    const facts = this.model.facts(key);
    return facts && { key: shortKey(key), facts };
  }

  costOf(key: string): number {
    return this.model.costOf?.(key) ?? 0;
  }

  relationTo({ key = '' }: Selection): Relation {
    const fold = (text: string): string =>
      this.corpus.options.ignoreCase && !this.kind.readsText ? text.toLowerCase() : text;
    const isRelative = this.model.relativesOf?.(key);
    return (other) => (fold(other) === fold(key) ? 'selected' : isRelative?.(other) ? 'mate' : undefined);
  }

  dictionary: Presenter['dictionary'] = () => this.model.dictionary?.();

  exercise: Presenter['exercise'] = (scripts) => structureExercise(this.kind, this.corpus, scripts);

  compare(part: ComparedPart): Comparison {
    return new Comparison(this.context, part);
  }

  tokensOf: Presenter['tokensOf'] = (source, line) => this.lexer.tokensOf(source, line);

  locate: Presenter['locate'] = async (key) => this.model.locate?.(key) ?? this.context.text.locate(key);

  private async restore(): Promise<void> {
    this.model = await build(this.context, this.kind);
    for (const script of this.history)
      for (const instruction of parseInstructions(this.model, script)) execute(instruction);
  }
}

function build({ text }: BuildContext, kind: StructureKind): Promise<StructureModel> {
  return buildStructureModel(kind, text.reading.corpus, text.sources, true);
}
