// Given a way to insert, tries every other function, and gives each the operation that it was seen to perform.

import { likeliestFirst, saysOnly } from '../names';
import { argumentsIn, gives, type Call, type Callable } from '../target/functions';
import { isOverrun, type Target } from '../target/target';
import { keyParameter } from './arguments';
import { calling, isLoader, tableOf, VALUES } from './bench';
import type { Binding, Lookup, Opening, Picks, Verb } from './binding';
import { findMates } from './homes';
import { Keyed, type Trial } from './keyed';
import { asCounter, tryWithoutKey, type Keyless } from './keyless';
import { isRight, presumedMeaning, type Sample } from './meaning';

/** A binding with the first of each kind of function, and what else was learnt on the way to it. */
export interface Roles {
  binding: Binding;
  /** Every lookup and every delete, the binding's own first. */
  finds: Lookup[];
  deletes: Call[];
  /** Other functions that add a key. */
  adders: Callable[];
  /** Those that might be meant for an operation which no function was seen to perform. */
  suspects: Partial<Record<Verb, Callable[]>>;
  /** Those that change the table in some other way, or crashed when they were tried. */
  strangers: Callable[];
}

export interface Context {
  target: Target;
  functions: readonly Callable[];
  picks: Picks;
  /** Many keys in the opening's style. */
  keysFor(opening: Opening): string[];
}

interface Found {
  lookup: Lookup;
  samples: Sample[];
}

const isTruthOrNumber = ({ func: { result } }: Call): boolean =>
  result?.stars === 0 && (result.holds === 'flag' || result.holds === 'integer');

export async function rolesFor(opening: Opening, context: Context): Promise<Roles> {
  return new Casting(opening, context).cast();
}

class Casting {
  private readonly keyed: Keyed;
  private readonly presumed: Call[] = [];
  private trials: Trial[] = [];

  constructor(
    private readonly opening: Opening,
    private readonly context: Context,
  ) {
    this.keyed = new Keyed(context.target, context.functions, opening);
  }

  async cast(): Promise<Roles> {
    const { opening, keyed, context } = this;
    const makers = opening.setUp.actions.flatMap((action) => (action.do === 'call' ? action.call.func : []));
    const others = context.functions.filter(
      (func) => func !== opening.insert.func && func.kind !== 'constructor',
    );
    this.trials = await keyed.trialsOf(others.filter((func) => !makers.includes(func)));
    const adders = [
      ...new Set(this.trials.filter(({ effect }) => effect === 'adds').map(({ call }) => call.func)),
    ];
    this.trials = this.trials.filter(({ call }) => !adders.includes(call.func));

    const telling = await this.telling(this.having('none'));
    const guide =
      telling.find(
        ({ lookup }) =>
          !this.isHelper(
            lookup.func,
            telling.map((each) => each.lookup),
          ),
      ) ?? telling.at(0);
    const changers = await this.changers(guide?.lookup);
    // A lookup may count its calls, or move what it finds to the front.
    const restless = this.having('changes').filter(({ call }) =>
      [...changers.deleted, ...changers.updated].every(({ func }) => func !== call.func),
    );
    telling.push(
      ...(await this.telling(
        restless.filter(({ call }) => telling.every(({ lookup }) => lookup.func !== call.func)),
      )),
    );
    const mates = await findMates(
      context.target,
      opening,
      (guide ?? telling.at(0))?.lookup,
      context.keysFor(opening),
    );
    const seen = context.picks.delete
      ? this.picked('delete', changers.deleted)
      : this.picked('delete', this.withoutHelpers(changers.deleted, [opening.insert]));
    const presumed = this.presumedFor('delete', () => seen.length === 0 && !isLoader(opening));
    const deletes = presumed ? [presumed] : seen;
    const finds = await this.lookups(telling, mates, deletes);
    const known = { find: finds.at(0), delete: deletes.at(0), mates };
    const [update] = this.picked('update', this.withoutHelpers(changers.updated, [opening.insert]));
    const taken = [opening.insert, ...finds, ...deletes, ...(update ? [update] : [])];
    const keyless = await tryWithoutKey(
      keyed,
      others.filter((func) => !makers.includes(func) && taken.every((call) => call.func !== func)),
      known,
    );
    const binding: Binding = {
      ...opening,
      ...known,
      update,
      ...(await this.wholeTableRoles(keyless, taken)),
      presumed: this.presumed,
    };
    return {
      binding,
      finds,
      deletes,
      adders,
      ...this.leftOver(binding, telling, keyless, [...taken.map(({ func }) => func), ...makers, ...adders]),
    };
  }

