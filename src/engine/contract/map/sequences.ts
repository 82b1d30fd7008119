// The scripts that a table is tried on. All are seeded, so a check gives the same result each time.

import { isLoader } from '../../binding/bench';
import { GROUP } from '../../binding/homes';
import type { Parameter } from '../../target/functions';
import type { EmptyValue } from '../../target/target';
import { range } from '../../util/arrays';
import { seededRandom } from '../../util/numbers';
import {
  CLEAR,
  COUNT,
  find,
  insert,
  inserting,
  remove,
  update,
  withValues,
  type Operation,
  type Script,
} from './script';
import type { Subject } from './subject';

const MOST_STAGED = 70;
/** A large table is filled until it must have grown, if it ever does. */
const [MANY_KEYS, MOST_KEYS, GROWN_LOADS] = [3000, 30_000, { chains: 2.1, slots: 0.92 }];

const verifying = (keys: readonly string[]): Operation[] => [...keys.map(find), COUNT];

/** Deletes and updates at the head, middle and tail of one chain or run. */
function withinBucket(mates: readonly string[]): Script[] {
  const [spare, group] = [mates.at(-1)!, mates.slice(0, Math.max(2, Math.min(3, mates.length - 1)))];
  const filled = [...inserting(group), ...verifying(mates)];
  return [
    [
      ...filled,
      remove(spare),
      ...verifying(mates),
      ...inserting(group),
      ...verifying(mates),
      ...group.map(update),
      ...verifying(mates),
    ],
    [...filled, CLEAR, ...verifying(mates), ...filled],
    ...group.flatMap((key) => {
      const others = group.filter((other) => other !== key);
      const deleted = [...filled, remove(key), ...verifying(mates)];
      return [
        [...deleted, insert(spare), insert(key), ...verifying(mates)],
        [...deleted, ...inserting(others), ...verifying(mates), ...others.map(remove), ...verifying(mates)],
      ];
    }),
  ];
}

/** A comparison that stops at the end of either key takes one for the other. */
function withPrefix(pair: readonly string[]): Script[] {
  return [pair, pair.toReversed()].map(([stored, other]) => [
    insert(stored),
    find(other),
    remove(other),
    find(stored),
    insert(other),
    ...verifying(pair),
  ]);
}

/** Looks for every key at every count, so that no resize is passed over; then empties the table and fills it again. */
function staged(keys: readonly string[]): Script {
  const upwards = keys.flatMap((key, at) => [insert(key), ...verifying(keys.slice(0, at + 2))]);
  const downwards = keys.flatMap((key, at) => [remove(key), ...verifying(keys.slice(at))]);
  return [...upwards, ...downwards, ...inserting(keys.toReversed()), ...verifying(keys)];
}

/** Never many keys at once, but ever new ones, so that tombstones pile up. */
function churn(keys: readonly string[], live: number): Script {
  return keys.flatMap((key, at) => [
    find(key),
    insert(key),
    find(key),
    ...(at >= live ? [remove(keys[at - live]), COUNT] : []),
  ]);
}

function mixed(keys: readonly string[], length: number, seed: number): Script {
  const random = seededRandom(seed);
  const makers = [insert, insert, insert, remove, remove, find, find, find, () => COUNT];
  const any = <T>(items: readonly T[]): T => items[random() % items.length];
  return [...range(0, length).map(() => any(makers)(any(keys))), ...verifying(keys)];
}

function inOtherCases(keys: readonly string[]): Script {
  const upper = (key: string): string => key.replace(/[a-z]+/g, (letters) => letters.toUpperCase());
  const forms = keys.flatMap((key) => [upper(key.slice(0, 1)) + key.slice(1), upper(key)]);
  return [
    ...inserting(keys),
    ...forms.map(find),
    ...keys.slice(0, 4).map(upper).map(remove),
    ...verifying(keys),
  ];
}

/** Values that the language's tests take for false, of the types that the insert can be given. */
function withEmptyValues({ target, binding }: Subject, [key, other]: readonly string[]): Script[] {
  const { func, arguments: given } = binding.insert;
  const parameter = func.parameters[given.findIndex(({ give }) => give === 'value')] as Parameter | undefined;
  const suits = (value: EmptyValue): boolean =>
    parameter?.holds === 'anything' ||
    parameter?.holds === { number: 'integer', string: 'text', boolean: 'flag' }[typeof value as string];
  return (target.idiom?.emptyValues ?? []).filter(suits).flatMap((emptyValue) => {
    const storing = { ...insert(key), emptyValue };
    const both = verifying([key, other]);
    return [
      [storing, insert(other), ...both, insert(key), ...both],
      [insert(key), storing, ...both, remove(key), ...both],
    ];
  });
}

