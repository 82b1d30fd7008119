// Finds the closest way of running a user's function as its program does that works.

import type { KeyList } from '../../engine/keys/key-list';
import type { KeyKind } from '../../engine/keys/kinds/kind';
import type { CodeError } from '../../engine/own-hash/code-error';
import type { Harness } from '../../engine/program/harness';
import { harnessesFor } from '../../engine/program/harness-choices';
import type { SourceFunction } from '../../engine/program/program';
import { InputError } from '../../engine/util/errors';
import { HarnessError, IncompleteError, type KeyForm, type Runner } from '../languages/language';
import { languageOf } from '../languages/registry';
import type { Batch } from './batch';
import { RunError } from './failure';
import { refusal, type FoundHash } from './find';
import { observe, trialKeys, type Observed } from './observe';

/** A user's function, ready to run. */
export interface OwnHash extends FoundHash {
  harness: Harness;
  form: KeyForm;
  /** No other way of passing the key works. */
  isFormCertain: boolean;
  runner: Runner;
  /** Absent if it failed on the keys that it was tried on. */
  observed?: Observed;
  /** What every run of it has in common. */
  batch: Pick<Batch, 'command' | 'name' | 'file' | 'folder' | 'seed' | 'letters'>;
}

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

  let unproven: OwnHash | undefined;
  let error: Error = new HarnessError('its key is of a type that Hashscope cannot make');
  for (const harness of harnessesFor(own)) {
    const forms = own.plan
      ? [{ id: 'record', kinds: [own.plan.kind], isDeclared: true }]
      : formsFor(project.keyForms(harness.key, own), own.hash, kind).toSorted(
          (first, second) => Number(fits(second)) - Number(fits(first)),
        );
    const working: OwnHash[] = [];
    for (const form of forms) {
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
        const opened = { ...found, harness, form, isFormCertain: form.isDeclared, runner, batch };
        if (form === forms[0]) unproven = opened;
        const observed = await observe(opened, sample ?? trialKeys(own.plan?.kind ?? kind ?? form.kinds[0]));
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
      }
    }
    const best = working.find(({ observed }) => observed!.varies) ?? working[0];
    if (best) return { ...best, isFormCertain: best.isFormCertain || best.form !== forms[0] };
  }
  if (error instanceof RunError && error.stage === 'key') {
    if (sample || !unproven) throw error;
    return unproven;
  }
  if (error instanceof RunError) throw refuse(error.message, error.faults);
  throw refuse(`${own.hash.name} cannot be called with a key: ${error.message}.`);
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
