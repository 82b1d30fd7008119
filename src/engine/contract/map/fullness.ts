// A table that fails to take a key may be full, and not broken. That excuse needs evidence: it had no room, it changed
// nothing, and it still has every earlier key.

import { isLoader, watching } from '../../binding/bench';
import type { SeenArray } from '../../graph/walk';
import { arraysIn, elementsOn, Sight } from '../../shape/sight';
import { hasDeclined, isOverrun, type Answer } from '../../target/target';
import { plural } from '../../util/format';
import { Model, type Failure } from './model';
import { COUNT, find, insert, isQuestion, withValues, type Operation, type Script } from './script';
import type { Outcome, Subject } from './subject';

const OTHER_KEYS = 3;
/** A table that stops at fewer keys than this share of its buckets has not been filled. */
const LEAST_LOAD = 0.25;

/** The table as it was when it did not take a key. */
export interface Refusal {
  /** The operations before it. */
  before: Script;
  key: string;
  held: string[];
  /** How many of its places hold a key, and how many there are, if each takes only one. */
  slots?: { taken: number; all: number };
  isExcused: boolean;
}

/** If the failure comes from an insert that did not take. `keys` must have some that the script does not use. */
export async function refusalBehind(
  subject: Subject,
  failure: Failure,
  keys: readonly string[],
): Promise<Refusal | undefined> {
  if (
    isLoader(subject.binding) ||
    !['lost-key', 'wrong-count', 'declined', 'endless-loop'].includes(failure.kind)
  )
    return undefined;
  const changes = failure.script.filter((operation) => !isQuestion(operation));
  const used = new Set(changes.map(({ key }) => subject.identityOf(key)));
  const fresh = keys.filter((key) => !used.has(subject.identityOf(key))).slice(0, OTHER_KEYS);
  const isStuckAsking = failure.kind === 'endless-loop' && failure.script.at(-1)?.verb !== 'insert';
  const at = isStuckAsking
    ? changes.length - Number(failure.script.at(-1)?.verb === 'delete')
    : await firstRefused(subject, changes);
  const operation = isStuckAsking
    ? insert(fresh[0] ?? failure.script.at(-1)!.key, changes[0]?.value)
    : changes[at];
  if (at <= 0 || !operation) return undefined;
  const refusal = await examine(subject, changes.slice(0, at), operation, fresh);
  // A table that turns a key away must still answer for one that it lacks.
  return isStuckAsking && !refusal?.hangs ? undefined : refusal;
}

async function firstRefused(subject: Subject, changes: Script): Promise<number> {
  const script = changes.flatMap((operation) =>
    operation.verb === 'insert' ? [operation, find(operation.key)] : operation,
  );
  const { replies, stoppedIn } = await subject.runOne(script, { keepsTable: true });
  const missed = replies.findIndex((reply) => reply.isFound === false);
  // The lookup of a key that was turned away may itself end the program, or never end.
  const stopped = stoppedIn === 'find' ? replies.length - 1 : replies.length;
  const at = missed >= 0 ? missed - 1 : stopped;
  return script[at]?.verb === 'insert' ? changes.indexOf(script[at]) : -1;
}

