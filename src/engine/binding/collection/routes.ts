// Finds the ways through a program's prompts, by answering each in several ways and comparing the code that then runs.
//
//   a choice     1 and 2 run different code
//   a quantity   3 and 4 run the same code, but for longer
//   a value      any answer runs the same code

import type { CallStep, Hole, Turn } from '../../contract/collection/operation';
import { USUAL_LIMIT } from '../../contract/collection/session';
import type { Location } from '../../program/program';
import type { Prompt } from '../../target/talk';
import type { Step, Target } from '../../target/target';
import { range } from '../../util/arrays';

/** A loop that reads values is given this many. */
export const ROUNDS = 3;
const [MOST_TURNS, MOST_PROMPTS] = [14, 120];
const ENDINGS = ['0', '-1', 'n', 'N'];

/** Where routes begin: at a menu, or with a call. */
export interface Entrance {
  before: readonly Step[];
  step: CallStep;
  first: Prompt;
  /** Of a menu. A call ends by returning. */
  home?: Prompt;
}

export interface Route {
  turns: Turn[];
  end: 'home' | 'exit' | 'failure';
  /** Many other answers do the same as one of its choices, so that may be none that is offered. */
  isStray: boolean;
  arrival: Arrival;
}

export interface Arrival {
  turns: Turn[];
  end?: Route['end'];
  next?: Prompt;
  path?: number;
  steps?: number;
  printed: string;
  lines: () => Location[];
}

interface Open {
  entrance: Entrance;
  turns: Turn[];
  prompt: Prompt;
  isStray: boolean;
}

export interface Guide {
  target: Target;
  promptDepth: number;
  /** For a prompt that asks for a value: one that is not in the structure, and then one that is. */
  valuesFor(prompt: Prompt): [string, string];
}

export function holesOf(turns: readonly Turn[]): Hole[] {
  const asked = turns.filter(({ kind }) => kind === 'hole');
  const timesIn = (some: readonly Turn[], { prompt }: Turn): number =>
    some.filter((turn) => turn.prompt.id === prompt.id).length;
  const loop = asked.findIndex((turn) => timesIn(asked, turn) > 1);
  // The first value may be read before the loop that reads the others.
  const roundOf = (turn: Turn, at: number): number =>
    at < loop ? 0 : Number(loop > 0) + timesIn(asked.slice(0, at), turn);
  return asked.map((turn, at) => ({
    asks: turn.prompt.asks,
    round: loop < 0 ? undefined : roundOf(turn, at),
  }));
}

/** For each entrance. */
export async function routesFrom(guide: Guide, entrances: readonly Entrance[]): Promise<Route[][]> {
  const routes = new Map(entrances.map((entrance) => [entrance, [] as Route[]]));
  const compared = guide.target.code.compared;
  let open: Open[] = entrances.map((entrance) => ({
    entrance,
    turns: [],
    prompt: entrance.first,
    isStray: false,
  }));
  for (let left = MOST_PROMPTS; open.length > 0;) {
    const tries = open.map((each) => triesFor(each, guide, compared));
    const arrivals = await follow(
      guide,
      open.flatMap(({ entrance }, at) => tries[at].map((turns) => ({ entrance, turns }))),
    );
    open = open
      .flatMap((each, at) =>
        chosen(each, arrivals.splice(0, tries[at].length), compared).flatMap(
          ({ arrival, isStray }): Open | [] => {
            const { turns, end, next } = arrival;
            if (end) routes.get(each.entrance)!.push({ turns, end, isStray, arrival });
            return next && turns.length < MOST_TURNS
              ? { entrance: each.entrance, turns, prompt: next, isStray }
              : [];
          },
        ),
      )
      .slice(0, left);
    left -= open.length;
  }
  return [...routes.values()];
}

/** Whether the first prompt has answers that do three different things, of which one may be nothing. */
export async function isMenu(guide: Guide, entrance: Entrance): Promise<boolean> {
  const tries = triesFor(
    { entrance, turns: [], prompt: entrance.first, isStray: false },
    guide,
    guide.target.code.compared,
  );
  const arrivals = await follow(
    guide,
    tries.map((turns) => ({ entrance, turns })),
  );
  return new Set(arrivals.filter((arrival) => textOf(arrival) !== '-1').map(courseOf)).size > 2;
}

