// One trial. Its public methods are those that a marked copy calls.

import type { Ending } from '../../../../../engine/target/target';
import type { Exchange, Move, Order, Outcome, Plan, Result, Thrown } from '../../../managed/protocol';
import { PRIVATE } from '../names';
import { evaluate, NO_OBJECT } from './calls';
import type { Loader } from './loader';
import { Objects, type Getters, type Things } from './objects';
import { Recording } from './recording';

const [MOST_OUTPUT, OUTPUT_KEPT, FRAMES_KEPT, TOUCHES_KEPT] = [2 ** 24, 2 ** 16, 16, 6];
const LOADING: Move = { do: 'look', limit: 50_000_000 };
/** It is thrown again at each statement, so a `catch` cannot keep the program going. */
const STOP = new Error('The trial has ended.');

interface Frame {
  func: number;
  /** The statement that it is at. */
  mark: number;
  variables?: Things;
}

export class Trial {
  readonly change: number;
  private readonly outcomes: Outcome[] = [];
  private readonly objects = new Objects();
  private readonly held: Things = {};
  private readonly places = new Map<number, number>();
  private readonly touches = new Set<number>();
  /** The first is for the top level of a module. */
  private readonly frames: Frame[] = [{ func: -1, mark: -1 }];
  private watched: unknown[] = [];
  private result?: Result;
  private recording?: Recording;
  private failure?: { error: unknown; at: number[] };
  private move = LOADING;
  private isEntering = false;
  private printed = '';
  private outermost = Infinity;
  private steps = 0;
  private watchFrom = 0;
  private total = 0;
  private outputSize = 0;

  constructor(
    private readonly plan: Plan,
    private readonly loader: Loader,
    private readonly order: Order,
  ) {
    this.change = order.change;
  }

  run(): Result {
    try {
      this.begin(LOADING);
      if (this.order.moves.at(0)?.do !== 'main') this.loader.load(false);
      if (this.order.records) this.recording = new Recording(this.objects, () => this.groups());
      this.runMoves();
    } catch (error) {
      this.seal('crashed', error === STOP ? {} : { thrown: this.thrownOf(error) });
    }
    return this.result!;
  }

  stop(ending: Ending, more?: Partial<Result>): never {
    this.seal(ending, more);
    throw STOP;
  }

  show(text: string): void {
    this.printed += text;
    this.recording?.add(['print', text]);
    if ((this.outputSize += text.length) > MOST_OUTPUT) this.stop('flooding');
  }

  step(mark: number): boolean {
    this.frames[this.frames.length - 1].mark = mark;
    return ++this.steps > this.watchFrom && this.watch(mark);
  }

  count(): void {
    if (++this.steps > this.move.limit || this.result) this.stop('looping');
  }

  enter(func: number): boolean {
    this.frames.push({ func, mark: func });
    this.count();
    return (this.isEntering = this.wantsVariables);
  }

  record(variables: Things): true {
    const frame = this.frames.at(-1)!;
    const { isEntering, move, recording } = this;
    frame.variables = variables;
    this.isEntering = false;
    if (isEntering) recording?.add(['enter', frame.func]);
    recording?.tellChanges();
    if (!isEntering && frame.func >= 0) recording?.add(['step', frame.mark]);
    if (!isEntering || move.do !== 'main' || move.until !== frame.func) return true;
    // The rest of the trial runs from here, with what `main` has passed.
    Object.assign(this.held, Object.values(variables));
    this.answer({ calledAt: this.frames.at(-2)!.mark });
    try {
      this.runMoves();
    } catch (error) {
      this.stop('crashed', { thrown: this.thrownOf(error) });
    }
  }

  note(): void {
    // Its argument has done the work.
  }

  fail(error: unknown): void {
    if (this.failure?.error !== error || typeof error !== 'object')
      this.failure = { error, at: this.marks() };
  }

  leave(): void {
    this.recording?.tellChanges();
    this.recording?.add(['leave']);
    this.frames.pop();
  }

  at(holder: unknown, index: unknown): unknown {
    if (!Array.isArray(holder) && this.watched.length === 0) return index;
    if (typeof index === 'number' && this.watched.includes(holder)) this.touches.add(index);
    if (Array.isArray(holder) && typeof index === 'number' && index > holder.length)
      this.objects.open.add(holder);
    return index;
  }

  literal(thing: object): object {
    this.objects.records.set(thing, Object.keys(thing));
    return thing;
  }

  made(thing: unknown, type: string, getters: Getters): unknown {
    if (typeof thing === 'object' && thing) this.objects.closures.set(thing, { type, getters });
    return thing;
  }

  declare(getters: Getters): void {
    this.loader.declare(getters);
  }

  private get wantsVariables(): boolean {
    return this.recording ? !this.recording.isCut : this.move.do === 'main' && this.move.until !== undefined;
  }

  private watch(mark: number): boolean {
    const { move, places, steps } = this;
    if (steps > move.limit || this.result) this.stop('looping');
    // A loop that never ends is in the outermost function that still runs; those that it calls do return.
    const isLate = steps > move.limit / 2;
    if (isLate && this.frames.length < this.outermost) {
      this.outermost = this.frames.length;
      places.clear();
    }
    if (isLate ? this.frames.length === this.outermost : move.isProfiled)
      places.set(mark, (places.get(mark) ?? 0) + 1);
    return this.wantsVariables;
  }

