// Puts slices together into a routine, and finds values for the parameters that they leave open: from the function's
// callers or, failing that, made up and recorded as assumed.

import { soundsLike } from '../names';
import { isMain, isResizer, type Builder } from './builder';
import { construction, madeObject } from './construction';
import { keySource, type Origin, type Use } from './flow';
import { globalSteps } from './globals';
import { madeUpAs, type MadeUp } from './made-up';
import { argumentFor, type Location, type Program, type SourceFunction, type Variable } from './program';
import { KEY, LENGTH, SEED, SIZE, splitSteps, type Routine, type Step } from './routine';
import { isDivisor } from './signature';
import { Slice, type SliceOptions } from './slice';
import { bare, calledName, spelling, type Edit, type Syntax } from './syntax';

const MOST_CALLERS = 4;

export class RoutineBuilder implements Builder {
  madeAt?: Location;
  isDoubtful = false;
  readonly unset: string[] = [];
  /** The function whose scope the steps need: a method, if any of them comes from one. */
  private scope?: SourceFunction;
  private frames = 0;

  constructor(
    readonly program: Program,
    private readonly edit: Edit,
    readonly isCautious = false,
    readonly madeUp: MadeUp[] = [],
  ) {}

  slice(func: SourceFunction, options: Partial<SliceOptions> = {}): Slice {
    if (!this.scope || (func.owner && !this.scope.owner)) this.scope = func;
    return new Slice(this.program, func, {
      prefix: `hashscope_${++this.frames}_`,
      edit: this.edit,
      unknown: (name, variable) => this.unknown(name, variable, func),
      ...options,
    });
  }

  /** A slice of the function that a use is in. */
  sliceAt({ func, origin, descents, carriers }: Use): Slice {
    return this.sliceOfIndex(func, descents.length > 0 ? {} : keyOptions(origin, carriers));
  }

  /** The steps from the key to a node in the function of a use. */
  stepsTo(use: Use, slice: Slice, node: Syntax): { steps: Step[]; taken: Syntax[] } {
    const steps = slice.before(node);
    const taken = [...slice.taken];
    for (const [depth, { call }] of [...use.descents.entries()].reverse()) {
      const func = this.program.functionAround(call);
      const caller = this.sliceOfIndex(func, depth === 0 ? keyOptions(use.origin, use.carriers) : {});
      const bindings = this.bind(slice, call, caller);
      steps.unshift(...caller.before(call), ...bindings);
      taken.push(...caller.taken);
      slice = caller;
    }
    return {
      steps: [{ kind: 'key', parameter: use.origin.key }, ...this.parametersOf(slice), ...steps],
      taken,
    };
  }

  parametersOf(slice: Slice, depth = 0): Step[] {
    const { func, parameters } = slice;
    const wanted = parameters.filter(({ name, holds }) => slice.needed.has(name) && holds !== 'object');
    const site = wanted.length > 0 && depth < MOST_CALLERS ? this.bestCaller(func) : undefined;
    if (!site) {
      return parameters.flatMap((parameter): Step[] => {
        const name = slice.nameOf(parameter.name);
        if (parameter.holds === 'object') return this.made(name, parameter);
        if (!parameter.value) return [this.unknown(name, parameter, func)];
        this.madeAt ??= this.program.dialect.locate(parameter.value);
        return [{ kind: 'declare', name, variable: parameter, value: parameter.value.text }];
      });
    }
    const caller = this.slice(site.from);
    const bindings = this.bind(slice, site.call, caller);
    const steps = caller.before(site.call);
    return [...this.parametersOf(caller, depth + 1), ...steps, ...bindings];
  }

  made(name: string, variable: Variable): Step[] {
    return madeObject(this, name, variable);
  }

  apart(): Builder {
    const inner = new RoutineBuilder(this.program, this.edit, false, this.madeUp);
    inner.frames = this.frames += 100;
    return inner;
  }