  private having(effect: Trial['effect']): Trial[] {
    return this.trials.filter((trial) => trial.effect === effect);
  }

  /** Each function once, by the first way to call it whose answers tell present from absent. */
  private async telling(trials: readonly Trial[]): Promise<Found[]> {
    const found: Found[] = [];
    for (const { call, usesTable } of trials) {
      // A function that takes what a lookup found is no lookup itself.
      const isAfterLookup = call.arguments.some(
        (argument) => argument.give === 'result' && gives(argument.call, 'held'),
      );
      if (!usesTable || isAfterLookup || found.some(({ lookup }) => lookup.func === call.func)) continue;
      const samples = await this.keyed.simpleSamples(call);
      const lookup = this.keyed.lookupFrom(call, samples);
      if (lookup) found.push({ lookup, samples });
    }
    return likeliestFirst(
      found.map((each) => ({ ...each, name: each.lookup.func.name })),
      'find',
    );
  }

  private async changers(lookup: Lookup | undefined): Promise<Record<'deleted' | 'updated', Call[]>> {
    const changers = { deleted: [] as Call[], updated: [] as Call[] };
    for (const trial of this.having('changes')) {
      if ([...changers.deleted, ...changers.updated].some(({ func }) => func === trial.call.func)) continue;
      const fate = await this.keyed.fateOf(trial, lookup);
      if (fate && !isLoader(this.opening)) changers[fate].push(trial.call);
    }
    return changers;
  }

  /** A function that another one calls may count on its caller for part of the job. One that asks for its key is a front. */
  private isHelper(func: Callable, peers: readonly Call[]): boolean {
    return peers.some(
      (peer) =>
        peer.func !== func &&
        !peer.typed &&
        peer.func.reaches.has(func.id) &&
        !func.reaches.has(peer.func.id),
    );
  }

  private withoutHelpers<T extends Call>(calls: readonly T[], others: readonly Call[] = []): T[] {
    const isFront = ({ typed, func }: Call): boolean =>
      typed !== undefined && calls.some((call) => !call.typed && func.reaches.has(call.func.id));
    const isInner = ({ func }: Call): boolean =>
      func.isHidden && !this.opening.insert.func.isHidden && this.isHelper(func, others);
    return calls.filter((call) => !this.isHelper(call.func, calls) && !isFront(call) && !isInner(call));
  }

  private async lookups(
    telling: readonly Found[],
    mates: readonly string[],
    deletes: readonly Call[],
  ): Promise<Lookup[]> {
    const { keyed, opening } = this;
    const kept: Lookup[] = [];
    for (const { lookup, samples } of telling) {
      const amongMates = await keyed.crowdedSamples(lookup, mates);
      const crowded = [...samples, ...amongMates];
      const deleted = deletes.length > 0 ? await keyed.deletedSamples(lookup, deletes[0]) : [];
      const { meaning } = keyed.lookupFrom(lookup, [...crowded, ...deleted]) ?? lookup;
      // A function that gives a key's bucket, or says whether that is in use, does not tell the key from the others there.
      const givesMate = ({ value, answer: { facts } }: Sample): boolean =>
        value === undefined &&
        (facts.includes(Number(mates[0])) || facts[meaning.valueAt ?? -1] === VALUES[0]);
      const isSure =
        !amongMates.some(givesMate) &&
        crowded.every((sample) => sample.value !== undefined || isRight(meaning, sample));
      // A helper may give the slot of a deleted key, and leave it to its caller to see that.
      const isPartial =
        this.isHelper(lookup.func, [opening.insert, ...deletes]) &&
        !deleted.every((sample) => isRight(meaning, sample));
      if ((isSure && !isPartial) || this.isNamed(lookup, 'find')) kept.push({ ...lookup, meaning });
    }
    const outer = this.withoutHelpers(kept, [opening.insert, ...deletes]);
    const valued = outer.some(({ meaning }) => meaning.valueAt !== undefined)
      ? []
      : kept.filter(({ meaning, func }) => meaning.valueAt !== undefined && this.isNamed({ func }, 'find'));
    const chosen =
      this.context.picks.find === undefined ? [...new Set([...valued, ...outer])] : this.picked('find', kept);
    const withValue = chosen.toSorted(
      (first, second) =>
        Number(second.meaning.valueAt !== undefined) - Number(first.meaning.valueAt !== undefined),
    );
    const isUnread = ({ func }: Call): boolean => telling.every(({ lookup }) => lookup.func !== func);
    const presumed = this.presumedFor(
      'find',
      (call) => isUnread(call) && (withValue.length === 0 || isTruthOrNumber(call)),
    );
    return presumed ? [...withValue, await this.presumedLookup(presumed)] : withValue;
  }

