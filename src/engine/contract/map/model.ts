// Judges a table's answers against a map.

import type { Failure as AnyFailure } from '../../check/shrink';
import { hasDeclined, isOverrun, type EmptyValue } from '../../target/target';
import type { Operation } from './script';
import type { Outcome, Reply, Subject } from './subject';

/** In the order in which they are told. A table has `declined` if it ends the program on an operation that is valid. */
export const FAILURES = [
  'crash',
  'no-result',
  'endless-loop',
  'lost-key',
  'phantom-key',
  'wrong-value',
  'wrong-count',
  'declined',
  'leak',
] as const;

export interface Failure extends AnyFailure<Operation> {
  kind: (typeof FAILURES)[number];
  outcome: Outcome;
}

/** What a sound table with the same promises holds. */
export class Model {
  readonly values = new Map<string, number | undefined>();
  /** Of the keys that were given one in place of a value. */
  readonly emptyValues = new Map<string, EmptyValue | undefined>();

  constructor(private readonly subject: Subject) {}

  has(key: string): boolean {
    return this.values.has(this.subject.identityOf(key));
  }

  /** Performs an operation, and tells what is wrong with the user's reply to it, if there is one. */
  perform({ verb, key, value, emptyValue }: Operation, reply?: Reply): Failure['kind'] | undefined {
    const { values, subject } = this;
    const identity = subject.identityOf(key);
    const isPresent = values.has(identity);
    const replaces =
      verb === 'update' || (verb === 'insert' && (!isPresent || subject.promises.duplicates === 'replaces'));
    if (replaces) values.set(identity, value);
    if (replaces) this.emptyValues.set(identity, emptyValue);
    if (verb === 'delete') values.delete(identity);
    if (verb === 'clear') values.clear();
    if (verb === 'delete' && isPresent && reply?.answer.thrown) return 'crash';
    if (reply?.count !== undefined && reply.count !== values.size) return 'wrong-count';
    if (verb !== 'find' || !reply) return undefined;
    if (reply.answer.noResult && typeof subject.binding.find?.meaning.signal === 'number') return 'no-result';
    const empty = isPresent ? this.emptyValues.get(identity) : undefined;
    // Such a value looks like the answer for an absent key, unless it is taken just as it was given.
    if (empty !== undefined && subject.binding.find?.meaning.valueAt === 0)
      return reply.answer.result === empty ? undefined : 'lost-key';
    if (reply.isFound === undefined) return undefined;
    if (reply.isFound !== isPresent) return isPresent ? 'lost-key' : 'phantom-key';
    return isPresent &&
      empty === undefined &&
      reply.value !== undefined &&
      reply.value !== values.get(identity)
      ? 'wrong-value'
      : undefined;
  }
}

/** The first thing that went wrong. */
export function failureOf(subject: Subject, outcome: Outcome): Failure | undefined {
  const { script, replies, run, stoppedIn } = outcome;
  const failure = (kind: Failure['kind'], length: number): Failure => ({
    kind,
    script: script.slice(0, length),
    outcome,
  });
  const model = new Model(subject);
  for (const [at, reply] of replies.entries()) {
    // It has asked a further question, which we did not answer.
    if (reply.answer.wantedInput && subject.binding[script[at].verb]?.typed) return undefined;
    // A table may turn such a value away.
    if (script[at].emptyValue !== undefined && reply.answer.threw) return undefined;
    const kind = model.perform(script[at], reply);
    if (kind) return failure(kind, at + 1);
  }
  const isInOperation =
    stoppedIn !== 'create' && outcome.loaded === undefined && script[replies.length]?.verb === stoppedIn;
  const length =
    replies.length + Number(isInOperation || (outcome.loaded !== undefined && stoppedIn !== 'free'));
  if (run.wantedInput && stoppedIn !== 'create' && stoppedIn && subject.binding[stoppedIn]?.typed)
    return undefined;
  if (isOverrun(run)) return failure('endless-loop', length);
  if (run.ending === 'exited') return stoppedIn === 'free' ? undefined : failure('declined', length);
  if (run.ending !== 'crashed') return undefined;
  return failure(hasDeclined(run) && stoppedIn === 'insert' ? 'declined' : 'crash', length);
}
