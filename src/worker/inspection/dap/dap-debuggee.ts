import { Memory, PAGE } from '../../../engine/graph/memory';
import type { Place, Type } from '../../../engine/graph/types';
import type { Debuggee, Variable } from '../../../engine/inspection/debuggee';
import { range } from '../../../engine/util/arrays';
import { numberIn, type DapVariable, type Frame } from './frame';
import { Layouts } from './layouts';
import { DapMemory } from './memory-source';
import { globalNames, numberedMacros, readSources, structNames, type SourceFile } from './sources';
import type { Stack } from './stack';
import { plainKind, targetName, unqualified } from './type-names';

const MOST_NAMES = 48;
/** So far below the stack pointer, memory is mapped but has seldom been used. Zeros print harmlessly as any type. */
const SCRATCH_DEPTH = 2 ** 16;

/** Those in which an optimised function keeps its variables across calls. */
const X86_REGISTERS = ['rbx', 'rbp', 'r12', 'r13', 'r14', 'r15'];
const ARM_REGISTERS = range(19, 29).map((number) => `x${number}`);

/** What holds for as long as the program runs, and is asked only once. */
export class Learned {
  word?: number;
  readonly symbols = new Map<string, number | undefined>();
  /** By function, since the expressions that name types are written in terms of its variables. */
  readonly layouts = new Map<string, Layouts>();
  sources?: SourceFile[];
  globals?: string[];
  /** The last stop's. What it needed is asked for at once at the next. */
  last?: DapDebuggee;
}

export class DapDebuggee implements Debuggee {
  private scope?: Promise<Variable[]>;
  private stackTop?: Promise<number | undefined>;

  private constructor(
    private readonly stack: Stack,
    private readonly frame: Frame,
    private readonly learned: Learned,
    private readonly layouts: Layouts,
    readonly memory: Memory,
  ) {}

  /** `memory` is what another frame has read at the same stop. */
  static async open(stack: Stack, frame: Frame, learned: Learned, memory?: Memory): Promise<DapDebuggee> {
    const word = (learned.word ??= (await frame.number('sizeof(void *)')) ?? 8);
    const layouts = learned.layouts.get(frame.stackFrame.name) ?? new Layouts(word);
    learned.layouts.set(frame.stackFrame.name, layouts);
    Object.assign(layouts.scratch, { frame, address: 0 });
    const debuggee = new DapDebuggee(
      stack,
      frame,
      learned,
      layouts,
      memory ?? new Memory(new DapMemory(frame, word, stack.stop)),
    );
    if (learned.last && !memory) debuggee.askAhead(learned.last);
    learned.last = debuggee;
    return debuggee;
  }

  async place(expression: string): Promise<Place | undefined> {
    const { frame, layouts, memory } = this;
    const [pointer, stack] = await Promise.all([frame.evaluate(`&(${expression})`), this.stackPointer()]);
    let address =
      pointer && Number(numberIn(pointer.value) ?? (await frame.unsigned(`&(${expression})`)) ?? NaN);
    let name = pointer && targetName(pointer.type ?? '');
    let object = `(${expression})`;
    if (address === undefined || Number.isNaN(address)) {
      const shown = await frame.evaluate(expression);
      const value = shown && /^0x|^<null>/.test(shown.value) ? await frame.unsigned(expression) : undefined;
      if (value === undefined) return undefined;
      [address, name] = [memory.pin(value), shown!.type];
    } else name ??= (await frame.evaluate(expression))?.type;

    if (!layouts.scratch.address) {
      const below = stack ? stack - (stack % 16) - SCRATCH_DEPTH : 0;
      // After a stack overflow, only what is above the stack pointer can be read.
      const candidates = [below, address, below + SCRATCH_DEPTH + PAGE];
      layouts.scratch.address =
        (await memory.settle(() => candidates.find((at) => memory.isReadable(at)))) ?? address;
    }
    if (pointer) object = `(*${frame.dialect.cast(`&${object}`, `${name} *`, '@')})`;
    return { name: expression, address, type: await layouts.of(object, name ?? '') };
  }

