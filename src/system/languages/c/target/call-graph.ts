// Which of the user's functions may call which. This only tells a helper from a function that stands on its own.

import type { SourceFunction } from '../../../../engine/program/program';
import { calledName, receiverOf, type Syntax } from '../../../../engine/program/syntax';
import type { Source } from './sources';

export class CallGraph {
  private readonly callees = new Map<SourceFunction, SourceFunction[]>();

  constructor(private readonly sources: readonly Source[]) {}

  /** Without the function itself, unless it is reached again. */
  reachedFrom(start: SourceFunction): Set<SourceFunction> {
    const reached = new Set(this.calleesOf(start));
    for (const func of reached) for (const callee of this.calleesOf(func)) reached.add(callee);
    return reached;
  }

  /** Whether it, or what it calls, has one of these names in it. */
  mentions(start: SourceFunction, names: readonly string[]): boolean {
    return [start, ...this.reachedFrom(start)].some(({ body }) =>
      body.all().some(({ children, text }) => children.length === 0 && names.includes(text)),
    );
  }

  private calleesOf(func: SourceFunction): SourceFunction[] {
    if (!this.callees.has(func)) {
      const named = (name: string): SourceFunction[] =>
        this.sources.flatMap(({ program }) => program.named(name));
      const callees = func.body.all().flatMap((node) => {
        if (node.kind === 'call') return suited(named(calledName(node)), node, func);
        const isPassed = node.kind === 'name' && node.parent?.part('callee') !== node;
        return isPassed ? named(node.text).filter(({ owner }) => !owner) : [];
      });
      this.callees.set(func, callees);
    }
    return this.callees.get(func)!;
  }
}

/** Of overloads, those that take so many arguments; of methods, those of the caller's own class. */
function suited(namesakes: SourceFunction[], call: Syntax, caller: SourceFunction): SourceFunction[] {
  const receiver = receiverOf(call);
  const isOnItself = !receiver || receiver.kind === 'self';
  const preferring = (some: SourceFunction[], test: (func: SourceFunction) => boolean): SourceFunction[] =>
    some.some(test) ? some.filter(test) : some;
  const possible = namesakes.filter(({ owner }) => isOnItself || owner);
  const near = preferring(possible, ({ owner }) => (owner === caller.owner) === isOnItself);
  return preferring(near, ({ parameters }) => parameters.length === call.args.length);
}
