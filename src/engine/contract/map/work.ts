// Fills the table with many keys, to see its shape and to count the basic blocks that operations take.

import { isLoader } from '../../binding/bench';
import type { CheckFinding, Work } from '../../check/report';
import type { Syntax } from '../../program/syntax';
import type { RealTable } from '../../shape/placed-table';
import { arraysIn } from '../../shape/sight';
import { lineName } from '../../target/code';
import type { Answer } from '../../target/target';
import { formatCount, formatDecimal, plural } from '../../util/format';
import { isPowerOfTwo, powerOfTwoAtLeast, primeAtLeast } from '../../util/numbers';
import { filling } from './fullness';
import type { Keys } from './keys';
import { failureOf } from './model';
import { COUNT, find, type Script } from './script';
import { convict, type Conviction } from './search';
import type { Aims } from './sequences';
import type { Structure } from './structure';
import { LOOK_AT_END, type Outcome, type Subject } from './subject';

/** Nothing says how many keys a table is meant for, unless the user gives them or it is a speller. */
const ASSUMED_KEYS = 2000;
const [MOST_LOOKUPS, LEAST_LOOKUPS, MOST_MISSES] = [10_000, 100, 1000];
const [LOOKUP_BUDGET, INSERT_BUDGET] = [2_500_000, 40_000_000];
/** Ten times the keys leave a sound table's lookups as they were; longer keys alone cannot add this much. */
const [SLOW_GROWTH, SLOW_STEPS] = [3, { find: 100, miss: 200, insert: 500 }];
/** A loop that gains fewer steps in a call is not where they go. They may go to a library's search. */
const LEAST_GAIN = 3;
/** Where steps are statements: C takes about so many basic blocks for one. */
const BLOCKS_PER_STATEMENT = 3;

interface Measured {
  keys: number;
  steps: Work;
  subject: Subject;
  outcome: Outcome;
}

export interface Workload {
  all?: Measured;
  tenth?: Measured;
  real?: RealTable;
  slow?: CheckFinding;
  conviction?: Conviction;
  unchecked: string[];
}

/** With `isBroken`, its answers are not judged, and only its shape is of interest. */
export async function measureWork(
  subject: Subject,
  keys: Keys,
  aims: Aims,
  structure: Structure | undefined,
  isBroken: boolean,
): Promise<Workload> {
  const { binding } = subject;
  const distinct = [...new Map(keys.list.map((key) => [subject.identityOf(key), key])).values()];
  const { counts, isResized, unchecked } = await planFor(
    subject,
    distinct.length,
    keys.areGiven,
    aims,
    structure,
  );
  const measured: Measured[] = [];
  for (const count of counts) {
    const last = measured.at(-1);
    if (wouldTakeLong(measured, count)) {
      unchecked.push(`more than ${formatCount(last!.keys)} keys, which would take too long to insert`);
      break;
    }
    const sized = isResized ? subject.resized(sizeFor(count, binding.setUp.size!)) : subject;
    const lookups = Math.max(
      LEAST_LOOKUPS,
      Math.min(MOST_LOOKUPS, LOOKUP_BUDGET / (10 * (last?.steps.find ?? 1))),
    );
    const script = workload(subject, distinct, count, isBroken ? 0 : lookups);
    const outcome = await sized.runOne(script, {
      ...(isBroken && binding.conditions),
      ...LOOK_AT_END,
      isPatient: !isBroken,
    });
    const failure = isBroken ? undefined : failureOf(sized, outcome);
    // A function that loads many words may just be slow.
    const isFair = !isResized && (failure?.kind !== 'endless-loop' || count <= ASSUMED_KEYS);
    const conviction = failure && isFair ? await convict(subject, failure, keys.list) : undefined;
    if (conviction) return { conviction, unchecked };
    if (failure || outcome.run.ending !== 'done') {
      unchecked.push(
        `${plural(count, 'key')}, for which it ${failure && failure.kind !== 'endless-loop' ? 'has no room' : 'was too slow'}`,
      );
      break;
    }
    measured.push({ keys: count, steps: workOf(outcome, count), subject: sized, outcome });
  }
  return resultOf(measured, structure, isBroken ? undefined : unchecked);
}

