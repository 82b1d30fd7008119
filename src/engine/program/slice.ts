// Picks out of a function the statements that a value depends on, going backwards from where it is used.

import { soundsLike } from '../names';
import {
  argumentFor,
  isWhole,
  type Program,
  type SourceFunction,
  type Variable,
  type Write,
} from './program';
import type { Step } from './routine';
import {
  around,
  bare,
  calledName,
  leaves,
  rewrite,
  rootOf,
  spelling,
  type Edit,
  type Syntax,
} from './syntax';

export interface SliceOptions {
  /** Put before the name of each local, so that several functions can share one scope. */
  prefix: string;
  /** Text that stands in for a node, such as the key. */
  replace?: (node: Syntax) => string | undefined;
  edit: Edit;
  /** Fields that hold the hash for a while, and are treated as variables. */
  fields?: ReadonlySet<string>;
  /** A branch that holds this node is the one that is taken. */
  through?: Syntax;
  /** Told when the steps may not give the value that the program does. */
  doubt?(): void;
  /** The step for a variable that gets its value from outside the program. */
  unknown(name: string, variable: Variable): Step;
}

export class Slice {
  /** The locals whose value is yet to be found. */
  readonly needed = new Set<string>();
  /** Every node whose text has been taken. */
  readonly taken: Syntax[] = [];
  private readonly undeclared = new Set<string>();
  private readonly locals: Set<string>;

  constructor(
    private readonly program: Program,
    readonly func: SourceFunction,
    private readonly options: SliceOptions,
  ) {
    this.locals = new Set([...program.localsOf(func), ...(options.fields ?? [])]);
  }

  nameOf(local: string): string {
    return this.options.prefix + local.replace(/\W/g, '_');
  }

  /** The text of an expression. What it reads becomes needed. */
  take(node: Syntax): string {
    this.taken.push(node);
    const rename: Edit = (inner) => {
      if (inner.kind === 'comment') return '';
      const replacement = this.options.replace?.(inner);
      const local = replacement === undefined ? this.localAt(inner) : undefined;
      if (local === undefined) return replacement;
      this.needed.add(local);
      this.undeclared.add(local);
      return this.nameOf(local);
    };
    return rewrite(node, around(this.options.edit, rename)).replace(/\\?\r?\n\s*/g, ' ');
  }

  /** The locals that an expression reads, without needing them. */
  localsIn(node: Syntax): string[] {
    if (this.options.replace?.(node) !== undefined) return [];
    return [this.localAt(node) ?? node.children.flatMap((child) => this.localsIn(child))].flat();
  }

  /** The caller has declared it itself. */
  forget(local: string): void {
    this.needed.delete(local);
    this.undeclared.delete(local);
  }

  /** The local that a write changes. */
  placeOf({ target, name }: Write): string {
    return (target && this.localAt(bare(target))) ?? name;
  }

  /** The steps that lead up to a node. Only parameters are still needed afterwards. */
  before(target: Syntax): Step[] {
    const steps: Step[] = [];
    const prepend = (node: Syntax | undefined): void =>
      void (node && steps.unshift(...this.statement(node, true)));
    for (let node = target; node !== this.func.body && node.parent; node = node.parent) {
      const { parent } = node;
      if (parent.kind === 'declaration') {
        const earlier = this.program.writesIn(parent).filter((write) => write.node.end <= node.start);
        steps.unshift(...this.writes(earlier, true));
      } else if (parent.kind === 'loop') {
        if (node === parent.part('body')) prepend(parent.part('condition'));
        steps.unshift(...this.counter(parent));
        if (node !== parent.part('init')) prepend(parent.part('init'));
      } else if (parent.kind === 'if') {
        if (node !== parent.part('condition')) prepend(parent.part('condition'));
      } else if (parent !== this.program.root && (parent.kind === 'block' || parent.operator === ',')) {
        parent.items
          .filter(({ end }) => end <= node.start)
          .reverse()
          .forEach(prepend);
      }
    }
    return [...this.leftOver(), ...steps];
  }

  /** The counter of `for i in range(n)`, at whichever round is being run. */
  counter(loop: Syntax): Step[] {
    const [each, iterable] = [loop.part('each'), loop.part('iterable')];
    if (!each || !iterable || !this.needed.has(each.text) || calledName(iterable) !== 'range') return [];
    this.forget(each.text);
    return [
      { kind: 'declare', name: this.nameOf(each.text), value: `hashscope_element(${this.take(iterable)})` },
    ];
  }

