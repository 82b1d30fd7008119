// Writes an action as instructions for the runtime, which runs them on a stack of addresses.

import type { DataType } from '../../../../engine/graph/data-type';
import { NEVER_SET } from '../../../../engine/graph/object-graph';
import type { Argument, Call, Callable, Callback, Held } from '../../../../engine/target/functions';
import type { Action } from '../../../../engine/target/target';
import type { CCallable } from './callables';
import { ADDRESS_OF, MAKE_STRING, TEXT_OF_STRING } from './glue';
import type { CParameter } from './parameters';

/** In the order of runtime/check/recipes.c. */
const INSTRUCTIONS = [
  'end',
  'room', // size, fill: pushes a new block that lasts
  'scratch', // size: pushes zeroed memory that lasts for the step
  'slot', // number: pushes what is kept there
  'keep', // number: keeps the top there
  'drop',
  'text', // source, constant: pushes a copy of a text
  'number', // source, constant, size, is real: pushes the address of a number
  'box', // replaces the top by the address of a pointer to it
  'open', // replaces the top by the pointer that it points at
  'at', // offset: pushes the top plus that
  'copy', // size: pops where from, then where to
  'call', // id, count, result's size, lasts, is the user's, fill: replaces the arguments by the result
  'fact', // kind, size: pops an address, and answers with what is there
  'type', // source, constant: adds a line to the input
  'add word', // is last: adds the key to the file of words, or closes it
  'look',
  'watch', // base, offset, stride, length
  'main', // the places between which the awaited function lies
  'callback', // number: pushes one of the runtime's
  'resume', // lets main go on from its prompt
  'place', // offset: pushes the address that is so far from the anchor
] as const;
const SOURCES = ['key', 'value', 'length', 'number', 'file', 'nothing'];
const FACTS = ['signed', 'unsigned', 'real', 'pointer', 'chars'] as const;
const CALLBACKS: Callback[] = ['hash', 'compare', 'equal', 'same'];
/** The slots from here on hold a call's rooms for an answer. */
const FIRST_ROOM_SLOT = 32;
const [MOST_FACTS, DEEPEST_FACT, ANSWER_ROOM] = [16, 2, 256];

export interface Placement {
  /** The least room that a text is given. */
  textRoom: number;
  /** Where a function begins and ends, from the runtime's anchor. */
  extentOf(func: Callable): [number, number];
  /** Where a global is, or the pointer to a variable of `main`. */
  variableNamed(name: string): { offset: number; isLocal: boolean };
}

export function recipeFor(action: Action, placement: Placement): number[] {
  return new Recipe(placement).of(action);
}

/** What a held thing is, where it is not a pointer to all of its parameter's type. */
export function typeOf({ like, stars }: Held): DataType {
  let { type } = like as CParameter;
  for (let left = like.stars - stars; left > 0; left--) type = type.target!;
  return type;
}

const sourceOf = (argument: Argument): [source: number, constant: number] => {
  const constant =
    (argument.give === 'number' && argument.value) || (argument.give === 'length' && argument.extra) || 0;
  return [SOURCES.indexOf(argument.give), constant];
};

class Recipe {
  private readonly words: number[] = [];
  private readonly rooms: DataType[] = [];
  private facts = 0;

  constructor(private readonly placement: Placement) {}

  of(action: Action): number[] {
    switch (action.do) {
      case 'call':
        this.callAndRead(action.call);
        break;
      case 'hold':
        this.add('room', Math.max(1, typeOf(action.held).size) * action.count, action.fill);
        this.add('keep', action.held.slot);
        break;
      case 'point':
        this.pointAt(action.held.name);
        this.add('keep', action.held.slot);
        break;
      case 'main':
        for (const line of action.typed ?? []) this.add('type', ...sourceOf(line));
        this.add('main', ...(action.until ? this.placement.extentOf(action.until) : [0, 0]));
        break;
      case 'resume':
        this.add('resume');
        break;
      case 'write':
        this.add('add word', 0);
        break;
      case 'look':
        this.add('look');
        break;
      case 'watch':
        for (const { address, stride, length } of action.arrays)
          this.add('watch', ...address, stride, length);
    }
    this.add('end');
    return this.words;
  }

