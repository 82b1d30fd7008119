// Settles how keys are read: their kind, their fields and their case.

import { isKindGiven, kindOf } from '../../engine/keys/kinds/registry';
import { selectsKeys, type KeyOptions } from '../../engine/keys/options';
import type { SetupItem } from '../../engine/own-hash/setup';
import { caseHandling, type CaseHandling } from '../../engine/program/key-handling';
import type { FoundHash } from './find';
import type { OwnHash } from './open';
import { INFERRED_NOUNS } from './passing';
import { locate } from './places';

export const caseOf = ({ own, harness }: OwnHash): CaseHandling =>
  caseHandling(
    own.program,
    own.hash,
    harness.uses.filter(({ element }) => element),
  );

/** Reads keys as the user's function and program do. */
export function readKeyOptions(given: KeyOptions, hash: OwnHash): { keys: KeyOptions; setup: SetupItem[] } {
  if (hash.own.plan) return readRecordOptions(given, hash);
  const kind = isKindGiven(given) ? kindOf(given) : hash.form.kinds[0];
  const isRead = hash.isFormCertain && hash.form.kinds[0] === kind;
  const keysItem: SetupItem = {
    what: 'keys',
    value: kind.noun,
    from: isKindGiven(given) ? 'given' : isRead ? 'code' : 'assumed',
    location: isRead ? locate(hash, hash.harness.key.node) : undefined,
    text: `${kind.id} keys`,
  };
  if (!kind.isSpelledOut) return { keys: { ...given, ...kind.options }, setup: [keysItem] };

  const { ignoredAt, keptAt } = caseOf(hash);
  // A hash that ignores case by design belongs to a table that does, unless the program shows otherwise.
  const isAssumedIgnored = !ignoredAt && !keptAt && hash.observed?.ignoresCase === true;
  const ignoreCase = given.ignoreCase ?? (ignoredAt !== undefined || isAssumedIgnored || undefined);
  const from = given.ignoreCase !== undefined ? 'given' : (ignoredAt ?? keptAt) ? 'code' : 'assumed';
  const caseItem: SetupItem = {
    what: 'case',
    value: ignoreCase ? 'ignored' : 'kept',
    from,
    location: from === 'code' ? locate(hash, ignoredAt ?? keptAt) : undefined,
    text: !ignoreCase
      ? 'case kept'
      : from === 'assumed'
        ? 'case ignored, as the hash ignores it'
        : 'case ignored',
  };
  return { keys: { ...given, ...kind.options, ignoreCase }, setup: [keysItem, caseItem] };
}

export function readRecordOptions(
  given: KeyOptions,
  hash: FoundHash,
): { keys: KeyOptions; setup: SetupItem[] } {
  const { kind, text, hasColumns } = hash.own.plan!;
  // A type of one field needs no columns: a list will do.
  const isList = kind.fields!.length === 1 && !hasColumns && !selectsKeys(given);
  const keys = {
    ...given,
    integers: undefined,
    floats: undefined,
    ...kind.options,
    ...(isList && { split: kind.splitters ? 'words' : 'lines' }),
  };
  const location = locate(hash, hash.own.signature.key.node);
  const setup: SetupItem[] = [{ what: 'keys', value: text, from: 'code', location, text: `keys ${text}` }];
  if (given.ignoreCase) setup.push({ what: 'case', value: 'ignored', from: 'given', text: 'case ignored' });
  return { keys, setup };
}

/** What the code does not settle: the type of a field that has none, and equality where objects go by identity. */
export function recordAssumptions({ own, observed, options: { letters = '' } }: OwnHash): string[] {
  const { plan, program, signature } = own;
  const inferred = (plan?.kind.fields ?? []).flatMap(({ name, type }, at) =>
    type.form === 'auto' ? `${name} is ${INFERRED_NOUNS[letters[at]]}` : [],
  );
  const goesByIdentity =
    signature.call &&
    program.dialect.sharesKeys &&
    program.dialect.mapOf?.(own.hash) &&
    observed!.lacksEquality;
  return [
    ...(inferred.length > 0 ? [`${inferred.join(', ')}, as the keys suggest`] : []),
    ...(goesByIdentity
      ? ['each key is one object, since its type has no equality and a copy is not found']
      : []),
  ];
}