  /** `isSure`: it runs whenever the target does, so a value that it sets hides every earlier one. */
  private statement(node: Syntax, isSure: boolean): Step[] {
    if (node.kind === 'function' || node.kind === 'class') return [];
    if (node.kind === 'block' || /^(else_clause|try_statement|with_statement)$/.test(node.type))
      return node.items
        .toReversed()
        .map((inner) => this.statement(inner, isSure))
        .reverse()
        .flat();
    if (node.kind === 'if') return this.branches(node, isSure);
    if (node.kind === 'loop') return this.loop(node);
    // Which case of a switch runs is not followed.
    const isChoice = node.ofKind('block').length > 0 && node.items[0]?.kind === 'group';
    const writes = this.program.writesIn(node);
    if (isChoice && writes.some((write) => isWhole(write) && this.needed.has(write.name))) this.doubt(node);
    return [...(this.initialiser(node) ?? this.mutator(node)), ...this.writes(writes, isSure)];
  }

  /** What comes before the hash is called may only make the key. */
  private doubt({ end }: Syntax): void {
    if (end > (this.options.through?.start ?? 0)) this.options.doubt?.();
  }

  /** Such as `scramble(&h)`. One that is given more than numbers may be searching the table, and is not run. */
  private mutator(statement: Syntax): Step[] {
    const [call] = statement.items as (Syntax | undefined)[];
    const callee = call?.kind === 'call' ? this.program.calleeOf(call, this.func) : undefined;
    if (!call || !callee || !this.options.doubt) return [];
    const isNumeric = ({ holds }: Variable): boolean => holds === 'integer' || holds === 'numbers';
    const changed = callee.parameters
      .filter((parameter) => parameter.isWritable && isNumeric(parameter))
      .flatMap((parameter) => argumentFor(call, callee, parameter) ?? [])
      .map((argument) => rootOf(argument).text)
      .find((name) => this.needed.has(name));
    if (changed === undefined) return [];
    if (callee.parameters.every(isNumeric) && !this.program.reachesOutside(call, this.func))
      return [{ kind: 'run', text: this.take(call), writes: this.nameOf(changed) }];
    this.doubt(statement);
    return [];
  }

  private branches(node: Syntax, isSure: boolean): Step[] {
    const { through } = this.options;
    const condition = node.part('condition')!;
    const [then, otherwise] = [node.part('then'), node.part('else')];
    const chosen = through && node.items.find((branch) => branch !== condition && branch.contains(through));
    if (chosen) return this.statement(chosen, isSure);
    // A branch that leaves never reaches the target.
    const [thenSteps, otherSteps] = [then, otherwise].map((branch) =>
      branch && !leaves(branch) ? this.statement(branch, false) : [],
    );
    if (thenSteps.length + otherSteps.length === 0)
      return this.writes(this.program.writesIn(condition), isSure);
    if (this.program.reachesOutside(condition, this.func)) {
      this.doubt(node);
      return [];
    }
    return [{ kind: 'if', condition: this.take(condition), then: thenSteps, otherwise: otherSteps }];
  }

  /** Such as `while (i >= size) i -= size`. */
  private loop(node: Syntax): Step[] {
    const condition = node.part('condition');
    const changes = this.program
      .writesIn(node)
      .filter((write) => isWhole(write) && this.needed.has(write.name));
    const declared = changes.filter(({ declares }) => declares).map(({ name }) => name);
    if (!condition || changes.every(({ name }) => declared.includes(name))) return [];
    // A loop that reads an array is searching the table, or reading input: neither decides where a search begins.
    if (condition.ofKind('subscript').length > 0 || this.program.reachesOutside(node, this.func)) return [];
    const round = (): Step[] => {
      const update = node.part('update') ? this.statement(node.part('update')!, false) : [];
      return [...this.statement(node.part('body')!, false), ...update];
    };
    const text = this.take(condition);
    // The first pass finds what the statements need of the round before.
    round();
    const loop: Step = { kind: 'while', condition: text, steps: round() };
    return [...(node.part('init') ? this.statement(node.part('init')!, true) : []), loop];
  }

