// The keys that a table is tried on: the user's, or else ones that any table of its kind must bear.

import { keyParameter } from '../../binding/arguments';
import { isLoader, looking, probe, tableOf } from '../../binding/bench';
import type { Opening } from '../../binding/binding';
import { capitalised, isInteger } from '../../binding/key-styles';
import { LEAST_VALUE } from '../../binding/meaning';
import { SIZES } from '../../binding/set-ups';
import { blockAt } from '../../graph/object-graph';
import { encodeText } from '../../keys/utf8';
import { argumentsIn } from '../../target/functions';
import type { Target } from '../../target/target';
import { range } from '../../util/arrays';
import { InputError } from '../../util/errors';
import { formatCount, plural, quote } from '../../util/format';
import { seededRandom } from '../../util/numbers';
import { isSpeller } from './promises';
import { find, insert, withValues } from './script';
import type { Subject } from './subject';

const [LEAST_KEYS, MOST_KEYS] = [4, 200_000];
const NUMBER_BOUND = 30_000;
/** So many large numbers must be turned away, as a broken table may lose any one. */
const OUTCOMES_NEEDED = 6;
const LONGEST_SPELLER_WORD = 45;
/** A table of keys of any type may have been told by us that they take 13 bytes. */
const LONGEST_UNTYPED = 12;
/** Short, so that a failure reads well; with anagrams and prefixes, which weak hashes and comparisons confuse. */
const FIRST_WORDS =
  'dog cat act cats god car cart care ant bee been bat tab cow eel fox hen owl pig rat tar art yak zoo zoom cot cut can'.split(
    ' ',
  );
/** What CS50's dictionary has besides: the shortest and the longest word, and apostrophes. */
const SPELLER_WORDS = [
  'a',
  'i',
  'an',
  "cat's",
  "i'd",
  "o'clock",
  'pneumonoultramicroscopicsilicovolcanoconiosis',
];

export interface Keys {
  /** In a seeded order. */
  list: string[];
  areGiven: boolean;
  /** The keys that it was not tried on, and why. */
  leftOut?: { what: string; reason: string };
}

const isUntyped = (call: Opening['insert']): boolean =>
  argumentsIn(call).some((argument) => argument.give === 'key' && argument.as);

function shuffled<T>(items: readonly T[]): T[] {
  const [random, order] = [seededRandom(1), [...items]];
  for (let at = order.length - 1; at > 0; at--) {
    const other = random() % (at + 1);
    [order[at], order[other]] = [order[other], order[at]];
  }
  return order;
}

/** A few short ones, so that a failure reads well, and then any. None is a value that we store, or a size that we give. */
function sampleNumbers(): number[] {
  const short = [...shuffled(range(2, LEAST_VALUE)), ...shuffled(range(100, 1000)).slice(0, 50)];
  return [...new Set([...short, ...shuffled(range(100, NUMBER_BOUND))])].filter(
    (number) => !SIZES.includes(number),
  );
}

/** Sample keys in any style, made once. */
export class Samples {
  private readonly made = new Map<string, string[]>();

  constructor(
    private readonly target: Target,
    private readonly words: readonly string[],
    readonly given?: readonly string[],
  ) {}

  /** Those that the opening's types can hold. A word or a number of the source may mark an empty slot. */
  for(opening: Opening, longest = this.longestFor(opening)): string[] {
    const { id, kind } = opening.style;
    const [least, most] = keyParameter(opening.insert)?.range ?? [-Infinity, Infinity];
    const name = [id, kind, longest, most].join();
    if (!this.made.has(name)) {
      const { literals } = this.target.code;
      const fits = (key: string): boolean =>
        kind === 'text' ? key.length <= longest : least <= Number(key) && Number(key) <= most;
      this.made.set(
        name,
        this.inStyle(opening).filter(
          (key) => fits(key) && (id === 'given' || !literals.has(key.toLowerCase())),
        ),
      );
    }
    return this.made.get(name)!;
  }

  longestFor({ insert: call }: Opening): number {
    return Math.min(
      keyParameter(call)?.longest ?? Infinity,
      this.target.longestText ?? Infinity,
      isUntyped(call) ? LONGEST_UNTYPED : Infinity,
    );
  }

  private inStyle({ style: { id, kind } }: Opening): string[] {
    if (id === 'given')
      return kind === 'text'
        ? [...this.given!]
        : this.given!.filter(isInteger).map((key) => String(BigInt(key)));
    if (id === 'digits') return shuffled(range(1000, NUMBER_BOUND)).map(String);
    if (id === 'small numbers') return shuffled(range(2, 40)).map(String);
    if (kind === 'integer') return sampleNumbers().map(String);
    const rest = shuffled(this.words.filter(({ length }) => length >= 3));
    const words = [
      ...new Set([...FIRST_WORDS, ...rest.filter(({ length }) => length <= 4).slice(0, 300), ...rest]),
    ];
    if (id === 'capitals') return words.map((word) => word.toUpperCase());
    return id === 'names' ? words.map(capitalised) : words;
  }
}

export async function keysFor(subject: Subject, samples: Samples): Promise<Keys> {
  const { binding } = subject;
  if (samples.given) return givenKeys(subject, samples.given);
  if (binding.style.kind === 'integer') return numbersFor(subject, samples);
  if (isSpeller(subject)) {
    const words = samples.for(binding, LONGEST_SPELLER_WORD);
    return {
      list: [...new Set([...words.slice(0, FIRST_WORDS.length), ...SPELLER_WORDS, ...words])],
      areGiven: false,
    };
  }
  const list = samples.for(binding, Math.min(samples.longestFor(binding), await roomForKey(subject)));
  const reason = `it works with keys such as ${quote(list[0])}`;
  return {
    list,
    areGiven: false,
    leftOut: binding.style.id === 'words' ? undefined : { what: 'words in small letters', reason },
  };
}

