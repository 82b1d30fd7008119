// The user's table as it was seen to be, in the terms of a setup.

import type { TableRun } from '../../engine/check/table-run';
import type { ProgramFacts, SetupItem } from '../../engine/own-hash/setup';
import type { RealTable } from '../../engine/shape/placed-table';
import type { TableOptions } from '../../engine/tables/options';
import { designNamed } from '../../engine/tables/registry';
import { formatCount, plural } from '../../engine/util/format';

export interface SeenTable extends TableRun {
  real: RealTable;
  /**
   * What gives each key the home that it has there: the slice's index; the result mod the size; only the table; only
   * the table, and the results are for another size; or nothing that is known.
   */
  placement: 'slice' | 'remainder' | 'table' | 'table alone' | 'unknown';
}

export const hasGrown = ({ buckets, firstBuckets }: RealTable): boolean => buckets !== firstBuckets;

export const isPlacedByTable = (seen?: SeenTable): boolean =>
  seen?.placement === 'table' || seen?.placement === 'table alone';

export const placedBy = ({ insert }: TableRun): string => `as ${insert.name} computes it`;

export const countedPlaces = (buckets: number, design: string): string =>
  plural(buckets, designNamed(design).layout === 'chains' ? 'bucket' : 'slot');

export function seenSize({ real, insert, isWhole }: SeenTable, design: string): SetupItem {
  const isSure = !real.isSizeAssumed && (isWhole || !hasGrown(real));
  return {
    what: 'buckets',
    value: real.buckets,
    from: isSure ? 'code' : 'assumed',
    location: isSure ? (real.sizeAt?.location ?? insert.location) : undefined,
    text:
      countedPlaces(real.buckets, design) +
      (hasGrown(real) ? `, grown from ${formatCount(real.firstBuckets)}` : ''),
  };
}

export function seenIndex(seen: SeenTable): SetupItem {
  const value = isPlacedByTable(seen) ? placedBy(seen) : 'hash mod size';
  const text = isPlacedByTable(seen) ? `the index ${value}` : `index by ${value}`;
  return { what: 'index', value, from: 'code', location: seen.insert.location, text };
}

/** Nothing, if no key was seen to try a second place but none was lost either: perhaps no two of them met. */
export function seenDesign({ real: { design }, insert, fault }: SeenTable): SetupItem | undefined {
  if (design === 'none' && fault?.finding.code !== 'lost-key') return undefined;
  // Only the slice can show the very slots that a key tries.
  const order = design === 'quadratic' || design === 'double' ? ', in an order of Hashscope’s own' : '';
  const text = design === 'none' ? NO_HANDLING : designNamed(design).label.toLowerCase() + order;
  return { what: 'design', value: design, from: 'code', location: insert.location, text };
}

export const NO_HANDLING = 'no handling of collisions';

/** With no handling of collisions, chains show which keys meet in one place. */
export const modelOf = ({ value }: SetupItem): string => (value === 'none' ? 'chaining' : String(value));

/** With another design, the user asks about a table that has none of this one's faults. */
export function tableFacts(
  { design }: TableOptions,
  { real, fault, unchecked, assumptions }: TableRun,
): ProgramFacts['table'] {
  return design !== undefined && real && design !== real.design
    ? undefined
    : { fault, unchecked, assumptions };
}
