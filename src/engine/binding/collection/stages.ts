// The ways in which a structure might be made ready for a function that adds to it. The program's own way comes first.

import type { Stage } from '../../contract/collection/operation';
import { NEVER_SET, type ObjectGraph, type Root } from '../../graph/object-graph';
import { byName, ENTRY, likeliestFirst, wordsOf } from '../../names';
import { variablesOf } from '../../shape/node-types';
import { Sight } from '../../shape/sight';
import type { Argument, Callable, Held, Parameter } from '../../target/functions';
import type { Reply } from '../../target/talk';
import type { Action, Step, Target } from '../../target/target';
import { fits, isSameType } from '../arguments';
import { isNodeType, isPlain } from './calls';

/** For a function that makes room for some values, and for a `main` that asks how many. */
export const SIZE = 7;
const PROMPT_DEPTH = 4;
/** The slots before this one are for the parameters of the function that `main` was stopped at. */
const FIRST_SPARE_SLOT = 16;
const MOST_STEPS_OF_MAIN = 4_000_000;
const SIZES: Reply[] = [
  ...Array<Reply>(20).fill({ to: 'key', text: '' }),
  ...Array<Reply>(40).fill({ text: String(SIZE) }),
];

export interface Offer {
  func: Callable;
  stage: Stage;
  /** `main` did it; or the program's functions, called by us; or we only made room, or nothing at all. */
  origin: 'main' | 'functions' | 'room';
  /** Nothing of it is left to us: `main` makes it, or a function that returns it. */
  isOwn?: boolean;
  /** The function that makes it. */
  maker?: Callable;
  /** It is a dummy node of our making. */
  isLastResort?: boolean;
}

const stepOf = (action: Action, replies?: Reply[]): Step => ({ action, replies, limit: MOST_STEPS_OF_MAIN });
const stageOf = (start: Step[], held: Held[]): Stage => ({ start, held, promptDepth: PROMPT_DEPTH });
const heldLike = (like: Parameter, stars: number, slot = 0): Held => ({
  ...{ slot, types: like.types, stars, like },
  name: like.name && like.name !== 'this' ? like.name : `my_${wordsOf(like.types[0].split('<')[0]).at(-1)}`,
});

/** The parameters that may be the structure: the objects before any that could be a value, and arrays. */
function handlesOf({ parameters }: Callable): Parameter[] {
  const pointers = parameters.filter(
    (parameter) => !isPlain(parameter) && ['object', 'integer', 'real'].includes(parameter.holds),
  );
  const [first] = pointers;
  const hasOtherValue = parameters.some(isPlain);
  const isPartner = (other: Parameter): boolean =>
    other.holds !== 'object' ||
    hasOtherValue ||
    (other.stars === first.stars && isSameType(other, first) && other.stars > 1);
  const handles = pointers.filter((other) => other === first || isPartner(other));
  // A record that is passed by value, and not given back, can only be a value.
  return handles.filter(({ stars, isWritable }) => stars > 0 || isWritable);
}