/** Without `unchecked`, the table is broken, and its work is not told. */
async function resultOf(
  measured: readonly Measured[],
  structure?: Structure,
  unchecked?: string[],
): Promise<Workload> {
  const [tenth, all] = [measured.at(-2), measured.at(-1)];
  const real =
    all?.outcome.graph &&
    (await structure?.real(all.subject, all.outcome.script.slice(0, all.keys), all.outcome.graph));
  if (!unchecked) return { real, unchecked: [] };
  return { all, tenth, real, unchecked, slow: tenth && all && (await slowOperation(tenth, all, real)) };
}

/** With how many keys to measure it, and whether it has to be given a larger size for them. */
async function planFor(
  subject: Subject,
  available: number,
  areGiven: boolean,
  aims: Aims,
  structure?: Structure,
): Promise<{ counts: number[]; isResized: boolean; unchecked: string[] }> {
  const { binding, promises } = subject;
  const grows = await isGrowing(subject, aims);
  const isMeant = areGiven || isLoader(binding);
  const isRoomy = aims.buckets > 2 * (isMeant ? available : ASSUMED_KEYS);
  const isResized = binding.setUp.size !== undefined && !grows && !isRoomy;
  const slots = structure && !structure.hasChains && !grows ? aims.buckets - 1 : Infinity;
  const room = isResized ? Infinity : Math.min(promises.capacity ?? Infinity, slots);
  const most = isMeant ? Math.min(available, room) : Math.min(available, ASSUMED_KEYS, Math.ceil(room / 2));
  const shares = [...(most > ASSUMED_KEYS ? [100] : []), 10, 1];
  return {
    counts: shares.map((share) => Math.floor(most / share)).filter(Boolean),
    isResized,
    unchecked:
      isMeant && most < available ? [`more than ${plural(most, 'key')}, for which it has no room`] : [],
  };
}

function wouldTakeLong(measured: readonly Measured[], count: number): boolean {
  if (measured.length < 2) return false;
  const [earlier, last] = measured.slice(-2).map(({ steps }) => steps.insert!);
  const growth = last / earlier;
  return growth > 2 && count * last * growth > INSERT_BUDGET;
}

/** A table that keeps the size it is given is given enough, and a size of the same kind. */
const sizeFor = (count: number, size: number): number =>
  (isPowerOfTwo(size) ? powerOfTwoAtLeast : primeAtLeast)(Math.max(2 * count + 1, size));

async function isGrowing(subject: Subject, { keys, buckets }: Aims): Promise<boolean> {
  const count = Math.min(6 * buckets, 3 * ASSUMED_KEYS);
  const { graph } = await subject.runOne(subject.allowed(filling(keys.slice(0, count))), {
    ...subject.binding.conditions,
    ...LOOK_AT_END,
  });
  return graph !== undefined && (arraysIn(graph, subject.binding.arrays).at(0)?.length ?? Infinity) > buckets;
}

function workload(
  { binding, promises }: Subject,
  keys: readonly string[],
  count: number,
  lookups: number,
): Script {
  const stored = keys.slice(0, count);
  const inserts = filling(isLoader(binding) ? stored.toSorted() : stored);
  if (lookups === 0) return inserts;
  const stride = Math.ceil(count / lookups);
  const sought = stored.filter((_, at) => at % stride === 0);
  const spare = keys.slice(count, count + Math.min(lookups, MOST_MISSES));
  const absent =
    spare.length > 0 || binding.style.kind === 'integer' ? spare : sought.slice(0, MOST_MISSES).map(nearMiss);
  const misses = binding.find && !promises.needsPresence.includes('find') ? absent : [];
  return inserts.concat(
    binding.count ? [COUNT] : [],
    binding.find || count <= ASSUMED_KEYS ? sought.map(find) : [],
    misses.map(find),
  );
}

/** A key like this one, and most likely absent. */
const nearMiss = (key: string): string => key.slice(0, -1) + (key.endsWith('q') ? 'x' : 'q');

