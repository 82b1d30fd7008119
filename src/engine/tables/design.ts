import type { Reduction } from '../reductions/reduction';
import type { CodeLine } from '../trace/playback';
import type { StepKind } from '../trace/tracer';
import type { GrowthOptions } from './growth/load-growth';
import type { Table, TableContext } from './table';
import type { Theory } from './theory/theory';

export type Pseudocode = readonly CodeLine<StepKind>[];

export interface Design {
  id: string;
  /** Tells apart the designs that share an id, and probe differently. */
  variant?: string;
  label: string;
  summary: string;
  layout: Table['layout'];
  /** How it grows unless the user says otherwise. */
  growth: Required<Pick<GrowthOptions, 'sizes' | 'growAt'>> & GrowthOptions;
  /** Above this load it is slow whatever the hash. */
  crowdedLoad: number;
  /** A key that collides goes to a slot close by, not to anywhere in the table. */
  staysNearHome?: boolean;
  leavesTombstones?: boolean;
  /** Why its homes can only be remainders, if that is so: the end of a sentence. */
  needsMod?: string;
  theory?: Theory;
  /** Insert and delete are shown after `find`, which both begin with. */
  code: { find(reduction: Reduction): Pseudocode; insert: Pseudocode; delete: Pseudocode };
  create(context: TableContext): Table;
}

export const REHASH_CODE: Pseudocode = [
  ['if the load is past its limit: resize', 'resize'],
  ['  place every key again', 'move'],
];

export function probingCode(advance: string): Design['code'] {
  return {
    find: ({ code }) => [
      [`slot = home = ${code}`, 'home'],
      ['if slot is empty: absent', 'missing'],
      ['if slot holds key: found', 'found'],
      [`${advance}; repeat`, 'compare', 'tombstone'],
    ],
    insert: [['if absent: fill the first free slot passed', 'place', 'full'], ...REHASH_CODE],
    delete: [['if found: leave a tombstone', 'remove'], ...REHASH_CODE],
  };
}
