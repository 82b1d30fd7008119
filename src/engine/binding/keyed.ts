// What a function that takes a key does with it: find it, delete it, change its value, insert it, or none of these.

import { isNeverSet } from '../graph/object-graph';
import { arraysIn } from '../shape/sight';
import { gives, type Call, type Callable, type Parameter } from '../target/functions';
import { hasDeclined, type Answer, type Target } from '../target/target';
import {
  callsWithKey,
  callWithoutKey,
  isSameType,
  keyParameter,
  keyPlaces,
  typedCalls,
  withLinesRead,
} from './arguments';
import {
  calling,
  inserting,
  isLoader,
  looking,
  probe,
  settingUp,
  tableOf,
  VALUES,
  watching,
  type Move,
  type Probe,
} from './bench';
import type { Lookup, Opening } from './binding';
import { isFound, meaningOf, type Sample } from './meaning';

const MOST_ATTEMPTS = 10;
const NEW_VALUE = VALUES[3];

/** One way to call a function, tried on a key that is there and then on one that is not. */
export interface Trial {
  call: Call;
  effect: 'failed' | 'none' | 'adds' | 'changes';
  /** It read the table's buckets, or crashed on its way to them. */
  usesTable: boolean;
  tried: Probe;
}

export class Keyed {
  private watch?: Move;
  private buckets?: number;

  constructor(
    private readonly target: Target,
    private readonly functions: readonly Callable[],
    readonly opening: Opening,
  ) {}

  private get keys(): string[] {
    return this.opening.style.keys;
  }

  probe(experiments: readonly (readonly Move[])[]): Promise<Probe[]> {
    return probe(this.target, experiments, this.opening.conditions);
  }

  async trialsOf(functions: readonly Callable[]): Promise<Trial[]> {
    const { opening, keys } = this;
    const { setUp } = opening;
    const start = tableOf(opening, keys.slice(0, 3));
    if (!this.watch) {
      const graph = (await this.probe([[...start, looking(setUp, 'look')]]))[0].answer('look')?.graph;
      this.watch = watching(graph, opening.arrays);
      this.buckets = graph && arraysIn(graph, opening.arrays).at(0)?.length;
    }
    const calls = [
      ...functions.flatMap((func) => this.callsOf(func)),
      ...(await this.typedCallsOf(functions)),
    ];
    const probes = await this.probe(
      calls.map((call) => [
        ...[...start, looking(setUp, 'before'), this.watch!],
        ...[calling(call, 'present', keys[2]), looking(setUp, 'between')],
        ...[calling(call, 'absent', keys[3]), looking(setUp, 'after')],
      ]),
    );
    return calls.map((call, at) => {
      const answer = probes[at].answer('present');
      const isWatched = this.target.checksMemory && opening.arrays.length > 0;
      const usesTable = !answer || !isWatched || answer.touchCount > 0;
      return {
        call: withLinesRead(call, answer?.linesRead ?? 1),
        effect: this.effectIn(probes[at]),
        usesTable,
        tried: probes[at],
      };
    });
  }

  private callsOf(func: Callable): Call[] {
    const { setUp, style, insert } = this.opening;
    const namesakes = keyPlaces(func).filter((at) => func.parameters[at].name === keyParameter(insert)?.name);
    const places = namesakes.length > 0 ? namesakes : keyPlaces(func);
    const calls = [false, true].flatMap((stores) => {
      const around = { functions: this.functions, setUp, kind: style.kind, stores, model: insert };
      return places.flatMap((keyAt) => callsWithKey(func, keyAt, around).slice(0, MOST_ATTEMPTS / 2));
    });
    const isOfTable = (call: Call): boolean =>
      gives(call, 'held') || !gives(insert, 'held') || setUp.origin === 'main';
    const shapeOf = ({ arguments: given }: Call): string =>
      given
        .map((argument) =>
          argument.give === 'result'
            ? argument.call.func.id
            : JSON.stringify({ ...argument, held: 0, use: 0 }),
        )
        .join();
    return [...new Map(calls.filter(isOfTable).map((call) => [shapeOf(call), call])).values()].slice(
      0,
      MOST_ATTEMPTS,
    );
  }