/** The first `stored` operations are the inserts. */
function workOf({ script, replies, loaded }: Outcome, stored: number): Work {
  const tenths = (value: number): number => Math.round(10 * value) / 10;
  const mean = (some: { answer: Answer }[]): number | undefined =>
    some.length > 0
      ? tenths(some.reduce((sum, { answer }) => sum + answer.steps, 0) / some.length)
      : undefined;
  const finds = replies.filter(({ answer }, at) => script[at].verb === 'find' && !answer.graph);
  return {
    insert: loaded ? tenths(loaded.steps / stored) : mean(replies.slice(0, stored)),
    find: mean(finds.filter(({ isFound }) => isFound === true)),
    miss: mean(finds.filter(({ isFound }) => isFound === false)),
  };
}

export const isCrowded = ({ entries, buckets }: RealTable): boolean =>
  entries.length >= SLOW_GROWTH * buckets;

async function slowOperation(
  tenth: Measured,
  all: Measured,
  real: RealTable | undefined,
): Promise<CheckFinding | undefined> {
  const weight = all.subject.target.idiom ? BLOCKS_PER_STATEMENT : 1;
  const grows = (name: keyof Work): boolean =>
    all.steps[name]! >= SLOW_GROWTH * tenth.steps[name]! &&
    weight * (all.steps[name]! - tenth.steps[name]!) >= SLOW_STEPS[name];
  const which = (['find', 'miss', 'insert'] as const).find(grows);
  if (!which) return undefined;
  const verb = which === 'insert' ? 'insert' : 'find';
  const { code } = all.subject.target;
  const { func } = all.subject.binding[verb]!;
  const hot = await hottestLoop(tenth, verb);
  const loop = hot && code.placeOf(hot);
  const [few, many] = [tenth.steps[which]!, all.steps[which]!];
  const what = { find: '', miss: 'for an absent key ', insert: 'for each key ' }[which];
  const cost =
    `${func.name} takes ${formatCount(many)} steps ${what}with ${formatCount(all.keys)} keys, ` +
    `${formatDecimal(many / few, 1)} times as many as with ${formatCount(tenth.keys)}.${loop ? ` They are spent in the loop on ${lineName(loop)}.` : ''}`;
  const finding = {
    code: which === 'insert' ? 'slow-insert' : 'slow-lookup',
    keys: [],
    message: cost,
    location: loop ?? func.location,
  };
  if (!real || !isCrowded(real)) {
    const advice =
      which === 'insert'
        ? 'Grow a table by a factor, such as 2, and only when it is crowded; and keep its count in a variable.'
        : 'In a table with enough buckets and a hash that uses them all, the steps hardly grow. Test the hash function to see which is lacking.';
    return { ...finding, advice };
  }
  const size = `${real.sizeAt?.name ? `${real.sizeAt.name} gives it` : 'It has'} ${plural(real.buckets, 'bucket')}`;
  return {
    ...finding,
    message: `${size}${real.buckets === real.firstBuckets ? ', and it never grows' : ''}. ${cost}`,
    advice:
      'Give it about as many buckets as keys, with a hash that uses them all; or let it grow as it fills.',
    ...(real.sizeAt && {
      location: real.sizeAt.location,
      related: [{ label: 'Searched', location: finding.location }],
    }),
  };
}

/** Of those in which its steps grow with the keys, as a hash's own do not. */
async function hottestLoop(
  { subject, outcome: { script }, keys }: Measured,
  verb: 'insert' | 'find',
): Promise<Syntax | undefined> {
  const fewer = subject.allowed([...script.slice(0, Math.ceil(keys / 10)), ...script.slice(keys)]);
  const outcomes = await subject.run([script, fewer], { profiles: verb, isPatient: true, keepsTable: true });
  const growth = new Map<Syntax, number>();
  outcomes.forEach(({ run, script: ran }, at) => {
    const calls = ran.filter((operation) => operation.verb === verb).length;
    for (const { location, count } of run.places) {
      const loop = subject.target.code.loopAround([location]);
      if (loop) growth.set(loop, (growth.get(loop) ?? 0) + (at === 0 ? count : -count) / calls);
    }
  });
  const [loop, gain = 0] = [...growth].sort((first, second) => second[1] - first[1]).at(0) ?? [];
  return gain >= LEAST_GAIN ? loop : undefined;
}
