// The ways in which a table might be made ready for its first key. The program's own way comes first: `main` is run
// until it calls the function, and the check takes over there.

import { likeliestFirst, suggests } from '../names';
import type { Argument, Call, Callable, Held, Parameter } from '../target/functions';
import {
  isOwnFault,
  type Action,
  type Conditions,
  type Fault,
  type Target,
  type Trial,
} from '../target/target';
import { callbackFor, fits, isSameType, mayBeTable, USUAL_SIZE } from './arguments';
import { actionOf, looking, probe, settingUp, trialOf, type Probe } from './bench';
import type { SetUp } from './binding';

/** A table may need a prime or a power of two, or not be meant for a small size. */
export const SIZES = [USUAL_SIZE, 16, 1009, 1024];
/** For an array that no function makes, and whose length nothing tells. */
const ROOMY = 1 << 16;
const MOST_SET_UPS = 24;
/** `main` starts again for every trial, so it must come to its first call soon. */
const MOST_STEPS_OF_MAIN = 4_000_000;

const sized = (value: number): Argument => ({ give: 'number', value, isSize: true });
const NONE: SetUp = { actions: [], held: [], origin: 'none' };

export class SetUps {
  /** Of a function that makes the table, whatever it is given. */
  crash?: { fault: Fault; trial: Trial };
  private readonly known = new Map<string, Promise<SetUp[]>>();

  /** `pick` is the name of the function that the user says makes the table. */
  constructor(
    private readonly target: Target,
    private readonly functions: readonly Callable[],
    private readonly pick?: string,
  ) {}

  /** Those that can be run, for a function that takes its table in one parameter, or in none. */
  async for(func: Callable, table: Parameter | undefined, conditions: Conditions): Promise<SetUp[]> {
    const remembered = (name: string, find: () => Promise<SetUp[]>): Promise<SetUp[]> => {
      const id = JSON.stringify([name, conditions]);
      if (!this.known.has(id)) this.known.set(id, find());
      return this.known.get(id)!;
    };
    const type = table ? `${table.types[0]} ${table.stars}` : '';
    const own = await remembered(type, () => this.working(table, conditions));
    // A resize, which the insert calls for itself, would cover up a table that was badly made.
    const isPartOfInsert = (maker: Callable, isSecond: boolean): boolean =>
      func.reaches.has(maker.id) && (isSecond || (maker.isHidden && !func.isHidden));
    // A function that returns the table may name the insert only to store a pointer to it.
    const isUser = ({ func: maker, keeps }: Call): boolean =>
      maker === func || (!keeps && maker.reaches.has(func.id));
    const isApart = ({ actions }: SetUp): boolean =>
      actions
        .flatMap((action) => (action.do === 'call' ? action.call : []))
        .every((call, at) => !isUser(call) && !isPartOfInsert(call.func, at > 0));
    const all = [
      ...(await remembered(`main ${func.id}`, () => this.ofMain(func, conditions))),
      ...own.filter(isApart),
      ...(table ? bareRooms(func, table) : []),
    ];
    return all
      .filter((setUp) => this.pick === undefined || nameOfSetUp(setUp) === this.pick)
      .slice(0, MOST_SET_UPS);
  }

  /** A menu is typed a size, and its first choice, in a few orders. */
  private async ofMain(func: Callable, conditions: Conditions): Promise<SetUp[]> {
    const { main } = this.target;
    if (!main?.reaches.has(func.id)) return [];
    const [size, one, two] = [
      sized(USUAL_SIZE),
      ...[1, 2].map((value): Argument => ({ give: 'number', value })),
    ];
    const menus = [[size], [size, size], [], [one, size], [one, size, two]].map((start) => [
      ...start,
      ...Array<Argument>(6).fill(one),
    ]);
    const inputs = [undefined, ...(main.readsInput ? menus : [])];
    const probes = await probe(
      this.target,
      inputs.map((typed) => [{ action: { do: 'main', until: func, typed }, label: 'main' }]),
      conditions,
    );
    const reached = inputs.flatMap((lines, at): SetUp[] => {
      const { passed, wantedInput, linesRead = 0, steps = 0 } = probes[at].answer('main') ?? {};
      if (!passed || (wantedInput && main.readsInput) || steps > MOST_STEPS_OF_MAIN) return [];
      const typed = lines?.slice(0, linesRead);
      const parameters = func.parameters.slice(0, func.kind === 'assignment' ? -1 : undefined);
      const held = parameters.map((like, slot) => ({
        ...heldLike(like, like.stars),
        slot,
        name: passed[slot] ?? like.name,
      }));
      return [
        {
          actions: [{ do: 'main', until: func, typed }],
          held,
          origin: 'main',
          size: typed?.includes(size) ? USUAL_SIZE : undefined,
        },
      ];
    });
    return reached.slice(
      0,
      reached[0]?.actions.some((action) => action.do === 'main' && action.typed) ? 3 : 1,
    );
  }

