// Makes findings of a failure: what went wrong, in which function, and what usually causes that.

import { hashOf, homesOf } from '../../binding/homes';
import { explainCrash } from '../../check/faults/crash';
import { finding } from '../../check/faults/finding';
import { explainLoop } from '../../check/faults/loop';
import { explainLeak } from '../../check/faults/survived';
import { explainUnset } from '../../check/faults/unset';
import type { CheckFinding, ReplayStep } from '../../check/report';
import type { Callable } from '../../target/functions';
import { plural, quote } from '../../util/format';
import { failureOf } from './model';
import { lookAlong, replayOf, stepOf, type Seen } from './replay';
import { inBrief, isQuestion, lineOf, type Operation, type Script } from './script';
import { leakIn, type Conviction } from './search';
import type { Structure } from './structure';
import type { Subject } from './subject';

/** The function to blame, why, and what to change. */
type Cause = [func: Callable, cause: string, advice: string];

/** The failure first, and then the invariant that it breaks, if one is broken. */
export async function explain(
  subject: Subject,
  structure: Structure | undefined,
  conviction: Conviction,
): Promise<CheckFinding[]> {
  const { binding, target } = subject;
  const { kind, script, outcome } = conviction;
  const replay = await replayOf(subject, conviction);
  const seen: Seen =
    kind === 'leak' ? { resizes: new Set() } : await lookAlong(subject, structure, conviction);
  const plain = await findingFor(subject, conviction, replay, seen);
  const effect = { crash: 'crashes', 'endless-loop': 'loops for ever' }[kind as string];
  const fails = async (zeroed: number | 'all'): Promise<boolean> =>
    failureOf(subject, await subject.runOne(script, { zeroed }))?.kind === kind;
  const unset =
    kind !== 'leak' &&
    plain.code !== 'short-allocation' &&
    (await explainUnset(outcome.run, fails, target.code, plain.location, effect));

  const isAtEnd = (outcome.stoppedIn === 'free' || kind === 'leak') && binding.free !== undefined;
  const last = replay.at(-1);
  const remark =
    !isAtEnd && last && last.yours.answer !== last.sound.answer
      ? `Yours: ${last.yours.answer}. A sound table: ${last.sound.answer}.`
      : undefined;
  const steps = subject.plan(script, { keepsTable: !isAtEnd }).flatMap(({ step, verb, performs }) => {
    const isAnswer = performs !== undefined && isQuestion(script[performs]);
    return step.action.do === 'look'
      ? []
      : { ...step, shown: isAnswer && verb ? lineOf(script[performs]) : undefined };
  });
  if (isAtEnd) {
    const answer = { leak: 'leaks', crash: 'crashes' }[kind as string] ?? 'never returns';
    replay.push({
      operation: 'free',
      call: target.writer.call({ action: { do: 'call', call: binding.free! } }),
      yours: { answer },
      sound: { answer: 'done' },
    });
  }
  const main = {
    ...(unset || plain),
    script: script.map(lineOf).join('\n'),
    replay,
    program: target.writer.program(steps, remark),
    programLanguage: target.writer.extension,
  };
  return seen.broken && !unset
    ? [main, invariantFinding(subject, script[seen.broken.at], seen.broken.finding, plain)]
    : [main];
}

function invariantFinding(
  subject: Subject,
  operation: Operation | undefined,
  broken: NonNullable<Seen['broken']>['finding'],
  main: CheckFinding,
): CheckFinding {
  const { code, message, advice, keys } = broken;
  const func = operation && subject.binding[operation.verb]?.func;
  const after = operation
    ? `After ${subject.target.writer.call(stepOf(subject, operation)) || lineOf(operation)}: `
    : '';
  return { code, advice, keys, message: after + message, location: func?.location ?? main.location };
}