  /** Such as `table_init(&table, 100)`. */
  private initialiser(statement: Syntax): Step[] | undefined {
    const [call] = statement.items;
    if (call?.kind !== 'call' || !soundsLike.maker(calledName(call))) return undefined;
    const object = call.args.map((argument) => rootOf(argument).text).find((name) => this.needed.has(name));
    const isRunnable =
      this.program.calleeOf(call, this.func) && !this.program.reachesOutside(call, this.func);
    return object && isRunnable
      ? [{ kind: 'run', text: this.take(call), writes: this.nameOf(object) }]
      : undefined;
  }

  writes(writes: readonly Write[], isSure: boolean): Step[] {
    const outermost = writes.filter(
      (write) =>
        !writes.some(
          (other) =>
            other !== write &&
            other.node.contains(write.node) &&
            this.needed.has(this.placeOf(other)) &&
            (isWhole(other) || !isWhole(write)),
        ),
    );
    return outermost
      .toReversed()
      .map((write) => this.write(write, isSure))
      .reverse()
      .flat();
  }

  private write(write: Write, isSure: boolean): Step[] {
    const { node, target, operator, value, declares } = write;
    const local = this.placeOf(write);
    const name = this.nameOf(local);
    const isNeeded = this.needed.has(local);
    if (!isNeeded && !(declares && this.undeclared.has(local))) return [];
    const isKnown = !value || !this.program.reachesOutside(value, this.func);
    const isField = target && this.localAt(bare(target)) === undefined;
    if (isField) {
      const isPlain =
        operator === '=' && bare(target).kind === 'member' && target.ofKind('subscript').length === 0;
      return isPlain && isKnown ? [{ kind: 'run', text: this.take(node), writes: name }] : [];
    }
    if (operator !== '=') return isKnown ? [{ kind: 'run', text: this.take(node), writes: name }] : [];
    if (isSure || declares) this.needed.delete(local);
    if (declares) {
      this.undeclared.delete(local);
      if (isNeeded && !(value && isKnown)) return [this.unknownLocal(name, declares)];
      return [
        {
          kind: 'declare',
          name,
          variable: declares,
          value: isNeeded && value ? this.take(value) : undefined,
          spell: this.speller(declares),
        },
      ];
    }
    if (!value) return [];
    if (isKnown) return [{ kind: 'run', text: `${name} = ${this.take(value)}`, writes: name }];
    const stand = this.options.unknown(name, { name: local, node });
    return 'value' in stand ? [{ kind: 'run', text: `${name} = ${stand.value}`, writes: name }] : [];
  }

  /** A struct or an array is there as soon as it is declared; anything else has to be made up. */
  private unknownLocal(name: string, variable: Variable): Step {
    const isArray = variable.node.text.includes('[');
    if (!isArray) return this.options.unknown(name, variable);
    return { kind: 'declare', name, variable, spell: this.speller(variable) };
  }

  /** The sizes in a declaration are taken now, while what they need can still be found. */
  private speller({ node, value }: Variable): (size: Syntax) => string {
    const sizes = node.all((inner) => inner !== value).filter(({ role }) => role === 'size');
    const texts = new Map(sizes.map((size) => [size, this.take(size)]));
    return (size) => texts.get(size) ?? size.text;
  }

  /** Fields, and variables that were declared off the path or never given a value. */
  private leftOver(): Step[] {
    const isParameter = (local: string): boolean => this.func.parameters.some(({ name }) => name === local);
    const rest = [...this.undeclared].filter((local) => !isParameter(local));
    return rest.map((local): Step => {
      const declared = this.program
        .writesIn(this.func.body)
        .find(({ name, declares }) => name === local && declares);
      const variable = declared?.declares ?? this.fieldVariable(local);
      this.undeclared.delete(local);
      if (this.needed.delete(local)) return this.options.unknown(this.nameOf(local), variable);
      return { kind: 'declare', name: this.nameOf(local), variable };
    });
  }

  /** The parameters that the steps name. */
  get parameters(): Variable[] {
    return this.func.parameters.filter(({ name }) => this.undeclared.has(name));
  }

  private fieldVariable(local: string): Variable {
    const field = local.replace(/^.*\W/, '');
    return this.program.variables.find(({ name }) => name === field) ?? { name: local, node: this.func.body };
  }

  private localAt(node: Syntax): string | undefined {
    if (node.kind !== 'name' && node.kind !== 'member') return undefined;
    const text = node.kind === 'name' ? node.text : spelling(node);
    // `unsigned hash = hash(key)` in another block must not hide the function.
    const isCalled = node.parent?.part('callee') === node && this.program.named(text).length > 0;
    return this.locals.has(text) && !isCalled ? text : undefined;
  }
}
