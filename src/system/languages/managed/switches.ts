// One copy holds every change that is to be tried, each behind a test of a number that the trial sets.

import type { Location } from '../../../engine/program/program';
import { bare, oneLine, type Edit, type Syntax } from '../../../engine/program/syntax';
import type { Addition, Gap } from '../../../engine/target/addition';
import type { Change, LineEdit, Study } from '../../../engine/target/study';
import type { Target } from '../../../engine/target/target';
import type { Callables } from './callables';
import { FailedChanges, type Notation, type Option, type Swap } from './managed';
import type { Source } from './source';
import { indentOf } from './marks';
import { spell } from './spell';
import { Swaps } from './swaps';

const MOST_SWAPS = 260;
/** A compiler tells of wrong types first, and only then of statements that cannot be reached. */
const MOST_BUILDS = 4;
const LEAST_TELLING = ['wrong-name', 'extra-statement', 'wrong-order'];

/** An option's text is made from what the node would otherwise be. */
interface Choice {
  change: number;
  side: Gap['side'] | 'instead';
  text: (original: string) => string;
}

const isStatement = ({ type, kind }: Syntax): boolean =>
  type === 'expression_statement' || kind === 'return' || kind === 'if';

/** It can be put behind a test, as a statement or as an expression. */
function isUnit(node: Syntax): boolean {
  const { role, parent } = node;
  if (role === 'condition')
    return (parent!.kind === 'if' || parent!.kind === 'loop') && bare(node).type !== 'true';
  if (role === 'value')
    return (
      parent!.type === 'variable_declarator' && node.kind !== 'function' && node.type !== 'array_initializer'
    );
  if (parent?.part('iterable') === node) return parent.kind === 'loop';
  return isStatement(node) && !/^(super|this)\(|^elif/.test(node.text);
}

export class Switches {
  private readonly changes: Change[] = [];
  private readonly choices = new Map<Syntax, Choice[]>();

  constructor(
    private readonly notation: Notation,
    private readonly sources: readonly Source[],
    private readonly callables: Callables,
  ) {}

  /** `lines` are those that ran, the most suspect first. */
  addSwaps(lines: readonly Location[], accepts: Parameters<Study['withChanges']>[1]): void {
    const found = this.sources.flatMap((source) => {
      const swaps = new Swaps(source, this.callables, this.notation);
      return source.program.root.all().flatMap((unit) => {
        const { file, line } = source.locate(unit);
        const rank = isUnit(unit) ? lines.findIndex((each) => each.file === file && each.line === line) : -1;
        // A second copy of a read from the keyboard would be another prompt.
        if (rank < 0 || this.callables.readsInput(unit)) return [];
        const own =
          unit.kind === 'if'
            ? asLoop(unit)
            : [...swaps.within(unit), ...swaps.ofStatement(unit, nextOf(unit))];
        return own
          .filter((swap) => !copiesLoop(unit, swap))
          .map((swap) => ({
            source,
            unit,
            swap,
            rank: rank + lines.length * Number(LEAST_TELLING.includes(swap.mistake)),
          }));
      });
    });
    const wanted = found
      .filter(({ source, swap }) => accepts({ mistake: swap.mistake, location: source.locate(swap) }))
      .sort((first, second) => first.rank - second.rank);
    for (const { source, unit, swap } of wanted.slice(0, MOST_SWAPS)) {
      const { mistake, shown } = swap;
      const change = this.add({
        mistake,
        location: source.locate(swap),
        before: oneLine(shown),
        after: applied(swap, shown),
        edit: () => editFor(source, swap),
      });
      const text: Choice['text'] = (original) =>
        unit.kind === 'if' ? swap.text + original.slice('if'.length) : applied(swap, unit);
      this.offer(unit, { change, side: 'instead', text });
      if (swap.end > unit.end)
        this.offer(nextOf(unit)!, { change, side: 'instead', text: () => this.notation.emptyStatement });
    }
  }

  addStatements(additions: readonly Addition[]): void {
    for (const addition of additions) {
      const { gap, location } = addition;
      const after = spell(addition, this.notation);
      if (after === undefined || gap.side === 'inside' || gap.node.type === 'elif_clause') continue;
      const edit = (): LineEdit | undefined => editAdding(this.sources, addition, after);
      const change = this.add({ mistake: 'missing-statement', location, before: '', after, addition, edit });
      this.offer(gap.node, { change, side: gap.side, text: () => after });
    }
  }

  /** Builds again without the changes that do not compile. */
  async build(start: (edit: Edit) => Promise<Target['run']>): ReturnType<Study['withChanges']> {
    const dropped = new Set<number>();
    for (let builds = 0; builds < MOST_BUILDS && dropped.size < this.changes.length; builds++) {
      try {
        const run = await start(this.editWithout(dropped));
        return { run, changes: this.changes.filter(({ id }) => !dropped.has(id)) };
      } catch (error) {
        if (!(error instanceof FailedChanges)) throw error;
        if (error.changes.length === 0) break;
        for (const id of error.changes) dropped.add(id);
      }
    }
    return undefined;
  }

  private add(change: Omit<Change, 'id'>): number {
    return this.changes.push({ ...change, id: this.changes.length + 1 });
  }

  private offer(node: Syntax, choice: Choice): void {
    this.choices.set(node, [...(this.choices.get(node) ?? []), choice]);
  }

  private editWithout(dropped: ReadonlySet<number>): Edit {
    const { notation } = this;
    return (node, inner) => {
      const choices = this.choices.get(node)?.filter(({ change }) => !dropped.has(change));
      if (!choices) return undefined;
      const original = inner();
      const chosen = (side: Choice['side'], otherwise: string): string | undefined => {
        const options = choices
          .filter((each) => each.side === side)
          .map(({ change, text }): Option => ({ change, text: text(original) }));
        return options.length > 0
          ? notation.choose(options, otherwise, node, side !== 'instead' || isStatement(node))
          : undefined;
      };
      const parts = [
        chosen('before', notation.emptyStatement),
        chosen('instead', original) ?? original,
        chosen('after', notation.emptyStatement),
      ];
      return parts.filter((part) => part !== undefined).join(`\n${indentOf(node) ?? ''}`);
    };
  }
}

function nextOf(node: Syntax): Syntax | undefined {
  const { items, kind } = node.parent!;
  const next = kind === 'block' ? items.at(items.indexOf(node) + 1) : undefined;
  return node.type === 'expression_statement' && next?.type === node.type ? next : undefined;
}

/** A copy is not marked, so nothing would stop a loop in it that never ends. */
function copiesLoop(unit: Syntax, { end }: Swap): boolean {
  const copied = end > unit.end ? [unit, nextOf(unit)!] : [unit];
  return unit.kind !== 'if' && copied.some((node) => node.all().some(({ kind }) => kind === 'loop'));
}

function asLoop(node: Syntax): Swap[] {
  return node.part('else')
    ? []
    : [
        {
          mistake: 'if-for-while',
          shown: node.part('condition')!,
          start: node.start,
          end: node.start + 'if'.length,
          text: 'while',
        },
      ];
}

function applied({ start, end, text }: Swap, within: Syntax): string {
  return (
    within.source.slice(within.start, start) + text + within.source.slice(end, Math.max(end, within.end))
  );
}

const linesOf = ({ program }: Source): string[] => program.root.source.split(/\r?\n/);

function editFor(source: Source, { start, end, text }: Swap): LineEdit | undefined {
  const { file, line, column } = source.locate({ start });
  if (source.locate({ start: end }).line !== line) return undefined;
  const before = linesOf(source)[line - 1];
  return {
    file,
    line,
    before,
    after: before.slice(0, column - 1) + text + before.slice(column - 1 + end - start),
  };
}

/** Nothing, unless the gap is between two lines of a block. */
function editAdding(
  sources: readonly Source[],
  { gap: { node, side }, location: { file, line } }: Addition,
  text: string,
): LineEdit | undefined {
  const source = sources.find((each) => each.file === file)!;
  const indent = indentOf(node);
  const edge = source.locate({ start: side === 'before' ? node.start : node.end - 1 }).line;
  if (indent === undefined || side === 'inside' || node.parent!.kind !== 'block' || edge !== line)
    return undefined;
  const before = linesOf(source)[line - 1];
  return {
    file,
    line,
    before,
    after: side === 'before' ? `${indent}${text}\n${before}` : `${before}\n${indent}${text}`,
    added: { text, side },
  };
}