  /** For those that ask for something when they are called with no key. */
  private async typedCallsOf(functions: readonly Callable[]): Promise<Call[]> {
    const { setUp, style, insert } = this.opening;
    const around = { functions: this.functions, setUp, kind: style.kind, stores: false, model: insert };
    const calls = functions
      .flatMap((func) => (func.kind === 'destructor' ? [] : (callWithoutKey(func, around) ?? [])))
      .filter((call) => !gives(call, 'number'));
    const probes = await this.probe(
      calls.map((call) => [...tableOf(this.opening, this.keys.slice(0, 1)), calling(call, 'call')]),
    );
    return calls.filter((_, at) => probes[at].wantedInput('call')).flatMap(typedCalls);
  }

  private effectIn(tried: Probe): Trial['effect'] {
    const [before, between, after] = ['before', 'between', 'after'].map((label) => tried.sight(label));
    if (!before || !between) return 'failed';
    const [added] = this.keys.slice(3);
    const { storesKeys, arrays } = this.opening;
    // A lookup may write in some other array, as it works out the hash.
    const [earlier, later] = [between, after].map((sight) => sight?.usage(added).get(arrays[0]));
    const isAdded =
      after && after.contents !== between.contents && (storesKeys ? after.holds(added) : earlier !== later);
    if (isAdded && !before.holds(added)) return 'adds';
    return between.contents === before.contents ? 'none' : 'changes';
  }

  /** Answers for keys that are alone in a table, and for the same keys where they are absent. */
  async simpleSamples(call: Call): Promise<Sample[]> {
    const { opening, keys } = this;
    const some = keys.slice(0, 3);
    const probes = await this.probe([
      ...some.map((key, at) => [
        ...tableOf(opening, [key], [VALUES[at]]),
        calling(call, 'first', key),
        calling(call, 'again', key),
        calling(call, 'other', keys[at + 3]),
      ]),
      ...some.map((key) => [
        ...tableOf(opening, isLoader(opening) ? keys.slice(-1) : []),
        calling(call, 'first', key),
      ]),
    ]);
    const sample = (answer: Answer | undefined, key: string, isSimple: boolean, value?: number): Sample[] =>
      answer ? [{ answer, key, value, isSimple }] : [];
    return some.flatMap((key, at) => [
      ...['first', 'again'].flatMap((label) => sample(probes[at].answer(label), key, true, VALUES[at])),
      ...sample(probes[at].answer('other'), keys[at + 3], false),
      ...sample(probes[3 + at].answer('first'), key, !isLoader(opening) || at === 0),
    ]);
  }

  /** Answers among keys of one bucket. */
  async crowdedSamples(call: Call, mates: readonly string[]): Promise<Sample[]> {
    const [first, second, third = second] = mates;
    if (mates.length < 2) return [];
    const [one, two] = await this.probe([
      [...tableOf(this.opening, [first]), calling(call, 'absent', second)],
      [
        ...tableOf(this.opening, [first, second]),
        ...[first, second, third].map((key, at) => calling(call, String(at), key)),
      ],
    ]);
    const answers: [Answer | undefined, string, number?][] = [
      [one.answer('absent'), second],
      [two.answer('0'), first, VALUES[0]],
      [two.answer('1'), second, VALUES[1]],
      [third === second ? undefined : two.answer('2'), third],
    ];
    return answers.flatMap(([answer, key, value]) => (answer ? { answer, key, value, isSimple: false } : []));
  }

  async deletedSamples(call: Call, remove: Call): Promise<Sample[]> {
    const [key] = this.keys;
    const [tried] = await this.probe([
      [...tableOf(this.opening, [key]), calling(remove, '', key), calling(call, 'gone', key)],
    ]);
    const answer = tried.answer('gone');
    return answer ? [{ answer, key, isSimple: false }] : [];
  }