async function findingFor(
  subject: Subject,
  conviction: Conviction,
  replay: readonly ReplayStep[],
  seen: Seen,
): Promise<CheckFinding> {
  const {
    binding,
    target: { code },
  } = subject;
  const { kind, script, refusal, outcome } = conviction;
  const { run, stoppedIn, replies } = outcome;
  const running = (stoppedIn && stoppedIn !== 'create' && binding[stoppedIn]?.func) || binding.insert.func;
  switch (kind) {
    case 'leak':
      return explainLeak(
        leakIn(subject, outcome)!,
        code,
        binding.free ? `after ${binding.free.func.name}` : 'any more',
      );
    case 'no-result':
      return explainCrash(
        { kind, at: [replies[script.length - 1].answer.noResult!] },
        code,
        running.location,
      );
    case 'endless-loop': {
      const loop = explainLoop(run, code, running.location);
      const { taken = 0, all = Infinity } = refusal?.slots ?? {};
      if (taken < all) return loop;
      return {
        ...loop,
        message: `${loop.message} All ${plural(all, 'slot')} were taken.`,
        advice:
          'Stop once every slot has been tried, and say that the table is full; or grow it before it fills.',
      };
    }
    case 'declined':
    case 'crash': {
      const message = `${inBrief(script)}: ${running.name} ends the program, though nothing shows that the table is full.`;
      const fault = replies[script.length - 1]?.answer.thrown ?? run.fault;
      if (!fault)
        return finding(
          'crash',
          running.location,
          message,
          'End the program only on an error that it cannot go on after.',
        );
      const crash = explainCrash(fault, code, running.location);
      const isKey = String(fault.index?.value) === script.at(-1)?.key;
      return isKey ? { ...crash, advice: 'The key itself is the index. Take it % the size.' } : crash;
    }
    default: {
      const [func, cause, advice] = await causeOf(subject, conviction, replay, seen);
      const last = script.at(-1)!;
      const lookup =
        last.verb === 'find' && binding.find?.func !== func ? binding.find?.func.location : undefined;
      const message = `${inBrief(script)}: ${replay.at(-1)!.yours.answer}. ${cause}`;
      return {
        ...finding(kind, func.location, message, advice, { 'Looked for': lookup }),
        keys: last.key ? [last.key] : [],
      };
    }
  }
}

async function causeOf(
  subject: Subject,
  conviction: Conviction,
  replay: readonly ReplayStep[],
  seen: Seen,
): Promise<Cause> {
  const { binding } = subject;
  const { kind, script } = conviction;
  const last = script.at(-1)!;
  const [key, sound] = [quote(last.key), replay.at(-1)!.sound.answer];
  const changer = (
    binding[script.findLast((operation) => !isQuestion(operation))?.verb ?? 'count'] ?? binding.insert
  ).func;
  const { emptyValue } = script.find((operation) => operation.emptyValue !== undefined) ?? {};
  if (emptyValue !== undefined && !failureOf(subject, await subject.runOne(withoutEmptyValues(script))))
    return [
      last.verb === 'find' && kind === 'lost-key' ? (binding.find ?? binding.insert).func : changer,
      'With another value, that does not happen.',
      `A test of the value itself takes 0, false and an empty text for no value at all. Compare it with ${subject.target.idiom!.nothing}, or test for the key.`,
    ];
  if (kind === 'wrong-count')
    return [
      changer,
      `It should be ${sound}.`,
      'Count up only for a key that is new, and down only for one that was there; a resize must not count its keys again.',
    ];
  if (kind === 'wrong-value')
    return [
      changer,
      `A sound table has ${sound.replace('found ', '')} for ${key}.`,
      'Store the value with its own key, on an update and in a resize too, and look through the whole chain or run before adding a second entry.',
    ];
  const finder = (binding.find ?? binding.insert).func;
  const wasInserted = script.some(({ verb, key: other }) => verb === 'insert' && other === last.key);
  if (kind === 'phantom-key' && !wasInserted)
    return [
      finder,
      `${key} was never inserted.`,
      'Compare the whole key: two keys may share a bucket, a hash or their first letters.',
    ];
  if (kind === 'phantom-key')
    return [
      changer,
      `${key} is still there after ${changer.name}.`,
      'Unlink the entry wherever it is, at the head of a chain too; and make sure that an insert never adds a second copy of a key.',
    ];
  const stored = script.find(
    (other) => other.verb === 'insert' && subject.identityOf(other.key) === subject.identityOf(last.key),
  );
  const hash = hashOf(subject.target, binding);
  if (!wasInserted && stored && hash && binding.find) {
    const homes = [
      ...(await homesOf(subject.target, binding, binding.find, [stored.key, last.key])).values(),
    ];
    if (homes.length === 2 && homes[0] !== homes[1])
      return [
        hash,
        `${hash.name} sends ${quote(stored.key)} to bucket ${homes[0]} and ${key} to bucket ${homes[1]}, though they are one word.`,
        'The hash must ignore case, as the comparison does: turn each letter into a small one first.',
      ];
  }
  if (!wasInserted)
    return [
      finder,
      'The table ignores case, but not everywhere.',
      'Both the hash and the comparison must ignore case: turn each letter into a small one in both.',
    ];
  if (binding.find && !failureOf(subject, await subject.runOne(script, { sharesKeys: true })))
    return subject.target.idiom
      ? [
          finder,
          'It is found only if it is the very same object.',
          'Two equal keys may be different objects. Compare what they hold.',
        ]
      : [
          finder,
          'It is found only if it is the very same string, at the same address.',
          '== compares addresses. Compare strings with strcmp(a, b) == 0.',
        ];
  if (seen.key === 'in place')
    return [
      finder,
      `${key} is in its chain, but ${finder.name} does not find it there.`,
      'Look at every node of the chain, the last one too, and answer “absent” only after the loop.',
    ];
  return causeOfLoss(subject, conviction, replay, seen);
}

