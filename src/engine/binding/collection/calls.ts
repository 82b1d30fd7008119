// The operations that a program's functions give, once it is known what holds the structure.

import type { CallStep, Hole, Operation, Stage } from '../../contract/collection/operation';
import { USUAL_LIMIT } from '../../contract/collection/session';
import { ENTRY, isUnlikely } from '../../names';
import type { Argument, Callable, Held, Parameter } from '../../target/functions';
import type { Step } from '../../target/target';
import { isSameType } from '../arguments';
import { ROUNDS } from './answers';
import { choicesIn, holesOf, routesFrom, type Guide, type Route } from './routes';

const MOST_WAYS = 4;
/** A type with fewer values than this holds a character. */
const BYTE = 256n;

/** What a parameter is given: something that lasts, or something that is made of a hole's text. */
type Source = Argument | { hole: Hole; make(text: string): Argument; isMadeUp?: boolean };

export const isPlain = ({ holds, stars }: Parameter): boolean =>
  stars === 0 && ['integer', 'real', 'text', 'anything'].includes(holds);

export const isNodeType = ({ parts, types }: Parameter): boolean =>
  parts.some((part) => part.stars > 0 && part.types[0] === types[0]);

function holeFor({ holds, range }: Parameter): Hole {
  if (holds === 'integer' && range![1] < BYTE) return { asks: 'letter' };
  return { asks: holds === 'text' ? 'word' : 'number' };
}

function argumentFor(parameter: Parameter, text: string): Argument {
  const isNumber = !Number.isNaN(Number(text));
  if (parameter.holds === 'text' && !isNumber) return { give: 'key' };
  const value = isNumber ? Number(text) : text.charCodeAt(0);
  return { give: 'number', value, ...(parameter.holds === 'anything' && { as: 'address' }) };
}

function heldFor(parameter: Parameter, unused: readonly Held[]): Held | undefined {
  const fitting = unused.filter(
    (held) => isSameType(held, parameter) && Math.abs(held.stars - parameter.stars) < 2,
  );
  const namesake = fitting.find(({ like, name }) => like.name === parameter.name || name === parameter.name);
  // A number may be held, as the top of a stack is, but only its name tells it from a value.
  return (
    namesake ??
    (parameter.holds === 'object'
      ? fitting.at(0)
      : fitting.find(({ stars }) => stars > 0 && parameter.stars > 0))
  );
}

function fieldFor(part: Parameter): Argument {
  if (!isPlain(part) || part.holds === 'anything') return { give: 'nothing' };
  return { give: part.holds === 'text' ? 'key' : 'value' };
}

function sourcesFor(parameter: Parameter): Source[] {
  const { holds, stars, isWritable, parts } = parameter;
  const plain: Source = { hole: holeFor(parameter), make: (text) => argumentFor(parameter, text) };
  if (isPlain(parameter))
    return isWritable && holds !== 'text' && holds !== 'anything' ? [{ give: 'room' }, plain] : [plain];
  if (holds === 'integer' || holds === 'real' || holds === 'text' || holds === 'anything')
    return stars === 1 ? [{ give: 'room' }] : [];
  if (holds !== 'object' || stars > 1 || !parts.some(isPlain)) return [];
  const fields = parts.map(fieldFor);
  const record: Source = {
    hole: { asks: 'number' },
    make: () => ({ give: 'record', fields }),
    isMadeUp: stars > 0,
  };
  return isWritable && !isNodeType(parameter) ? [record, { give: 'room' }] : [record];
}

/** For each parameter, what is held for it, if anything. Nothing is given twice. */
function heldForEach({ parameters }: Callable, held: readonly Held[]): (Held | undefined)[] {
  const given: (Held | undefined)[] = [];
  for (const parameter of parameters) {
    const unused = held.filter((each) => !given.includes(each));
    given.push(heldFor(parameter, unused));
  }
  return given;
}

/** The ways to fill all of its parameters. */
function waysToCall({ parameters, kind }: Callable, given: readonly (Held | undefined)[]): Source[][] {
  const choices = parameters.map((parameter, at): Source[] => {
    if (given[at]) return [{ give: 'held', held: given[at] }];
    const isThis = at === 0 && kind !== 'function';
    return isThis ? [] : sourcesFor(parameter);
  });
  return choices.reduce<Source[][]>(
    (ways, sources) => ways.flatMap((way) => sources.map((source) => [...way, source])).slice(0, MOST_WAYS),
    [[]],
  );
}