async function follow(
  { target, promptDepth }: Guide,
  tries: readonly { entrance: Entrance; turns: Turn[] }[],
): Promise<Arrival[]> {
  const runs = await target.run(
    tries.map(({ entrance: { before, step, home }, turns }) => {
      const replies = turns.map(({ prompt, text }) => ({ to: prompt.id, text }));
      return {
        promptDepth,
        home: home?.id,
        steps: [...before, { ...step, replies, limit: USUAL_LIMIT, isProfiled: true }],
      };
    }),
  );
  return runs.map((run, at) => {
    const { entrance } = tries[at];
    const answer = run.answers.at(entrance.before.length);
    const { waitsAt, path, printed = '', typed = [] } = (answer ?? run).talk ?? {};
    // A smaller count leaves the last values unread.
    const turns = tries[at].turns.slice(
      0,
      typed.length === tries[at].turns.length - 1 &&
        tries[at].turns.some(({ text, kind }) => kind === 'fixed' && text === String(ROUNDS))
        ? -1
        : undefined,
    );
    const isHome = answer !== undefined && waitsAt?.id === entrance.home?.id;
    const stop = run.ending === 'exited' ? 'exit' : 'failure';
    return {
      ...{ turns, printed, path: path?.id, steps: answer?.steps, lines: () => path?.lines() ?? [] },
      ...(isHome ? { end: 'home' } : waitsAt ? { next: waitsAt } : { end: stop }),
    };
  });
}

const earlier = ({ turns, prompt }: Open): Turn[] => turns.filter((turn) => turn.prompt.id === prompt.id);

/** The program is in a loop that reads values, and has had enough of them. */
const isLooping = (open: Open): boolean => earlier(open).length >= ROUNDS && earlier(open)[0].kind === 'hole';

/** An answer that the program does not compare with anything, and that sorts beside this one. */
function neighbourOf(text: string, compared: readonly string[]): string {
  const next =
    String.fromCharCode(text.charCodeAt(0) + (text[0].toLowerCase() === 'z' ? -9 : 1)) + text.slice(1);
  return compared.includes(next) ? neighbourOf(next, compared) : next;
}

const isWord = (text: string): boolean => Number.isNaN(Number(text));

function triesFor(open: Open, guide: Guide, compared: readonly string[]): Turn[][] {
  const { turns, prompt, entrance } = open;
  const { asks } = prompt;
  const isSingle = asks === 'letter' || asks === 'key';
  const suits = (text: string): boolean =>
    asks === 'number' ? !isWord(text) : !isSingle || text.length === 1;
  const adding =
    (kind: Turn['kind']) =>
    (text: string): Turn[] => [...turns, { prompt, text, kind }];
  if (isLooping(open)) {
    const counts = turns.flatMap((turn, at) =>
      turn.kind === 'hole' &&
      turns.findLastIndex((other) => other.prompt.id === turn.prompt.id) === at &&
      at < turns.indexOf(earlier(open)[0])
        ? [turns.with(at, { ...turn, text: String(ROUNDS), kind: 'fixed' })]
        : [],
    );
    // "Another?" is asked each time round, and holds no value.
    const last = turns.at(-1)!;
    const asked = turns.map((turn): Turn =>
      turn.prompt.id === last.prompt.id ? { ...turn, text: '1', kind: 'fixed' } : turn,
    );
    const stops =
      last.prompt.id === prompt.id
        ? []
        : ENDINGS.map((text) => asked.with(-1, { ...last, text, kind: 'fixed' }));
    return [
      ...counts.toReversed(),
      ...stops,
      ...[...ENDINGS, ...compared].filter(suits).map(adding('fixed')),
    ];
  }
  const [absent, present] = guide.valuesFor(prompt);
  if (earlier(open)[0]?.kind === 'hole') return [adding('hole')(absent)];
  const isHome = turns.length === 0 && entrance.home !== undefined;
  const numbers = [...range(1, isHome ? 17 : 7), 0].map(String);
  const words = compared.filter(isWord);
  const others = isHome ? compared : [...words, '-1'];
  const texts = [
    ...(asks === 'key' ? [''] : []),
    ...numbers,
    ...others,
    ...words.map((word) => neighbourOf(word, compared)),
  ];
  return [...new Set([...texts, absent, present])].filter(suits).map(adding('hole'));
}

