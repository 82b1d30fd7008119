import type { Branch } from './branches';
import type { Chain } from './chains';
import type { Faults } from './faults';
import type { Overview, Placed, Shape } from './snapshot';

export interface Examination {
  /** With the parts that only a whole read can tell. */
  shape: Shape;
  choices: Overview['choices'];
  chains: Chain[];
  branches: Branch[];
  placed: Placed[];
  faults: Faults;
  doubts: Overview['doubts'];
}
