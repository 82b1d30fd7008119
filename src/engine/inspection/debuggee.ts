import type { Memory } from '../graph/memory';
import type { Place, Type } from '../graph/types';
import type { Integer } from '../shape/snapshot';

export interface Variable {
  name: string;
  /** As the debugger spells it. */
  type: string;
  /** If it is an integer. */
  value?: number;
}

/** One frame of a paused program, whatever the debugger. Nothing here calls a function or assigns. */
export interface Debuggee {
  readonly memory: Memory;
  place(expression: string): Promise<Place | undefined>;
  number(expression: string): Promise<number | undefined>;
  /** Locals, then globals. */
  variables(): Promise<Variable[]>;
  /** The numbers that the program's source defines as macros. */
  constants(): Promise<number[]>;
  /** The structs that its source defines, and those of its variables. */
  structs(): Promise<Type[]>;
  /** The address of one of the linker's or the C library's symbols. */
  symbol(name: string): Promise<number | undefined>;
  stackPointer(): Promise<number | undefined>;
  /** The lowest address of the innermost function's locals, which may lie just below the stack pointer. */
  lowestLocal(): Promise<number>;
  /** The values of the innermost frame's general registers. */
  registers(): Promise<number[]>;
  threads(): Promise<number>;
}

export async function integersInScope(debuggee: Debuggee): Promise<Integer[]> {
  const variables = await debuggee.variables();
  return variables.flatMap(({ name, value }): Integer[] => (value === undefined ? [] : [[name, value]]));
}
