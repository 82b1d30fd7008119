// Tries one binding against the contract of a map, and varies what we made up before it convicts.

import { withSize, type Binding } from '../../binding/binding';
import { SIZES } from '../../binding/set-ups';
import type { Target } from '../../target/target';
import { aimsFor } from './aims';
import { keysFor, type Keys, type Samples } from './keys';
import { learnPromises } from './promises';
import { firstFailure, type Conviction } from './search';
import { sequencesFor, type Aims } from './sequences';
import { Structure } from './structure';
import { Subject, type Tally } from './subject';

export interface Court {
  target: Target;
  samples: Samples;
  tally: Tally;
  /** The same functions with other callbacks, or with keys in another form. */
  variantsOf(binding: Binding): AsyncGenerator<Binding>;
}

export interface Tried {
  subject: Subject;
  keys: Keys;
  aims: Aims;
  structure?: Structure;
  conviction?: Conviction;
}

const MOST_VARIANTS = 4;

/** `rounds`: how many of the rounds of scripts, which grow longer, are run. */
export async function tryBinding(court: Court, binding: Binding, rounds: number): Promise<Tried> {
  const first = await tryAsItIs(court, binding, rounds);
  if (!first.conviction) return first;
  const { size } = binding.setUp;
  if (size !== undefined) {
    // Each prime is followed by a power of two.
    const other = SIZES[SIZES.indexOf(size) + 1];
    const resized = await tryAsItIs(court, withSize(binding, other), rounds);
    resized.subject.promises.texts.set('size', `needs a size such as ${other}, and fails with ${size}`);
    if (!resized.conviction) return resized;
  }
  let left = MOST_VARIANTS;
  for await (const variant of court.variantsOf(binding)) {
    const again = await tryAsItIs(court, variant, rounds);
    if (!again.conviction) return again;
    if (--left === 0) break;
  }
  return first;
}

async function tryAsItIs(
  { target, samples, tally }: Court,
  binding: Binding,
  rounds: number,
): Promise<Tried> {
  const subject = new Subject(target, binding, tally);
  const keys = await keysFor(subject, samples);
  await learnPromises(subject, keys.list);
  const aims = await aimsFor(subject, keys);
  const structure = await Structure.of(subject, aims);
  let conviction: Conviction | undefined;
  for (const round of sequencesFor(subject, aims, structure?.hasChains ?? false).slice(0, rounds))
    conviction ??= await firstFailure(subject, round, keys.list);
  return { subject, keys, aims, structure, conviction };
}