  private add(instruction: (typeof INSTRUCTIONS)[number], ...operands: number[]): void {
    this.words.push(INSTRUCTIONS.indexOf(instruction), operands.length, ...operands);
  }

  private callAndRead(call: Call): void {
    const { result } = call.func as CCallable;
    this.call(call, call.keeps !== undefined);
    if (result && call.func.kind !== 'constructor') this.read(result.type, 0, 0);
    if (call.keeps) this.add('keep', call.keeps.slot);
    if (call.updates) this.assign(call.updates, result!);
    this.rooms.forEach((type, at) => {
      this.add('slot', FIRST_ROOM_SLOT + at);
      this.readTarget(type, 1);
    });
  }

  private pointAt(name: string): void {
    const { offset, isLocal } = this.placement.variableNamed(name);
    this.add('place', offset);
    if (isLocal) this.add('open');
  }

  /** Copies the result, which is on top, into what is held. */
  private assign(held: Held, result: CParameter): void {
    this.add('keep', FIRST_ROOM_SLOT * 2 - 1);
    this.add('slot', held.slot);
    this.adapt(held.stars, result);
    this.add('slot', FIRST_ROOM_SLOT * 2 - 1);
    this.add('copy', result.type.size);
  }

  private call({ func, arguments: given, typed = [], isUnset }: Call, lasts: boolean): void {
    const { id, parameters, result } = func as CCallable;
    for (const line of typed) this.add('type', ...sourceOf(line));
    given.forEach((argument, at) => this.give(argument, parameters[at]));
    this.add(
      'call',
      id,
      given.length,
      Math.max(1, result?.type.size ?? 0),
      Number(lasts),
      1,
      isUnset ? NEVER_SET : 0,
    );
  }

  /** Leaves the address of an object of the parameter's type. */
  private give(argument: Argument, parameter: CParameter): void {
    switch (argument.give) {
      case 'held':
        this.add('slot', argument.held.slot);
        return this.adapt(argument.held.stars, parameter);
      case 'result':
        this.call(argument.call, true);
        return this.adapt(argument.call.func.result!.stars, parameter);
      case 'record':
        this.giveRecord(argument.fields, parameter);
        return this.adapt(0, parameter);
      case 'room':
        return this.giveRoom(parameter);
      case 'nothing':
        return this.add('scratch', Math.max(1, parameter.type.size));
      case 'callback':
        if (typeof argument.use !== 'string')
          return this.add('call', ADDRESS_OF + argument.use.id, 0, 8, 0, 0, 0);
        this.add('callback', CALLBACKS.indexOf(argument.use));
        return this.add('box');
      default:
        this.givePlain(argument, parameter);
        if (parameter.stars > 0) this.makeLasting(parameter.type.target!);
        return this.adapt(0, parameter);
    }
  }

  private adapt(stars: number, parameter: CParameter): void {
    for (let left = parameter.stars - stars; left > 0; left--) this.add('box');
    for (let left = stars - parameter.stars; left > 0; left--) this.add('open');
  }

  /** A text or a number, as the type that is left when the parameter's stars are taken off. */
  private givePlain(argument: Argument, { holds, type, stars }: CParameter): void {
    const base = stars > 0 ? type.target! : type;
    const disguise = holds === 'anything' ? ('as' in argument && argument.as) || 'text' : undefined;
    if (argument.give === 'file') this.add('add word', 1);
    if (base.kind === 'string') {
      this.add('room', base.size, 0);
      return this.makeString(0, argument);
    }
    if (holds === 'text' || disguise === 'text') this.add('text', ...sourceOf(argument));
    else this.add('number', ...sourceOf(argument), base.size, Number(holds === 'real'));
    if (disguise === 'address') this.makeLasting({ ...base, size: 4 });
    if (holds === 'text' || disguise === 'text' || disguise === 'address') this.add('box');
  }

