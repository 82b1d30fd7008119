// Settles how the table deals with collisions.

import type { SetupItem } from '../../engine/own-hash/setup';
import { chainEvidence, overwriteEvidence } from '../../engine/program/collisions';
import type { Location } from '../../engine/program/program';
import type { TableOptions } from '../../engine/tables/options';
import { presets } from '../../engine/tables/presets';
import { designNamed } from '../../engine/tables/registry';
import { lookUp } from '../../engine/util/errors';
import type { OwnHash } from './open';
import { locate } from './places';
import { NO_HANDLING, seenDesign, type SeenTable } from './seen-table';

export function designItem(id: string, from: SetupItem['from'], location?: Location, more = ''): SetupItem {
  const text = id === 'none' ? NO_HANDLING : designNamed(id).label.toLowerCase() + more;
  return { what: 'design', value: id, from, location, text };
}

export function givenDesign({ design, preset, partitions }: TableOptions): SetupItem | undefined {
  if (partitions !== undefined) return designItem('chaining', 'given');
  const chosen = design ?? (preset && (lookUp(presets, preset, 'preset').options.design ?? 'chaining'));
  return chosen ? designItem(chosen, 'given') : undefined;
}

/** `overwrites` is where the program stores a key with no thought for one that is there. */
export function readDesign(
  given: TableOptions,
  hash: OwnHash,
  seen?: SeenTable,
): { item: SetupItem; overwrites?: Location } {
  const chosen = givenDesign(given);
  if (chosen) return { item: chosen };
  const sliced = slicedDesign(hash);
  const isConfirmed = sliced.from === 'code' && sliced.value === (seen?.real.design ?? sliced.value);
  // The slice can make a search go on where the table's own keys never met.
  if (seen?.real.design === 'none' && hash.observed!.probing) return { item: sliced };
  if (isConfirmed) return { item: sliced, overwrites: sliced.value === 'none' ? sliced.location : undefined };
  return { item: (seen && seenDesign(seen)) ?? { ...sliced, from: 'assumed' } };
}

function slicedDesign(hash: OwnHash): SetupItem {
  const { program } = hash.own;
  const { uses, probeLoop } = hash.harness;
  const { probing } = hash.observed!;
  if (probing) {
    const order = probing.match === 'none' ? ', in an order of Hashscope’s own' : '';
    return designItem(probing.design, 'code', locate(hash, probeLoop), order);
  }
  const chain = chainEvidence(program, uses);
  if (chain) return designItem('chaining', 'code', locate(hash, chain));
  if (probeLoop) return designItem('linear', 'assumed', locate(hash, probeLoop));
  const store = locate(hash, overwriteEvidence(program, uses));
  return store ? designItem('none', 'code', store) : designItem('chaining', 'assumed');
}
