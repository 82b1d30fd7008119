// The operations that a program's functions give, once it is known what holds the structure.

import type { CallStep, Hole, Operation, Stage } from '../../contract/collection/operation';
import { USUAL_LIMIT } from '../../contract/collection/session';
import { ENTRY, isUnlikely } from '../../names';
import type { Argument, Callable, Held, Parameter } from '../../target/functions';
import type { Step } from '../../target/target';
import { isSameType } from '../arguments';
import { holesOf, routesFrom, type Guide } from './routes';

/** What a parameter is given: something that lasts, or something that is made of a hole's text. */
type Source = Argument | { hole: Hole; make(text: string): Argument; isMadeUp?: boolean };

export const isPlain = ({ holds, stars }: Parameter): boolean =>
  stars === 0 && ['integer', 'real', 'text', 'anything'].includes(holds);

export const isNodeType = ({ parts, types }: Parameter): boolean =>
  parts.some((part) => part.stars > 0 && part.types[0] === types[0]);

function holeFor({ holds, range }: Parameter): Hole {
  const isCharacter = holds === 'integer' && range![1] < 256n;
  return { asks: isCharacter ? 'letter' : holds === 'text' ? 'word' : 'number' };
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

function sourcesFor(parameter: Parameter): Source[] {
  const { holds, stars, isWritable, parts } = parameter;
  const plain: Source = { hole: holeFor(parameter), make: (text) => argumentFor(parameter, text) };
  if (isPlain(parameter))
    return isWritable && holds !== 'text' && holds !== 'anything' ? [{ give: 'room' }, plain] : [plain];
  if (holds === 'integer' || holds === 'real' || holds === 'text' || holds === 'anything')
    return stars === 1 ? [{ give: 'room' }] : [];
  if (holds !== 'object' || stars > 1 || !parts.some(isPlain)) return [];
  const fields = parts.map((part): Argument => ({
    give: !isPlain(part) || part.holds === 'anything' ? 'nothing' : part.holds === 'text' ? 'key' : 'value',
  }));
  const record: Source = {
    hole: { asks: 'number' },
    make: () => ({ give: 'record', fields }),
    isMadeUp: stars > 0,
  };
  return isWritable && !isNodeType(parameter) ? [record, { give: 'room' }] : [record];
}

/** Each way to call it. None, if it needs something that there is not. */
export function operationsOf(func: Callable, held: readonly Held[]): Operation[] {
  if (func.kind === 'constructor' || func.kind === 'assignment') return [];
  let ways: Source[][] = [[]];
  const used: Held[] = [];
  for (const [at, parameter] of func.parameters.entries()) {
    const own = heldFor(
      parameter,
      held.filter((each) => !used.includes(each)),
    );
    if (own) used.push(own);
    const isThis = at === 0 && func.kind !== 'function';
    const sources: Source[] = own ? [{ give: 'held', held: own }] : isThis ? [] : sourcesFor(parameter);
    ways = ways.flatMap((way) => sources.map((source) => [...way, source])).slice(0, 4);
  }
  const { result } = func;
  const isCopy = (each: Held): boolean => {
    const parameter = func.parameters.find((_, at) => (ways[0]?.[at] as { held?: Held })?.held === each);
    return (
      parameter !== undefined &&
      parameter.holds === 'object' &&
      (parameter.stars === 1 || !parameter.isWritable) &&
      !parameter.isReference
    );
  };
  const head = used
    .filter(isCopy)
    .find((each) => result && isSameType(each, result) && result.stars === Math.min(1, each.stars));
  const lacksHead = used.length === 1 && isCopy(used[0]) && isNodeType(used[0].like);
  // It may want the tail, or some node in the middle, where we have only the head to give.
  const isOtherPointer = func.parameters.some(
    (parameter) =>
      isNodeType(parameter) &&
      isUnlikely(parameter.name, ENTRY) &&
      held.every(({ like }) => like.name !== parameter.name),
  );
  return ways.flatMap((sources) =>
    [...(head ? [head] : []), undefined].map((updates): Operation => {
      const callWith = (texts: readonly string[]): CallStep => {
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
      };
      return {
        ...{ name: func.name, functions: [func], location: func.location, turns: [] },
        holes: sources.flatMap((source) => ('hole' in source ? source.hole : [])),
        call: callWith,
        isDoubtful:
          sources.some((source) => 'isMadeUp' in source && source.isMadeUp) ||
          (used.length === 0 && held.length > 0) ||
          isOtherPointer,
        lacksHead: lacksHead && !updates,
        givesHead: updates !== undefined,
      };
    }),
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
  const steps = reading.map(({ call, holes }) => call!(holes.map(() => '3')));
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
    const own = routes[asking.findIndex((each) => each.operation === operation)]?.filter(
      ({ end }) => end !== 'exit',
    );
    return (own ?? []).length === 0
      ? operation
      : own.map(({ turns, isStray }): Operation => {
          const holes = holesOf(turns);
          const isCounted = operation.holes.length > 0 && holes.some(({ round }) => round);
          const choices = turns.flatMap(({ kind, text }) => (kind === 'choice' ? text : []));
          return {
            ...operation,
            name: choices.length > 0 ? `${operation.name} ${choices.join('.')}` : operation.name,
            turns,
            holes: [...(isCounted ? [] : operation.holes), ...holes],
            call: isCounted ? () => operation.call!(operation.holes.map(() => '3')) : operation.call,
            isDoubtful: operation.isDoubtful || isStray,
          };
        });
  });
}
