// Finds out by experiment what a table does by design, so that it is not blamed for it.

import { isLoader, VALUES } from '../../binding/bench';
import { blockAt } from '../../graph/object-graph';
import { SPELLER_NAMES } from '../../names';
import { Sight } from '../../shape/sight';
import { hasDeclined } from '../../target/target';
import { COUNT, find, insert, remove, withValues, type Script } from './script';
import type { Outcome, Subject } from './subject';

const CASE_TRIALS = 6;

export const isSpeller = ({ binding }: Subject): boolean =>
  isLoader(binding) &&
  binding.insert.func.name === SPELLER_NAMES.insert &&
  binding.find?.func.name === SPELLER_NAMES.find;

/** Sets the subject's promises. */
export async function learnPromises(subject: Subject, keys: readonly string[]): Promise<void> {
  const { binding, promises } = subject;
  const [key, other] = keys;
  const run = (script: Script, looksFrom?: number): Promise<Outcome> =>
    subject.runOne(
      script.filter(({ verb }) => binding[verb]),
      { ...binding.conditions, isPatient: true, looksFrom },
    );

  // This also shows how many steps each operation usually takes.
  const simplest = await run(subject.allowed([insert(key, VALUES[0]), find(key), COUNT, remove(key)]), 0);
  for (const verb of ['find', 'delete'] as const)
    if (binding[verb] && hasDeclined((await run([insert(key, VALUES[0]), { verb, key: other }])).run))
      promises.needsPresence.push(verb);
  if (promises.needsPresence.length > 0)
    promises.texts.set(
      'absent',
      `ends the program on a ${promises.needsPresence.join(' or ')} of an absent key`,
    );
  // It takes the node that a lookup found, so there has to be one.
  if (
    binding.delete?.arguments.some(
      (argument) => argument.give === 'result' && argument.call.func.kind !== 'constructor',
    )
  )
    promises.needsPresence.push('delete');

  promises.ignoresCase = isSpeller(subject) || (await ignoresCase(subject, keys));
  if (promises.ignoresCase)
    promises.texts.set('case', isSpeller(subject) ? 'is meant to ignore case' : 'ignores case');
  if (isLoader(binding)) return;

  const duplicates = duplicatesOf(
    subject,
    await run([insert(key, VALUES[0]), insert(key, VALUES[1]), find(key)], 0),
  );
  promises.duplicates = duplicates === 'allows' ? undefined : duplicates;
  const hasValues = binding.find?.meaning.valueAt !== undefined;
  if (duplicates === 'allows') promises.texts.set('twice', 'allows duplicates');
  else if (duplicates && hasValues)
    promises.texts.set(
      'twice',
      `a second insert ${duplicates === 'keeps' ? 'keeps the first value' : 'replaces the value'}`,
    );
  if (borrows(simplest, key)) promises.texts.set('owner', 'borrows its keys');
}

/** From an insert of one key twice, with a look after each, and a find. */
function duplicatesOf(
  { binding }: Subject,
  { script, replies, run }: Outcome,
): 'replaces' | 'keeps' | 'allows' | undefined {
  if (hasDeclined(run) || replies.at(1)?.answer.wantedInput) return undefined;
  const [once, twice] = replies.slice(0, 2).map(({ graph }) => graph && new Sight(graph));
  // The search will meet this failure again, and report it.
  if (!once || !twice) return run.ending === 'done' ? undefined : 'replaces';
  const [{ key, value: first }, { value: second }] = script;
  const isCopied = twice.placesOf(key).length > once.placesOf(key).length;
  // Two entries of a multimap would each keep their own value.
  const isReplaced = once.holds(String(first)) && !twice.holds(String(first));
  if (isCopied && !isReplaced) return 'allows';
  if (!binding.storesKeys && twice.contents !== once.contents && !isReplaced) return undefined;
  const value = replies.at(2)?.value;
  if (value === undefined || value === first) return 'keeps';
  return value === first! + second! || value === first! + 1 ? undefined : 'replaces';
}

function borrows({ replies }: Outcome, key: string): boolean {
  const graph = replies.at(0)?.graph;
  const pointers = graph ? new Sight(graph).placesOf(key).filter(({ form }) => form === 'text') : [];
  return pointers.some(({ address }) => blockAt(graph!, graph!.memory.unsigned(address)!)?.state === 'lent');
}

/** One key found in another case shows that it is meant to. Any that is not is then lost. */
async function ignoresCase(subject: Subject, keys: readonly string[]): Promise<boolean> {
  const { binding, promises } = subject;
  if (!binding.find || promises.needsPresence.includes('find')) return false;
  const words = keys.filter((key) => /^[a-z]{3,}$/.test(key)).slice(0, CASE_TRIALS);
  const other = (word: string): string => word.slice(0, -1) + (word.endsWith('q') ? 'x' : 'q');
  const scripts = words.map((word) =>
    withValues([insert(word), find(word.toUpperCase()), find(other(word).toUpperCase())]),
  );
  const outcomes = await subject.run(scripts, { ...binding.conditions, keepsTable: true });
  return outcomes.some(({ replies }) => replies.length === 3 && replies[1].isFound && !replies[2].isFound);
}