  private async presumedLookup(call: Call): Promise<Lookup> {
    const { opening, keyed } = this;
    const { keys } = opening.style;
    const [tried] = await keyed.probe([
      [...tableOf(opening, isLoader(opening) ? keys.slice(-1) : []), calling(call, 'absent', keys[0])],
    ]);
    const { result } = call.func;
    const isTruth = result !== undefined && (result.holds !== 'integer' || result.stars > 0);
    return { ...call, meaning: presumedMeaning(tried.answer('absent'), isTruth) };
  }

  private picked<T extends Call>(verb: Verb, calls: readonly T[]): T[] {
    const pick = this.context.picks[verb];
    return calls.filter(({ func }) => pick === undefined || func.name === pick);
  }

  /** The user's word, or else a name that says the operation and nothing more. */
  private isNamed({ func }: Pick<Call, 'func'>, verb: 'find' | 'delete' | 'count' | 'free'): boolean {
    const pick = this.context.picks[verb];
    return pick === undefined ? saysOnly(func.name, verb, this.opening.insert.func.name) : func.name === pick;
  }

  /** Where no function was seen to do a job, one that is named for it, and leaves nothing to make up, is held to it. */
  private presumedFor(verb: 'find' | 'delete', isOpen: (call: Call) => boolean): Call | undefined {
    const { insert } = this.opening;
    const isPicked = this.context.picks[verb] !== undefined;
    const isPlain = ({ call, usesTable, tried }: Trial): boolean => {
      const [own, inserts] = [keyParameter(call), keyParameter(insert)];
      const isSameKey = !own || !inserts || own.name === inserts.name || own.holds === 'text';
      // What it then does, it does with a variable that our call has left unset.
      if (tried.wantedInput('present')) return false;
      const isStub = (tried.answer('present')?.steps ?? Infinity) < 4;
      const isMadeUp = argumentsIn(call).some(
        (argument) =>
          ['number', 'value', 'result'].includes(argument.give) &&
          !insert.arguments.includes(argument) &&
          !call.typed,
      );
      const { result } = call.func;
      // What a lookup gives must be something that we can read.
      const isLegible =
        verb === 'delete' ||
        (result ? result.holds !== 'object' || result.stars > 0 : tried.answer('present')?.said !== 0);
      // No number that it could be given excuses an endless loop.
      const hangsOnAbsent = tried.answer('present') !== undefined && isOverrun(tried.run);
      return (
        (isSameKey || hangsOnAbsent) &&
        (usesTable || isStub) &&
        !isMadeUp &&
        isLegible &&
        !gives(call, 'record')
      );
    };
    const trial = this.trials.find(
      (each) => isOpen(each.call) && this.isNamed(each.call, verb) && (isPicked || isPlain(each)),
    );
    if (trial && !isPicked) this.presumed.push(trial.call);
    return trial?.call;
  }

  private async wholeTableRoles(
    keyless: readonly Keyless[],
    taken: readonly Call[],
  ): Promise<Pick<Binding, 'count' | 'clear' | 'free'>> {
    const allowed = (verb: Verb, test: (each: Keyless) => boolean): Keyless[] =>
      keyless.filter((each) => test(each) && this.picked(verb, [each.call]).length > 0);
    const [counter] = [
      ...allowed('count', ({ effect }) => effect === 'count'),
      ...allowed(
        'count',
        (each) =>
          this.isNamed(each.call, 'count') &&
          (each.effect === 'doubtful count' || this.context.picks.count !== undefined),
      ),
    ];
    if (counter && counter.effect !== 'count' && this.context.picks.count === undefined)
      this.presumed.push(counter.call);
    const count = counter && asCounter(counter);
    const freeing = allowed('free', (each) => this.mayFree(each) && !this.isHelper(each.call.func, taken));
    const outermost = freeing.filter(
      ({ call }) =>
        !this.isHelper(
          call.func,
          freeing.map((each) => each.call),
        ),
    );
    const merit = ({ call, effect, freed }: Keyless): number =>
      call.func.kind === 'destructor' || effect === 'failed' ? Infinity : freed + Number(effect === 'frees');
    const free = outermost
      .sort((first, second) => merit(second) - merit(first) || 0)
      .map(({ call, effect }) => ({
        ...call,
        leavesUsable: effect === 'empties' && call.func.kind !== 'destructor',
      }))
      .at(0);
    const clear = allowed(
      'clear',
      ({ effect, call }) => effect === 'empties' && !call.func.isHidden && call.func !== free?.func,
    ).at(0)?.call;
    return { count, free, clear: clear && (await this.resetsCount(clear, count)) ? clear : undefined };
  }