  number(expression: string): Promise<number | undefined> {
    return this.frame.number(expression);
  }

  variables(): Promise<Variable[]> {
    return (this.scope ??= this.listVariables());
  }

  async sources(): Promise<SourceFile[]> {
    return (this.learned.sources ??= await readSources(this.stack.files));
  }

  async constants(): Promise<number[]> {
    return numberedMacros(await this.sources());
  }

  async structs(): Promise<Type[]> {
    const spelled = (await this.variables()).map(({ type }) =>
      unqualified(type.replace(/[\s*]*(\[\d*\])*$/, '')),
    );
    const names = [
      ...structNames(await this.sources()),
      ...spelled.filter((name) => /^(struct )?\w+$/.test(name) && !plainKind(name)),
    ];
    const types = await Promise.all(
      [...new Set(names)].slice(0, MOST_NAMES).map((name) => this.layouts.named(name)),
    );
    return types.filter(({ kind }) => kind === 'struct');
  }

  async symbol(name: string): Promise<number | undefined> {
    const { symbols } = this.learned;
    if (!symbols.has(name)) symbols.set(name, await this.frame.number(`&${name}`));
    return symbols.get(name);
  }

  stackPointer(): Promise<number | undefined> {
    return (this.stackTop ??= this.stack.innermost.number(this.frame.dialect.stackPointer));
  }

  async lowestLocal(): Promise<number> {
    const { innermost } = this.stack;
    const { locals } = await innermost.scopes();
    const addresses = await Promise.all(
      locals.slice(0, MOST_NAMES).map(({ name }) => innermost.number(`&${name}`)),
    );
    // A static local is far away from the stack.
    const floor = ((await this.stackPointer()) ?? 0) - SCRATCH_DEPTH;
    return Math.min(...addresses.flatMap((address) => (address && address > floor ? address : [])));
  }

  async registers(): Promise<number[]> {
    const { innermost } = this.stack;
    const names = (await innermost.number('$rbx')) === undefined ? ARM_REGISTERS : X86_REGISTERS;
    const values = await Promise.all(names.map((name) => innermost.number(`$${name}`)));
    return values.flatMap((value) => value ?? []);
  }

  async threads(): Promise<number> {
    return (await this.frame.request<{ threads: unknown[] }>('threads', {}))?.threads.length ?? Infinity;
  }

  private askAhead(last: DapDebuggee): void {
    this.memory.expectAsIn(last.memory);
    if (last.scope) this.variables().catch(() => undefined);
  }

  /** An adapter lists the globals of one file at most, so the others are asked for by name. */
  private async listVariables(): Promise<Variable[]> {
    const { frame, learned } = this;
    const { locals, globals } = await frame.scopes();
    const listed = [...locals, ...(globals ?? [])];
    const sources = await this.sources();
    const others = globals && sources.length <= 1 ? [] : (learned.globals ??= await globalNames(sources));
    const unlisted = others
      .filter((name) => !listed.some((variable) => variable.name === name))
      .slice(0, MOST_NAMES);
    const asked = await Promise.all(unlisted.map((name) => this.global(name)));
    const all = [...listed, ...asked.flatMap((variable) => variable ?? [])];
    return all
      .filter(({ name }, index) => all.findIndex((other) => other.name === name) === index)
      .map(({ name, type = '', value }) => {
        const kind = plainKind(unqualified(type))?.kind;
        const number = kind === 'integer' || (!kind && !value.startsWith('0x')) ? numberIn(value) : undefined;
        return { name, type, value: number === undefined ? undefined : Number(number) };
      });
  }

  /** By its address first, since to print a large array takes long. */
  private async global(name: string): Promise<DapVariable | undefined> {
    const pointer = await this.frame.evaluate(`&${name}`);
    const type = pointer && targetName(pointer.type ?? '');
    return type?.endsWith(']') ? { ...pointer!, name, type } : pointer && this.frame.evaluate(name);
  }
}