/** A table may give every key the same room, whatever its length. The size of a pointer is a slip, and no such choice. */
async function roomForKey({ target, binding }: Subject): Promise<number> {
  const keys = binding.style.keys.slice(0, 2);
  const probes = await probe(
    target,
    keys.map((key) => [...tableOf(binding, [key]), looking(binding.setUp, 'look')]),
    binding.conditions,
  );
  const [first, second] = probes.map((tried, at) => {
    const sight = tried.sight('look');
    const leaf = sight?.placesOf(keys[at]).find(({ form }) => form === 'text');
    const block = leaf && blockAt(sight!.graph, sight!.graph.memory.unsigned(leaf.address)!);
    return block?.state === 'allocated' && block.size !== sight!.graph.memory.word ? block.size : undefined;
  });
  return first !== undefined && first === second && keys[0].length !== keys[1].length ? first - 1 : Infinity;
}

/** A table that uses the key itself as the index, or turns away every large one, is kept to those that it takes. */
async function numbersFor(subject: Subject, samples: Samples): Promise<Keys> {
  const { binding } = subject;
  const all = samples.for({ ...binding, style: { ...binding.style, id: 'numbers' } });
  const outcomeOf = async (key: number): Promise<'taken' | 'refused' | 'failed'> => {
    const { replies, run } = await subject.runOne(withValues([insert(String(key)), find(String(key))]), {
      ...binding.conditions,
      keepsTable: true,
    });
    if (replies.at(1)?.isFound) return 'taken';
    return run.fault && run.fault.kind !== 'assertion' && binding.storesKeys ? 'failed' : 'refused';
  };
  const largest = all
    .toSorted((first, second) => Number(second) - Number(first))
    .slice(0, OUTCOMES_NEEDED)
    .map(Number);
  for (const key of largest)
    if (binding.isPresumed || (await outcomeOf(key)) !== 'refused') return { list: all, areGiven: false };
  let [taken, bound] = [Number(binding.style.keys[0]), largest.at(-1)!];
  while (bound - taken > 1) {
    const middle = (taken + bound) >> 1;
    if ((await outcomeOf(middle)) === 'taken') taken = middle;
    else bound = middle;
  }
  const list = [...new Set([...all, ...binding.style.keys])].filter((key) => Number(key) < bound);
  const reason = 'it has no room for them; if it is meant for those, give it your own keys';
  return { list, areGiven: false, leftOut: { what: `keys from ${formatCount(bound)} up`, reason } };
}

function givenKeys(subject: Subject, keys: readonly string[]): Keys {
  const { binding, target } = subject;
  const { range: [least, most] = [-(2n ** 31n), 2n ** 31n - 1n], longest: declared = Infinity } =
    keyParameter(binding.insert) ?? {};
  const longest = isUntyped(binding.insert) && binding.setUp.size !== undefined ? LONGEST_UNTYPED : declared;
  const isNumeric = binding.style.kind === 'integer';
  const other = isNumeric ? keys.find((key) => !isInteger(key)) : undefined;
  if (other !== undefined)
    throw new InputError(`The table takes integers, but ${quote(other)} is among the keys.`);
  const isOneWord = binding.insert.typed !== undefined || isLoader(binding);
  const isPrinted = binding.find?.meaning.signal === 'said';
  const isSpelling = isSpeller(subject);
  const canPass = (key: string): boolean => {
    if (isNumeric) return least <= BigInt(key) && BigInt(key) <= most;
    if (isSpelling) return key.length <= LONGEST_SPELLER_WORD && /^[a-z][a-z']*$/i.test(key);
    // Where the answer is printed, the key “not” could not be told from the rest of “not found”.
    const isInAnswer = isPrinted && target.code.literals.has(key.toLowerCase());
    return (
      key !== '' &&
      !key.includes('\0') &&
      !(isOneWord && /\s/.test(key)) &&
      !isInAnswer &&
      (longest === Infinity || encodeText(key).length <= longest)
    );
  };
  const passable = keys.filter(canPass);
  const spelled = passable.map((key) =>
    isNumeric ? String(BigInt(key)) : isSpelling ? key.toLowerCase() : key,
  );
  const list = withExtremesEarly(shuffled([...new Set(spelled)])).slice(0, MOST_KEYS);
  if (list.length < LEAST_KEYS)
    throw new InputError(
      `Give at least ${LEAST_KEYS} different keys that the table can take, or none to use the sample.`,
    );
  const dropped = keys.length - passable.length;
  const leftOut =
    dropped > 0
      ? { what: `${plural(dropped, 'key')} of yours`, reason: 'the table’s types cannot hold them' }
      : undefined;
  return { list, areGiven: true, leftOut };
}

/** Most sequences take the first keys. */
function withExtremesEarly(keys: string[]): string[] {
  const extremes = [
    keys.reduce((best, key) => (key.length > best.length ? key : best), ''),
    keys.reduce((best, key) => (key.length < best.length ? key : best), keys[0]),
    ...[/^-/, /^0$/, /^\W/, /\W/, /[^\0-\x7f]/, /[A-Z]/].map((pattern) =>
      keys.find((key) => pattern.test(key)),
    ),
  ];
  const early = new Set(keys.slice(0, LEAST_KEYS));
  for (const key of extremes) if (key !== undefined && keys.length > 0) early.add(key);
  return [...early, ...keys.filter((key) => !early.has(key))];
}
