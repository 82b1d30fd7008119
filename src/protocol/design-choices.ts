// Everything that can stand in a table's place. The view lists the common ones, and the host offers the rest.

import { hashesFor } from '../engine/hashes/registry';
import { kindOf } from '../engine/keys/kinds/registry';
import { structures } from '../engine/structures/registry';
import { byFormula } from '../engine/tables/designs/formula';
import { hasOwnHash, type TableOptions } from '../engine/tables/options';
import { presets } from '../engine/tables/presets';
import { designNamed, designs } from '../engine/tables/registry';
import type { Header, ViewAction } from './view';

const FIRST_PARTITIONS = 16;
const COMMON = ['chaining', 'linear', 'quadratic', 'double', 'formula', 'robin-hood', 'swiss'].map(
  (id) => `design:${id}`,
);

export interface DesignChoice {
  id: string;
  label: string;
  summary?: string;
  group: string;
  isCommon: boolean;
  action: ViewAction;
}

export function currentDesign({ kind }: Header, options?: TableOptions): string {
  if (!options) return `kind:${kind}`;
  return options.partitions
    ? 'partitions'
    : options.preset
      ? `preset:${options.preset}`
      : `design:${options.design}`;
}

export function designChoices(header: Header, options?: TableOptions): DesignChoice[] {
  const change = (name: string, value: unknown): ViewAction => ({ type: 'change', options: [[name, value]] });
  const listed = (
    group: string,
    what: 'design' | 'preset' | 'kind',
    entries: readonly { id: string; label?: string; summary?: string }[],
  ): DesignChoice[] =>
    entries.map(({ id, label = id, summary }) => ({
      id: `${what}:${id}`,
      label,
      summary,
      group,
      isCommon: COMMON.includes(`${what}:${id}`),
      action: what === 'kind' ? { type: 'configure', kind: id, table: header.table } : change(what, id),
    }));
  const hashIds = hashesFor(kindOf(header.keys)).map(({ id }) => id);
  const usable = presets.filter(
    ({ options: { hash }, exactGrowth }) =>
      hash === undefined || hashIds.includes(hash) || (exactGrowth && hasOwnHash(header.table)),
  );
  const partitions: DesignChoice = {
    id: 'partitions',
    label: 'Partitions',
    summary: 'How evenly rows spread over shards; repeats count',
    group: 'Shards',
    isCommon: true,
    action: change('partitions', FIRST_PARTITIONS),
  };
  // A preset's own design stays on offer while it is in use.
  const inUse = options && !options.preset ? [designNamed(options.design!)] : [];
  return [
    ...listed('Designs', 'design', [...new Set([...designs, byFormula, ...inUse])]),
    ...listed(
      'Exact models',
      'preset',
      usable.filter(({ exactGrowth }) => exactGrowth),
    ),
    ...listed(
      'Other presets',
      'preset',
      usable.filter(({ exactGrowth }) => !exactGrowth),
    ),
    ...(header.hasSource ? [partitions] : []),
    ...listed('Other structures', 'kind', structures),
  ];
}