export async function offersFor(target: Target, candidates: readonly Callable[]): Promise<Offer[]> {
  const starting = candidates.filter(({ id }) => target.main?.reaches.has(id));
  const look = (held: Held[]): Step => stepOf({ do: 'look', held });
  const [
    {
      answers: [{ graph: untouched }],
    },
  ] = await target.run([{ steps: [look([])] }]);
  const own = candidates.flatMap((func) => [
    ...inGlobals(untouched, func),
    ...madeFor(target.functions, func),
  ]);
  const runs = await target.run([
    ...starting.map((until) => ({
      promptDepth: PROMPT_DEPTH,
      steps: [stepOf({ do: 'main', until }, SIZES), look([])],
    })),
    // A function that sets a structure up gives the same when it is called twice, which no operation does.
    ...own.map(({ stage: { start, held }, isInit }) => ({
      promptDepth: PROMPT_DEPTH,
      steps: isInit
        ? [...start.slice(0, -1), look(held), start.at(-1)!, look(held), start.at(-1)!, look(held)]
        : start,
    })),
  ]);
  const ofMain = starting
    .flatMap((func, at) => {
      const { passed, steps, talk } = runs[at].answers.at(0) ?? {};
      if (!passed) return [];
      const handles = handlesOf(func);
      const held = func.parameters.flatMap((like, slot) =>
        handles.includes(like) ||
        (like.holds === 'object' && isSameType(like, func.result ?? like) && func.result)
          ? { ...heldLike(like, like.stars, slot), name: passed[slot] ?? like.name }
          : [],
      );
      const replies = talk?.typed.map(({ prompt, text }) => ({ to: prompt.id, text }));
      const stage = withVariables(
        stageOf([stepOf({ do: 'main', until: func }, replies)], held),
        runs[at].answers.at(1)?.graph,
        target.functions,
      );
      return { steps: steps!, offer: { func, origin: 'main' as const, isOwn: true, stage } };
    })
    .sort((first, second) => first.steps - second.steps);
  const working = own.filter(({ isInit }, at) => {
    const { ending, answers } = runs[starting.length + at];
    const [before, once, twice] = answers.flatMap(({ graph }) => (graph ? new Sight(graph).digest : []));
    return (
      ending === 'done' &&
      !answers.some(({ threw }) => threw) &&
      (!isInit || (before !== once && once === twice))
    );
  });
  return [...ofMain.map(({ offer }) => offer), ...working];
}

const isOfType = ({ type }: Root, { types }: Pick<Parameter, 'types'>): boolean =>
  type.name === `${types[0]}*`;

function pointingAt(
  graph: ObjectGraph,
  variable: Root,
  like: Parameter,
  slot: number,
): { held: Held; step: Step } {
  const held = { ...heldLike(like, 1, slot), name: variable.name };
  return { held, step: stepOf({ do: 'point', held, address: graph.lasting(variable.address) }) };
}

/** A function may be passed a global, and then change that global and not its parameter. */
function inGlobals(graph: ObjectGraph | undefined, func: Callable): (Offer & { isInit?: boolean })[] {
  const [handle, ...others] = handlesOf(func);
  const globals =
    handle?.stars === 1 && isNodeType(handle) && others.length === 0
      ? byName(graph?.roots ?? [], ENTRY, ({ name }) => name)
      : [];
  return globals
    .filter((global) => isOfType(global, handle))
    .slice(0, 2)
    .map((global) => {
      const { held, step } = pointingAt(graph!, global, handle, 0);
      return { func, origin: 'room', stage: stageOf([step], [held]) };
    });
}

/** Holds the variables of `main` themselves and not copies of them, and a tail that goes along with the head. */
function withVariables(stage: Stage, graph: ObjectGraph | undefined, functions: readonly Callable[]): Stage {
  const [handle] = stage.held as (Held | undefined)[];
  if (!graph || !handle || handle.like.stars === 0) return stage;
  const variables = variablesOf(graph).filter((variable) => isOfType(variable, handle));
  const together = functions
    .map(({ parameters }) => parameters.filter((other) => isSameType(handle, other)))
    .filter(({ length }) => length > 1)
    .flat();
  const names = stage.held.map(({ name }) => name.replace('&', ''));
  const own = stage.held.map((held) => {
    const variable = held.stars === 1 && variables.findLast(({ name }) => name === held.name);
    return variable ? pointingAt(graph, variable, held.like, held.slot) : { held, step: [] };
  });
  const partners = variables
    .filter(({ name }) => !names.includes(name) && together.some((parameter) => parameter.name === name))
    .map((variable, at) =>
      pointingAt(
        graph,
        variable,
        together.find(({ name }) => name === variable.name)!,
        FIRST_SPARE_SLOT + at,
      ),
    );
  const all = [...own, ...partners];
  return stageOf(
    [...stage.start, ...all.flatMap(({ step }) => step)],
    all.map(({ held }) => held),
  );
}

