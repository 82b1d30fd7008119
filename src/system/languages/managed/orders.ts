// Puts a trial into the terms of a driver, with each argument worked out.

import type { Argument, Call, Parameter } from '../../../engine/target/functions';
import type { Reply } from '../../../engine/target/talk';
import type { Action, Step, Trial } from '../../../engine/target/target';
import { LIST_TYPE, type OwnCallable } from './callables';
import type { Deed, Given, Move, Order, Path, Scalar } from './protocol';

/** However slow the language, a step that is short in C must have time to end. */
const LEAST_STATEMENTS = 50_000;

export type Inputs = Pick<Step, 'key' | 'value' | 'emptyValue'>;

/** What a plain argument comes to. */
export function scalarOf(
  argument: Argument,
  { holds }: Pick<Parameter, 'holds'>,
  { key = '', value = 0, emptyValue }: Inputs,
): Scalar {
  const isText = holds === 'text' || ('as' in argument && argument.as === 'text');
  const asNeeded = (number: number): Scalar => (isText ? String(number) : number);
  switch (argument.give) {
    case 'key':
      return isText || Number.isNaN(Number(key)) ? key : Number(key);
    case 'value':
      return emptyValue === undefined ? asNeeded(value) : emptyValue;
    case 'length':
      return key.length + argument.extra;
    case 'number':
      return holds === 'flag' ? argument.value !== 0 : asNeeded(argument.value);
    default:
      return null;
  }
}

export const typedLines = (typed: readonly Argument[] = [], inputs: Inputs): string[] =>
  typed.map((line) => String(scalarOf(line, { holds: 'text' }, inputs) ?? ''));

/** A record is made by its own constructor, which is given the record's fields of the same names, or else in order. */
export function makingOf(
  fields: readonly Argument[],
  { types, parts }: Parameter,
  functions: readonly OwnCallable[],
): Call | undefined {
  const func = functions.find(({ kind, member }) => kind === 'constructor' && member.owner === types[0]);
  const set = fields.filter(({ give }) => give !== 'nothing');
  const given = func?.parameters.map(({ name, holds }, at): Argument => {
    const namesake = fields[parts.findIndex((part) => part.name === name)] as Argument | undefined;
    return namesake ?? (holds === 'object' ? undefined : set.at(at)) ?? { give: 'nothing' };
  });
  return func && { func, arguments: given! };
}

export class Orders {
  /** The arrays that looks have been asked to name. */
  readonly paths: Path[] = [];

  constructor(
    private readonly functions: readonly OwnCallable[],
    private readonly slowness: number,
    private readonly markOf: (func: OwnCallable) => number,
  ) {}

  of({
    steps,
    budget = Number.MAX_SAFE_INTEGER,
    isMain,
    promptDepth = 0,
    home = 0,
    change = 0,
    records,
    sharesKeys,
  }: Trial): Order {
    const moves = steps.map((step) => this.moveOf(step));
    return {
      moves,
      budget: this.statementsFor(budget),
      isMain,
      promptDepth,
      home,
      change,
      records: records === 'everything',
      sharesKeys,
    };
  }

  private statementsFor(blocks: number): number {
    return Math.min(blocks, LEAST_STATEMENTS + Math.round(blocks / this.slowness));
  }

  private moveOf(step: Step): Move {
    const { action, limit, isProfiled } = step;
    const replies = repliesOf(step).map(
      ({ to = 0, text, isSpare = false }): NonNullable<Move['replies']>[number] => [to, text, isSpare],
    );
    return {
      ...this.deedOf(action, step),
      limit: this.statementsFor(limit),
      isProfiled,
      replies: replies.length > 0 ? replies : undefined,
    };
  }

  private deedOf(action: Action, inputs: Inputs): Deed {
    switch (action.do) {
      case 'call':
        return {
          do: 'call',
          ...this.callOf(action.call, inputs),
          keeps: (action.call.keeps ?? action.call.updates)?.slot,
        };
      case 'hold': {
        const {
          held: { slot, types, stars },
          count,
          fill,
        } = action;
        if (types[0] === LIST_TYPE && count === 1 && fill === 0)
          return { do: 'hold', slot, given: { list: 0 } };
        // There is no such thing as room for an object.
        return stars > 0 && count === 1 ? { do: 'hold', slot, given: null } : { do: 'fail' };
      }
      case 'point':
        return { do: 'point', slot: action.held.slot, name: action.held.name };
      case 'main':
        return { do: 'main', until: action.until && this.markOf(action.until as OwnCallable) };
      case 'watch':
        return { do: 'watch', paths: action.arrays.map(({ address }) => this.paths[address[0]]) };
      case 'write':
        return { do: 'fail' };
      default:
        return { do: action.do };
    }
  }

  private callOf({ func, arguments: given }: Call, inputs: Inputs): { call: number; given: Given[] } {
    return {
      call: func.id,
      given: given.map((argument, at) => this.givenOf(argument, func.parameters[at], inputs)),
    };
  }

  private givenOf(argument: Argument, parameter: Parameter, inputs: Inputs): Given {
    switch (argument.give) {
      case 'held':
        return { held: argument.held.slot };
      case 'result':
        return this.callOf(argument.call, inputs);
      case 'callback':
        return { callback: typeof argument.use === 'string' ? argument.use : 'compare' };
      case 'room':
        return parameter.types[0] === LIST_TYPE ? { list: 0 } : null;
      case 'record': {
        const making = makingOf(argument.fields, parameter, this.functions);
        return making ? this.callOf(making, inputs) : null;
      }
      default:
        return scalarOf(argument, parameter, inputs);
    }
  }
}

/** Lines that are typed for a call suit whatever it asks. */
export function repliesOf(step: Step): readonly Reply[] {
  const { action, replies } = step;
  const typed = action.do === 'call' ? action.call.typed : action.do === 'main' && action.typed;
  return typed ? typedLines(typed, step).map((text) => ({ text })) : (replies ?? []);
}