  private mayFree({ call, effect, freed, tried }: Keyless): boolean {
    if (this.context.target.idiom) return false;
    const { run } = tried;
    // What `main` has declared, and never frees, is not this function's to free.
    const isUnfair = run.fault?.kind === 'bad-free' && !run.fault.block;
    if (effect === 'failed')
      return !isUnfair && (run.hadFreed || call.func.kind === 'destructor' || this.isNamed(call, 'free'));
    const isAsking = tried.wantedInput('call');
    return (
      (this.isNamed(call, 'free') && !isAsking && !call.func.isHidden) ||
      effect === 'frees' ||
      (effect === 'empties' && freed > 0) ||
      call.func.kind === 'destructor' ||
      this.context.picks.free !== undefined
    );
  }

  /** One that leaves the count as it was is meant for the end of the program. */
  private async resetsCount(clear: Call, count: Call | undefined): Promise<boolean> {
    if (!count) return true;
    const [tried] = await this.keyed.probe([
      [
        ...tableOf(this.opening, this.opening.style.keys.slice(0, 2)),
        calling(clear),
        calling(count, 'count'),
      ],
    ]);
    return tried.answer('count')?.facts[0] === 0;
  }

  private leftOver(
    binding: Binding,
    telling: readonly Found[],
    keyless: readonly Keyless[],
    bound: Callable[],
  ): Pick<Roles, 'suspects' | 'strangers'> {
    const { count, clear, free } = binding;
    const all = [...bound, ...[count, clear, free].flatMap((call) => call?.func ?? [])];
    const isAccountedFor = (func: Callable): boolean =>
      all.includes(func) ||
      (func.isHidden !== binding.insert.func.isHidden && func.isHidden) ||
      all.some(
        (other) =>
          other.reaches.has(func.id) ||
          (func.reaches.has(other.id) && func.parameters.length === Number(func.kind === 'method')),
      );
    const loose = (calls: readonly { call: Call }[]): Callable[] =>
      [...new Set(calls.map(({ call }) => call.func))].filter((func) => !isAccountedFor(func));
    const isKeyless = ({ call }: Trial): boolean =>
      keyless.some((each) => each.call.func === call.func && each.effect !== 'failed') && !call.typed;
    const unexplained = this.trials.filter(
      (trial) =>
        trial.usesTable && !isKeyless(trial) && (trial.effect !== 'failed' || !gives(trial.call, 'number')),
    );
    const isOpen = (verb: Verb): boolean =>
      !binding[verb as 'find'] && this.context.picks[verb] === undefined;
    const notTelling = unexplained.filter(({ call }) =>
      telling.every(({ lookup }) => lookup.func !== call.func),
    );
    // A second lookup may tell keys apart only until they share a bucket.
    const unsure = telling
      .map(({ lookup }) => ({ call: lookup }))
      .filter(({ call }) => !gives(call, 'number') && isTruthOrNumber(call));
    // The insert may itself use the lookup.
    const answering = unexplained
      .filter(({ call, effect }) => effect === 'none' && isTruthOrNumber(call) && !call.func.isHidden)
      .map(({ call }) => call.func);
    return {
      suspects: {
        find: isOpen('find')
          ? [...new Set([...loose(unexplained), ...answering])]
          : this.context.picks.find
            ? []
            : loose(unsure),
        delete: isOpen('delete') && !isLoader(binding) ? loose(notTelling) : [],
        count: isOpen('count') ? loose(keyless.filter(({ effect }) => effect === 'doubtful count')) : [],
      },
      strangers: loose([
        ...this.having('changes').filter((trial) => notTelling.includes(trial)),
        ...keyless.filter(
          ({ effect, call }) => effect === 'rearranges' || (effect === 'failed' && !gives(call, 'callback')),
        ),
      ]),
    };
  }
}
