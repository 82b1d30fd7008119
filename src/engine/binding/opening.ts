// Finds a way to insert: call a function with a key, and look. In a hash table the key turns up, and where it turns
// up depends on the key alone.

import { lostBlocks } from '../graph/object-graph';
import { arraysSpreadOver, elementsOn, type Sight } from '../shape/sight';
import { gives, IS_TABLE, type Call, type Callable, type Parameter } from '../target/functions';
import { isOverrun, type Conditions, type Target } from '../target/target';
import {
  callsWithKey,
  callWithoutKey,
  fits,
  keyParameter,
  keyPlaces,
  mayBeTable,
  typedCalls,
  withLinesRead,
} from './arguments';
import { calling, inserting, looking, probe, settingUp, tableOf, VALUES, type Probe } from './bench';
import { withSize, type KeyStyle, type Opening, type SetUp } from './binding';
import { fitted } from './key-styles';
import type { SetUps } from './set-ups';

const [BATCH, MOST_ATTEMPTS] = [12, 96];
const KEYS_ALONE = 6;
/** If this changes where a key goes, the parameter that takes it is a length or a size. */
const TINY_VALUE = 2;

export interface Search {
  target: Target;
  functions: readonly Callable[];
  setUps: SetUps;
  styles: readonly KeyStyle[];
  conditions: Conditions;
  /** The function is to be typed its key. */
  isTyped: boolean;
}

type Attempt = Pick<Opening, 'setUp' | 'insert' | 'style'>;

/** An attempt that got no key into a table, and what it did instead. */
export interface Miss extends Attempt {
  /** `stored`: it kept the key, but not as a hash table does. `lost`: it made a node, and nothing points at that.
   * `unconfirmed`: it chose a bucket by the key but kept no key there, so only a lookup can show it to be an insert. */
  outcome: 'nothing' | 'changed' | 'stored' | 'one bucket' | 'lost' | 'unconfirmed' | 'failed';
  tried: Probe;
}

/** The ways to insert with one function, the likeliest first. The attempts that failed are added to `misses`. */
export async function* openingsOf(
  func: Callable,
  search: Search,
  misses: Miss[],
  only?: SetUp,
): AsyncGenerator<Opening> {
  const { target, conditions } = search;
  const attempts = (await attemptsAt(func, search, only)).slice(0, MOST_ATTEMPTS);
  for (let from = 0; from < attempts.length; from += BATCH) {
    const batch = attempts.slice(from, from + BATCH);
    const experiments = batch.map(({ setUp, insert, style }) => [
      ...settingUp(setUp),
      looking(setUp, 'before'),
      ...inserting({ insert }, style.keys.slice(0, 1)),
      looking(setUp, 'after'),
    ]);
    for (const [at, tried] of (await probe(target, experiments, conditions)).entries()) {
      const result =
        (isUnderArray(tried) && !hasAsked(batch[at], tried)) ||
        tried.sight('after')?.holds(batch[at].style.keys[0])
          ? await confirm(batch[at], tried, search)
          : outcomeOf(batch[at], tried);
      const outcome = typeof result === 'string' ? result : !result.storesKeys && 'unconfirmed';
      if (outcome) misses.push({ ...batch[at], outcome, tried });
      if (typeof result !== 'string') yield result;
    }
  }
}

async function attemptsAt(func: Callable, search: Search, only?: SetUp): Promise<Attempt[]> {
  const { functions, setUps, styles, conditions, isTyped } = search;
  const attempts: Attempt[] = [];
  for (const keyAt of isTyped ? [-1] : keyPlaces(func)) {
    const tables = tablePlaces(func, keyAt);
    const ways = only ? [[only]] : await inTurn(tables, (table) => setUps.for(func, table, conditions));
    for (const setUp of new Set(ways.flat()))
      for (const style of styles) {
        const around = { functions, setUp, kind: style.kind, stores: true };
        const plain = isTyped ? callWithoutKey(func, around) : undefined;
        const calls = isTyped ? (plain ? typedCalls(plain) : []) : callsWithKey(func, keyAt, around);
        const loaders = calls
          .slice(0, 1)
          .flatMap((call) => (style.id === 'words' && !isTyped ? asLoader(call, keyAt) : []));
        for (const insert of [...calls, ...loaders].filter((call) => usesTable(call, setUp)))
          attempts.push({ setUp: usedBy(insert, setUp), insert, style: fitted(style, keyParameter(insert)) });
      }
  }
  return attempts;
}

async function inTurn<T, R>(items: readonly T[], act: (item: T) => Promise<R>): Promise<R[]> {
  const results: R[] = [];
  for (const item of items) results.push(await act(item));
  return results;
}

