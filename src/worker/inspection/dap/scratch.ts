// A type is named by an `object`: an expression of that type, laid over some harmless memory, such as
// `((__typeof__(table[0]))@)->next`. So a NULL or wild pointer tells as much as a sound one. `@` stands for the
// address of that memory, which is found anew at each stop.

import { hex } from '../../../engine/graph/memory';
import type { DapVariable, Frame } from './frame';
import { targetName } from './type-names';

/** Asks a frame about expressions that have `@` in them. */
export class Scratch {
  frame!: Frame;
  address = 0;

  evaluate(expression: string): Promise<DapVariable | undefined> {
    return this.frame.evaluate(this.placed(expression));
  }

  number(expression: string): Promise<number | undefined> {
    return this.frame.number(this.placed(expression));
  }

  command(text: string): Promise<string | undefined> {
    return this.frame.command(this.placed(text));
  }

  /** The name of the type that a pointer points at. */
  async typeAt(pointer: string): Promise<string | undefined> {
    return targetName((await this.evaluate(pointer))?.type ?? '');
  }

  private placed(expression: string): string {
    return expression.replaceAll('@', hex(this.address));
  }
}