function madeFor(functions: readonly Callable[], func: Callable): (Offer & { isInit?: boolean })[] {
  const handles = handlesOf(func);
  const [handle] = handles as (Parameter | undefined)[];
  const sizes = (parameters: readonly Parameter[]): Argument[] | undefined =>
    parameters.every(({ holds, stars }) => holds === 'integer' && stars === 0) && parameters.length < 2
      ? parameters.map(() => ({ give: 'number', value: SIZE }))
      : undefined;
  const others = likeliestFirst(functions, 'create').filter(
    (other) => other !== func && !other.reaches.has(func.id),
  );
  if (!handle) {
    const inits = others.filter(({ kind, parameters }) => kind === 'function' && sizes(parameters));
    return [
      ...inits.map((maker) => ({
        ...{ func, maker, origin: 'functions' as const, isInit: true },
        stage: stageOf(
          [stepOf({ do: 'call', call: { func: maker, arguments: sizes(maker.parameters)! } }, SIZES)],
          [],
        ),
      })),
      { func, origin: 'room', stage: stageOf([], []) },
    ];
  }
  if (handles.some(({ holds }) => holds !== 'object')) return [];
  const isNode = isNodeType(handle) && func.kind === 'function';
  const room = (fill: number, stars: number): Stage => {
    const held = handles.map((like, slot) =>
      heldLike(like, slot === 0 ? stars : Math.min(1, like.stars), slot),
    );
    return stageOf(
      held.map((each, at) => stepOf({ do: 'hold', held: each, count: 1, fill: at === 0 ? fill : 0 })),
      held,
    );
  };
  const created = others.flatMap((maker): Offer | [] => {
    const given = sizes(maker.parameters);
    const makes =
      maker.result &&
      fits(maker.result, handle) &&
      (maker.kind === 'function' || maker.kind === 'constructor');
    // A node that is made from a number is the first value, and not an empty structure.
    if (!makes || !given || handles.length > 1 || (isNode && given.length > 0)) return [];
    const made = heldLike(maker.result!, maker.result!.stars);
    const keeps = maker.kind === 'constructor' ? { ...made, name: `*${made.name}` } : made;
    return {
      func,
      maker,
      origin: 'functions',
      isOwn: true,
      stage: stageOf(
        [
          stepOf(
            {
              do: 'call',
              call: {
                func: maker,
                arguments: given,
                keeps,
                isUnset: maker.kind === 'constructor' && !maker.isImplicit,
              },
            },
            SIZES,
          ),
        ],
        [keeps],
      ),
    };
  });
  const initialised = others.flatMap((maker) => {
    const [first, ...rest] = maker.parameters;
    const given = sizes(rest);
    if (
      maker.kind !== 'function' ||
      !first?.isWritable ||
      !isSameType(first, handle) ||
      !given ||
      (isNode && given.length > 0)
    )
      return [];
    return [NEVER_SET, 0].map((fill) => {
      const { start, held } = room(fill, Math.max(0, first.stars - 1));
      const call = { func: maker, arguments: [{ give: 'held', held: held[0] } as const, ...given] };
      return {
        func,
        maker,
        origin: 'functions' as const,
        isInit: true,
        stage: stageOf([...start, stepOf({ do: 'call', call }, SIZES)], held),
      };
    });
  });
  const rooms =
    func.kind === 'function'
      ? isNode
        ? [Math.min(1, handle.stars), 0]
        : [Math.max(0, handle.stars - 1)]
      : [];
  return [
    ...created,
    ...initialised,
    ...rooms.map((stars): Offer => ({
      func,
      origin: 'room',
      isLastResort: isNode && stars === 0,
      stage: room(0, stars),
    })),
  ];
}