/** A table usually comes before its key. `undefined` stands for a global one. */
function tablePlaces({ parameters, kind }: Callable, keyAt: number): (Parameter | undefined)[] {
  if (kind !== 'function') return [parameters[0]];
  const possible = parameters.filter((parameter, at) => at !== keyAt && mayBeTable(parameter));
  const before = possible.filter((parameter) => keyAt < 0 || parameters.indexOf(parameter) < keyAt);
  return [
    ...before.slice(0, 1),
    undefined,
    ...possible.filter((parameter) => !before.includes(parameter)).slice(0, 2),
  ];
}

const asLoader = (call: Call, keyAt: number): Call[] =>
  call.func.parameters[keyAt].holds === 'text'
    ? [{ ...call, arguments: call.arguments.with(keyAt, { give: 'file' }) }]
    : [];

const usesTable = (call: Call, { held, origin }: SetUp): boolean =>
  origin === 'main' || held.length === 0 || gives(call, 'held');

/** Of what `main` passed, the key and the value are not the table's. */
function usedBy({ arguments: given }: Call, setUp: SetUp): SetUp {
  const held = setUp.held.filter((each) =>
    given.some((argument) => argument.give === 'held' && argument.held === each),
  );
  return setUp.origin === 'main' ? { ...setUp, held } : setUp;
}

function isUnderArray(tried: Probe): boolean {
  const [before, after] = [tried.sight('before'), tried.sight('after')];
  return before !== undefined && after !== undefined && before.contents !== after.contents;
}

/** It has asked for its key and been typed none, so what it did proves nothing. */
const hasAsked = ({ insert }: Pick<Attempt, 'insert'>, tried: Probe): boolean =>
  !insert.typed && tried.wantedInput('insert');

function outcomeOf({ style, insert }: Attempt, tried: Probe): Miss['outcome'] {
  const [before, after] = [tried.sight('before'), tried.sight('after')];
  if (!before || !after)
    return tried.stoppedIn === 'insert' && (tried.run.fault ?? isOverrun(tried.run)) ? 'failed' : 'nothing';
  if (after.holds(style.keys[0])) return 'stored';
  if (hasAsked({ insert }, tried)) return 'nothing';
  if (lostBlocks(after.graph).length > lostBlocks(before.graph).length) return 'lost';
  return before.digest === after.digest ? 'nothing' : 'changed';
}

/** Tries each of some keys alone in a table, one of them with another value, and a few together. */
async function confirm(
  attempt: Attempt,
  first: Probe,
  { target, conditions }: Search,
): Promise<Opening | Miss['outcome']> {
  const { setUp, style } = attempt;
  const keys = style.keys.slice(0, KEYS_ALONE);
  const look = looking(setUp, 'after');
  const makers = attempt.insert.arguments.flatMap((argument) =>
    argument.give === 'result' ? argument.call : [],
  );
  const [revalued, together, onlyMade, ...others] = await probe(
    target,
    [
      [...tableOf(attempt, keys.slice(0, 1), [TINY_VALUE]), look],
      [...tableOf(attempt, keys.slice(0, 3)), look],
      [...settingUp(setUp), ...makers.map((call) => calling(call, 'maker', keys[0])), look],
      ...keys.slice(1).map((key) => [...tableOf(attempt, [key], VALUES.slice(0, 1)), look]),
    ],
    conditions,
  );
  const alone = [first, ...others].flatMap((tried, at) => {
    const sight = tried.sight('after');
    return sight ? { sight, key: keys[at] } : [];
  });
  const [sights, survivors] = [alone.map(({ sight }) => sight), alone.map(({ key }) => key)];
  // The program may have put the same small number there itself.
  const isAdded = ({ sight, key }: (typeof alone)[number]): boolean =>
    sight.placesOf(key).length > (first.sight('before')?.placesOf(key).length ?? 0);
  const storesKeys = 2 * alone.filter(isAdded).length > alone.length;
  // A number that becomes the length of an array is a size, and no key.
  const isLength = ({ sight, key }: (typeof alone)[number]): boolean =>
    sight.arrays.some(({ length }) => length === Number(key));
  if (alone.length > 1 && alone.every(isLength)) return 'changed';
  const spread = arraysSpreadOver(sights, survivors, storesKeys ? survivors[0] : String(VALUES[0]));
  const arrays = spread.map(({ id }) => id);
  if (arrays.length === 0 && storesKeys) arrays.push(...(await spreadOnceGrown(target, attempt, conditions)));
  if (arrays.length === 0 && !storesKeys) return 'changed';
  if (arrays.length === 0)
    return setUp.origin === 'room' ? 'stored' : storedOutcome(together.sight('after'), keys.slice(0, 3));

  const placing = (sight?: Sight): string =>
    String(
      storesKeys
        ? sight?.placesOf(keys[0]).map(({ trail }) => trail.hash)
        : sight?.usage(keys[0]).get(arrays[0]),
    );
  const isByKeyAlone =
    !gives(attempt.insert, 'value') || placing(revalued.sight('after')) === placing(sights[0]);
  const isTrie = sights[0].leaves.some(
    ({ trail }) => elementsOn(trail).length >= Math.min(3, keys[0].length) && trail.depth >= 3 && !storesKeys,
  );
  const addsOthers =
    style.kind === 'integer' &&
    style.id !== 'small numbers' &&
    sights[0].holds(String(Number(keys[0]) - 1)) &&
    storesKeys;
  if (!isByKeyAlone || isTrie || addsOthers || onlyMade.sight('after')?.holds(keys[0]))
    return storesKeys ? 'stored' : 'changed';
  const opening = { ...attempt, insert: settled(attempt, first), arrays, storesKeys, conditions };
  return (await isSized(target, opening, sights, survivors))
    ? opening
    : { ...opening, setUp: { ...setUp, size: undefined } };
}

