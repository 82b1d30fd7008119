// Quadratic probing: the i-th retry is i² slots from home, so colliding keys leap out of a run.
//
//   home +0  +1        +4                  +9
//        ▼   ▼   ·  ·  ▼   ·   ·   ·   ·   ▼
//
// i and size − i have the same square, so a key reaches about half the slots of a prime-sized table, and
// fewer of any other. It can be refused while slots are free; a prime table under half full never does that.
//
// Search, insert and delete are in probing-table.ts.

import { probingCode, type Design } from '../design';
import type { ProbeSequence } from '../probe-sequence';
import { ProbingTable } from '../probing-table';

const squares: ProbeSequence = {
  // Consecutive squares differ by the odd numbers.
  next: (slot, tried, slots) => (slot + 2 * tried - 1) % slots,
  length: (slots) => Math.floor(slots / 2) + 1,
  explain: () => 'Retries go 1, 4, 9, … slots from there.',
};

export const quadratic: Design = {
  id: 'quadratic',
  label: 'Quadratic probing',
  summary: 'Try 1, 4, 9, … slots from home',
  layout: 'slots',
  growth: { sizes: 'prime', growAt: 0.5 },
  crowdedLoad: 0.9,
  staysNearHome: true,
  leavesTombstones: true,
  code: probingCode('slot = (home + i²) mod size'),
  create: (context) => new ProbingTable(context, squares),
};
