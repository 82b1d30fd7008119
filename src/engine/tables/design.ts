import type { CodeLine } from '../trace/playback';
import type { StepKind } from '../trace/tracer';
import type { GrowthOptions } from './growth/load-growth';
import type { Table, TableContext } from './table';

export type Pseudocode = readonly CodeLine<StepKind>[];

export interface Design {
  id: string;
  label: string;
  summary: string;
  layout: Table['layout'];
  /** How it grows unless the user says otherwise. */
  growth: Required<Pick<GrowthOptions, 'sizes' | 'growAt'>> & GrowthOptions;
  /** Above this load it is slow whatever the hash. */
  crowdedLoad: number;
  /** Insert and delete are shown after `find`, which both begin with. */
  code: { find: Pseudocode; insert: Pseudocode; delete: Pseudocode };
  create(context: TableContext): Table;
}

export const REHASH_CODE: Pseudocode = [
  ['if the load is past its limit: resize', 'resize'],
  ['  place every key again', 'move'],
];
