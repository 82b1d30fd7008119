import { hex, type Memory } from '../../engine/graph/memory';
import type { Place } from '../../engine/graph/types';
import { guessShape, type Guessed } from '../../engine/inspection/guess';
import { checkLifetimes } from '../../engine/inspection/lifetimes';
import type { Crash } from '../../engine/inspection/verdict';
import { describeKind } from '../../engine/shape/description';
import { Reader } from '../../engine/shape/reader';
import type { Shape } from '../../engine/shape/snapshot';
import { explainError, InputError, unlessRefused } from '../../engine/util/errors';
import { quote } from '../../engine/util/format';
import type { DapRequest, LikelyVariable, ReadOptions, ReadProgress, Stop } from '../../protocol/debugger';
import { functionsIn } from '../functions';
import { crashAt } from './dap/crash';
import { DapDebuggee, Learned } from './dap/dap-debuggee';
import { hasOperands, Stack } from './dap/stack';
import { plainKind, unqualified } from './dap/type-names';
import { InspectionPresenter } from './inspection-presenter';
import { LiveHash } from './live-hash';
import { openCalls } from './open-calls';

const [FRAMES_OFFERED, MOST_VARIABLES_TRIED] = [4, 24];
/** Drawing a picture goes over every node, so reading gets this many times as long. */
const READING_PER_DRAWING = 8;
const KINDS = ['chains', 'slots', 'tree', 'list'];

/** One read of the variable, at one stop. */
interface Read {
  reader: Reader;
  guessed: Guessed;
  presenter: InspectionPresenter;
  /** The checks that follow the last node, once they have begun. */
  checks?: Promise<void>;
  isOver?: boolean;
  /** The last picture: how many nodes it had, and when another is worth its time. */
  drawn?: { nodes: number; nextAt: number };
}

/** Reads one variable of a paused program, again at every stop. */
export class Inspector {
  presenter?: InspectionPresenter;
  private learned = new Learned();
  private found!: { debuggee: DapDebuggee; variable: Place; stack: Stack; crash?: Crash };
  private functionName?: string;
  /** The parts of the guess that earlier stops have borne out. */
  private confirmed: Shape = {};
  private read?: Read;
  private hash?: LiveHash;

  constructor(private readonly request: DapRequest) {}

  /** Looks in the selected frame and its callers. After a step, the function where it was found before comes first. */
  async find(stop: Stop, expression: string): Promise<string> {
    this.abandon();
    return this.orForget(async () => {
      const stack = await Stack.read(this.request, stop);
      let memory: Memory | undefined;
      let unreadable: Place | undefined;
      for (const frame of stack.frames(this.functionName)) {
        if (!(await hasOperands(frame, expression))) continue;
        const debuggee = await DapDebuggee.open(stack, frame, this.learned, memory);
        const variable = await debuggee.place(expression);
        ({ memory } = debuggee);
        if (!variable || variable.type.size === 0) continue;
        // The innermost frame of an overflowed stack lies beyond its end.
        if (!(await debuggee.memory.settle(() => debuggee.memory.isReadable(variable.address)))) {
          unreadable ??= variable;
          continue;
        }
        if (/^void ?\*$/.test(variable.type.name))
          throw new InputError(
            `${quote(expression)} is a void pointer. Cast it, as in (node *) ${expression}.`,
          );
        if (variable.type.name !== this.found?.variable.type.name) this.confirmed = {};
        this.found = { debuggee, variable, stack, crash: await crashAt(stop, stack.own[0]) };
        this.functionName ??= frame.stackFrame.name;
        return variable.type.name;
      }
      if (unreadable)
        throw new InputError(`${quote(expression)} is at ${hex(unreadable.address)}, which cannot be read.`);
      throw await stack.explainAbsence(expression);
    });
  }

  async begin({ shape, isNewStop, hash }: ReadOptions): Promise<void> {
    const { debuggee, variable, crash } = this.found;
    if (!isNewStop) this.confirmed = {};
    if (hash?.hashSource !== this.hash?.request.hashSource) this.hash = hash && new LiveHash(hash);
    const guessed = await this.orForget(() =>
      guessShape(debuggee, variable, { ...this.confirmed, ...shape }),
    );
    const reader = new Reader(debuggee.memory, guessed.layout);
    const earlier = isNewStop ? this.presenter?.snapshot : this.presenter?.earlier;
    this.read = { reader, guessed, presenter: new InspectionPresenter(reader.snapshot, earlier, crash) };
  }

