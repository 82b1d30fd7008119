// Finds the ways through a program's prompts, by answering each in several ways and comparing the code that then runs.

import type { CallStep, Hole, Turn } from '../../contract/collection/operation';
import { USUAL_LIMIT } from '../../contract/collection/session';
import type { Prompt } from '../../target/talk';
import type { Run, Step, Target } from '../../target/target';
import { courseOf, ROUNDS, textOf, triesFor, worthFollowing, type Arrival, type Fork } from './answers';

const [MOST_TURNS, MOST_PROMPTS] = [14, 120];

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
  end: NonNullable<Arrival['end']>;
  /** Many other answers do the same as one of its choices, so that may be none that is offered. */
  isStray: boolean;
  arrival: Arrival;
}

/** A prompt whose answers are still to be tried. */
interface Open extends Fork {
  entrance: Entrance;
  isStray: boolean;
}

export interface Guide {
  target: Target;
  promptDepth: number;
  /** For a prompt that asks for a value: one that is not in the structure, and then one that is. */
  valuesFor(prompt: Prompt): [string, string];
}

export const choicesIn = (turns: readonly Turn[]): string[] =>
  turns.flatMap(({ kind, text }) => (kind === 'choice' ? text : []));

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

const openAt = (entrance: Entrance): Open => ({
  entrance,
  turns: [],
  prompt: entrance.first,
  isMenu: entrance.home !== undefined,
  isStray: false,
});

/** For each entrance. */
export async function routesFrom(guide: Guide, entrances: readonly Entrance[]): Promise<Route[][]> {
  const routes = new Map(entrances.map((entrance) => [entrance, [] as Route[]]));
  let open = entrances.map(openAt);
  for (let left = MOST_PROMPTS; open.length > 0; left -= open.length) {
    const arrivals = await answer(guide, open);
    const onward: Open[] = [];
    for (const [at, fork] of open.entries())
      for (const branch of worthFollowing(fork, arrivals[at], guide.target.code.compared)) {
        const { entrance } = fork;
        const { turns, end, next } = branch.arrival;
        const isStray = fork.isStray || branch.isStray;
        if (end) routes.get(entrance)!.push({ turns, end, isStray, arrival: branch.arrival });
        if (next && turns.length < MOST_TURNS)
          onward.push({ entrance, turns, prompt: next, isMenu: false, isStray });
      }
    open = onward.slice(0, left);
  }
  return [...routes.values()];
}

/** Whether the first prompt has answers that do three different things, of which one may be nothing. */
export async function isMenu(guide: Guide, entrance: Entrance): Promise<boolean> {
  const [arrivals] = await answer(guide, [openAt(entrance)]);
  return new Set(arrivals.filter((arrival) => textOf(arrival) !== '-1').map(courseOf)).size > 2;
}

/** For each prompt, where each of its answers leads. */
async function answer(guide: Guide, open: readonly Open[]): Promise<Arrival[][]> {
  const { target, promptDepth } = guide;
  const tries = open.map((fork) => triesFor(fork, guide.valuesFor(fork.prompt), target.code.compared));
  const runs = await target.run(
    open.flatMap(({ entrance: { before, step, home } }, at) =>
      tries[at].map((turns) => {
        const replies = turns.map(({ prompt, text }) => ({ to: prompt.id, text }));
        const steps = [...before, { ...step, replies, limit: USUAL_LIMIT, isProfiled: true }];
        return { promptDepth, home: home?.id, steps };
      }),
    ),
  );
  const left = [...runs];
  return open.map(({ entrance }, at) => tries[at].map((turns) => arrivalOf(entrance, turns, left.shift()!)));
}

function arrivalOf({ before, home }: Entrance, turns: Turn[], run: Run): Arrival {
  const last = run.answers.at(before.length);
  const { waitsAt, path, printed = '', typed = [] } = (last ?? run).talk ?? {};
  // A smaller count leaves the last value unread.
  const isCounted = turns.some(({ text, kind }) => kind === 'fixed' && text === String(ROUNDS));
  const arrival = {
    turns: isCounted && typed.length === turns.length - 1 ? turns.slice(0, -1) : turns,
    printed,
    path: path?.id,
    steps: last?.steps,
    lines: () => path?.lines() ?? [],
  };
  if (last && waitsAt?.id === home?.id) return { ...arrival, end: 'home' };
  if (waitsAt) return { ...arrival, next: waitsAt };
  return { ...arrival, end: run.ending === 'exited' ? 'exit' : 'failure' };
}
