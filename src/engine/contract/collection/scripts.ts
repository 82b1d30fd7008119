// Scripts that aim at the edges: empty, one value, the first and the last, emptied and refilled, full, and wrapped round.

import { range, shuffled } from '../../util/arrays';
import { seededRandom } from '../../util/numbers';
import type { Given } from './meaning';
import { isAllowed, isFull, stateOf, type Bound, type Contract } from './model';
import { moveOf, type Move, type Script } from './operation';

const [WALKS, WALK_LENGTH] = [14, 36];
/** A list's faults show with a few values. A tree or a heap needs a few levels. */
const [SHORT, DEEP] = [4, 15];
/** With fewer unused values than this, the middling, the least and the greatest are not all different. */
const LEAST_FRESH = 5;
const MOST_LOOKUPS = 8;
/** Places among the usual values. Three in each order make each rotation, and seven give a node of each kind. */
const SMALL = [[], [12], [12, 4], [12, 18, 4]];
const TREES = [
  [4, 12, 18],
  [18, 12, 4],
  [4, 18, 12],
  [18, 4, 12],
  [12, 18],
  [12, 4, 18, 2, 8, 15, 22],
  [12, 4, 22, 15, 18, 8, 6],
];
const WORDS = [
  [6, 7],
  [7, 6],
  [2, 3, 4],
  [7, 8, 9],
];

export interface Cast {
  contract: Contract;
  bounds: readonly Bound[];
  fill(values: readonly number[]): Script;
  /** How many values it is worth adding to see it fill or grow. */
  most: number;
}

/** A script that keeps track of what the structure should hold. */
class Plan {
  readonly moves: Move[] = [];
  items: readonly number[];
  private used: number;
  isOver = false;

  constructor(private readonly cast: Cast) {
    this.items = cast.contract.initial;
    this.used = this.items.length;
  }

  /** Whether it was allowed. */
  add(move: Move): boolean {
    const { contract } = this.cast;
    const state = stateOf(contract, this.items);
    if (this.isOver || !isAllowed(contract, state, move, this.used)) return false;
    const { meaning } = contract.bounds.get(move.use)!;
    const isRefused = meaning.verb === 'insert' && isFull(contract, this.items, this.used);
    const next = isRefused ? this.items : (meaning.next?.(state, move) ?? this.items);
    this.used += Math.max(0, next.length - this.items.length);
    this.items = next;
    this.isOver = meaning.verb === 'free';
    this.moves.push(move);
    return true;
  }

  addAll(moves: Script): this {
    for (const move of moves) this.add(move);
    return this;
  }

  /** Those that it has never held, since an array keeps old ones where they cannot be told from new. */
  get fresh(): number[] {
    const { session, view } = this.cast.contract;
    const old = view === 'unread' ? this.moves.flatMap(({ value, batch }) => [value, ...batch]) : this.items;
    return session.values.usual.filter((value) => !old.includes(value));
  }

  /** Every kind of argument for an operation. */
  choices(bound: Bound, fresh = this.fresh): Move[] {
    const { use, meaning } = bound;
    const { items } = this;
    const spread = [fresh[fresh.length >> 1], fresh[0], fresh.at(-1)!];
    if (fresh.length < LEAST_FRESH) return meaning.takes.length === 0 ? [moveOf(use)] : [];
    let givens: Partial<Given>[] = [{ value: spread[0], batch: [...spread, fresh[1]] }];
    if (meaning.takes.includes('position'))
      givens = range(0, items.length + 2).map((position) => ({ value: spread[0], position }));
    else if (meaning.takes.includes('member'))
      givens = [...items, ...this.lookalikes(bound, fresh), ...spread].map((member) => ({
        value: fresh[1],
        member,
      }));
    else if (meaning.takes.includes('value'))
      givens = [...spread, ...items.slice(0, 2)].map((value) => ({ value }));
    return givens.map((given) =>
      moveOf(use, meaning.takes.includes('value') ? given : { ...given, value: 0 }),
    );
  }

