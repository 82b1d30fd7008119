// Finds a program's menu, and an operation for each way through it.

import { RESUME, USUAL_LIMIT } from '../../contract/collection/session';
import type { Operation, Stage } from '../../contract/collection/operation';
import type { Values } from '../../contract/collection/values';
import type { Location } from '../../program/program';
import { layoutsIn, readLinked } from '../../shape/linked';
import type { Callable } from '../../target/functions';
import { range } from '../../util/arrays';
import { ASKED, type Asked, type Prompt, type Reply, type Talk } from '../../target/talk';
import type { Action, Step, Target } from '../../target/target';
import { holesOf, isMenu, routesFrom, type Guide, type Route } from './routes';

const MAIN: Action = { do: 'main' };
/** A menu comes round several times in so many reads. */
const READS = 36;
/** The first serves as a size or a count before the menu, so it is neither tiny nor large. The last is no choice at all. */
const ANSWERS = ['5', '4', '3', '6', '9', '2', '1', '17'];
/** The calls that tell apart the prompts of one function that reads for all. */
const USUAL_DEPTH = 4;
const [MOST_WORDS, MOST_HOMES, MOST_OPERATIONS] = [6, 5, 60];

/** Nothing, if no prompt keeps coming back. */
export async function findMenu(target: Target, values: Values): Promise<Stage | undefined> {
  let [promptDepth, wanders] = [USUAL_DEPTH, await wander(target, USUAL_DEPTH)];
  // A menu that calls itself is reached in another way each time.
  if (wanders.some(({ typed }) => typed.some(({ prompt }) => prompt.isRecursive)))
    [promptDepth, wanders] = [1, await wander(target, 1)];

  const lasting = wanders.filter(({ typed }) => typed.length >= READS);
  const recurring = lasting.flatMap(({ typed }) => {
    const late = new Set(typed.slice(-READS / 3).map(({ prompt }) => prompt.id));
    return [
      ...new Map(
        typed.filter(({ prompt }) => late.has(prompt.id)).map(({ prompt }) => [prompt.id, prompt]),
      ).values(),
    ];
  });
  const times = ({ id }: Prompt): number => recurring.filter((other) => other.id === id).length;
  const likeliest = new Map(
    recurring.toSorted((first, second) => times(second) - times(first)).map((prompt) => [prompt.id, prompt]),
  );
  for (const home of [...likeliest.values()].slice(0, MOST_HOMES)) {
    const { typed } = wanders.find((talk) => talk.typed.some(({ prompt }) => prompt.id === home.id))!;
    const opening = typed.slice(
      0,
      typed.findIndex(({ prompt }) => prompt.id === home.id),
    );
    const start = [await withValues(target, opening, { promptDepth, home, values })];
    // A loop that only reads values comes round too.
    const entrance = { before: start, step: { action: RESUME }, first: home, home };
    if (await isMenu({ target, promptDepth, valuesFor: () => ['8', '9'] }, entrance))
      return { start, held: [], promptDepth, menu: { home, text: '' } };
  }
  return undefined;
}

/** Gives every prompt the same answer, for each of a few answers. */
async function wander(target: Target, promptDepth: number): Promise<Talk[]> {
  const words = target.code.compared.filter((text) => Number.isNaN(Number(text)));
  const yes = words.find((word) => word.toLowerCase().startsWith('y'));
  const styles = [
    ...ANSWERS.flatMap((number) =>
      yes
        ? [
            [number, yes],
            [number, number],
          ]
        : [[number, number]],
    ),
    ...words.slice(0, MOST_WORDS).map((word) => [ANSWERS[0], word]),
  ].map(([number, word]) => ({ numbers: [number], words: [word] }));
  // A loop before the menu may go on until it is told to stop.
  const stopping = [ANSWERS[0], '1', '9'].flatMap((number) =>
    ['0', '-1'].flatMap((end) =>
      [3, 4].map((reads) => ({
        numbers: [...Array<string>(reads).fill(number), end, number],
        words: [yes ?? number, 'n', yes ?? number],
      })),
    ),
  );
  const repliesOf = (to: Asked, texts: readonly string[]): Reply[] =>
    range(0, READS).map((at) => {
      const text = texts[Math.min(at, texts.length - 1)];
      return { to, text: to === 'letter' || to === 'key' ? text[0] : text };
    });
  const runs = await target.run(
    [...styles, ...stopping].map((style) => {
      const replies = ASKED.flatMap((asked) =>
        repliesOf(asked, asked === 'number' ? style.numbers : style.words),
      );
      return { promptDepth, steps: [{ action: MAIN, replies, limit: 10 * USUAL_LIMIT }] };
    }),
  );
  return runs.flatMap((run) => (run.answers.at(0) ?? run).talk ?? []);
}

