import type { Location, Program, SourceFunction } from '../program/program';
import { calledName, type Syntax } from '../program/syntax';
import { withoutFolder } from '../util/format';

/** The preprocessor gives `main` this name, so that the check can have its own. */
export const MAIN = 'hashscope_unused_main';

/** A source file as its compiler saw it. */
export interface Unit {
  program: Program;
  files: string[];
  locate: (node: Pick<Syntax, 'start'>) => Location;
  /** The named constants that stand for a number. */
  constantsOf(value: number): { name: string; location: Location }[];
}

export const nameOf = ({ shortName }: SourceFunction): string =>
  shortName === MAIN ? 'main' : shortName || 'the script';

/** Finds the user's code from the lines that a running program reports. */
export class Code {
  readonly files: string[];

  /** The numbers of its source, and the words of its strings in lower case. */
  readonly literals: ReadonlySet<string>;

  constructor(readonly units: readonly Unit[]) {
    this.files = [...new Set(units.flatMap(({ files }) => files))];
    const literals = units.flatMap(({ program }) =>
      program.root.all().filter(({ kind }) => kind === 'string' || kind === 'number'),
    );
    this.literals = new Set(
      literals.flatMap(
        ({ text }) =>
          text
            .toLowerCase()
            .replace(/\\.|%\w+/g, ' ')
            .match(/[a-z]+|\d+/g) ?? [],
      ),
    );
  }

  /** The words and letters that it compares something with. A menu's choices may be among them. */
  get compared(): string[] {
    const isCompared = ({ parent, role }: Syntax): boolean =>
      ['==', '!=', '===', '!=='].includes(parent!.operator ?? '') ||
      /^(switch_label|case_pattern)$/.test(parent!.type) ||
      (parent!.kind === 'block' && role === 'value') ||
      (parent!.role === 'arguments' && /cmp|^equals/.test(calledName(parent!.parent!)));
    const texts = this.units
      .flatMap(({ program }) => program.root.all())
      .filter((node) => node.parent && node.end - node.start < 16 && isCompared(node))
      .flatMap(({ text }) => /^['"]?(-?\d+|(?<=['"])\w+)['"]?$/.exec(text)?.[1] ?? []);
    return [...new Set(texts)];
  }

  placeOf(node: Syntax): Location {
    return this.unitOf(node).locate(node);
  }

  unitOf(node: Syntax): Unit {
    return this.units.find(({ program }) => program.root.source === node.source)!;
  }

  functionAt(place: Location): SourceFunction | undefined {
    const covers = ({ node }: SourceFunction): boolean => this.covers(node, place);
    const around = this.units.flatMap(({ program }) => program.functions).filter(covers);
    // A script's functions may lie inside others, and its top level is its `main`.
    const scripts = this.units
      .filter(({ program }) => program.dialect.isScript)
      .map(({ program }) => program.top);
    return around.findLast(({ node }) => around[0].node.contains(node)) ?? scripts.find(covers);
  }

  /** The globals that a function assigns to, and `*` for anything through a pointer or an index. */
  assigns(start: Location): string[] {
    const func = this.functionAt(start);
    if (!func) return [];
    const { program } = this.unitOf(func.node);
    return program.writesIn(func.body).flatMap(({ target, name }) => {
      if (target && target.kind !== 'name') return '*';
      return target && program.globalNamed(name) && !func.parameters.some((own) => own.name === name)
        ? name
        : [];
    });
  }

  /** The nodes that begin on a line of a function. */
  nodesAt(place: Location): Syntax[] {
    const nodes = this.functionAt(place)?.node.all() ?? [];
    return nodes.filter((node) => this.placeOf(node).line === place.line);
  }

  /** The innermost loop that holds all of these lines. */
  loopAround(places: readonly Location[]): Syntax | undefined {
    const loops = (places[0] && this.functionAt(places[0])?.body.ofKind('loop')) ?? [];
    return loops.findLast((loop) => places.every((place) => this.covers(loop, place)));
  }

  private covers(node: Syntax, { file, line }: Location): boolean {
    const unit = this.unitOf(node);
    const first = unit.locate(node);
    return first.file === file && first.line <= line && line <= unit.locate({ start: node.end - 1 }).line;
  }
}

/** "line 5", with its file if that is another than the one being spoken of. */
export function lineName(place: Location, from: Location = place): string {
  return `line ${place.line}${place.file === from.file ? '' : ` of ${withoutFolder(place.file)}`}`;
}