/** The keys that scripts are aimed with. */
export interface Aims {
  keys: readonly string[];
  /** Keys of one bucket; of the last bucket; and two of one bucket, of which one begins with the other. */
  mates: readonly string[];
  lastMates: readonly string[];
  prefixPair?: readonly string[];
  /** How many buckets the table has with one key, and the last that a key was seen to start at. */
  buckets: number;
  lastHome: number;
}

/** In rounds, the shortest scripts first. */
export function sequencesFor(
  subject: Subject,
  { keys, mates, lastMates, prefixPair, buckets }: Aims,
  hasChains: boolean,
): Script[][] {
  const first = (count: number): string[] => keys.slice(0, count);
  const crowded = (count: number): string[] => [...new Set([...mates, ...first(count)])];
  const halves = (some: string[]): Script[] =>
    [0, 1].map((side) => [...inserting(some.filter((_, at) => at % 2 === side)), ...verifying(some)]);
  const enough = Math.ceil(buckets * (hasChains ? GROWN_LOADS.chains : GROWN_LOADS.slots));
  const many = first(enough > MOST_KEYS ? MANY_KEYS : Math.max(MANY_KEYS, enough));
  const cases = subject.promises.ignoresCase ? [inOtherCases(first(40))] : [];
  const single = [find(keys[0]), remove(keys[0]), COUNT, ...staged(first(1))];
  const [aimed, wrapping] = [mates, lastMates].map((some) => (some.length > 1 ? withinBucket(some) : []));
  const prefixes = prefixPair ? withPrefix(prefixPair) : [];
  // A look costs more than a lookup.
  const scale = subject.binding.find ? 1 : 0.25;
  const rounds: Script[][] = isLoader(subject.binding)
    ? [
        [
          single,
          ...aimed.slice(0, 1),
          ...prefixes.map((script) => script.slice(0, 2)),
          ...halves(crowded(40)),
          [...inserting(first(60)), ...verifying(first(80))],
          ...cases,
        ],
        halves(first(MANY_KEYS)),
      ]
    : [
        [single, ...aimed, ...prefixes, ...wrapping],
        [
          ...[4, 6, 9, 12, 24, 48]
            .slice(0, 6 * scale)
            .flatMap((count, seed) => [
              mixed(crowded(count), 12 * count, seed),
              mixed(keys.slice(count, 2 * count + 1), 12 * count, -seed),
            ]),
          ...halves(crowded(40)),
          staged(first(MOST_STAGED)),
          churn(first(40), 0),
          churn(first(200 * scale), 1),
          churn(first(200 * scale), 5),
          ...cases,
          ...withEmptyValues(subject, mates.length > 1 ? mates : keys),
        ],
        [
          [
            ...inserting(many),
            ...verifying(many),
            ...many.filter((_, at) => at % 3 > 0).map(remove),
            ...verifying(many),
          ],
          ...(subject.binding.find ? [mixed(first(600), 6000, 7)] : []),
        ],
      ];
  return rounds.map((round) =>
    round.map((script) => withValues(script.filter(({ key }) => key !== undefined))),
  );
}

/** Every way of giving memory back: an update, a delete anywhere in a chain, a resize, and the end. */
export function leakSequences({ binding }: Subject, { keys, mates }: Aims): Script[] {
  const some = [...new Set([...mates, ...keys.slice(0, MOST_STAGED)])];
  const few = some.slice(0, GROUP - 1);
  // A lookup that gives a pointer or an object may have made it for its caller.
  const { result } = binding.find?.func ?? {};
  const makesNothing =
    binding.find &&
    (!result || (result.stars === 0 && (result.holds === 'integer' || result.holds === 'flag')));
  return [
    [...inserting(few), ...inserting(few), ...(makesNothing ? verifying(some.slice(0, 2 * GROUP)) : [])],
    [
      ...inserting(few),
      ...[...few.slice(1, 2), ...few].map(remove),
      ...inserting(few),
      ...few.toReversed().map(remove),
    ],
    // At some count, the first and the last bucket are in use.
    ...[8, 12, 24, 48].map((count) => inserting(keys.slice(count, 2 * count))),
    [...inserting(some), ...some.slice(GROUP).map(remove), ...inserting(some)],
  ].map(withValues);
}

/** Enough to tell a change that mends a fault from one that only moves it, and quick to run. */
export function mendingSequences({ binding }: Subject, { keys, mates }: Aims): Script[] {
  const some = [...new Set([...mates, ...keys.slice(0, 24)])];
  const scripts = isLoader(binding)
    ? [[...inserting(some), ...verifying(keys.slice(0, 40))]]
    : [
        mixed(some.slice(0, 6), 24, 1),
        mixed(some, 200, 2),
        staged(some),
        ...(mates.length > 1 ? withinBucket(mates) : []),
      ];
  return scripts.map((script) => withValues(script.filter(({ key }) => key !== undefined)));
}
