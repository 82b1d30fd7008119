import type { Design } from './design';
import { chaining } from './designs/chaining';
import { compact } from './designs/compact';
import { cuckoo } from './designs/cuckoo';
import { double } from './designs/double';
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