/** A table that starts with one bucket spreads keys only later. Unlike a list, it then does so whatever their order. */
async function spreadOnceGrown(target: Target, attempt: Attempt, conditions: Conditions): Promise<number[]> {
  const keys = attempt.style.keys.slice(0, KEYS_ALONE);
  const probes = await probe(
    target,
    [keys, keys.toReversed()].map((order) => [...tableOf(attempt, order), looking(attempt.setUp, 'after')]),
    conditions,
  );
  const [forwards, backwards] = probes.map((tried) =>
    keys.map((key) => elementsTo(tried.sight('after'), key)),
  );
  const isSpreadOver = (id: number): boolean => {
    const [indexes, others] = [forwards, backwards].map((ways) =>
      ways.map((way) => way.find(({ array }) => array.id === id)?.index ?? NaN),
    );
    const used = new Set(indexes).size;
    // A sorted array is steady too, but fills its first places.
    const isPacked = used === keys.length && Math.max(...indexes) < used;
    return indexes.every((index, at) => index === others[at]) && used > 2 && !isPacked;
  };
  return forwards[0]
    .map(({ array }) => array.id)
    .filter(isSpreadOver)
    .slice(0, 1);
}

/** Those that the key hangs from, the outermost first. */
function elementsTo(sight: Sight | undefined, key: string): ReturnType<typeof elementsOn> {
  const place = sight?.placesOf(key).at(0);
  return place ? elementsOn(place.trail) : [];
}

/** The number that we took for a size may have been a seed, or a choice in a menu. */
async function isSized(
  target: Target,
  opening: Opening,
  sights: readonly Sight[],
  keys: readonly string[],
): Promise<boolean> {
  const { setUp, arrays, conditions } = opening;
  if (setUp.size === undefined) return false;
  const larger = withSize(opening, 8 * setUp.size + 3);
  const probes = await probe(
    target,
    keys.map((key) => [...tableOf(larger, [key], VALUES), looking(setUp, 'after')]),
    conditions,
  );
  const placing = (sight: Sight | undefined, key: string): string =>
    JSON.stringify([
      sight?.usage(key).get(arrays[0]),
      sight?.arrays.find(({ id }) => id === arrays[0])?.length,
    ]);
  return keys.some((key, at) => placing(probes[at].sight('after'), key) !== placing(sights[at], key));
}

/** Keys that all hang from one element of an array are in a hash table whose hash is of no use. */
function storedOutcome(sight: Sight | undefined, keys: readonly string[]): Miss['outcome'] {
  const elements = keys.map((key) => elementsTo(sight, key).at(0));
  const isOneBucket = elements.every(
    (element) => element && element.array.length > 2 && element.index === elements[0]!.index,
  );
  return isOneBucket ? 'one bucket' : 'stored';
}

/** An insert that gives the table back may give another one. */
function settled({ insert, setUp }: Attempt, tried: Probe): Call {
  const { facts, linesRead } = tried.answer('insert')!;
  const { result } = insert.func;
  const table = setUp.held.find(({ slot }) => slot === 0);
  const isReturned =
    result && table && facts[0] === IS_TABLE && result.stars === table.stars && fits(table, result);
  return withLinesRead(isReturned ? { ...insert, keeps: table } : insert, linesRead);
}
