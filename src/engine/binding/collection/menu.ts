// Makes an operation of each way through a menu.

import type { Operation, Stage, Turn } from '../../contract/collection/operation';
import { RESUME } from '../../contract/collection/session';
import type { Location } from '../../program/program';
import type { Callable } from '../../target/functions';
import type { Step, Target } from '../../target/target';
import { choicesIn, holesOf, routesFrom, type Guide, type Route } from './routes';

const MOST_OPERATIONS = 60;

export interface Menu {
  stage: Stage;
  operations: Operation[];
  routes: Route[];
}

/** After `filling`, since an empty structure hides some prompts. `known` are the routes that were found without it. */
export async function readMenu(
  guide: Guide,
  stage: Stage,
  filling: readonly Step[] = [],
  known: readonly Route[] = [],
): Promise<Menu> {
  const { home } = stage.menu!;
  const [found] = await routesFrom(guide, [
    { before: [...stage.start, ...filling], step: { action: RESUME }, first: home, home },
  ]);
  const routes = found.slice(0, MOST_OPERATIONS).map((route) => withoutPause(route, found));
  const staying = routes.filter(({ end }) => end !== 'exit');
  const exit = plainestExit(routes);
  const entered = new Map(routes.map((route) => [route, functionsOn(guide.target, route.arrival.lines())]));
  const operationOf = (route: Route): Operation => {
    const choices = choicesIn(route.turns);
    const others = staying.filter(({ turns }) => choicesIn(turns)[0] !== choices[0]);
    const { chief, functions } = ownFunctions(
      entered.get(route)!,
      others.map((other) => entered.get(other)!),
    );
    const turns = withHiddenTurns(route, known);
    return {
      name: `choice ${choices.join('.')}`,
      functions,
      location:
        chief?.location ?? firstOwnLine(route, others) ?? home.location ?? guide.target.main!.location,
      holes: holesOf(turns),
      turns,
      isDoubtful: route.isStray,
    };
  };
  const text = commonEnd(routes.filter(({ end }) => end === 'home').map(({ arrival }) => arrival.printed));
  return {
    stage: { ...stage, menu: { home, text, quit: exit && operationOf(exit) } },
    operations: staying.map(operationOf),
    routes,
  };
}

function plainestExit(routes: readonly Route[]): Route | undefined {
  return routes
    .filter(({ end }) => end === 'exit')
    .sort(
      (first, second) =>
        Number(first.isStray) - Number(second.isStray) || first.turns.length - second.turns.length,
    )
    .at(0);
}

/** Those that a choice enters, but for any that every other choice does. `chief` is the one that it is known by. */
function ownFunctions(
  entered: readonly Callable[],
  byOthers: readonly Callable[][],
): { chief?: Callable; functions: Callable[] } {
  const own = entered.filter(
    (func) => byOthers.length === 0 || !byOthers.every((other) => other.includes(func)),
  );
  const outermost = own.filter(
    (func) =>
      func.kind !== 'constructor' && !own.some((other) => other !== func && other.reaches.has(func.id)),
  );
  const chief = outermost.find((func) => !byOthers.some((other) => other.includes(func))) ?? outermost.at(0);
  return { chief, functions: chief ? [chief, ...own.filter((func) => func !== chief)] : own };
}

function firstOwnLine({ arrival }: Route, others: readonly Route[]): Location | undefined {
  const shared = new Set(others.flatMap((other) => other.arrival.lines().map(({ line }) => line)));
  return arrival
    .lines()
    .filter(({ line }) => !shared.has(line))
    .sort((first, second) => first.line - second.line)
    .at(0);
}

/** Adds the prompts that only an empty structure brings, or only one that is not full. */
function withHiddenTurns({ turns }: Route, known: readonly Route[]): Turn[] {
  const choices = choicesIn(turns).join();
  const hidden = known
    .filter((other) => choicesIn(other.turns).join() === choices && other.turns.length > turns.length)
    .flatMap((other) => other.turns)
    .filter(({ prompt }) => turns.every((turn) => turn.prompt.id !== prompt.id));
  return [...turns, ...hidden];
}

/** A prompt that ends every way back to the menu asks whether to go on, and not for a value. */
function withoutPause(route: Route, all: readonly Route[]): Route {
  const last = route.turns.at(-1)!;
  const returning = all.filter(({ end }) => end === 'home');
  const isPause =
    last.kind === 'hole' &&
    returning.length > 2 &&
    returning.every(({ turns }) => turns.at(-1)!.prompt.id === last.prompt.id);
  return isPause ? { ...route, turns: route.turns.with(-1, { ...last, kind: 'fixed', text: '1' }) } : route;
}

export function functionsOn({ code, functions }: Target, lines: readonly Location[]): Callable[] {
  const starts = [...new Set(lines.map((line) => code.functionAt(line)))].flatMap((func) =>
    func ? code.placeOf(func.node) : [],
  );
  return functions.filter(({ location }) =>
    starts.some(({ file, line }) => file === location.file && line === location.line),
  );
}

function commonEnd([first = '', ...others]: readonly string[]): string {
  let length = 0;
  while (length < first.length && others.every((text) => text.at(-length - 1) === first.at(-length - 1)))
    length++;
  return others.length > 0 ? first.slice(first.length - length) : '';
}
