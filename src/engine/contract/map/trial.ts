// Tries one binding against the contract of a map, and varies what we made up before it convicts.

import { isLoader } from '../../binding/bench';
import { withSize, type Binding } from '../../binding/binding';
import { homesOf } from '../../binding/homes';
import { SIZES } from '../../binding/set-ups';
import type { Target } from '../../target/target';
import { isPowerOfTwo, powerOfTwoAtLeast } from '../../util/numbers';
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
/** Masking by one less than any prime that is made up leaves at least half of the homes unused. */
const [KEYS_TO_COMPARE, MANY_MORE_HOMES] = [1000, 1.75];

/** `rounds`: how many of the rounds of scripts, which grow longer, are run. */
export async function tryBinding(court: Court, binding: Binding, rounds: number): Promise<Tried> {
  const first = await tryAsItIs(court, binding, rounds);
  if (!first.conviction) return withBetterSize(court, first, rounds);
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

/** A table that masks needs a power of two. The prime that we made up loses no key there, but leaves buckets unused. */
async function withBetterSize(court: Court, tried: Tried, rounds: number): Promise<Tried> {
  const { target, binding } = tried.subject;
  const { size } = binding.setUp;
  const guide = binding.find ?? binding.insert;
  if (size === undefined || isPowerOfTwo(size) || isLoader(binding)) return tried;
  const other = withSize(binding, powerOfTwoAtLeast(size));
  const keys = tried.keys.list.slice(0, binding.find ? KEYS_TO_COMPARE : size - 1);
  const homesUsed = async (sized: Binding): Promise<number> =>
    new Set((await homesOf(target, sized, guide, keys)).values()).size;
  if ((await homesUsed(other)) < MANY_MORE_HOMES * (await homesUsed(binding))) return tried;
  const resized = await tryAsItIs(court, other, rounds);
  return resized.conviction ? tried : resized;
}