  /** `reads` are the functions that the steps call, the hash function first. */
  finish(name: string, steps: Step[], last: Step[], reads: readonly SourceFunction[]): Routine {
    const beside = this.scope!;
    const object =
      beside.owner !== undefined && !beside.isStatic ? construction(this, beside.owner) : undefined;
    return {
      name,
      beside,
      object,
      globals: globalSteps(this, reads, [...steps, ...last]),
      ...splitSteps(steps, last),
    };
  }

  private sliceOfIndex(func: SourceFunction, options: Partial<SliceOptions>): Slice {
    return this.slice(func, { ...options, doubt: () => (this.isDoubtful = true) });
  }

  private bind(callee: Slice, call: Syntax, caller: Slice): Step[] {
    return callee.parameters.flatMap((parameter): Step[] => {
      const name = callee.nameOf(parameter.name);
      const argument = argumentFor(call, callee.func, parameter);
      if (parameter.holds === 'object') return this.made(name, parameter);
      if (!callee.needed.has(parameter.name)) return [{ kind: 'declare', name, variable: parameter }];
      if (argument && bare(argument).kind === 'number') this.madeAt ??= this.program.dialect.locate(argument);
      const isKnown = argument && !this.program.reachesOutside(argument, caller.func);
      const value = isKnown ? caller.take(argument) : argument ? undefined : parameter.value?.text;
      return [
        value === undefined
          ? this.unknown(name, parameter, callee.func)
          : { kind: 'declare', name, variable: parameter, value },
      ];
    });
  }

  /** The main program before any other, and never one that is resizing the table. */
  private bestCaller(func: SourceFunction): { call: Syntax; from: SourceFunction } | undefined {
    const reached = this.program.reachedFrom(func);
    const isInScope = ({ owner }: SourceFunction): boolean =>
      func.owner ? owner === func.owner : !owner || owner === this.scope?.owner || !this.scope?.owner;
    const sites = this.program
      .callsTo(func)
      .filter(({ from }) => !reached.has(from) && isInScope(from) && !isResizer(from));
    return sites.find(({ from }) => isMain(from)) ?? sites[0];
  }

  private unknown(name: string, variable: Variable, func: SourceFunction): Step {
    const step = this.standIn(name, variable, func);
    const isNumber = variable.holds !== undefined || isDivisor(this.program, func, variable);
    this.madeUp.push(madeUpAs(variable.name, 'value' in step ? step.value : undefined, isNumber));
    return step;
  }

  private standIn(name: string, variable: Variable, func: SourceFunction): Step {
    const { holds } = variable;
    if (holds !== undefined && !/integer|bigint|real/.test(holds)) return { kind: 'blank', name, variable };
    const isReached = ({ kind, parent }: Syntax): boolean =>
      kind === 'name' &&
      (parent?.kind === 'member' ||
        parent?.kind === 'subscript' ||
        calledName(parent?.parent ?? func.body) === 'len');
    const isObject =
      !holds &&
      func.body
        .all()
        .some(
          (node) =>
            node.text === variable.name &&
            isReached(node) &&
            node.role !== 'index' &&
            node.role !== 'subscript',
        );
    if (isObject) return { kind: 'blank', name, variable };
    const isSize = isDivisor(this.program, func, variable) || soundsLike.size(variable.name);
    return {
      kind: 'declare',
      name,
      variable,
      value: isSize ? SIZE : soundsLike.counter(variable.name) ? '0' : SEED,
    };
  }
}

function keyOptions(
  { call, callee, key, length }: Origin,
  carriers: ReadonlySet<string>,
): Partial<SliceOptions> {
  const argument = argumentFor(call, callee, key)!;
  const lengthArgument = length && argumentFor(call, callee, length);
  const keyTexts = [spelling(argument), spelling(keySource(argument))];
  const replace = (node: Syntax): string | undefined => {
    if (node === lengthArgument) return LENGTH;
    if (node === argument) return KEY;
    const isValue = /^(name|member|subscript|call)$/.test(node.kind);
    return isValue && keyTexts.includes(spelling(node)) && !carriers.has(spelling(node)) ? KEY : undefined;
  };
  return { replace, through: call, fields: new Set([...carriers].filter((place) => /\W/.test(place))) };
}
