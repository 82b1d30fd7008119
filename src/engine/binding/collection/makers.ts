// The ways to make a structure without `main`: by a function that returns one or sets one up, or as zeroed room.

import type { Stage } from '../../contract/collection/operation';
import { NEVER_SET } from '../../graph/object-graph';
import { likeliestFirst } from '../../names';
import type { Argument, Callable, Parameter } from '../../target/functions';
import { fits, isSameType } from '../arguments';
import { isNodeType } from './calls';
import { handlesOf, heldLike, SIZE, SIZES, stageOf, stepOf, type Offer } from './offer';

/** What a function that may add needs to be given. */
interface Need {
  func: Callable;
  handles: Parameter[];
  /** It is given a node, and no handle on the whole structure. */
  isNode: boolean;
}

export function madeFor(functions: readonly Callable[], func: Callable): Offer[] {
  const handles = handlesOf(func);
  const makers = likeliestFirst(functions, 'create').filter(
    (other) => other !== func && !other.reaches.has(func.id),
  );
  if (handles.length === 0)
    return [
      ...makers.flatMap((maker) => globalsSetUpBy(maker, func)),
      { func, origin: 'room', stage: stageOf([], []) },
    ];
  if (handles.some(({ holds }) => holds !== 'object')) return [];
  const need = { func, handles, isNode: isNodeType(handles[0]) && func.kind === 'function' };
  return [
    ...makers.flatMap((maker) => returnedBy(maker, need)),
    ...makers.flatMap((maker) => setUpBy(maker, need)),
    ...zeroed(need),
  ];
}

/** Nothing, if they ask for more than a size. A node that is made from a number is a first value, and not empty. */
function sizeFor(parameters: readonly Parameter[], isNode = false): Argument[] | undefined {
  if (parameters.length === 0) return [];
  const [{ holds, stars }] = parameters;
  const isSize = parameters.length === 1 && holds === 'integer' && stars === 0 && !isNode;
  return isSize ? [{ give: 'number', value: SIZE }] : undefined;
}

/** The first handle has so many stars, and its bytes are `fill`. */
function roomFor(handles: readonly Parameter[], stars: number, fill = 0): Stage {
  const held = handles.map((like, slot) =>
    heldLike(like, slot === 0 ? stars : Math.min(1, like.stars), slot),
  );
  const start = held.map((each, at) =>
    stepOf({ do: 'hold', held: each, count: 1, fill: at === 0 ? fill : 0 }),
  );
  return stageOf(start, held);
}

function globalsSetUpBy(maker: Callable, func: Callable): Offer[] {
  const given = sizeFor(maker.parameters);
  if (maker.kind !== 'function' || !given) return [];
  const step = stepOf({ do: 'call', call: { func: maker, arguments: given } }, SIZES);
  return [{ func, maker, origin: 'functions', isInit: true, stage: stageOf([step], []) }];
}

function returnedBy(maker: Callable, { func, handles, isNode }: Need): Offer[] {
  const { kind, result, parameters, isImplicit } = maker;
  const given = sizeFor(parameters, isNode);
  const isConstructor = kind === 'constructor';
  const [handle, ...roots] = handles;
  // A method may be passed the root, which starts as nothing.
  const takesRoot = func.kind === 'method' && roots.length === 1 && isNodeType(roots[0]);
  if (!result || !fits(result, handle) || !given || (roots.length > 0 && !takesRoot)) return [];
  if (kind !== 'function' && !isConstructor) return [];
  const made = heldLike(result, result.stars);
  const keeps = isConstructor ? { ...made, name: `*${made.name}` } : made;
  const call = { func: maker, arguments: given, keeps, isUnset: isConstructor && !isImplicit };
  const held = roots.map((like) => heldLike(like, 1, 1));
  const holding = held.map((each) => stepOf({ do: 'hold', held: each, count: 1, fill: 0 }));
  const stage = stageOf([stepOf({ do: 'call', call }, SIZES), ...holding], [keeps, ...held]);
  return [{ func, maker, origin: 'functions', isOwn: !takesRoot, isLastResort: takesRoot, stage }];
}

/** First in memory that was never set, which shows a field that the maker forgets. */
function setUpBy(maker: Callable, { func, handles, isNode }: Need): Offer[] {
  const [first, ...rest] = maker.parameters;
  const given = sizeFor(rest, isNode);
  if (maker.kind !== 'function' || !first?.isWritable || !isSameType(first, handles[0]) || !given) return [];
  return [NEVER_SET, 0].map((fill) => {
    const { start, held } = roomFor(handles, Math.max(0, first.stars - 1), fill);
    const call = { func: maker, arguments: [{ give: 'held', held: held[0] } as const, ...given] };
    const stage = stageOf([...start, stepOf({ do: 'call', call }, SIZES)], held);
    return { func, maker, origin: 'functions', isInit: true, stage };
  });
}

/** A handle full of zeros; or for a node, a NULL head, and failing that a dummy. */
function zeroed({ func, handles, isNode }: Need): Offer[] {
  if (func.kind !== 'function') return [];
  const [{ stars }] = handles;
  return (isNode ? [Math.min(1, stars), 0] : [Math.max(0, stars - 1)]).map((own) => ({
    func,
    origin: 'room',
    isLastResort: isNode && own === 0,
    stage: roomFor(handles, own),
  }));
}