/** Those of the answers that are worth going on with. */
function chosen(
  open: Open,
  arrivals: Arrival[],
  compared: readonly string[],
): { arrival: Arrival; isStray: boolean }[] {
  const { prompt, turns, entrance, isStray } = open;
  const isOnward = ({ next }: Arrival): boolean =>
    next !== undefined && next.id !== prompt.id && turns.every((turn) => turn.prompt.id !== next.id);
  const isHome = ({ end }: Arrival): boolean => end === 'home';
  const one = (arrival: Arrival | undefined, kind?: Turn['kind']): ReturnType<typeof chosen> =>
    arrival ? [{ arrival: kind ? as(arrival, kind) : arrival, isStray }] : [];
  if (isLooping(open))
    return one(
      arrivals.find((each) => isHome(each) || isOnward(each)) ??
        arrivals.find(({ end }) => end === 'failure'),
    );
  if (earlier(open)[0]?.kind === 'hole') return one(arrivals[0]);
  // A menu inside the menu has come round again, and is left by the shortest way.
  if (earlier(open).length > 0)
    return one(
      arrivals.filter(isHome).sort((first, second) => first.steps! - second.steps!)[0] ??
        arrivals.find(isOnward),
      'fixed',
    );

  if ((turns.length === 0 && entrance.home) || isChoice(arrivals, compared)) {
    const groups = new Map<string, Arrival[]>();
    for (const arrival of arrivals)
      groups.set(courseOf(arrival), [...(groups.get(courseOf(arrival)) ?? []), arrival]);
    const branches = [...groups.values()].filter(([first]) => first.next?.id !== prompt.id);
    const staying = branches.filter(([{ end }]) => end !== 'exit');
    // "Go on?" has one answer that does, and is no part of an operation's name.
    const kind = staying.length === 1 && turns.length > 0 ? 'fixed' : 'choice';
    return branches.map(([first, ...others]) => ({
      arrival: as(first, kind),
      isStray: isStray || (others.length > 2 && kind === 'choice'),
    }));
  }
  if (prompt.asks === 'key') return one(arrivals[0], 'fixed');
  const likely = [...arrivals.slice(-2), ...arrivals.filter((each) => textOf(each) === '2')];
  const hasGoneOn = ({ next }: Arrival): boolean => next !== undefined && next.id !== prompt.id;
  return one(likely.find(hasGoneOn) ?? likely.find(isHome) ?? likely.find(({ next }) => next) ?? likely[0]);
}

const textOf = ({ turns }: Arrival): string => turns.at(-1)!.text;
const as = (arrival: Arrival, kind: Turn['kind']): Arrival => ({
  ...arrival,
  turns: arrival.turns.with(-1, { ...arrival.turns.at(-1)!, kind }),
});
const courseOf = ({ end, next, path }: Arrival): string => `${end} ${next?.id} ${path}`;

function isChoice(arrivals: readonly Arrival[], compared: readonly string[]): boolean {
  const at = (text: string): Arrival => arrivals.find((arrival) => textOf(arrival) === text)!;
  const differ = (first: string, second: string): boolean => courseOf(at(first)) !== courseOf(at(second));
  const words = arrivals.map(textOf).filter((text) => isWord(text) && compared.includes(text));
  if (words.some((word) => differ(word, neighbourOf(word, compared)))) return true;
  const isQuantity = [2, 3, 4].some(
    (number) => !differ(`${number}`, `${number + 1}`) && at(`${number}`).steps !== at(`${number + 1}`).steps,
  );
  // Only a quantity can be too large.
  const isRange = !differ('2', '3') && !differ('3', '4') && differ('4', textOf(arrivals.at(-2)!));
  return !isQuantity && !isRange && differ('1', '2');
}
