// Finds the closest way of running a user's function as its program does that works.

import type { KeyList } from '../../engine/keys/key-list';
import type { KeyKind } from '../../engine/keys/kinds/kind';
import type { CodeError } from '../../engine/own-hash/code-error';
import { harnessesFor } from '../../engine/program/harness-choices';
import type { SourceFunction } from '../../engine/program/program';
import { InputError } from '../../engine/util/errors';
import { HarnessError, IncompleteError, type KeyForm } from '../languages/language';
import { languageOf } from '../languages/registry';
import { ANSWER_PLACES } from './batch';
import { excuseFor, excuseForSameResult, type Failure } from './blame';
import { RunError } from './failure';
import { refusal, type FoundHash } from './find';
import { observe, trialKeys } from './observe';
import type { OwnHash } from './opened';
import { withTypedSize } from './typed-size';

export type { OwnHash };

/**
 * Only call it when the user has asked for their code to be run. It is tried on `sample`, and a failure is then an
 * error; by default on a few keys that it may well refuse. A way of passing the keys that `fits` turns down is tried last.
 */
export async function openOwnHash(
  found: FoundHash,
  sample?: KeyList,
  fits: (form: KeyForm) => boolean = () => true,
): Promise<OwnHash> {
  const { options, file, folder, project, own, kind } = found;
  const refuse = (message: string, faults?: CodeError['faults']): CodeError =>
    refusal(message, languageOf(file), file, own.hash, faults);
  if (own.plan && sample && sample.kind !== own.plan.kind)
    throw new InputError(
      `${own.hash.name} takes ${own.plan.text}, but these keys were read as other ${sample.kind.noun}.`,
    );

  const keysFor = (form: KeyForm): KeyList => sample ?? trialKeys(own.plan?.kind ?? kind ?? form.kinds[0]);
  let unproven: OwnHash | undefined;
  const failures: Failure[] = [];
  let error: Error = new HarnessError('its key is of a type that Hashscope cannot make');
  for (const harness of harnessesFor(own)) {
    const forms = own.plan
      ? [{ id: 'record', kinds: [own.plan.kind], isDeclared: true }]
      : formsFor(project.keyForms(harness.key, own), own.hash, kind).toSorted(
          (first, second) => Number(fits(second)) - Number(fits(first)),
        );
    const working: OwnHash[] = [];
    for (const form of forms) {
      const keys = keysFor(form);
      let opened: OwnHash | undefined;
      try {
        const runner = await project.build(harness, own, form);
        const batch = {
          command: runner.command,
          name: own.hash.name,
          file,
          folder,
          seed: options.seed ?? 0,
          letters: options.letters,
        };
        opened = { ...found, harness, form, isFormCertain: form.isDeclared, runner, batch };
        if (form === forms[0]) unproven = opened;
        const observed = await observe(opened, keys);
        working.push({ ...opened, observed });
        // JavaScript takes `"text" & 15` without complaint, and gives 0.
        if (observed.varies) break;
      } catch (thrown) {
        if (thrown instanceof IncompleteError)
          return openOwnHash(await found.findIn(await thrown.reopen()), sample, fits);
        const mayWorkOtherwise =
          thrown instanceof HarnessError || (thrown instanceof RunError && thrown.stage !== 'file');
        if (!mayWorkOtherwise) throw thrown;
        if (form === forms[0]) error = thrown;
        if (opened && thrown instanceof RunError) failures.push({ hash: opened, error: thrown, keys });
      }
    }
    const best = working.find(({ observed }) => observed!.varies) ?? working[0];
    if (!best) continue;
    // The user's own keys may all get one result from a hash that is only poor.
    const excuse = !sample && !best.observed!.varies && (await excuseForSameResult(best, keysFor(best.form)));
    if (excuse) throw excuse;
    return { ...best, isFormCertain: best.isFormCertain || best.form !== forms[0] };
  }
  for (const { hash, keys } of failures.filter((failure) => failure.error.exception)) {
    for (const place of ANSWER_PLACES) {
      const typed = await withTypedSize(hash, keys, place);
      if (typed) return typed;
    }
  }
  if (error instanceof RunError) {
    if (error.stage === 'key' && !sample && unproven) return unproven;
    throw (
      (await excuseAmong(failures, error)) ??
      (error.stage === 'key' ? error : refuse(error.message, error.faults))
    );
  }
  throw refuse(`${own.hash.name} cannot be called with a key: ${error.message}.`);
}

/** The error is the user's if any of the ways of calling the function that met it shows so. */
async function excuseAmong(failures: readonly Failure[], error: RunError): Promise<CodeError | undefined> {
  const { form } = failures.find((failure) => failure.error === error)!.hash;
  let excuse: CodeError | undefined;
  for (const failure of failures) {
    if (failure.hash.form.id !== form.id || failure.error.message !== error.message) continue;
    excuse = await excuseFor(failure);
    if (!excuse) break;
  }
  return excuse;
}

/** Those that suit the chosen kind of key, the most natural first. */
function formsFor(forms: KeyForm[], hash: SourceFunction, kind?: KeyKind): KeyForm[] {
  if (!kind || forms.length === 0) return forms;
  const suitable = forms.filter(({ kinds }) => kinds.includes(kind));
  if (suitable.length > 0)
    return suitable.toSorted((first, second) => first.kinds.indexOf(kind) - second.kinds.indexOf(kind));
  const [{ isDeclared, kinds }] = forms;
  const taken = kinds[0].isSpelledOut ? 'a string' : kinds[0].hashedAs === 'float' ? 'a float' : 'an integer';
  throw new InputError(
    `${hash.name} takes ${isDeclared ? taken : 'text or one number'}, but these keys are ${kind.noun}.`,
  );
}
