import type { Corpus } from '../engine/keys/corpus';
import type { Source } from '../engine/keys/source';
import { buildExhibit } from '../engine/structures/build';
import type { Exhibit, StructureKind } from '../engine/structures/exhibit';
import { execute, parseInstructions, play } from '../engine/structures/script';
import { shortKey } from '../engine/util/format';
import type { Selection, Summary } from '../protocol/summary';
import type { KeyFacts } from '../protocol/worker';
import { frequentKeys } from './listings';
import type { Outcomes, Relation, Subject } from './subject';

/** A list, tree, trie, suffix tree or graph. */
export class StructureSubject implements Subject {
  private readonly history: string[] = [];

  private constructor(
    private exhibit: Exhibit,
    private readonly rebuild: () => Promise<Exhibit>,
    private readonly kind: StructureKind,
    private readonly corpus: Corpus,
  ) {}

  static async create(
    kind: StructureKind,
    corpus: Corpus,
    sources: readonly Source[],
  ): Promise<StructureSubject> {
    const build = (): Promise<Exhibit> => buildExhibit(kind, corpus, sources, true);
    return new StructureSubject(await build(), build, kind, corpus);
  }

  readonly queries: Subject['queries'] = { diagram: (opened) => this.exhibit.diagram(opened) };

  summarise(): Summary {
    const { exhibit, kind } = this;
    return {
      size: exhibit.size(),
      findings: exhibit.findings?.() ?? [],
      figures: exhibit.figures(),
      verbs: exhibit.verbs.map(({ verb, takes, summary }) => ({ verb, takes, summary })),
      diagram: exhibit.diagram([]),
      grids: exhibit.grids?.(),
      frequent: kind.readsText ? undefined : frequentKeys(this.corpus),
      isComparable: !kind.readsText,
    };
  }

  report(): object {
    return { structure: this.kind.id, ...this.exhibit.report() };
  }

  async perform(script: string, isPlayed: boolean): Promise<Outcomes> {
    const instructions = parseInstructions(this.exhibit, script);
    const changed = instructions.some(({ verb }) => !verb.isReadOnly);
    try {
      const outcomes = instructions
        .slice(0, isPlayed ? -1 : undefined)
        .map((instruction) => execute(instruction).outcome);
      const last = isPlayed && instructions.length > 0 ? play(this.exhibit, instructions.at(-1)!) : undefined;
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
    const { outcome, playback } = play(this.exhibit, { verb: this.exhibit.verbs[0], args: [key] });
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
    const facts = this.exhibit.facts(key);
    return facts && { key: shortKey(key), facts };
  }

  costOf(key: string): number {
    return this.exhibit.costOf?.(key) ?? 0;
  }

  relationTo({ key = '' }: Selection): Relation {
    const fold = (text: string): string =>
      this.corpus.options.ignoreCase && !this.kind.readsText ? text.toLowerCase() : text;
    const isRelative = this.exhibit.relativesOf?.(key);
    return (other) => (fold(other) === fold(key) ? 'selected' : isRelative?.(other) ? 'mate' : undefined);
  }

  dictionary: Subject['dictionary'] = () => this.exhibit.dictionary?.();

  locate: Subject['locate'] = (key) => this.exhibit.locate?.(key);

  private async restore(): Promise<void> {
    this.exhibit = await this.rebuild();
    for (const script of this.history)
      for (const instruction of parseInstructions(this.exhibit, script)) execute(instruction);
  }
}