/** The function cannot make its caller's variable point elsewhere. */
const isCopy = ({ holds, stars, isWritable, isReference }: Parameter): boolean =>
  holds === 'object' && (stars === 1 || !isWritable) && !isReference;

/** It may want the tail, or some node in the middle, where we have only the head to give. */
const wantsOtherNode = (parameter: Parameter, held: readonly Held[]): boolean =>
  isNodeType(parameter) &&
  isUnlikely(parameter.name, ENTRY) &&
  held.every(({ like }) => like.name !== parameter.name);

/** `texts` go to the holes, in order. The result goes to `updates`. */
function callOf(
  func: Callable,
  sources: readonly Source[],
  texts: readonly string[],
  updates?: Held,
): CallStep {
  const left = [...texts];
  const made = sources.map((source) =>
    'hole' in source ? { text: left[0], argument: source.make(left.shift()!) } : { argument: source },
  );
  const key = made.find(({ argument: { give } }) => give === 'key' || give === 'record')?.text;
  return {
    action: { do: 'call', call: { func, arguments: made.map(({ argument }) => argument), updates } },
    key,
    value: Number(key) || 0,
  };
}

/** Each way to call it. None, if it needs something that there is not. */
export function operationsOf(func: Callable, held: readonly Held[]): Operation[] {
  const { name, kind, location, parameters, result } = func;
  if (kind === 'constructor' || kind === 'assignment') return [];
  const given = heldForEach(func, held);
  const used = given.filter((each) => each !== undefined);
  const copied = used.filter((each) => isCopy(parameters[given.indexOf(each)]));
  // A node's method that takes nothing gives some other node, and no new root.
  const mayGiveHead = kind !== 'method' || parameters.length > 1;
  const head = copied.find(
    (each) => mayGiveHead && result && isSameType(each, result) && result.stars === Math.min(1, each.stars),
  );
  const hasOnlyFirstNode = used.length === 1 && copied.length === 1 && isNodeType(used[0].like);
  const isDoubtful =
    (used.length === 0 && held.length > 0) || parameters.some((each) => wantsOtherNode(each, held));
  return waysToCall(func, given).flatMap((sources) =>
    (head ? [head, undefined] : [undefined]).map((updates): Operation => ({
      name,
      functions: [func],
      location,
      turns: [],
      holes: sources.flatMap((source) => ('hole' in source ? source.hole : [])),
      call: (texts) => callOf(func, sources, texts, updates),
      isDoubtful: isDoubtful || sources.some((source) => 'isMadeUp' in source && source.isMadeUp),
      lacksHead: hasOnlyFirstNode && !updates,
      givesHead: updates !== undefined,
    })),
  );
}

/** The same, with the answers to whatever each asks for. A number that it is passed may say how often it asks. */
export async function withPrompts(
  guide: Guide,
  stage: Stage,
  operations: readonly Operation[],
  filling: readonly Step[] = [],
): Promise<Operation[]> {
  const reading = operations.filter(({ functions: [func] }) => func.readsInput);
  const before = [...stage.start, ...filling];
  const steps = reading.map(countedCall);
  const runs = await guide.target.run(
    steps.map((step) => ({
      promptDepth: guide.promptDepth,
      steps: [...before, { ...step, limit: USUAL_LIMIT }],
    })),
  );
  const asking = reading.flatMap((operation, at) => {
    const first = runs[at].answers.length === before.length && runs[at].talk?.waitsAt;
    return first ? { operation, entrance: { before, step: steps[at], first } } : [];
  });
  const routes = await routesFrom(
    guide,
    asking.map(({ entrance }) => entrance),
  );
  return operations.flatMap((operation) => {
    const own = routes[asking.findIndex((each) => each.operation === operation)] ?? [];
    const returning = own.filter(({ end }) => end !== 'exit');
    return returning.length > 0 ? returning.map((route) => alongRoute(operation, route)) : operation;
  });
}

const countedCall = ({ call, holes }: Operation): CallStep => call!(holes.map(() => String(ROUNDS)));

function alongRoute(operation: Operation, { turns, isStray }: Route): Operation {
  const holes = holesOf(turns);
  const isCounted = operation.holes.length > 0 && holes.some(({ round }) => round);
  const choices = choicesIn(turns);
  return {
    ...operation,
    name: choices.length > 0 ? `${operation.name} ${choices.join('.')}` : operation.name,
    turns,
    holes: [...(isCounted ? [] : operation.holes), ...holes],
    call: isCounted ? () => countedCall(operation) : operation.call,
    isDoubtful: operation.isDoubtful || isStray,
  };
}