/** What is read before the menu may be a size, or else the first values. */
async function withValues(
  target: Target,
  opening: Talk['typed'],
  { promptDepth, home, values }: { promptDepth: number; home: Prompt; values: Values },
): Promise<Step> {
  const plain = opening.map(({ prompt, text }) => ({
    to: prompt.id,
    text: prompt.asks === 'key' ? '' : text,
  }));
  const stepOf = (replies: Reply[]): Step => ({ action: MAIN, replies, limit: 10 * USUAL_LIMIT });
  const fresh = values.many(300).slice(-opening.length);
  const valued = plain.map((reply, at) => ({ ...reply, text: String(fresh[at]) }));
  const look: Step = { action: { do: 'look', held: [] }, limit: USUAL_LIMIT };
  const runs = await target.run(
    plain.map((_, at) => ({ promptDepth, steps: [stepOf(plain.with(at, valued[at])), look] })),
  );
  const isValue = (at: number): boolean => {
    const [talk, graph] = [runs[at].answers.at(0)?.talk, runs[at].answers.at(1)?.graph];
    if (!graph || talk?.waitsAt?.id !== home.id || opening[at].prompt.asks === 'letter') return false;
    const isRepeated = plain.filter(({ to }) => to === plain[at].to).length > 1;
    return (
      isRepeated ||
      layoutsIn(graph).some((layout) =>
        readLinked(graph, layout).nodes.some(({ key }) => key === valued[at].text),
      )
    );
  };
  return stepOf(plain.map((reply, at) => (isValue(at) ? valued[at] : reply)));
}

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
  const [exit] = routes
    .filter(({ end }) => end === 'exit')
    .sort(
      (first, second) =>
        Number(first.isStray) - Number(second.isStray) || first.turns.length - second.turns.length,
    ) as (Route | undefined)[];
  const entered = new Map(
    [...staying, ...(exit ? [exit] : [])].map((route) => [
      route,
      functionsOn(guide.target, route.arrival.lines()),
    ]),
  );
  const operationOf = (route: Route): Operation => {
    const choices = choicesOf(route);
    const others = staying.filter((other) => choicesOf(other)[0] !== choices[0]);
    const functions = entered
      .get(route)!
      .filter((func) => others.length === 0 || !others.every((other) => entered.get(other)!.includes(func)));
    // The prompts that only an empty structure brings, or only one that is not full.
    const more = known
      .filter(
        (other) => choicesOf(other).join() === choices.join() && other.turns.length > route.turns.length,
      )
      .flatMap(({ turns }) => turns);
    const turns = [
      ...route.turns,
      ...more.filter(({ prompt }) => route.turns.every((turn) => turn.prompt.id !== prompt.id)),
    ];
    const outermost = functions.filter(
      (func) =>
        func.kind !== 'constructor' &&
        !functions.some((other) => other !== func && other.reaches.has(func.id)),
    );
    const shared = new Set(others.flatMap(({ arrival }) => arrival.lines().map(({ line }) => line)));
    const own = route.arrival
      .lines()
      .filter(({ line }) => !shared.has(line))
      .sort((first, second) => first.line - second.line);
    const sole =
      outermost.find((func) => others.every((other) => !entered.get(other)!.includes(func))) ??
      outermost.at(0);
    return {
      name: `choice ${choices.join('.')}`,
      functions: sole ? [sole, ...functions.filter((func) => func !== sole)] : functions,
      location: sole?.location ?? own.at(0) ?? home.location ?? guide.target.main!.location,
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

const choicesOf = ({ turns }: Route): string[] =>
  turns.flatMap(({ kind, text }) => (kind === 'choice' ? text : []));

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