  private begin(move: Move): void {
    Object.assign(this, { move, printed: '', steps: 0, outermost: Infinity, failure: undefined });
    this.touches.clear();
    this.watchFrom = move.isProfiled || this.wantsVariables ? -1 : move.limit / 2;
  }

  private runMoves(): never {
    for (const move of this.order.moves.slice(this.outcomes.length)) {
      this.begin(move);
      this.recording?.add(['operation', this.outcomes.length]);
      this.answer(this.perform(move) ?? {});
      if (this.total > this.order.budget) this.stop('tired');
    }
    this.stop('done');
  }

  private perform(move: Move): Partial<Outcome> | undefined {
    const { held, loader, objects, plan } = this;
    if (move.do === 'call') return this.call(move);
    if (move.do === 'look') {
      const {
        values: [globals, slots, ...own],
        rows,
      } = objects.read(this.groups());
      const running = this.frames.filter(({ variables }) => variables);
      return (
        rows && {
          look: { rows, globals, held: slots, locals: running.map(({ func }, at) => [func, own[at]]) },
        }
      );
    }
    if (move.do === 'hold') held[move.slot] = evaluate(move.given, held, plan, loader);
    else if (move.do === 'point') held[move.slot] = this.inSight()[move.name];
    else if (move.do === 'watch') {
      const starts = this.inSight();
      this.watched = move.paths.map(([start, ...path]) => objects.follow(starts[start], path));
    } else if (move.do === 'main') {
      if (this.enter(plan.main!.mark)) this.record({});
      loader.load(true);
      this.leave();
      this.stop('exited');
    } else this.stop('crashed');
    return undefined;
  }

  private call(move: Move & { do: 'call' }): Partial<Outcome> {
    const { held, plan } = this;
    try {
      const result = evaluate(move, held, plan, this.loader);
      if (move.keeps !== undefined) held[move.keeps] = result;
      const isOwn =
        plan.functions[move.call].kind === 'method' &&
        result === held[(move.given[0] as { held: number }).held];
      return { result: isOwn && result ? { is: 'table', values: [] } : this.objects.resultOf(result) };
    } catch (error) {
      const thrown = this.thrownOf(error);
      if (thrown.kind !== 'rejection') throw error;
      return { thrown };
    }
  }

  private answer(outcome: Partial<Outcome>): void {
    if (this.result) throw STOP;
    const { steps, touches } = this;
    this.recording?.tellChanges();
    const touched =
      touches.size > 0 ? { touchCount: touches.size, touches: [...touches].slice(0, TOUCHES_KEPT) } : {};
    this.outcomes.push({ ...outcome, ...touched, steps, ...this.exchange() });
    this.total += steps;
  }

  private exchange(): Exchange {
    const { places, move, order } = this;
    const path = move.isProfiled && order.promptDepth > 0 ? [...places.keys()] : undefined;
    if (path) places.clear();
    return { printed: this.printed.slice(-OUTPUT_KEPT) || undefined, path };
  }

  private seal(ending: Ending, more?: Partial<Result>): void {
    const { outcomes, recording } = this;
    const places = [...this.places];
    const exchange = this.exchange();
    this.result ??= {
      outcomes,
      ending,
      ...exchange,
      places,
      events: recording?.events,
      isCut: recording?.isCut,
      ...more,
    };
    this.recording = undefined;
    this.watchFrom = -1;
  }

  private groups(): Things[] {
    return [
      this.loader.variables(),
      this.held,
      ...this.frames.flatMap(({ variables }) => (variables ? [variables] : [])),
    ];
  }

  /** Of several variables with one name, the outermost. */
  private inSight(): Things {
    return Object.assign({}, ...this.groups().reverse()) as Things;
  }

  private marks(): number[] {
    return this.frames
      .slice(-FRAMES_KEPT)
      .flatMap(({ mark }, at, all) => (mark < 0 || (at === 0 && all.length > 1) ? [] : mark))
      .reverse();
  }

  private thrownOf(error: unknown): Thrown {
    if (error === NO_OBJECT) return { kind: 'error', text: NO_OBJECT.message, at: [] };
    const at = this.failure && this.failure.error === error ? this.failure.at : this.marks();
    const { name = '', message = '', code = '' } = (error ?? {}) as Partial<NodeJS.ErrnoException>;
    const text = (error instanceof Error ? `${name}: ${message}` : JSON.stringify(error ?? null))
      .split('\n')[0]
      .replaceAll(PRIVATE, '#');
    const kinds: [Thrown['kind'], boolean][] = [
      ['recursion', message.includes('call stack size')],
      ['missing', code === 'MODULE_NOT_FOUND'],
      ['rejection', error !== STOP && this.plan.throwing.includes(at[0])],
      ['assertion', code === 'ERR_ASSERTION'],
      ['null', name === 'TypeError' && /of (null|undefined)/.test(message)],
    ];
    return { kind: kinds.find(([, is]) => is)?.[0] ?? 'error', text, at };
  }
}