  lookupFrom(call: Call, samples: readonly Sample[]): Lookup | undefined {
    // An index one past the end changes as the table grows.
    const meaning = meaningOf(samples, (this.buckets ?? 0) > 2 ? this.buckets : undefined);
    if (!meaning) return undefined;
    const absent = samples.filter(({ value }) => value === undefined);
    if (meaning.signal === 'presence' && absent.length === 0 && meaning.valueAt === undefined)
      return undefined;
    meaning.valueAt ??= this.missingValueAt(call, samples);
    return { ...call, meaning };
  }

  /** Where a lookup has a place for the value that the insert takes, and gives only rubbish or zero in it. */
  private missingValueAt({ func, arguments: given }: Call, samples: readonly Sample[]): number | undefined {
    const { insert } = this.opening;
    const value = insert.func.parameters[insert.arguments.findIndex(({ give }) => give === 'value')] as
      Parameter | undefined;
    if (value?.holds !== 'integer') return undefined;
    const present = samples.filter((sample) => sample.value !== undefined).map(({ answer }) => answer.facts);
    const out =
      given.at(-1)?.give === 'room' ? func.parameters.at(-1) : func.result?.stars ? func.result : undefined;
    const last = present[0].length - 1;
    if (out?.holds === 'integer' && isSameType(value, out) && present.every((facts) => facts[last] === 0))
      return last;
    const unset = present[0].findIndex((_, at) => present.every((facts) => isNeverSet(facts[at])));
    const isKept = present.some((facts) => facts.some((fact) => VALUES.includes(fact!)));
    return unset >= 0 && !isKept ? unset : undefined;
  }

  /** By the lookup if there is one, and otherwise by looking. */
  asking(lookup: Lookup | undefined, key: string, label: string): Move {
    return lookup ? calling(lookup, label, key) : looking(this.opening.setUp, label);
  }

  holds(lookup: Lookup | undefined, tried: Probe, key: string, label: string): boolean | undefined {
    const answer = tried.answer(label);
    if (!lookup) return tried.sight(label)?.holds(key);
    if (!answer)
      return tried.stoppedIn === label && (hasDeclined(tried.run) || tried.run.fault) ? false : undefined;
    return isFound(lookup.meaning, answer, key);
  }

  /** What becomes of a key that is there. */
  async fateOf(
    { call, tried }: Trial,
    lookup: Lookup | undefined,
  ): Promise<'deleted' | 'updated' | undefined> {
    const { opening, keys } = this;
    const [alone, other, spared] = await this.probe([
      ...keys
        .slice(0, 2)
        .map((key) => [
          ...tableOf(opening, [key]),
          calling(call, 'call', key),
          this.asking(lookup, key, 'ask'),
        ]),
      [
        ...settingUp(opening.setUp),
        ...inserting(opening, keys.slice(0, 3)),
        calling(call, 'call', keys[2]),
        ...keys.slice(0, 2).map((key) => this.asking(lookup, key, key)),
      ],
    ]);
    const isGone = [alone, other].some((each, at) => this.holds(lookup, each, keys[at], 'ask') === false);
    const sparesOthers = keys.slice(0, 2).some((key) => this.holds(lookup, spared, key, key) !== false);
    if (isGone) return sparesOthers ? 'deleted' : undefined;
    const valueAt = lookup?.meaning.valueAt;
    const isUpdated =
      valueAt === undefined
        ? tried.sight('between')?.holds(String(NEW_VALUE))
        : alone.answer('ask')?.facts[valueAt] === NEW_VALUE;
    if (gives(call, 'value') && isUpdated) return 'updated';
    // With no lookup, a key that is only marked as deleted still turns up.
    const isOnlyForPresent = tried.sight('after')?.contents === tried.sight('between')?.contents;
    return !lookup && isOnlyForPresent && !gives(call, 'value') ? 'deleted' : undefined;
  }
}
