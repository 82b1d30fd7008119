import { InputError, lookUp } from '../util/errors';
import type { Design } from './design';
import { chaining } from './designs/chaining';
import { compact } from './designs/compact';
import { cuckoo } from './designs/cuckoo';
import { double } from './designs/double';
import { byFormula } from './designs/formula';
import { hashbrown } from './designs/hashbrown';
import { linear } from './designs/linear';
import { linearHashing } from './designs/linear-hashing';
import { quadratic } from './designs/quadratic';
import { robinHood } from './designs/robin-hood';
import { swiss } from './designs/swiss';

export const designs: readonly Design[] = [
  chaining,
  linear,
  quadratic,
  double,
  robinHood,
  cuckoo,
  swiss,
  compact,
  linearHashing,
];

/** Left out of comparisons: hashbrown's would only repeat the Swiss table, and a formula is the user's to give. */
const unlisted = [hashbrown, byFormula];

export function designNamed(id: string): Design {
  if (id === 'partitions')
    throw new InputError('Partitions are chosen by their number, as in --partitions 16.');
  return unlisted.find((design) => design.id === id) ?? lookUp(designs, id, 'design');
}