  /** Asks every question once, and for each value whether it is there. */
  ask(extra: readonly number[] = []): this {
    for (const { use, meaning } of this.cast.bounds) {
      if (meaning.next) continue;
      if (meaning.takes.length === 0) this.add(moveOf(use));
      if (meaning.verb === 'find')
        this.addAll(
          [...new Set([...this.items.slice(-MOST_LOOKUPS), ...extra])].map((member) =>
            moveOf(use, { member }),
          ),
        );
    }
    return this;
  }

  /** Where memory cannot be read, only taking the values out may show them all. */
  drain(): this {
    const taker = this.cast.bounds.find(({ meaning }) => meaning.verb === 'take');
    const peek = this.cast.bounds.find(({ meaning }) => meaning.verb === 'peek' && meaning.end);
    while (taker && !this.cast.contract.linked && this.items.length > 0) {
      if (peek) this.add(moveOf(peek.use));
      if (!this.add(moveOf(taker.use))) break;
    }
    return this;
  }

  /** Absent values whose text begins like that of one that is there. */
  private lookalikes({ use, meaning }: Bound, fresh: readonly number[]): number[] {
    const { view, session } = this.cast.contract;
    if (view === 'trie')
      return fresh.filter((value) =>
        this.items.some((item) => Math.abs(this.rank(item) - this.rank(value)) === 1),
      );
    // A search may be meant to match a part of a word. A delete is not.
    const isText =
      session.values.spelling === 'numbers' && use.operation.holes.every(({ asks }) => asks === 'word');
    return isText && meaning.id === 'delete'
      ? this.items.slice(0, 1).map((item) => Math.floor(item / 10))
      : [];
  }

  private rank(value: number): number {
    return this.cast.contract.session.values.usual.indexOf(value);
  }
}

const isDeep = ({ contract, bounds }: Cast): boolean =>
  contract.view === 'tree' ||
  contract.view === 'trie' ||
  bounds.some(({ meaning: { end } }) => end === 'least' || end === 'greatest');

/** Each operation, with each kind of argument, on each small structure. */
export function edgeScripts(cast: Cast): Script[] {
  const { usual } = cast.contract.session.values;
  const deep = cast.contract.view === 'trie' ? WORDS : TREES;
  const starts = isDeep(cast) ? [...SMALL, ...deep] : SMALL;
  return starts.flatMap((places) => {
    const start = (): Plan => new Plan(cast).addAll(cast.fill(places.map((at) => usual[at])));
    const questions = start();
    for (const bound of cast.bounds) if (!bound.meaning.next) questions.addAll(questions.choices(bound));
    const changes = cast.bounds
      .filter(({ meaning }) => meaning.next)
      .flatMap((bound) =>
        start()
          .choices(bound)
          .slice(0, cast.contract.view === 'list' && bound.meaning.end ? 1 : undefined),
      )
      .flatMap((move) => {
        const plan = start();
        return plan.add(move) ? [plan.ask(move.member ? [move.member] : []).drain().moves] : [];
      });
    return [questions.moves, ...changes];
  });
}

/** With 0, which a script's tests take for false; and with large numbers, of which equal ones are different objects. */
export function idiomScripts(cast: Cast): Script[] {
  const { session, linked } = cast.contract;
  const { values, stage, target } = session;
  if (!target.idiom || !linked || values.spelling !== 'numbers') return [];
  const [low, high] = [values.usual[4], values.usual[18]];
  // A 0 that is printed cannot be told from a count, nor one that is returned from a "no".
  const isLegible = ({ use, meaning, voice }: Bound): boolean =>
    voice.channel.in !== 'output' &&
    (meaning.verb !== 'find' || use.operation.functions[0].result?.holds === 'flag');
  const scriptsFor = (stored: number[], member: number, bounds: readonly Bound[]): Script[] =>
    bounds
      .filter(({ meaning }) => ['member', ''].includes(meaning.takes.join()) && meaning.verb !== 'free')
      .map(({ use }) => new Plan(cast).addAll([...cast.fill(stored), moveOf(use, { member })]).moves);
  const large = values.many(3);
  const zeros = stage.menu
    ? []
    : [
        [0, high, low],
        [high, 0, low],
      ];
  return [
    ...scriptsFor(large, large[1], cast.bounds),
    ...zeros.flatMap((stored) => [
      cast.fill(stored),
      ...scriptsFor(stored, 0, cast.bounds.filter(isLegible)),
    ]),
  ];
}