  private async working(table: Parameter | undefined, conditions: Conditions): Promise<SetUp[]> {
    const creators = table ? this.creatorsOf(table) : [];
    const bases = table ? [zeroed(table), ...creators.slice(0, 1)] : [NONE];
    const prepared = bases.flatMap((base) => this.preparing(base, table));
    const all = [...creators, ...prepared].flatMap((setUp) => [setUp, ...typedSize(setUp)]);
    const probes = await probe(this.target, all.map(lookingAround), conditions);
    for (const [at, setUp] of all.entries()) {
      const [maker, { fault }] = [nameOfSetUp(setUp), probes[at].run];
      const isAlways = all.every(
        (other, place) =>
          nameOfSetUp(other) !== maker || probes[place].run.fault?.at[0]?.line === fault?.at[0]?.line,
      );
      if (fault && isAlways && at < 2 * creators.length && isOwnFault(fault))
        this.crash ??= { fault, trial: trialOf(lookingAround(setUp), conditions) };
    }
    const works = all.filter((setUp, at) => hasWorked(setUp, probes[at]));
    const isSure = (setUp: SetUp): boolean =>
      setUp.actions.length === 1 &&
      (table !== undefined || setUp.size === undefined || suggests(nameOfSetUp(setUp), 'create'));
    // A function that takes a number may well be a delete, so it is tried only if the table needs it.
    return [...works.filter(isSure), ...(table ? [] : [NONE]), ...works.filter((setUp) => !isSure(setUp))];
  }

  private creatorsOf(table: Parameter): SetUp[] {
    const creators = this.functions.filter(
      ({ result, parameters, kind }) =>
        result &&
        fits(result, table) &&
        (kind === 'function' || kind === 'constructor') &&
        !parameters.some(
          (parameter) =>
            mayBeTable(parameter) && parameter.holds !== 'anything' && isSameType(table, parameter),
        ),
    );
    return likeliestFirst(creators, 'create').flatMap((func) => {
      const keeps = {
        ...heldLike(func.result!, func.result!.stars),
        name: func.kind === 'constructor' ? '*t' : 't',
      };
      return this.callsOf(func).map(({ call, size }): SetUp => ({
        actions: [actionOf({ ...call, keeps })],
        held: [keeps],
        origin: 'functions',
        size,
      }));
    });
  }

  /** The same, followed by a function that may fill in the table. */
  private preparing(base: SetUp, table: Parameter | undefined): SetUp[] {
    const [held] = base.held as (Held | undefined)[];
    const takesTable = ({ parameters }: Callable): boolean =>
      held
        ? parameters.some((parameter) => fits(held, parameter) && parameter.isWritable)
        : parameters.every((parameter) => !mayBeTable(parameter));
    const isUnmade = base.origin === 'room';
    const possible = this.functions.filter(
      (func) => takesTable(func) && (func.kind === 'function' || (func.kind === 'method' && !isUnmade)),
    );
    const fewestFirst = possible.toSorted(
      (first, second) => first.parameters.length - second.parameters.length,
    );
    return likeliestFirst(fewestFirst, 'create').flatMap((func) => {
      // It may take the address of the pointer that the others take.
      const deeper =
        isUnmade &&
        func.parameters.find((parameter) => isSameType(table!, parameter) && parameter.stars > table!.stars);
      const start = deeper ? zeroed(deeper) : base;
      return this.callsOf(func, start.held[0]).map(({ call, size }): SetUp => ({
        ...start,
        actions: [...start.actions, actionOf(call)],
        origin: 'functions',
        size: size ?? base.size,
      }));
    });
  }

  /** With each choice of callbacks, and of the sizes a small one and a large. */
  private callsOf(func: Callable, held?: Held): { call: Call; size?: number }[] {
    const tableAt = held ? func.parameters.findIndex((parameter) => fits(held, parameter)) : -1;
    const hasCallbacks = func.parameters.some(({ holds }) => holds === 'callback');
    const numbers = func.parameters.filter(
      ({ holds, stars }, at) => holds === 'integer' && stars === 0 && at !== tableAt,
    );
    const choices = hasCallbacks ? (['compare', 'equal', 'own', 'none'] as const) : (['none'] as const);
    // The numbers after the first may be sizes too, or else a step or a seed.
    const sizings = [numbers, ...(numbers.length > 1 ? [numbers.slice(0, 1)] : [])];
    return (numbers.length > 0 ? [SIZES[0], SIZES[2]] : [undefined]).flatMap((size) =>
      sizings.flatMap((sizes) =>
        choices.map((choice) => {
          const given = func.parameters.map((parameter, at): Argument =>
            at === tableAt
              ? { give: 'held', held: held! }
              : this.madeUp(parameter, choice, sizes.includes(parameter) ? size : undefined),
          );
          return { call: { func, arguments: given }, size };
        }),
      ),
    );
  }