const withoutEmptyValues = (script: Script): Script =>
  script.map(({ verb, key, value }) => ({ verb, key, value }));

/** The operation after which the key could not be found. */
function causeOfLoss(
  { binding }: Subject,
  { script, refusal }: Conviction,
  replay: readonly ReplayStep[],
  seen: Seen,
): Cause {
  const { key: lost } = script.at(-1)!;
  const isMissing = ({ yours, sound }: ReplayStep): boolean =>
    yours.keys?.includes(lost) !== sound.keys?.includes(lost);
  const at = script.length - replay.length + replay.findLastIndex((step) => !isMissing(step)) + 1;
  const culprit = script[at] ?? script.at(-1);
  const { func } = binding[culprit.verb] ?? binding.insert;
  const [key, other, isResize] = [quote(lost), quote(culprit.key), seen.resizes.has(at)];
  if (
    refusal?.key === lost &&
    refusal.slots &&
    seen.key === 'gone' &&
    refusal.slots.taken < refusal.slots.all
  )
    return [
      func,
      `${func.name} does not store ${key}, though only ${refusal.slots.taken} of its ${plural(refusal.slots.all, 'slot')} ${refusal.slots.taken === 1 ? 'is' : 'are'} taken.`,
      'Keys that share a slot must all stay: try the next slots until one is free, or keep a chain in each.',
    ];
  if (culprit.key === lost)
    return [
      func,
      `${key} cannot be found from the moment it is inserted${isResize ? ', which resizes the table' : ''}.`,
      isResize
        ? 'After a resize, work out the index again with the new size.'
        : 'The insert must put a key where the lookup will look, and the lookup must go through the whole chain or run.',
    ];
  if (culprit.verb !== 'delete')
    return [
      func,
      `${key} could be found until ${func.name} added ${other}${isResize ? ' and resized the table' : ''}.`,
      isResize
        ? 'A resize must move every key, to the index that it has in the new size.'
        : 'Keys that share a bucket must all stay: point the new node at the old head before it becomes the head, and search the whole chain.',
    ];
  if (!script.some(({ verb, key: each }) => verb === 'insert' && each === culprit.key))
    return [
      func,
      `${key} could be found until ${func.name} was given ${other}, which was not there.`,
      'Remove an entry only if its whole key is the one that was asked for.',
    ];
  return [
    func,
    `${key} could be found until ${func.name} removed ${other}.`,
    'A delete must leave the way to later keys open: in a chain, link the node before to the one after; in open addressing, leave a tombstone, not an empty slot.',
  ];
}