/** Seeded walks that fill it and empty it in turn. */
export function walkScripts(cast: Cast): Script[] {
  const random = seededRandom(1);
  const pick = <T>(some: readonly T[]): T => some[random() % some.length];
  const doing = (...verbs: string[]): Bound[] =>
    cast.bounds.filter(({ meaning }) => verbs.includes(meaning.verb));
  const [adders, removers, enders] = [doing('insert'), doing('delete', 'take'), doing('free')];
  const others = cast.bounds.filter(({ meaning }) => meaning.verb !== 'free');
  return range(0, others.length > 0 ? WALKS : 0).map((walk) => {
    const plan = new Plan(cast);
    const top = isDeep(cast) && walk % 3 > 0 ? DEEP : 1 + (walk % SHORT) + cast.contract.initial.length;
    let isFilling = true;
    for (let turn = 0; turn < (top === DEEP ? 2 : 1) * WALK_LENGTH; turn++) {
      isFilling = isFilling ? plan.items.length < top : plan.items.length === 0;
      const main = isFilling ? adders : removers;
      const bound = pick(main.length > 0 && random() % 3 > 0 ? main : others);
      const fresh = shuffled(plan.fresh, random);
      const choices = plan.choices(bound, fresh);
      const from = random();
      for (const at of choices.keys()) if (plan.add(choices[(from + at) % choices.length])) break;
    }
    plan.ask().drain();
    return enders.length > 0 ? plan.addAll([moveOf(pick(enders).use)]).moves : plan.moves;
  });
}

/** Fills it to the brim and past it, empties it, and goes round it twice with few values in it. */
export function fullScripts(cast: Cast): Script[] {
  const { contract, bounds, most } = cast;
  const values = contract.session.values.many(2 * most + 4);
  const size = Math.min(most, (contract.capacity ?? most) + 2, values.length >> 1);
  const takers = bounds.filter(({ meaning }) => meaning.verb === 'take');
  const adders = bounds.filter(
    ({ meaning }) => meaning.verb === 'insert' && meaning.takes.join() === 'value' && meaning.id !== 'start',
  );
  return adders.flatMap((adder) => {
    const laps = (contract.linked ? [] : takers).flatMap((taker) =>
      [2, size - 2].map((load) => lapScript(cast, adder, taker, { values, size, load })),
    );
    return [brimScript(cast, adder, values, size), ...laps];
  });
}

const adding = ({ use }: Bound, values: readonly number[]): Script =>
  values.map((value) => moveOf(use, { value }));

function brimScript(cast: Cast, adder: Bound, values: readonly number[], size: number): Script {
  const plan = new Plan(cast);
  for (const some of [shuffled(values.slice(0, size), seededRandom(2)), values.slice(size, size + 2)])
    plan.addAll(adding(adder, some)).ask().drain();
  return plan.moves;
}

/** Takes one and adds one until it has gone past the end of its array, with `load` values in it. */
function lapScript(
  cast: Cast,
  adder: Bound,
  taker: Bound,
  { values, size, load }: { values: readonly number[]; size: number; load: number },
): Script {
  const end = load + size + 1;
  const plan = new Plan(cast).addAll(adding(adder, values.slice(0, load)));
  for (const value of values.slice(load, end)) {
    if (plan.items.length > 0) plan.add(moveOf(taker.use));
    plan.add(moveOf(adder.use, { value }));
    if (size < DEEP) plan.ask();
  }
  plan.addAll(adding(adder, values.slice(end, end + 2)));
  return plan.ask().drain().moves;
}