  /** Reads for about so long, and shows what there is. */
  async readFor(milliseconds: number): Promise<ReadProgress> {
    const read = this.read!;
    const { reader, presenter } = read;
    const deadline = Date.now() + milliseconds;
    await this.orForget(() => reader.read(() => Date.now() < deadline && !read.isOver));
    let timer: NodeJS.Timeout | undefined;
    const late = new Promise<false>((resolve) => (timer = setTimeout(resolve, deadline - Date.now(), false)));
    const checked =
      reader.isDone &&
      (read.checks ??= this.check(read)).then(
        () => true,
        (error: unknown) => (read.isOver ? false : Promise.reject(explainError(error))),
      );
    const isDone = checked && (await Promise.race([checked, late]));
    clearTimeout(timer);
    this.presenter = presenter;
    presenter.isChecked = isDone;
    const [nodes, started] = [reader.snapshot.nodes.size, Date.now()];
    const isDue = !read.drawn || (nodes > read.drawn.nodes && started >= read.drawn.nextAt);
    const summary = isDone || read.isOver || isDue ? presenter.summarise() : undefined;
    if (summary) read.drawn = { nodes, nextAt: Date.now() + READING_PER_DRAWING * (Date.now() - started) };
    if (isDone) this.confirmed = { ...presenter.confirmed, ...this.confirmed };
    return { summary, isDone, share: reader.share, limit: reader.limit };
  }

  /** Stops whatever is still being read. */
  abandon(): void {
    if (this.read) this.read.isOver = true;
  }

  /** The variables of the innermost frames in which a structure is recognised, tables first. */
  async likelyVariables(stop: Stop): Promise<LikelyVariable[]> {
    const stack = await Stack.read(this.request, stop);
    const [tried, likely] = [new Set<string>(), [] as (LikelyVariable & { rank: number })[]];
    let memory: Memory | undefined;
    for (const frame of stack.frames().slice(0, FRAMES_OFFERED)) {
      const debuggee = await DapDebuggee.open(stack, frame, this.learned, memory);
      ({ memory } = debuggee);
      for (const { name, type, value } of await debuggee.variables()) {
        const isPlain =
          value !== undefined ||
          name === 'argv' ||
          /^(char|void|FILE) ?(\*|\[\d*\])$/.test(unqualified(type));
        const isCompound = /^(pointer|array)$/.test(plainKind(unqualified(type))?.kind ?? 'array');
        if (isPlain || !isCompound || tried.has(name) || tried.size >= MOST_VARIABLES_TRIED) continue;
        tried.add(name);
        const variable = await debuggee.place(name);
        const guessed = variable && (await unlessRefused(() => guessShape(debuggee, variable, {})));
        if (!guessed) continue;
        const { shape, buckets, hasHeader } = guessed.layout.overview;
        // Any array could be slots, so one that has no struct around it comes last.
        const rank = shape.kind === 'slots' && !hasHeader ? KINDS.length : KINDS.indexOf(shape.kind!);
        likely.push({ name, type, description: describeKind(shape, buckets), rank });
      }
    }
    return likely
      .sort((first, second) => first.rank - second.rank)
      .map(({ name, type, description }) => ({ name, type, description }));
  }

  /** The likely hash functions in the program's source, as `FILE:FUNCTION`. This runs nothing. */
  async likelyHashes(): Promise<string[]> {
    const listed = await Promise.all(
      (await this.found.debuggee.sources()).map(async ({ path, text }) =>
        ((await unlessRefused(() => functionsIn(path, text))) ?? []).map((func) => ({ ...func, path })),
      ),
    );
    const likely = listed.flat().filter(({ isLikelyHash }) => isLikelyHash);
    const offered =
      likely.length > 0
        ? likely
        : listed.flat().filter(({ isCallable, name }) => isCallable && name !== 'main');
    return [...new Set(offered.map(({ path, name }) => `${path}:${name}`))];
  }

  private async check(read: Read): Promise<void> {
    const { guessed, reader, presenter } = read;
    const checkpoint = (): void => {
      if (read.isOver) throw new InputError('The read was cancelled.');
    };
    await this.orForget(() => checkLifetimes(this.found.debuggee, guessed, reader.snapshot, checkpoint));
    const { debuggee, stack, crash } = this.found;
    if (!crash) presenter.calls = await openCalls(stack, await debuggee.sources());
    if (this.hash) await presenter.checkWith(this.hash);
  }

  /** A layout that was being learnt when the program moved on is of no use. */
  private async orForget<T>(work: () => Promise<T>): Promise<T> {
    try {
      return await work();
    } catch (error) {
      this.learned = new Learned();
      throw error;
    }
  }
}