  /** Moves the top from scratch memory into a block of its own, which the table may keep. */
  private makeLasting({ size, kind }: DataType): void {
    if (kind === 'string') return;
    this.add('keep', FIRST_ROOM_SLOT * 2 - 1);
    this.add('drop');
    this.add('room', size, 0);
    this.add('at', 0);
    this.add('slot', FIRST_ROOM_SLOT * 2 - 1);
    this.add('copy', size);
  }

  private makeString(offset: number, argument: Argument): void {
    this.add('at', offset);
    this.add('text', ...sourceOf(argument));
    this.add('call', MAKE_STRING, 2, 1, 0, 0, 0);
    this.add('drop');
  }

  private giveRecord(fields: readonly Argument[], parameter: CParameter): void {
    this.add('room', (parameter.stars > 0 ? parameter.type.target! : parameter.type).size, 0);
    parameter.parts.forEach((part, at) => {
      if (part.type.kind === 'string') return this.makeString(part.offset, fields[at]);
      if (fields[at].give === 'nothing') return;
      this.add('at', part.offset);
      if (part.longest === undefined) this.give(fields[at], part);
      else this.add('text', ...sourceOf(fields[at]));
      this.add('copy', Math.min(part.longest ?? part.type.size, this.placement.textRoom));
    });
  }

  private giveRoom({ type, reference }: CParameter): void {
    const isPointer = type.kind === 'pointer' && !reference;
    const inner = isPointer ? type.target! : type;
    this.add('room', inner.size > 1 ? inner.size : ANSWER_ROOM, 0);
    if (inner.kind === 'string') this.makeString(0, { give: 'nothing' });
    this.add('keep', FIRST_ROOM_SLOT + this.rooms.push(inner) - 1);
    if (isPointer) this.add('box');
  }

  private fact(offset: number, kind: (typeof FACTS)[number], size = 0): void {
    if (++this.facts > MOST_FACTS) return;
    this.add('at', offset);
    this.add('fact', FACTS.indexOf(kind), size);
  }

  /** Answers with the numbers and texts in an object, and in those that it points at. */
  private read(type: DataType, offset: number, depth: number, around?: DataType): void {
    const { kind, size, target } = type;
    if (this.facts >= MOST_FACTS) return;
    if (kind === 'integer' || kind === 'char' || kind === 'flag')
      this.fact(offset, type.isSigned ? 'signed' : 'unsigned', Math.min(size, 8));
    if (kind === 'real' && size <= 8) this.fact(offset, 'real', size);
    if (kind === 'array' && target!.kind === 'char') this.fact(offset, 'chars');
    if (kind === 'record')
      for (const member of type.members) this.read(member.type, offset + member.offset, depth, type);
    if (kind === 'string') {
      this.add('at', offset);
      this.add('call', TEXT_OF_STRING, 1, 8, 0, 0, 0);
      this.add('open');
      this.fact(0, 'chars');
      this.add('drop');
    }
    // A link to another node says nothing of this key.
    if (kind !== 'pointer' || target!.name === around?.name) return;
    this.fact(offset, 'pointer', size);
    if (target!.kind === 'void') this.fact(offset, 'unsigned', size);
    if (depth >= DEEPEST_FACT && target!.kind === 'record') return;
    this.add('at', offset);
    this.add('open');
    this.readTarget(target!, depth + 1);
  }

  /** Pops the address. */
  private readTarget(type: DataType, depth: number): void {
    if (type.kind === 'char' || type.kind === 'void') this.fact(0, 'chars');
    if (type.kind === 'void') this.fact(0, 'signed', 4);
    else if (type.kind !== 'char') this.read(type, 0, depth);
    this.add('drop');
  }
}