  private madeUp(
    parameter: Parameter,
    callbacks: 'compare' | 'equal' | 'own' | 'none',
    size?: number,
  ): Argument {
    const { holds, stars } = parameter;
    if (holds === 'callback' && callbacks === 'own') {
      const use = this.functions.find((func) => suitsCallback(func, parameter));
      return use && parameter.result ? { give: 'callback', use } : callbackFor(parameter, 'compare');
    }
    if (holds === 'callback' && callbacks !== 'none') return callbackFor(parameter, callbacks as 'compare');
    if (stars > 0 || holds === 'callback' || holds === 'anything' || holds === 'other')
      return { give: 'nothing' };
    if (holds === 'object') return { give: 'room' };
    return size ? sized(size) : { give: 'number', value: { real: 0.75, integer: 1 }[holds as string] ?? 0 };
  }
}

const heldLike = (like: Parameter, stars: number): Held => ({
  slot: 0,
  name: '*t',
  types: like.types,
  stars,
  like,
});

export function nameOfSetUp({ actions, origin }: SetUp): string {
  const last = actions.at(-1);
  return last?.do === 'call' ? last.call.func.name : origin === 'main' ? 'main' : '';
}

function suitsCallback({ parameters, result, kind }: Callable, callback: Parameter): boolean {
  const isAlike = (first?: Parameter, second?: Parameter): boolean =>
    first?.types[0] === second?.types[0] && first?.stars === second?.stars;
  return (
    kind === 'function' &&
    parameters.length === callback.parts.length &&
    isAlike(result, callback.result) &&
    parameters.every((parameter, at) => isAlike(parameter, callback.parts[at]))
  );
}

/** An object is one of its kind. What else a pointer leads to may be an array of buckets. */
function zeroed(table: Parameter, fill = 0, count = 1): SetUp {
  const held = heldLike(table, Math.max(0, table.stars - 1));
  const isArray = table.holds === 'integer' || table.stars > 1;
  return {
    actions: [{ do: 'hold', held, count: isArray ? ROOMY : count, fill }],
    held: [held],
    origin: 'room',
  };
}

/** Where no function makes the table, its caller does: zeroed, or with −1 in every slot. */
function bareRooms({ parameters, kind }: Callable, table: Parameter): SetUp[] {
  if (kind !== 'function' || table.holds === 'anything') return [];
  const others = parameters.filter(
    (other) => other !== table && other.stars > 0 && other.isWritable && other.holds !== 'anything',
  );
  return [zeroed(table), zeroed(table, 0, ROOMY), zeroed(table, 0xff, ROOMY)].map((setUp) => {
    const arrays = others.filter((other) => other.holds === 'integer' || other.stars > 1);
    const more = arrays.map((other, at): Held => ({
      ...heldLike(other, other.stars - 1),
      slot: at + 1,
      name: `*${other.name}`,
    }));
    const holding = more.map((held): Action => ({ do: 'hold', held, count: ROOMY, fill: 0 }));
    return { ...setUp, actions: [...setUp.actions, ...holding], held: [...setUp.held, ...more] };
  });
}

/** The same for a last function that asks for the size. */
function typedSize(setUp: SetUp): SetUp[] {
  const last = setUp.actions.at(-1) as Action & { do: 'call' };
  if (setUp.size !== undefined) return [];
  return [
    {
      ...setUp,
      size: USUAL_SIZE,
      actions: setUp.actions.with(-1, actionOf({ ...last.call, typed: [sized(USUAL_SIZE)] })),
    },
  ];
}

function lookingAround(setUp: SetUp): Parameters<typeof probe>[1][number] {
  const moves = settingUp(setUp);
  const isCreator = setUp.actions.length === 1 && setUp.held.length > 0;
  return [
    ...moves.slice(0, -1),
    ...(isCreator ? [] : [looking(setUp, 'before')]),
    { ...moves.at(-1)!, label: 'last' },
    looking(setUp, 'after'),
  ];
}

/** It read just what was typed, changed something, and did not put our number into the table as a key. */
function hasWorked({ actions, size }: SetUp, tried: Probe): boolean {
  const [last, before, after] = [tried.answer('last'), tried.sight('before'), tried.sight('after')];
  const { typed } = (actions.at(-1) as Action & { do: 'call' }).call;
  if (!last || !after || last.threw || (typed ? last.linesRead === 0 : last.wantedInput)) return false;
  const isKey = after.placesOf(String(size)).some(({ trail }) => (trail.element?.array.length ?? 0) > 2);
  // A function that frees the table changes it too.
  const isFreed = actions.length > 1 && after.leaves.some(({ form }) => form === 'freed');
  return after.digest !== before?.digest && !isKey && !isFreed;
}
