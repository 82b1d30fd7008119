// The routines that ask a program about something other than a key's index.

import { soundsLike } from '../names';
import { isFieldByField, scopeOf } from './calls';
import type { Use } from './flow';
import type { GrowthTest } from './growth';
import type { OwnFunction } from './harness';
import type { Program, SourceFunction, Variable } from './program';
import { EQUAL, type Routine, type Step } from './routine';
import type { RoutineBuilder } from './routine-builder';

export function capacityRoutine(use: Use, reads: SourceFunction[], builder: RoutineBuilder): Routine {
  const slice = builder.sliceAt(use);
  const last: Step = { kind: 'run', text: `hashscope_capacity(${slice.take(use.element!.array)})` };
  return builder.finish('capacity', builder.stepsTo(use, slice, use.index).steps, [last], reads);
}

/** The global array of pointers or structs, if there is one, or only one that is named like a table. */
export function likelyTable(program: Program): Variable | undefined {
  const globals = program.writesIn(program.root).flatMap(({ declares }) => declares ?? []);
  const arrays = globals.filter(
    ({ node, holds, value }) => /object|opaque/.test(holds ?? '') && !value && node.text.includes('['),
  );
  const named = arrays.filter(({ name }) => soundsLike.table(name));
  return [arrays, named].find(({ length }) => length === 1)?.[0];
}

export function arrayRoutine({ name }: Variable, program: Program, builder: RoutineBuilder): Routine {
  builder.slice(program.top);
  return builder.finish('capacity', [], [{ kind: 'run', text: `hashscope_capacity(${name})` }], []);
}

export function growthRoutine(
  name: string,
  { func, condition }: GrowthTest,
  hash: SourceFunction,
  builder: RoutineBuilder,
): Routine {
  const slice = builder.slice(func);
  const last: Step = { kind: 'run', text: `hashscope_truth(${slice.take(condition)})` };
  // These come last, and so are run for every count, even where they get it through a call.
  const steps = slice.before(condition);
  return builder.finish(name, builder.parametersOf(slice), [...steps, last], [hash]);
}

/** Gives 1 for a key that equals the one before it, 0 for one that does not, and −1 if the type has no equality. */
export function equalityRoutine(own: OwnFunction, builder: RoutineBuilder): Routine[] {
  const { key } = own.signature;
  const mayDiffer = own.plan ? !isFieldByField(own) : key.holds === 'real' || key.holds === undefined;
  const { dialect } = own.program;
  const text = dialect.equalityOf ? dialect.equalityOf(key, own.hash) : EQUAL;
  if (!mayDiffer || text === undefined) return [];
  builder.slice(scopeOf(own));
  return [builder.finish('equal', [{ kind: 'key', parameter: key }], [{ kind: 'run', text }], [])];
}