async function examine(
  subject: Subject,
  before: Script,
  operation: Operation,
  fresh: readonly string[],
): Promise<(Refusal & { hangs: boolean }) | undefined> {
  const { binding, promises } = subject;
  const model = new Model(subject);
  for (const each of before) model.perform(each);
  const held = [...new Set(before.map(({ key }) => key))].filter((key) => model.has(key));
  const [early, full] = await subject.run([before.slice(0, 1), before], {
    keepsTable: true,
    looksFrom: before.length - 1,
  });
  if (!full.graph || model.has(operation.key)) return undefined;
  const [sight, [buckets]] = [
    new Sight(full.graph),
    arraysIn(full.graph, binding.arrays) as (SeenArray | undefined)[],
  ];
  const options = {
    keepsTable: true,
    watch: { from: before.length, action: watching(full.graph, binding.arrays).action },
  };
  const [refused, ...others] = await subject.run(
    [operation.key, ...fresh].map((key) => [...before, { ...operation, key }]),
    { ...options, looksFrom: before.length },
  );
  const questions = [...held.map(find), COUNT].filter(({ verb }) => verb === 'find' || binding.count);
  const hasReturned = refused.run.ending === 'done';
  const asked = await subject.runOne([...before, ...(hasReturned ? [operation] : []), ...questions], {
    keepsTable: true,
  });
  const isRight = ({ isFound, count = held.length }: Outcome['replies'][number]): boolean =>
    isFound !== false && count === held.length;
  const hasEveryKey = asked.run.ending === 'done' && asked.replies.every(isRight);
  const isTurnedAway = ({ graph, run }: Outcome): boolean =>
    graph ? new Sight(graph).contents === sight.contents : hasDeclined(run);

  const slots = buckets && slotsIn(sight, buckets, held);
  const isPacked = slots !== undefined && slots.taken >= slots.all;
  const hangs = isOverrun(refused.run);
  const answer = refused.replies.at(before.length)?.answer;
  const saysSo =
    !answer ||
    before.every(({ verb }, at) => verb !== 'insert' || !isAlike(refused.replies[at].answer, answer));
  const hasDeleted = before.some(({ verb }) => verb === 'delete');
  const isAtLimit =
    others.every(isTurnedAway) &&
    (hasDeleted
      ? held.length >= (promises.capacity ?? Infinity)
      : held.length >= LEAST_LOAD * Math.min(buckets?.length ?? 16, 4096));
  // Quadratic probing reaches only some slots, and a tombstone may take one up.
  const triedSeveral = !answer || answer.touchCount > 1 || 2 * held.length >= (slots?.all ?? 0);
  const isCrowdedOut =
    slots !== undefined &&
    saysSo &&
    triedSeveral &&
    (hasDeleted || (answer?.touches ?? []).every((slot) => slots.used.has(slot)));
  // The size was our choice, and the table has never tried to replace its buckets.
  const hasOurSize =
    (binding.setUp.size !== undefined || binding.setUp.origin === 'room') &&
    early.graph !== undefined &&
    arraysIn(early.graph, binding.arrays).at(0)?.address === buckets?.address;
  const hadNoRoom = hangs
    ? isPacked && hasOurSize
    : isTurnedAway(refused) && (isPacked || isAtLimit || isCrowdedOut);
  const refusal = { before, key: operation.key, held, slots, hangs, isExcused: hadNoRoom && hasEveryKey };
  if (refusal.isExcused) allowFor(subject, refusal, isPacked || isAtLimit, hasDeleted);
  return refusal;
}

/** Nothing, if some of its places hold several keys, or could. */
function slotsIn(
  sight: Sight,
  buckets: SeenArray,
  held: readonly string[],
): (Refusal['slots'] & { used: Set<number> }) | undefined {
  const isInBuckets = ({ array }: { array: SeenArray }): boolean => array.id === buckets.id;
  const used = new Set(
    held.flatMap((key) =>
      sight.placesOf(key).flatMap(({ trail }) => elementsOn(trail).find(isInBuckets)?.index ?? []),
    ),
  );
  // We made the array, and do not know how much of it the table uses.
  const all = buckets.root.location || buckets.length < 1 << 16 ? buckets.length : Math.max(...used) + 1;
  return used.size >= held.length ? { taken: used.size, all, used } : undefined;
}

const isAlike = (first: Answer, second: Answer): boolean =>
  first.said === second.said && first.threw === second.threw && first.facts[0] === second.facts[0];

function allowFor(
  { promises }: Subject,
  { held, hangs }: Refusal & { hangs: boolean },
  isExact: boolean,
  hasDeleted: boolean,
): void {
  if (hasDeleted && !isExact) return void promises.texts.set('tombstones', 'may be full of deleted keys');
  // A lookup in a table that hangs needs one empty slot to stop at.
  const capacity = isExact ? held.length - Number(hangs) : held.length;
  if (capacity >= (promises.capacity ?? Infinity)) return;
  promises.capacity = Math.max(1, capacity);
  const count = plural(held.length, 'key');
  promises.texts.set(
    'full',
    isExact
      ? `is full at ${count}${hangs ? ', and must then not be used' : ''}`
      : `may be full from ${count}`,
  );
}

export const filling = (keys: readonly string[]): Script => withValues(keys.map((key) => insert(key)));
